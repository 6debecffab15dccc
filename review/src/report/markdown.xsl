<?xml version="1.0" encoding="UTF-8"?>
<!-- A review as Markdown. `sixml report` runs a changed copy that is named as its stylesheet. -->
<xsl:stylesheet xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:sixml="http://schema.sixml.org"
    xmlns:review="http://schema.sixml.org/review" xmlns:exsl="http://exslt.org/common" xmlns:str="http://exslt.org/strings"
    exclude-result-prefixes="sixml review exsl str" version="1.0">
  <xsl:output method="text" encoding="UTF-8"/>
  <xsl:variable name="shows-pictures" select="false()"/>

  <xsl:template match="/">
    <xsl:text># </xsl:text>
    <xsl:call-template name="plain"><xsl:with-param name="text" select="$title"/></xsl:call-template>
    <xsl:text>&#10;&#10;</xsl:text>
    <xsl:call-template name="summary"/>
    <xsl:text>&#10;</xsl:text>
    <xsl:apply-templates select="$documents"/>
  </xsl:template>

  <xsl:template match="document">
    <xsl:text>&#10;## </xsl:text>
    <xsl:apply-templates select="@title" mode="plain"/>
    <xsl:text>&#10;</xsl:text>
    <xsl:for-each select="file">
      <xsl:value-of select="substring('&#10;', 1, position() = 1)"/>
      <xsl:apply-templates select="@name" mode="link"/>
      <xsl:value-of select="concat(substring(', ', 1, 2 * (position() != last())), substring('&#10;', 1, position() = last()))"/>
    </xsl:for-each>
    <xsl:apply-templates select="comment"/>
  </xsl:template>

  <xsl:template match="comment">
    <xsl:if test="@section and @section != string(preceding-sibling::comment[@section][1]/@section)">
      <xsl:text>&#10;### </xsl:text>
      <xsl:apply-templates select="@section" mode="plain"/>
      <xsl:text>&#10;</xsl:text>
    </xsl:if>
    <xsl:text>&#10;- </xsl:text>
    <xsl:for-each select="passage[1]/@place"><xsl:apply-templates select="." mode="link"/> · </xsl:for-each>
    <xsl:call-template name="byline"/>
    <xsl:text> · </xsl:text>
    <xsl:apply-templates select="@label" mode="plain"/>
    <xsl:for-each select="@status[. != 'open'] | @state[. != 'ok']"> · **<xsl:value-of select="."/>**</xsl:for-each>
    <xsl:text>&#10;</xsl:text>
    <xsl:apply-templates select="passage"/>
    <xsl:if test="normalize-space(body)">
      <xsl:text>&#10;  </xsl:text>
      <xsl:choose>
        <xsl:when test="@replace">*Replace with:* </xsl:when>
        <xsl:when test="@kind = 'insert' and @side = 'before'">*Insert before it:* </xsl:when>
        <xsl:when test="@kind = 'insert'">*Insert after it:* </xsl:when>
      </xsl:choose>
      <xsl:apply-templates select="body"><xsl:with-param name="indent" select="'  '"/></xsl:apply-templates>
    </xsl:if>
    <xsl:for-each select="reply">
      <xsl:text>&#10;  - </xsl:text>
      <xsl:call-template name="byline"/>
      <xsl:text>: </xsl:text>
      <xsl:apply-templates select="."><xsl:with-param name="indent" select="'    '"/></xsl:apply-templates>
    </xsl:for-each>
  </xsl:template>

  <xsl:template name="byline">
    <xsl:text>**</xsl:text>
    <xsl:apply-templates select="@author" mode="plain"/>
    <xsl:if test="@author = ''">Unsigned</xsl:if>
    <xsl:text>**</xsl:text>
    <xsl:if test="@date != ''">
      <xsl:text>, </xsl:text>
      <xsl:call-template name="plain">
        <xsl:with-param name="text" select="substring-before(concat(@date, 'T'), 'T')"/>
      </xsl:call-template>
    </xsl:if>
  </xsl:template>

  <xsl:template match="passage">
    <xsl:variable name="stress" select="substring('**~~', 1 + 2 * (../@kind = 'strikeout'), 2)"/>
    <xsl:if test="normalize-space(text)">
      <xsl:variable name="line">
        <xsl:apply-templates select="before" mode="plain"/>
        <xsl:value-of select="$stress"/>
        <xsl:call-template name="plain"><xsl:with-param name="text" select="normalize-space(text)"/></xsl:call-template>
        <xsl:value-of select="$stress"/>
        <xsl:apply-templates select="after" mode="plain"/>
      </xsl:variable>
      <xsl:text>&#10;  > </xsl:text>
      <xsl:call-template name="line"><xsl:with-param name="text" select="normalize-space($line)"/></xsl:call-template>
      <xsl:text>&#10;</xsl:text>
    </xsl:if>
    <xsl:if test="@state = 'lost'">
      <xsl:text>&#10;  > *Lost:* </xsl:text>
      <xsl:apply-templates select="@reason" mode="plain"/>
      <xsl:text>&#10;</xsl:text>
    </xsl:if>
    <xsl:if test="was">
      <xsl:text>  >&#10;  > *It read:* </xsl:text>
      <xsl:apply-templates select="was" mode="plain"/>
      <xsl:text>&#10;</xsl:text>
    </xsl:if>
  </xsl:template>

  <xsl:template match="body | reply">
    <xsl:param name="indent"/>
    <xsl:variable name="escaped">
      <xsl:for-each select="node()">
        <xsl:choose>
          <xsl:when test="self::cite"><xsl:apply-templates select="." mode="link"/></xsl:when>
          <xsl:otherwise><xsl:value-of select="str:replace(., $escapes/@of, $escapes)"/></xsl:otherwise>
        </xsl:choose>
        <xsl:if test="@state = 'lost'"> (**lost**)</xsl:if>
      </xsl:for-each>
    </xsl:variable>
    <xsl:for-each select="str:tokenize($escaped, '&#10;&#13;')[normalize-space()]">
      <xsl:if test="position() > 1"><xsl:value-of select="concat('  &#10;', $indent)"/></xsl:if>
      <xsl:call-template name="line"><xsl:with-param name="text" select="normalize-space()"/></xsl:call-template>
    </xsl:for-each>
    <xsl:text>&#10;</xsl:text>
  </xsl:template>

  <!-- People's words stay words. These have a meaning anywhere in a line. -->
  <xsl:variable name="escape-table">
    <xsl:for-each select="str:tokenize('\ ` * _ [ ] # | ~ $')"><e of="{.}">\<xsl:value-of select="."/></e></xsl:for-each>
    <e of="&amp;">&amp;amp;</e>
    <e of="&lt;">&amp;lt;</e>
    <e of=">">&amp;gt;</e>
  </xsl:variable>
  <xsl:variable name="escapes" select="exsl:node-set($escape-table)/e"/>

  <xsl:template name="plain" match="* | @*" mode="plain">
    <xsl:param name="text" select="."/>
    <xsl:value-of select="str:replace(translate($text, '&#10;&#13;', '  '), $escapes/@of, $escapes)"/>
  </xsl:template>

  <!-- And these at its start, where they would begin a list or underline a heading. -->
  <xsl:template name="line">
    <xsl:param name="text"/>
    <xsl:variable name="stop" select="substring(translate($text, '0123456789', ''), 1, 1)"/>
    <xsl:variable name="digits" select="substring-before($text, $stop)"/>
    <xsl:variable name="rest" select="substring($text, string-length($digits) + 1)"/>
    <xsl:variable name="is-marker" select="$stop != '' and (($digits = '' and contains('-+=:', $stop))
        or ($digits != '' and contains('.)', $stop) and not(normalize-space(substring($rest, 2, 1)))))"/>
    <xsl:value-of select="concat($digits, substring('\', 1, $is-marker), $rest)"/>
  </xsl:template>

  <xsl:template match="* | @*" mode="link">
    <xsl:variable name="link" select="string(ancestor-or-self::*[1]/@link)"/>
    <xsl:if test="$link">[</xsl:if>
    <xsl:apply-templates select="." mode="plain"/>
    <xsl:if test="$link">
      <xsl:value-of select="concat('](', str:replace($link, str:tokenize('( ) \ &lt; > `'),
          str:tokenize('%28 %29 %5C %3C %3E %60')), ')')"/>
    </xsl:if>
  </xsl:template>

  <xsl:include href="gather.xsl"/>
</xsl:stylesheet>
