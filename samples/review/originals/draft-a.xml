<?xml version="1.0" encoding="UTF-8"?>
<!-- What an invented reviewer wrote on the draft. `make` turns it into a marked-up PDF file. -->
<Review xmlns:sixml="http://schema.sixml.org" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <Comment kind="highlight" author="Reviewer A" date="2026-03-02T09:12:00Z">This is a strong claim. Say which databases you searched, or soften it to “few studies”.<Reply author="Reviewer C" date="2026-03-04T16:20:00Z">I know of two such studies, both from port cities.</Reply><sixml:EMark>
    <sixml:Descriptor xsi:type="sixml:SPARCE">
      <Doc location="../draft.pdf"/>
      <Quote>No earlier study has measured their cost per parcel under ordinary commercial pressure</Quote>
    </sixml:Descriptor>
  </sixml:EMark></Comment>
  <Comment kind="highlight" author="Reviewer A" date="2026-03-02T09:25:00Z">Those are the days on which bikes should do worst. Show the result with and without them.<sixml:EMark>
    <sixml:Descriptor xsi:type="sixml:SPARCE">
      <Doc location="../draft.pdf"/>
      <Quote>Days with heavy rain were left out of the comparison</Quote>
    </sixml:Descriptor>
  </sixml:EMark></Comment>
  <Comment kind="squiggly" author="Reviewer A" date="2026-03-02T09:31:00Z">Shorter in time or in distance?<sixml:EMark>
    <sixml:Descriptor xsi:type="sixml:SPARCE">
      <Doc location="../draft.pdf"/>
      <Quote>a fifth shorter</Quote>
    </sixml:Descriptor>
  </sixml:EMark></Comment>
  <Comment kind="highlight" author="Reviewer A" date="2026-03-02T09:44:00Z">One town in one spring cannot prove this, and your own conclusion is more careful.<sixml:EMark>
    <sixml:Descriptor xsi:type="sixml:SPARCE">
      <Doc location="../draft.pdf"/>
      <Quote>The pilot proves that cargo bikes are cheaper than vans in any dense town centre.</Quote>
    </sixml:Descriptor>
  </sixml:EMark></Comment>
  <Comment kind="note" author="Reviewer A" date="2026-03-02T09:50:00Z">Say when the second pilot could start.<sixml:EMark>
    <sixml:Descriptor xsi:type="sixml:SPARCE">
      <Doc location="../draft.pdf"/>
      <Quote>the carriers' costs. A second pilot, through a winter and with a shared</Quote>
    </sixml:Descriptor>
  </sixml:EMark></Comment>
</Review>
