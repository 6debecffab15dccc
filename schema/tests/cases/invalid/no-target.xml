<notes xmlns:sixml="http://schema.sixml.org" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <note title="" page="">fine</note>
  <note title="" page=""><sixml:AMark><sixml:Descriptor xsi:type="sixml:XPointer"><pointer>page.xhtml#a</pointer></sixml:Descriptor></sixml:AMark><!-- here --></note>
</notes>
