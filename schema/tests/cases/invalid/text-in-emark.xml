<notes xmlns:sixml="http://schema.sixml.org" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <note title="" page="">fine</note>
  <note title="" page=""><sixml:EMark>words<sixml:Descriptor xsi:type="sixml:XPointer"><pointer>page.xhtml#a</pointer></sixml:Descriptor></sixml:EMark><!-- here --></note>
</notes>
