<?xml version="1.0" encoding="UTF-8"?>
<!-- What an invented reviewer wrote on the draft. `make` turns it into a marked-up PDF file. -->
<Review xmlns:sixml="http://schema.sixml.org" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <Comment kind="strikeout" author="Reviewer B" date="2026-03-03T11:03:00Z" replace="true">road<sixml:EMark>
    <sixml:Descriptor xsi:type="sixml:SPARCE">
      <Doc location="../draft.pdf"/>
      <Quote>carriageway</Quote>
    </sixml:Descriptor>
  </sixml:EMark></Comment>
  <Comment kind="highlight" author="Reviewer B" date="2026-03-03T11:10:00Z" color="#7ee081">Volunteers are likely to be the fitter and keener drivers. How fast were the same people in their vans?<sixml:EMark>
    <sixml:Descriptor xsi:type="sixml:SPARCE">
      <Doc location="../draft.pdf"/>
      <Quote>Riders volunteered from among the carriers' van drivers</Quote>
    </sixml:Descriptor>
  </sixml:EMark></Comment>
  <Comment kind="underline" author="Reviewer B" date="2026-03-03T11:22:00Z">Five cents, with two carriers, may well be noise. Give an interval.<sixml:EMark>
    <sixml:Descriptor xsi:type="sixml:SPARCE">
      <Doc location="../draft.pdf"/>
      <Quote>The cost per parcel was slightly lower by bike</Quote>
    </sixml:Descriptor>
  </sixml:EMark></Comment>
  <Comment kind="highlight" author="Reviewer B" date="2026-03-03T11:30:00Z" color="#7ee081">The most useful sentence in the paper. Put it in the summary too.<sixml:EMark>
    <sixml:Descriptor xsi:type="sixml:SPARCE">
      <Doc location="../draft.pdf"/>
      <Quote>look for a shed before it looks for a subsidy</Quote>
    </sixml:Descriptor>
  </sixml:EMark></Comment>
</Review>
