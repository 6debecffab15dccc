<?xml version="1.0" encoding="UTF-8"?>
<!--
  A review as a web page: comments by document, in reading order, each beside the passage that it is about.
  This is plain XSLT 1.0. Excerpts, pages and sections are not in review.xml: they are read from the sources.
-->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:sixml="http://schema.sixml.org" exclude-result-prefixes="sixml">
  <xsl:output method="html" encoding="UTF-8" doctype-system="about:legacy-compat"/>

  <xsl:key name="by-source" match="Comment" use="sixml:EMark/sixml:Context/Source/Location"/>

  <xsl:template match="/Review">
    <html lang="en">
      <head>
        <meta name="viewport" content="width=device-width, initial-scale=1"/>
        <title><xsl:value-of select="@title"/></title>
        <style>
          :root { color-scheme: light dark; --ink: #1f2328; --soft: #5c6570; --line: #dde1e6; --paper: #fff;
                  --quote: #f6f7f9; --mark: #ffe98a; --link: #0b5cad; }
          @media (prefers-color-scheme: dark) {
            :root { --ink: #e4e7eb; --soft: #9aa4b0; --line: #343a42; --paper: #16191d; --quote: #1f242a;
                    --mark: #5d4d00; --link: #7db7f5; }
          }
          body { font: 16px/1.5 system-ui, sans-serif; color: var(--ink); background: var(--paper);
                 max-width: 60rem; margin: 0 auto; padding: 2rem 1.25rem; }
          h1 { font-size: 1.7rem; margin: 0; }
          h2 { font-size: 1.2rem; margin: 2.5rem 0 .5rem; }
          a { color: var(--link); }
          .soft { color: var(--soft); font-size: .875rem; font-weight: normal; margin: 0; }
          article { display: grid; grid-template-columns: 3fr 2fr; gap: .4rem 1.5rem; padding: 1rem 0;
                    border-top: 1px solid var(--line); break-inside: avoid; }
          article > .soft { grid-column: 1 / -1; }
          article p { margin: 0; }
          blockquote { font-family: Georgia, serif; color: var(--soft); background: var(--quote); margin: 0;
                       padding: .6rem .9rem; border-radius: 6px; }
          mark { color: var(--ink); background: var(--mark); }
          .cited { border-left: 3px solid var(--line); padding-left: .6rem; margin-top: .5rem; }
          @media (max-width: 40rem) { article { grid-template-columns: 1fr; } }
        </style>
      </head>
      <body>
        <xsl:variable name="first-of-each-source" select="Comment[generate-id() =
            generate-id(key('by-source', sixml:EMark/sixml:Context/Source/Location)[1])]"/>
        <h1><xsl:value-of select="@title"/></h1>
        <p class="soft">
          <xsl:value-of select="concat(count(Comment), ' comments on ', count($first-of-each-source), ' documents')"/>
        </p>
        <xsl:apply-templates select="$first-of-each-source/sixml:EMark[1]/sixml:Context/Source"/>
      </body>
    </html>
  </xsl:template>

  <xsl:template match="Source">
    <h2>
      <xsl:value-of select="concat(Title, ' ')"/>
      <span class="soft"><xsl:value-of select="Name"/></span>
    </h2>
    <xsl:apply-templates select="key('by-source', Location)">
      <xsl:sort select="sixml:EMark/sixml:Context/Placement/Order" data-type="number"/>
    </xsl:apply-templates>
  </xsl:template>

  <xsl:template match="Comment">
    <xsl:variable name="context" select="sixml:EMark/sixml:Context"/>
    <article id="{@id}">
      <p class="soft">
        <a href="{$context/Source/Link}">
          <xsl:if test="$context/Placement/Page">
            <xsl:value-of select="concat('Page ', $context/Placement/Page, ' · ')"/>
          </xsl:if>
          <xsl:value-of select="$context/Placement/Section"/>
        </a>
      </p>
      <blockquote>
        <xsl:value-of select="$context/Surroundings/Before"/>
        <mark><xsl:value-of select="@excerpt"/></mark>
        <xsl:value-of select="$context/Surroundings/After"/>
      </blockquote>
      <div>
        <p><strong><xsl:value-of select="@author"/></strong></p>
        <p><xsl:apply-templates select="text()"/></p>
        <!-- The string value of an association is its excerpt. -->
        <xsl:for-each select="text()/sixml:TMark">
          <p class="soft cited">“<xsl:value-of select="."/>”</p>
        </xsl:for-each>
      </div>
    </article>
  </xsl:template>

  <xsl:template match="text()[sixml:TMark]">
    <a href="{sixml:TMark/sixml:Context/Source/Link}"><xsl:value-of select="."/></a>
  </xsl:template>
</xsl:stylesheet>
