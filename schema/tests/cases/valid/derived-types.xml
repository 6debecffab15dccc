<notes xmlns:sixml="http://schema.sixml.org" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <about>Plain text</about>
  <note title="" page=""><quoted>words<sixml:Descriptor xsi:type="sixml:XPointer"><pointer>page.xhtml#a</pointer></sixml:Descriptor></quoted><about weight="2"><sixml:Descriptor xsi:type="Commit"><hash>0a1b</hash></sixml:Descriptor></about><sixml:EMark><sixml:Descriptor xsi:type="sixml:XPointer"><pointer>page.xhtml#a</pointer></sixml:Descriptor></sixml:EMark></note>
</notes>
