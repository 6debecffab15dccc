<?xml version="1.0" encoding="UTF-8"?>
<!-- An invented brief. Every figure and quotation in it is read from budget.xlsx or study.pdf. -->
<brief xmlns:sixml="http://schema.sixml.org" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <title>Should the council lease the tram shed?</title>
  <p>By the end of the pilot on <figure><sixml:EContent>
    <sixml:Descriptor xsi:type="sixml:SPARCE">
      <Agent>OfficeAgents.MSExcel</Agent>
      <Doc location="budget.xlsx"/>
      <Subdoc sheet="Pilot" range="B1"/>
    </sixml:Descriptor>
  </sixml:EContent></figure>, bikes had carried <figure><sixml:EContent>
    <sixml:Descriptor xsi:type="sixml:SPARCE">
      <Agent>OfficeAgents.MSExcel</Agent>
      <Doc location="budget.xlsx"/>
      <Subdoc sheet="Pilot" range="B3"/>
    </sixml:Descriptor>
  </sixml:EContent></figure> parcels, or <figure><sixml:EContent>
    <sixml:Descriptor xsi:type="sixml:SPARCE">
      <Agent>OfficeAgents.MSExcel</Agent>
      <Doc location="budget.xlsx"/>
      <Subdoc name="BikeShare"/>
    </sixml:Descriptor>
  </sixml:EContent></figure> of all those sent to the old town. The study's own verdict is guarded:</p>
  <quotation page=""><sixml:TMark sixml:valueSource="true" sixml:markID="verdict">
    <sixml:Descriptor xsi:type="sixml:SPARCE">
      <Agent>AcrobatAgents.PDFAgent</Agent>
      <Doc location="study.pdf"/>
      <Subdoc page="4" startWord="101" endWord="116"/>
      <Quote prefix="reason for allowing the pilot. 5 Conclusion " suffix=" A second pilot, through a winter and with" repeats="none">Bikes can take most of the parcels in a compact centre without raising the carriers' costs.</Quote>
    </sixml:Descriptor>
  </sixml:TMark><sixml:AMark sixml:target="page" sixml:valueSource="true"
      sixml:valueExpression="Placement/Page" sixml:markID="verdict"/></quotation>
  <p>Keeping the depot open would cost <figure><sixml:EContent>
    <sixml:Descriptor xsi:type="sixml:SPARCE">
      <Agent>OfficeAgents.MSExcel</Agent>
      <Doc location="budget.xlsx"/>
      <Subdoc sheet="Costs" range="B5"/>
    </sixml:Descriptor>
  </sixml:EContent></figure> in the first year and <figure><sixml:EContent>
    <sixml:Descriptor xsi:type="sixml:SPARCE">
      <Agent>OfficeAgents.MSExcel</Agent>
      <Doc location="budget.xlsx"/>
      <Subdoc sheet="Costs" range="C5"/>
    </sixml:Descriptor>
  </sixml:EContent></figure> a year after that.</p>
  <table>
    <sixml:EContent>
      <sixml:Descriptor xsi:type="sixml:SPARCE">
        <Agent>OfficeAgents.MSExcel</Agent>
        <Doc location="budget.xlsx"/>
        <Subdoc sheet="Costs" range="A1:C5"/>
      </sixml:Descriptor>
    </sixml:EContent>
  </table>
</brief>
