<notes xmlns:sixml="http://schema.sixml.org" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <note title="" page="">fine</note>
  <note title="" page=""><sixml:EMark><sixml:Descriptor xsi:type="sixml:SPARCE"><Doc location="a.pdf"/><Subdoc pgae="1"/></sixml:Descriptor></sixml:EMark><!-- here --></note>
</notes>
