<?xml version="1.0" encoding="UTF-8"?>
<!-- Our own notes on places. Their names and positions are read from a web page's table and a CSV file. -->
<places title="Depots and busy streets"
    xmlns:sixml="http://schema.sixml.org" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <place kind="depot" name="" latitude="" longitude="" note="Used in the pilot.">
    <sixml:AMark sixml:target="name" sixml:valueSource="true">
      <sixml:Descriptor xsi:type="sixml:SPARCE"><Doc location="depots.html"/><Subdoc selector="#shed td:nth-child(1)"/></sixml:Descriptor>
    </sixml:AMark>
    <sixml:AMark sixml:target="latitude" sixml:valueSource="true">
      <sixml:Descriptor xsi:type="sixml:SPARCE"><Doc location="depots.html"/><Subdoc selector="#shed td:nth-child(2)"/></sixml:Descriptor>
    </sixml:AMark>
    <sixml:AMark sixml:target="longitude" sixml:valueSource="true">
      <sixml:Descriptor xsi:type="sixml:SPARCE"><Doc location="depots.html"/><Subdoc selector="#shed td:nth-child(3)"/></sixml:Descriptor>
    </sixml:AMark>
  </place>
  <place kind="depot" name="" latitude="" longitude="" note="Largest, but too far from the first stop.">
    <sixml:AMark sixml:target="name" sixml:valueSource="true">
      <sixml:Descriptor xsi:type="sixml:SPARCE"><Doc location="depots.html"/><Subdoc selector="#arches td:nth-child(1)"/></sixml:Descriptor>
    </sixml:AMark>
    <sixml:AMark sixml:target="latitude" sixml:valueSource="true">
      <sixml:Descriptor xsi:type="sixml:SPARCE"><Doc location="depots.html"/><Subdoc selector="#arches td:nth-child(2)"/></sixml:Descriptor>
    </sixml:AMark>
    <sixml:AMark sixml:target="longitude" sixml:valueSource="true">
      <sixml:Descriptor xsi:type="sixml:SPARCE"><Doc location="depots.html"/><Subdoc selector="#arches td:nth-child(3)"/></sixml:Descriptor>
    </sixml:AMark>
  </place>
  <place kind="street" name="" latitude="" longitude="" note="No room for a van to be passed.">
    <sixml:AMark sixml:target="name" sixml:valueSource="true">
      <sixml:Descriptor xsi:type="sixml:SPARCE"><Doc location="stops.csv"/><Subdoc range="A2"/></sixml:Descriptor>
    </sixml:AMark>
    <sixml:AMark sixml:target="latitude" sixml:valueSource="true">
      <sixml:Descriptor xsi:type="sixml:SPARCE"><Doc location="stops.csv"/><Subdoc range="B2"/></sixml:Descriptor>
    </sixml:AMark>
    <sixml:AMark sixml:target="longitude" sixml:valueSource="true">
      <sixml:Descriptor xsi:type="sixml:SPARCE"><Doc location="stops.csv"/><Subdoc range="C2"/></sixml:Descriptor>
    </sixml:AMark>
  </place>
  <place kind="street" name="" latitude="" longitude="" note="The bus is held up here.">
    <sixml:AMark sixml:target="name" sixml:valueSource="true">
      <sixml:Descriptor xsi:type="sixml:SPARCE"><Doc location="stops.csv"/><Subdoc range="A3"/></sixml:Descriptor>
    </sixml:AMark>
    <sixml:AMark sixml:target="latitude" sixml:valueSource="true">
      <sixml:Descriptor xsi:type="sixml:SPARCE"><Doc location="stops.csv"/><Subdoc range="B3"/></sixml:Descriptor>
    </sixml:AMark>
    <sixml:AMark sixml:target="longitude" sixml:valueSource="true">
      <sixml:Descriptor xsi:type="sixml:SPARCE"><Doc location="stops.csv"/><Subdoc range="C3"/></sixml:Descriptor>
    </sixml:AMark>
  </place>
</places>
