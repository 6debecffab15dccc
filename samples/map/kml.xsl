<?xml version="1.0" encoding="UTF-8"?>
<!-- The places as KML, for a map viewer. Each says which source and row it was read from. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns="http://www.opengis.net/kml/2.2"
    xmlns:sixml="http://schema.sixml.org" exclude-result-prefixes="sixml">
  <xsl:output indent="yes"/>

  <xsl:template match="/places">
    <kml>
      <Document>
        <name><xsl:value-of select="@title"/></name>
        <xsl:apply-templates select="place"/>
      </Document>
    </kml>
  </xsl:template>

  <xsl:template match="place">
    <xsl:variable name="context" select="@name/sixml:AMark/sixml:Context"/>
    <Placemark>
      <name><xsl:value-of select="@name"/></name>
      <ExtendedData>
        <Data name="kind"><value><xsl:value-of select="@kind"/></value></Data>
        <Data name="note"><value><xsl:value-of select="@note"/></value></Data>
        <Data name="source">
          <value><xsl:value-of select="concat($context/Source/Name, ', row ', $context/Placement/Row)"/></value>
        </Data>
      </ExtendedData>
      <Point><coordinates><xsl:value-of select="concat(@longitude, ',', @latitude)"/></coordinates></Point>
    </Placemark>
  </xsl:template>
</xsl:stylesheet>
