<?xml version="1.0" encoding="UTF-8"?>
<!-- A review as CSV. `sixml report` runs a changed copy that is named as its stylesheet. -->
<xsl:stylesheet xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:sixml="http://schema.sixml.org"
    xmlns:review="http://schema.sixml.org/review" xmlns:exsl="http://exslt.org/common" xmlns:str="http://exslt.org/strings"
    exclude-result-prefixes="sixml review exsl str" version="1.0">
  <xsl:output method="text" encoding="UTF-8"/>
  <xsl:variable name="shows-pictures" select="false()"/>

  <xsl:template match="/">
    <xsl:text>id,document,file,section,page,kind,author,date,status,state,excerpt,was,comment,replies,link&#10;</xsl:text>
    <xsl:apply-templates select="$comments"/>
  </xsl:template>

  <xsl:template match="comment">
    <xsl:variable name="cells">
      <cell><xsl:value-of select="@id"/></cell>
      <cell><xsl:value-of select="../@title"/></cell>
      <cell><xsl:value-of select="passage/@file"/></cell>
      <cell><xsl:value-of select="@section"/></cell>
      <cell><xsl:value-of select="passage/@page"/></cell>
      <cell><xsl:value-of select="@label"/></cell>
      <cell><xsl:value-of select="@author"/></cell>
      <cell><xsl:value-of select="@date"/></cell>
      <cell><xsl:value-of select="@status"/></cell>
      <cell><xsl:value-of select="@state"/></cell>
      <cell><xsl:apply-templates select="passage/text" mode="joined"/></cell>
      <cell><xsl:apply-templates select="passage/was" mode="joined"/></cell>
      <cell><xsl:value-of select="body"/></cell>
      <cell>
        <xsl:for-each select="reply">
          <xsl:if test="position() > 1"><xsl:text>&#10;</xsl:text></xsl:if>
          <xsl:value-of select="concat(@author, substring(': ', 1, 2 * (@author != '')), .)"/>
        </xsl:for-each>
      </cell>
      <cell><xsl:value-of select="passage/@link"/></cell>
    </xsl:variable>
    <xsl:apply-templates select="exsl:node-set($cells)/cell"/>
    <xsl:text>&#10;</xsl:text>
  </xsl:template>

  <xsl:template match="*" mode="joined">
    <xsl:if test="position() > 1"> … </xsl:if>
    <xsl:value-of select="."/>
  </xsl:template>

  <!-- A spreadsheet takes a cell that begins with one of these signs for a formula, unless an apostrophe comes first. -->
  <xsl:template match="cell">
    <xsl:variable name="first" select="substring(normalize-space(), 1, 1)"/>
    <xsl:variable name="text" select="concat(substring(&quot;'&quot;, 1, $first != '' and contains('=+-@＝＋－＠', $first)), .)"/>
    <xsl:if test="position() > 1">,</xsl:if>
    <xsl:choose>
      <xsl:when test="translate($text, '&quot;,;&#9;&#10;&#13;', '') = $text"><xsl:value-of select="$text"/></xsl:when>
      <xsl:otherwise>"<xsl:value-of select="str:replace($text, '&quot;', '&quot;&quot;')"/>"</xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <xsl:include href="gather.xsl"/>
</xsl:stylesheet>
