<!-- The report of Murthy and Maier's Figure 11: comments by page, each with its page, excerpt and text. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:sixml="http://schema.sixml.org"
    exclude-result-prefixes="sixml">
  <xsl:template match="/">
    <xsl:apply-templates select="//Comment">
      <xsl:sort select="sixml:EMark/sixml:Context/Placement/Page"/>
    </xsl:apply-templates>
  </xsl:template>
  <xsl:template match="Comment">
    <P><xsl:value-of select="concat('Page: ', sixml:EMark/sixml:Context/Placement/Page)"/></P>
    <P><xsl:value-of select="concat('Excerpt: ', @excerpt)"/></P>
    <P><xsl:value-of select="concat('Comment: ', text())"/></P>
  </xsl:template>
</xsl:stylesheet>
