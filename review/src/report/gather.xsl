<?xml version="1.0" encoding="UTF-8"?>
<!-- What all forms of the report share. It takes the place of their xsl:include. -->
<xsl:stylesheet xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:sixml="http://schema.sixml.org"
    xmlns:review="http://schema.sixml.org/review" xmlns:exsl="http://exslt.org/common" xmlns:str="http://exslt.org/strings"
    exclude-result-prefixes="sixml review exsl str" version="1.0">
  <!--
    Gathering. The rest of the stylesheet reads $documents, which holds:

    document (@title, @pages)
      comment (@id, @kind, @label, @author, @date, @color, @status, @state, @section, @replace, @side)
        passage (@state, @reason, @file, @link, @place, @page, @picture, @whole), with before, text, after and was
        body: text, and cite (@state, @link, @quote) for words that carry a mark
        reply (@author, @date), which holds the same as a body

    The review: functions are there under `sixml report`. Under `sixml transform`, copies of a document stay
    apart, regions have no picture, and links start at the review's folder.
  -->
  <xsl:param name="title">
    <xsl:value-of select="normalize-space(/*/@title)"/>
    <xsl:if test="not(normalize-space(/*/@title))">Review</xsl:if>
  </xsl:param>

  <xsl:variable name="equipped" select="function-available('review:link')"/>
  <xsl:key name="by-document" match="comment" use="@document"/>
  <xsl:key name="by-file" match="comment" use="concat(@document, ' ', passage/@file)"/>

  <xsl:variable name="found">
    <xsl:apply-templates select="/*" mode="find"/>
  </xsl:variable>
  <xsl:variable name="ordered">
    <xsl:for-each select="exsl:node-set($found)/comment[generate-id() = generate-id(key('by-document', @document)[1])]">
      <xsl:sort select="number(@document != '')" data-type="number"/>
      <xsl:variable name="own" select="key('by-document', @document)"/>
      <xsl:variable name="titles" select="$own/passage[1]/@title[. != '']"/>
      <document pages="{$own/passage[1]/@pages[. != '']}">
        <xsl:attribute name="title">
          <xsl:choose>
            <xsl:when test="$titles"><xsl:value-of select="$titles"/></xsl:when>
            <xsl:when test="passage/@file != ''"><xsl:value-of select="passage/@file"/></xsl:when>
            <xsl:otherwise>General comments</xsl:otherwise>
          </xsl:choose>
        </xsl:attribute>
        <xsl:for-each select="$own[generate-id() =
            generate-id(key('by-file', concat(@document, ' ', passage/@file))[1])]/passage[1][@file != '']">
          <file name="{@file}" link="{substring-before(concat(@link, '#'), '#')}"/>
        </xsl:for-each>
        <xsl:for-each select="$own">
          <xsl:sort select="passage/@order" data-type="number"/>
          <xsl:copy-of select="."/>
        </xsl:for-each>
      </document>
    </xsl:for-each>
  </xsl:variable>
  <xsl:variable name="documents" select="exsl:node-set($ordered)/document"/>
  <xsl:variable name="comments" select="$documents/comment"/>

  <!-- An association, whatever its name, is an element with a descriptor. -->
  <xsl:template match="*" mode="find">
    <xsl:if test="local-name() = 'Comment'"><xsl:call-template name="gather-comment"/></xsl:if>
    <xsl:apply-templates select="*[not(sixml:Descriptor)]" mode="find"/>
  </xsl:template>

  <xsl:template name="gather-comment">
    <xsl:variable name="own" select="*[sixml:Descriptor][not(self::sixml:EContent)]"/>
    <xsl:variable name="marks" select="$own | self::*[not($own)]/@excerpt/*"/>
    <xsl:variable name="passages"><xsl:apply-templates select="$marks" mode="passage"/></xsl:variable>
    <xsl:variable name="passage" select="exsl:node-set($passages)/passage"/>
    <xsl:variable name="kind" select="concat(normalize-space(@kind), substring('comment', 1, 7 * not(normalize-space(@kind))))"/>
    <xsl:variable name="replaces" select="normalize-space(@replace) = 'true' or normalize-space(@replace) = '1'"/>
    <comment id="{normalize-space(@id)}" kind="{$kind}" author="{normalize-space(@author)}" date="{normalize-space(@date)}"
        side="{@side}" document="{$passage/@document}">
      <xsl:copy-of select="$passage[1]/@section[. != '']"/>
      <xsl:if test="$replaces"><xsl:attribute name="replace">true</xsl:attribute></xsl:if>
      <xsl:if test="string-length(@color) = 7 and translate(@color, '0123456789abcdefABCDEF', '') = '#'">
        <xsl:copy-of select="@color"/>
      </xsl:if>
      <xsl:attribute name="label">
        <xsl:choose>
          <xsl:when test="$replaces">replacement</xsl:when>
          <xsl:when test="$kind = 'strikeout'">strike-out</xsl:when>
          <xsl:when test="$kind = 'insert'">insertion</xsl:when>
          <xsl:otherwise><xsl:value-of select="$kind"/></xsl:otherwise>
        </xsl:choose>
      </xsl:attribute>
      <xsl:attribute name="status">
        <xsl:choose>
          <xsl:when test="normalize-space(@resolved) = 'true' or normalize-space(@resolved) = '1'">resolved</xsl:when>
          <xsl:otherwise>open</xsl:otherwise>
        </xsl:choose>
      </xsl:attribute>
      <xsl:attribute name="state">
        <xsl:choose>
          <xsl:when test="$passage/@state = 'lost'">lost</xsl:when>
          <xsl:when test="$passage/@state = 'changed'">changed</xsl:when>
          <xsl:when test="$passage/@state = 'moved'">moved</xsl:when>
          <xsl:otherwise>ok</xsl:otherwise>
        </xsl:choose>
      </xsl:attribute>
      <xsl:copy-of select="$passage"/>
      <xsl:if test="not($marks) and normalize-space(@excerpt)">
        <passage state="ok"><text><xsl:value-of select="normalize-space(@excerpt)"/></text></passage>
      </xsl:if>
      <body><xsl:apply-templates select="text() | *" mode="words"/></body>
      <xsl:apply-templates select="*[local-name() = 'Reply']" mode="reply"/>
    </comment>
  </xsl:template>

  <xsl:template match="*" mode="reply">
    <reply author="{normalize-space(@author)}" date="{normalize-space(@date)}">
      <xsl:apply-templates select="text() | *" mode="words"/>
    </reply>
    <xsl:apply-templates select="*[local-name() = 'Reply']" mode="reply"/>
  </xsl:template>

  <xsl:template match="*" mode="words">
    <xsl:if test="not(sixml:Descriptor or local-name() = 'Reply' or local-name() = 'Comment')">
      <xsl:apply-templates select="text() | *" mode="words"/>
    </xsl:if>
  </xsl:template>

  <xsl:template match="text()" mode="words">
    <xsl:choose>
      <xsl:when test="*">
        <xsl:variable name="passages"><xsl:apply-templates select="*" mode="passage"/></xsl:variable>
        <xsl:variable name="passage" select="exsl:node-set($passages)/passage"/>
        <xsl:variable name="lost" select="$passage[@state = 'lost']"/>
        <xsl:variable name="sourced" select="*[normalize-space(@sixml:valueSource | @valueSource) = 'true'
            or normalize-space(@sixml:valueSource | @valueSource) = '1']"/>
        <cite state="{($lost | $passage[not($lost)])/@state}" link="{$passage/@link}">
          <xsl:if test="not($sourced)">
            <xsl:attribute name="quote"><xsl:value-of select="$passage/text | $passage/was"/></xsl:attribute>
          </xsl:if>
          <xsl:value-of select="self::node()[not($sourced and $lost)]"/>
          <xsl:value-of select="$lost[$sourced]/was"/>
        </cite>
      </xsl:when>
      <!-- In a comment that was typed into the file, an indented line goes on from the one before. -->
      <xsl:when test="(contains(., '&#10; ') or contains(., '&#10;&#9;')) and not(ancestor::*[starts-with(@id, 'c-')])">
        <xsl:variable name="spaced" select="normalize-space(concat('.', ., '.'))"/>
        <xsl:value-of select="substring($spaced, 2, string-length($spaced) - 2)"/>
      </xsl:when>
      <xsl:otherwise><xsl:value-of select="."/></xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <!-- A lost mark has no context but its Anchor, so it is shown from its descriptor. -->
  <xsl:template match="*" mode="passage">
    <xsl:variable name="anchor" select="sixml:Context/Anchor"/>
    <xsl:variable name="context" select="sixml:Context[$anchor/State != 'lost']"/>
    <xsl:variable name="at" select="$context/Placement"/>
    <xsl:variable name="parts" select="sixml:Descriptor/*"/>
    <xsl:variable name="address" select="$parts[local-name() = 'Subdoc']"/>
    <xsl:variable name="quote" select="$parts[local-name() = 'Quote']"/>
    <xsl:variable name="pointer" select="$parts[local-name() = 'pointer']"/>
    <xsl:variable name="location" select="$parts[local-name() = 'Doc']/@location"/>
    <xsl:variable name="written" select="concat($location, substring-before(concat($pointer, '#'), '#'))"/>
    <xsl:variable name="url">
      <xsl:value-of select="$context/Source/Link"/>
      <xsl:if test="$equipped and not($context)"><xsl:value-of select="review:source($written)"/></xsl:if>
    </xsl:variable>
    <xsl:variable name="is-whole" select="$context and (($location and not($address/@* | $quote))
        or ($pointer and not(contains($pointer, '#'))))"/>
    <passage state="{$anchor/State}" title="{$context/Source/Title}" pages="{$context/Source/Pages}"
        section="{$at/Section}" page="{$at/Page}">
      <xsl:attribute name="file">
        <xsl:value-of select="$context/Source/Name"/>
        <xsl:if test="not($context)">
          <xsl:value-of select="str:decode-uri(str:tokenize(concat($written, '/', $url), '/\')[last()])"/>
        </xsl:if>
      </xsl:attribute>
      <xsl:choose>
        <xsl:when test="$equipped">
          <xsl:attribute name="document"><xsl:value-of select="review:original($url)"/></xsl:attribute>
          <xsl:attribute name="link"><xsl:value-of select="review:link($url)"/></xsl:attribute>
          <xsl:attribute name="reason"><xsl:value-of select="review:without-paths($anchor/Reason, $url)"/></xsl:attribute>
          <xsl:if test="$shows-pictures and $at/Box and ($address/@rect or normalize-space(../@kind) = 'region')">
            <xsl:attribute name="picture"><xsl:value-of select="review:picture($url, $at/Page, $at/Box)"/></xsl:attribute>
          </xsl:if>
        </xsl:when>
        <xsl:otherwise>
          <xsl:attribute name="document"><xsl:value-of select="$written"/></xsl:attribute>
          <xsl:attribute name="reason"><xsl:value-of select="$anchor/Reason"/></xsl:attribute>
          <xsl:attribute name="link">
            <xsl:choose>
              <xsl:when test="$context and translate($written, ':\#?%', '') = $written and not(starts-with(normalize-space($written), '/'))">
                <xsl:value-of select="str:encode-uri(normalize-space($written), false())"/>
                <xsl:if test="contains($url, '#')"><xsl:value-of select="concat('#', substring-after($url, '#'))"/></xsl:if>
              </xsl:when>
              <xsl:otherwise><xsl:value-of select="$url"/></xsl:otherwise>
            </xsl:choose>
          </xsl:attribute>
        </xsl:otherwise>
      </xsl:choose>
      <xsl:attribute name="order">
        <!-- A lost passage goes about where its address was: a PDF page has 10,000,000 places, a word about six. -->
        <xsl:choose>
          <xsl:when test="$context"><xsl:value-of select="sum($at/Order)"/></xsl:when>
          <xsl:when test="$address/@page > 0">
            <xsl:value-of select="$address/@page * 10000000 + sum($address/@startWord[. > 0]) * 6"/>
          </xsl:when>
          <xsl:when test="$address/@startChar >= 0"><xsl:value-of select="$address/@startChar"/></xsl:when>
          <xsl:otherwise>999999999999999</xsl:otherwise>
        </xsl:choose>
      </xsl:attribute>
      <xsl:attribute name="place">
        <xsl:choose>
          <xsl:when test="$is-whole">Document</xsl:when>
          <xsl:when test="$at/PageLabel">Page <xsl:value-of select="$at/PageLabel"/></xsl:when>
          <xsl:when test="$at/Page">Page <xsl:value-of select="$at/Page"/></xsl:when>
          <xsl:when test="$at/Slide">Slide <xsl:value-of select="$at/Slide"/></xsl:when>
          <xsl:when test="$at/Sheet"><xsl:value-of select="concat($at/Sheet, ', row ', $at/Row)"/></xsl:when>
          <xsl:when test="$at/Start"><xsl:value-of select="$at/Start"/> s</xsl:when>
          <xsl:when test="$at/Table"><xsl:value-of select="concat('Table ', $at/Table, ', row&#160;', $at/Row)"/></xsl:when>
          <xsl:when test="$at/Line">Line <xsl:value-of select="$at/Line"/></xsl:when>
          <xsl:when test="$at/Paragraph">Para. <xsl:value-of select="$at/Paragraph"/></xsl:when>
          <xsl:when test="$at/Row">Row <xsl:value-of select="$at/Row"/></xsl:when>
          <xsl:when test="$context">Source</xsl:when>
          <xsl:when test="$address/@page">Was p. <xsl:value-of select="$address/@page"/></xsl:when>
          <xsl:otherwise>Not found</xsl:otherwise>
        </xsl:choose>
      </xsl:attribute>
      <xsl:choose>
        <xsl:when test="$is-whole"><xsl:attribute name="whole">true</xsl:attribute></xsl:when>
        <xsl:when test="$context">
          <xsl:variable name="before" select="$context/Surroundings/Before"/>
          <before>
            <xsl:choose>
              <!-- A heading has no full stop, so it would read as the start of the sentence. -->
              <xsl:when test="$at/Section and contains($before, concat($at/Section, ' '))">
                <xsl:value-of select="substring-after($before, concat($at/Section, ' '))"/>
              </xsl:when>
              <xsl:otherwise><xsl:value-of select="$before"/></xsl:otherwise>
            </xsl:choose>
          </before>
          <text><xsl:value-of select="$context/Content/Text"/></text>
          <after><xsl:value-of select="$context/Surroundings/After"/></after>
        </xsl:when>
        <xsl:when test="$quote">
          <before><xsl:value-of select="$quote/@prefix"/></before>
          <after><xsl:value-of select="$quote/@suffix"/></after>
        </xsl:when>
      </xsl:choose>
      <xsl:if test="$quote and ($anchor/State = 'changed' or $anchor/State = 'lost')">
        <was><xsl:value-of select="normalize-space($quote)"/></was>
      </xsl:if>
    </passage>
  </xsl:template>

  <xsl:template name="counted">
    <xsl:param name="count"/>
    <xsl:param name="noun"/>
    <xsl:value-of select="concat(format-number($count, '#,##0'), ' ', $noun, substring('s', 1, $count != 1))"/>
  </xsl:template>

  <xsl:key name="by-author" match="comment" use="@author"/>
  <xsl:variable name="first-by-author" select="$comments[generate-id() = generate-id(key('by-author', @author)[1])]"/>

  <xsl:template name="summary">
    <xsl:variable name="authors" select="count($first-by-author[@author != ''])"/>
    <xsl:call-template name="counted">
      <xsl:with-param name="count" select="count($comments)"/>
      <xsl:with-param name="noun" select="'comment'"/>
    </xsl:call-template>
    <xsl:if test="$authors">
      <xsl:text> from </xsl:text>
      <xsl:call-template name="counted">
        <xsl:with-param name="count" select="$authors"/>
        <xsl:with-param name="noun" select="'reviewer'"/>
      </xsl:call-template>
    </xsl:if>
    <xsl:if test="$documents[file]">
      <xsl:text> on </xsl:text>
      <xsl:call-template name="counted">
        <xsl:with-param name="count" select="count($documents[file])"/>
        <xsl:with-param name="noun" select="'document'"/>
      </xsl:call-template>
    </xsl:if>
    <xsl:for-each select="str:tokenize('resolved moved changed lost')">
      <xsl:variable name="count" select="count($comments[@status = current() or @state = current()])"/>
      <xsl:if test="$count"><xsl:value-of select="concat(' · ', format-number($count, '#,##0'), ' ', .)"/></xsl:if>
    </xsl:for-each>
  </xsl:template>
</xsl:stylesheet>
