<?xml version="1.0" encoding="UTF-8"?>
<!-- What an invented reviewer wrote on the draft. `make` turns it into a marked-up PDF file. -->
<Review xmlns:sixml="http://schema.sixml.org" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <Comment kind="insert" author="Reviewer C" date="2026-03-04T16:25:00Z">in the rush hour<sixml:EMark>
    <sixml:Descriptor xsi:type="sixml:SPARCE">
      <Doc location="../draft.pdf"/>
      <Quote prefix="faster or ">slower</Quote>
    </sixml:Descriptor>
  </sixml:EMark></Comment>
  <Comment kind="underline" author="Reviewer C" date="2026-03-04T16:32:00Z" resolved="true">Why forty? Traffic lights hold a van for longer.<sixml:EMark>
    <sixml:Descriptor xsi:type="sixml:SPARCE">
      <Doc location="../draft.pdf"/>
      <Quote>longer than forty seconds</Quote>
    </sixml:Descriptor>
  </sixml:EMark></Comment>
  <Comment kind="region" author="Reviewer C" date="2026-03-04T16:41:00Z">The costs have no unit, and the table has no caption.<sixml:EMark>
    <sixml:Descriptor xsi:type="sixml:SPARCE">
      <Doc location="../draft.pdf"/>
      <Subdoc page="3" rect="46 358 374 456"/>
    </sixml:Descriptor>
  </sixml:EMark></Comment>
  <Comment kind="strikeout" author="Reviewer C" date="2026-03-04T16:48:00Z"><sixml:EMark>
    <sixml:Descriptor xsi:type="sixml:SPARCE">
      <Doc location="../draft.pdf"/>
      <Quote>Two limits deserve mention.</Quote>
    </sixml:Descriptor>
  </sixml:EMark></Comment>
</Review>
