<notes xmlns:sixml="http://schema.sixml.org" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <note title="" page="">fine</note>
  <note title="" page=""><sixml:EMark><sixml:Descriptor xsi:type="sixml:XPointer"/></sixml:EMark><!-- here --></note>
</notes>
