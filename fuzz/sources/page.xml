<!DOCTYPE r [<!ATTLIST a id ID #IMPLIED>]>
<r xmlns:p="urn:p" xml:lang="en"><a id="x" n="1">One é<!--c--></a><p:b n="-2.5">two <![CDATA[<3]]></p:b><?t d?></r>
