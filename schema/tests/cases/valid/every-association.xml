<notes xmlns:sixml="http://schema.sixml.org" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <note title="" page=""><sixml:TMark sixml:markID="m">words<sixml:Descriptor xsi:type="sixml:XPointer"><pointer>page.xhtml#a</pointer></sixml:Descriptor></sixml:TMark></note>
  <note title="" page=""><sixml:TMarks>words<sixml:TMark sixml:markID="m"/><sixml:TMark><sixml:Descriptor xsi:type="sixml:XPointer"><pointer>page.xhtml#b</pointer></sixml:Descriptor></sixml:TMark></sixml:TMarks></note>
  <note title="" page=""><sixml:CDataMark sixml:markID="m"><![CDATA[<raw>]]></sixml:CDataMark></note>
  <note title="" page=""><sixml:CDataMarks><![CDATA[<raw>]]><sixml:CDataMark sixml:markID="m"/></sixml:CDataMarks></note>
  <note title="" page=""><sixml:CMark sixml:markID="m"><!-- aside --></sixml:CMark><sixml:CMarks><!-- aside --><sixml:CMark sixml:markID="m"/></sixml:CMarks></note>
  <note title="" page=""><sixml:PIMark sixml:markID="m"><?do it?></sixml:PIMark><sixml:PIMarks><?do it?><sixml:PIMark sixml:markID="m"/></sixml:PIMarks></note>
  <note title="" page=""><sixml:AMark sixml:target="title page" sixml:valueSource="1" sixml:valueExpression="Placement/Page" sixml:markID="m" own="kept"/></note>
  <note title="" page=""><sixml:EContent sixml:markID="m"/></note>
  <note title="" page=""><sixml:EMark><sixml:Descriptor xsi:type="sixml:SPARCE"><Agent>AcrobatAgents.PDFAgent</Agent><Doc location="c:\a b.pdf"/><Subdoc page=" 3 " startWord="0" endWord="9"/><Quote prefix="a" suffix="c">b</Quote></sixml:Descriptor><sixml:Context><Placement><Page>3</Page></Placement></sixml:Context></sixml:EMark></note>
</notes>
