<?xml version="1.0" encoding="UTF-8"?>
<!-- An invented review of two invented documents. -->
<Review title="Cargo bike pilot: first round"
    xmlns:sixml="http://schema.sixml.org" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <Comment id="c1" kind="highlight" author="Reviewer A" excerpt="">This is a strong claim. Say which databases you searched, or soften it to “few studies”.<sixml:AMark
      sixml:target="excerpt" sixml:valueSource="true" sixml:markID="m1"/><sixml:EMark sixml:markID="m1">
    <sixml:Descriptor xsi:type="sixml:SPARCE">
      <Agent>AcrobatAgents.PDFAgent</Agent>
      <Doc location="draft.pdf"/>
      <Subdoc page="1" startWord="85" endWord="97" endOffset="8"/>
      <Quote prefix="bikes are often proposed as the remedy. " suffix=", because trials are usually subsidised" repeats="none">No earlier study has measured their cost per parcel under ordinary commercial pressure</Quote>
    </sixml:Descriptor>
  </sixml:EMark></Comment>
  <Comment id="c2" kind="highlight" author="Reviewer B" excerpt="">Volunteers are likely to be the fitter and keener drivers. How fast were the same people in their vans?<sixml:AMark
      sixml:target="excerpt" sixml:valueSource="true" sixml:markID="m2"/><sixml:EMark sixml:markID="m2">
    <sixml:Descriptor xsi:type="sixml:SPARCE">
      <Agent>AcrobatAgents.PDFAgent</Agent>
      <Doc location="draft.pdf"/>
      <Subdoc page="2" startWord="55" endWord="62"/>
      <Quote prefix="four vans had served in the spring before. " suffix=" and received two days of training. Every" repeats="none">Riders volunteered from among the carriers' van drivers</Quote>
    </sixml:Descriptor>
  </sixml:EMark></Comment>
  <Comment id="c3" kind="highlight" author="Reviewer A" excerpt="">Those are the days on which bikes should do worst. Please follow <sixml:TMark>the guideline on exclusions
    <sixml:Descriptor xsi:type="sixml:XPointer">
      <pointer>guidelines.xhtml#exclusions</pointer>
    </sixml:Descriptor>
  </sixml:TMark>.<sixml:AMark
      sixml:target="excerpt" sixml:valueSource="true" sixml:markID="m3"/><sixml:EMark sixml:markID="m3">
    <sixml:Descriptor xsi:type="sixml:SPARCE">
      <Agent>AcrobatAgents.PDFAgent</Agent>
      <Doc location="draft.pdf"/>
      <Subdoc page="2" startWord="105" endWord="114" endOffset="10"/>
      <Quote prefix="parcels by the time of the doorstep scan. " suffix=", since the loggers lost their signal under" repeats="none">Days with heavy rain were left out of the comparison</Quote>
    </sixml:Descriptor>
  </sixml:EMark></Comment>
  <Comment id="c4" kind="underline" author="Reviewer B" excerpt="">Five cents, with two carriers, may well be noise. <sixml:TMark>Give an interval
    <sixml:Descriptor xsi:type="sixml:XPointer">
      <pointer>guidelines.xhtml#element(/1/2/8)</pointer>
    </sixml:Descriptor>
  </sixml:TMark>.<sixml:AMark
      sixml:target="excerpt" sixml:valueSource="true" sixml:markID="m4"/><sixml:EMark sixml:markID="m4">
    <sixml:Descriptor xsi:type="sixml:SPARCE">
      <Agent>AcrobatAgents.PDFAgent</Agent>
      <Doc location="draft.pdf"/>
      <Subdoc page="3" startWord="63" endWord="71" endOffset="4"/>
      <Quote prefix="deliveries 6.1% 5.8% Cost per parcel 1.92 1.87 " suffix=", although rent for the depot took back" repeats="none">The cost per parcel was slightly lower by bike</Quote>
    </sixml:Descriptor>
  </sixml:EMark></Comment>
  <Comment id="c5" kind="highlight" author="Reviewer A" excerpt="">One town in one spring cannot prove this, and your own conclusion is more careful.<sixml:AMark
      sixml:target="excerpt" sixml:valueSource="true" sixml:markID="m5"/><sixml:EMark sixml:markID="m5">
    <sixml:Descriptor xsi:type="sixml:SPARCE">
      <Agent>AcrobatAgents.PDFAgent</Agent>
      <Doc location="draft.pdf"/>
      <Subdoc page="4" startWord="2" endWord="16"/>
      <Quote prefix="between the two vehicles. 4 Discussion " suffix=" The saving depends on a depot within a kilometre" repeats="none">The pilot proves that cargo bikes are cheaper than vans in any dense town centre.</Quote>
    </sixml:Descriptor>
  </sixml:EMark></Comment>
  <Comment id="c6" kind="highlight" author="Reviewer B" excerpt="">The most useful sentence in the paper. Put it in the summary too.<sixml:AMark
      sixml:target="excerpt" sixml:valueSource="true" sixml:markID="m6"/><sixml:EMark sixml:markID="m6">
    <sixml:Descriptor xsi:type="sixml:SPARCE">
      <Agent>AcrobatAgents.PDFAgent</Agent>
      <Doc location="draft.pdf"/>
      <Subdoc page="4" startWord="45" endWord="54" endOffset="7"/>
      <Quote prefix="bikes on its streets should therefore " suffix=". Two limits deserve mention. We observed" repeats="none">look for a shed before it looks for a subsidy</Quote>
    </sixml:Descriptor>
  </sixml:EMark></Comment>
  <Comment id="c7" kind="comment" author="Reviewer B" excerpt="">The paper says 83 per cent, which is five in six.<sixml:AMark
      sixml:target="excerpt" sixml:valueSource="true" sixml:markID="m7"/><sixml:EMark sixml:markID="m7">
    <sixml:Descriptor xsi:type="sixml:SPARCE">
      <Agent>OfficeAgents.MSWord</Agent>
      <Doc location="summary.docx"/>
      <Subdoc startChar="161" endChar="193"/>
      <Quote prefix="delivered in the old town by cargo bike. " suffix=", rounds were faster, and the cost to the" repeats="none">Nine parcels in ten went by bike</Quote>
    </sixml:Descriptor>
  </sixml:EMark></Comment>
  <Comment id="c8" kind="comment" author="Reviewer A" excerpt="">Heavy parcels came by van in the afternoon. They would need an exemption.<sixml:AMark
      sixml:target="excerpt" sixml:valueSource="true" sixml:markID="m8"/><sixml:EMark sixml:markID="m8">
    <sixml:Descriptor xsi:type="sixml:SPARCE">
      <Agent>OfficeAgents.MSWord</Agent>
      <Doc location="summary.docx"/>
      <Subdoc startChar="455" endChar="516"/>
      <Quote prefix="open it to every carrier on equal terms. " suffix=" The table gives the cost to the council." repeats="none">Vans should be barred from the zone after ten in the morning.</Quote>
    </sixml:Descriptor>
  </sixml:EMark></Comment>
</Review>
