<?xml version="1.0" encoding="UTF-8"?>
<!-- A review as one web page. `sixml report` runs a changed copy that is named as its stylesheet. -->
<xsl:stylesheet xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:sixml="http://schema.sixml.org"
    xmlns:review="http://schema.sixml.org/review" xmlns:exsl="http://exslt.org/common" xmlns:str="http://exslt.org/strings"
    exclude-result-prefixes="sixml review exsl str" version="1.0">
  <xsl:output method="html" encoding="UTF-8" indent="no" doctype-system="about:legacy-compat"/>
  <xsl:variable name="shows-pictures" select="true()"/>

  <xsl:template match="/">
    <html lang="en">
      <head>
        <meta name="viewport" content="width=device-width, initial-scale=1"/>
        <meta name="referrer" content="no-referrer"/>
        <meta http-equiv="Content-Security-Policy"
            content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'"/>
        <title><xsl:value-of select="$title"/></title>
        <style><xsl:call-template name="style"/></style>
      </head>
      <body>
        <header>
          <h1><xsl:value-of select="$title"/></h1>
          <p class="summary"><xsl:call-template name="summary"/></p>
          <xsl:if test="count($documents) > 1">
            <nav aria-label="Documents">
              <xsl:for-each select="$documents">
                <a href="#document-{position()}"><xsl:value-of select="@title"/></a>
              </xsl:for-each>
            </nav>
          </xsl:if>
        </header>
        <xsl:if test="$comments"><xsl:call-template name="filters"/></xsl:if>
        <main><xsl:apply-templates select="$documents"/></main>
        <xsl:if test="$comments"><script><xsl:call-template name="script"/></script></xsl:if>
      </body>
    </html>
  </xsl:template>

  <xsl:key name="by-label" match="comment" use="@label"/>

  <xsl:template name="filters">
    <section class="filters" aria-label="Filters">
      <div role="group" aria-label="Reviewer">
        <span class="facet">Reviewer</span>
        <xsl:for-each select="$first-by-author">
          <xsl:sort select="@author"/>
          <button type="button" aria-pressed="false" data-facet="author" value="{@author}">
            <xsl:call-template name="author"/>
            <span class="count"><xsl:value-of select="count(key('by-author', @author))"/></span>
          </button>
        </xsl:for-each>
      </div>
      <div role="group" aria-label="Kind">
        <span class="facet">Kind</span>
        <xsl:for-each select="$comments[generate-id() = generate-id(key('by-label', @label)[1])]">
          <xsl:sort select="count(key('by-label', @label))" data-type="number" order="descending"/>
          <xsl:call-template name="choice">
            <xsl:with-param name="facet" select="'kind'"/>
            <xsl:with-param name="members" select="key('by-label', @label)/@label"/>
          </xsl:call-template>
        </xsl:for-each>
      </div>
      <div role="group" aria-label="State">
        <span class="facet">State</span>
        <xsl:for-each select="str:tokenize('open resolved')">
          <xsl:call-template name="choice">
            <xsl:with-param name="facet" select="'status'"/>
            <xsl:with-param name="members" select="$comments/@status[. = current()]"/>
          </xsl:call-template>
        </xsl:for-each>
        <xsl:if test="$comments/@state != 'ok'">
          <xsl:for-each select="str:tokenize('ok moved changed lost')">
            <xsl:call-template name="choice">
              <xsl:with-param name="facet" select="'state'"/>
              <xsl:with-param name="members" select="$comments/@state[. = current()]"/>
            </xsl:call-template>
          </xsl:for-each>
        </xsl:if>
      </div>
      <input type="search" placeholder="Search" aria-label="Search comments and passages" hidden=""/>
    </section>
    <p class="shown" hidden=""><span role="status"/> <button type="button">Show all</button></p>
  </xsl:template>

  <xsl:template name="choice">
    <xsl:param name="facet"/>
    <xsl:param name="members"/>
    <xsl:if test="$members">
      <button type="button" aria-pressed="false" data-facet="{$facet}" value="{$members}">
        <span class="word">
          <xsl:choose>
            <xsl:when test="$facet = 'state' and $members = 'ok'">in place</xsl:when>
            <xsl:otherwise><xsl:value-of select="$members"/></xsl:otherwise>
          </xsl:choose>
        </span>
        <span class="count"><xsl:value-of select="count($members)"/></span>
      </button>
    </xsl:if>
  </xsl:template>

  <xsl:template match="document">
    <section class="document" id="document-{position()}">
      <h2 dir="auto"><xsl:value-of select="@title"/></h2>
      <p class="about">
        <xsl:call-template name="counted">
          <xsl:with-param name="count" select="count(comment)"/>
          <xsl:with-param name="noun" select="'comment'"/>
        </xsl:call-template>
        <xsl:for-each select="file">
          <xsl:text> · </xsl:text>
          <a><xsl:apply-templates select="@link"/><xsl:value-of select="@name"/></a>
        </xsl:for-each>
      </p>
      <xsl:apply-templates select="comment"/>
    </section>
  </xsl:template>

  <xsl:template match="@link">
    <xsl:if test=". != ''"><xsl:attribute name="href"><xsl:value-of select="."/></xsl:attribute></xsl:if>
  </xsl:template>

  <xsl:template match="comment">
    <xsl:text>&#10;</xsl:text>
    <xsl:if test="@section and @section != string(preceding-sibling::comment[@section][1]/@section)">
      <h3 dir="auto"><xsl:value-of select="@section"/></h3>
    </xsl:if>
    <article data-author="{@author}" data-kind="{@label}" data-state="{@state}" data-status="{@status}">
      <xsl:copy-of select="@id[. != '']"/>
      <xsl:if test="@color"><xsl:attribute name="style">--pen:<xsl:value-of select="@color"/></xsl:attribute></xsl:if>
      <p class="place">
        <xsl:for-each select="passage[1][@place]">
          <a title="{@file}"><xsl:apply-templates select="@link"/><xsl:value-of select="@place"/></a>
        </xsl:for-each>
      </p>
      <div class="passages"><xsl:apply-templates select="passage"/></div>
      <div class="thread">
        <p class="byline">
          <xsl:call-template name="byline"/>
          <span class="word"><xsl:value-of select="@label"/></span>
          <xsl:if test="@status = 'resolved'"><span class="badge resolved">Resolved</span></xsl:if>
        </p>
        <xsl:apply-templates select="body"/>
        <xsl:for-each select="reply">
          <div class="reply">
            <p class="byline"><xsl:call-template name="byline"/></p>
            <xsl:apply-templates select="."/>
          </div>
        </xsl:for-each>
      </div>
    </article>
  </xsl:template>

  <xsl:variable name="hues">
    <xsl:for-each select="$first-by-author[@author != '']">
      <xsl:sort select="@author"/>
      <hue author="{@author}"><xsl:value-of select="(position() * 137 + 73) mod 360"/></hue>
    </xsl:for-each>
  </xsl:variable>

  <xsl:template name="author">
    <xsl:variable name="hue" select="exsl:node-set($hues)/hue[@author = current()/@author]"/>
    <span class="author">
      <xsl:if test="$hue"><xsl:attribute name="style">--dot:hsl(<xsl:value-of select="$hue"/> 62% 52%)</xsl:attribute></xsl:if>
      <xsl:value-of select="@author"/>
      <xsl:if test="@author = ''">Unsigned</xsl:if>
    </span>
  </xsl:template>

  <xsl:template name="byline">
    <xsl:call-template name="author"/>
    <xsl:if test="@date != ''">
      <time datetime="{@date}" title="{@date}"><xsl:value-of select="substring-before(concat(@date, 'T'), 'T')"/></time>
    </xsl:if>
  </xsl:template>

  <xsl:template match="body | reply">
    <xsl:if test="normalize-space() or cite">
      <p class="words" dir="auto">
        <xsl:choose>
          <xsl:when test="self::body and ../@replace"><i>Replace with </i><ins><xsl:apply-templates/></ins></xsl:when>
          <xsl:when test="self::body and ../@kind = 'insert'"><i>Insert </i><ins><xsl:apply-templates/></ins></xsl:when>
          <xsl:otherwise><xsl:apply-templates/></xsl:otherwise>
        </xsl:choose>
      </p>
    </xsl:if>
    <xsl:for-each select="cite[normalize-space(@quote)]">
      <p class="cited" dir="auto">“<xsl:value-of select="normalize-space(@quote)"/>”</p>
    </xsl:for-each>
  </xsl:template>

  <xsl:template match="cite">
    <a><xsl:apply-templates select="@link"/><xsl:value-of select="."/></a>
    <xsl:if test="@state = 'lost'"><xsl:text> </xsl:text><span class="badge lost">Lost</span></xsl:if>
  </xsl:template>

  <xsl:template match="passage[@state = 'lost']">
    <blockquote class="lost">
      <p class="flag"><span class="badge lost">Lost</span> <span><xsl:value-of select="@reason"/></span></p>
      <xsl:if test="was">
        <p dir="auto">
          <xsl:if test="before != ''">…<xsl:value-of select="before"/></xsl:if>
          <b><xsl:value-of select="was"/></b>
          <xsl:if test="after != ''"><xsl:value-of select="after"/>…</xsl:if>
        </p>
      </xsl:if>
    </blockquote>
  </xsl:template>

  <xsl:template match="passage">
    <blockquote class="{@state}">
      <xsl:if test="@state = 'moved'"><span class="badge moved" title="{@reason}">Moved</span></xsl:if>
      <xsl:choose>
        <xsl:when test="@whole"><p class="flag">On the document as a whole</p></xsl:when>
        <xsl:when test="@picture != ''">
          <img src="{@picture}" alt="{normalize-space(concat('The marked region. ', text))}"/>
        </xsl:when>
        <xsl:when test="not(normalize-space(text))"><p class="flag">The marked part has no text</p></xsl:when>
        <xsl:otherwise>
          <p dir="auto">
            <xsl:value-of select="before"/>
            <xsl:if test="../@kind = 'insert' and ../@side = 'before'"><xsl:call-template name="caret"/></xsl:if>
            <mark><xsl:value-of select="text"/></mark>
            <xsl:if test="../@kind = 'insert' and ../@side != 'before'"><xsl:call-template name="caret"/></xsl:if>
            <xsl:value-of select="after"/>
          </p>
        </xsl:otherwise>
      </xsl:choose>
      <xsl:if test="was">
        <xsl:variable name="now" select="concat(' ', normalize-space(text), ' ')"/>
        <p class="was" dir="auto">
          <span class="badge changed">Changed</span>
          <i> from </i>
          <xsl:for-each select="str:tokenize(was, ' ')">
            <xsl:choose>
              <xsl:when test="contains($now, concat(' ', ., ' '))"><xsl:value-of select="."/></xsl:when>
              <xsl:otherwise><del><xsl:value-of select="."/></del></xsl:otherwise>
            </xsl:choose>
            <xsl:text> </xsl:text>
          </xsl:for-each>
        </p>
      </xsl:if>
    </blockquote>
  </xsl:template>

  <xsl:template name="caret">
    <span class="caret" role="img" aria-label="insert here"/>
  </xsl:template>

  <xsl:include href="gather.xsl"/>

  <xsl:template name="style"><![CDATA[
/* report.css */]]></xsl:template>

  <xsl:template name="script"><![CDATA[
/* report.js */]]></xsl:template>
</xsl:stylesheet>
