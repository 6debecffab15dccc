<?xml version="1.0" encoding="UTF-8"?>
<!-- The brief as a web page. Pointing at a figure shows the cell that it comes from. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:sixml="http://schema.sixml.org" xmlns:str="http://exslt.org/strings" exclude-result-prefixes="sixml str">
  <xsl:output method="html" encoding="UTF-8" doctype-system="about:legacy-compat"/>

  <xsl:template match="/brief">
    <html lang="en">
      <head>
        <meta name="viewport" content="width=device-width, initial-scale=1"/>
        <title><xsl:value-of select="title"/></title>
        <style>
          :root { color-scheme: light dark; }
          body { font: 17px/1.55 Georgia, serif; max-width: 38rem; margin: 2rem auto; padding: 0 1rem; }
          h1 { font-size: 1.5rem; }
          .figure { text-decoration: underline dotted; cursor: help; }
          blockquote { margin: 0; padding-left: 1rem; border-left: 3px solid #999; }
          cite { display: block; font-size: .85rem; }
          table { border-collapse: collapse; width: 100%; }
          td { padding: .25rem .5rem; border-bottom: 1px solid #9996; }
          td + td { text-align: right; }
          tr:first-child, tr:last-child { font-weight: bold; }
        </style>
      </head>
      <body><xsl:apply-templates select="*"/></body>
    </html>
  </xsl:template>

  <xsl:template match="title"><h1><xsl:value-of select="."/></h1></xsl:template>
  <xsl:template match="p"><p><xsl:apply-templates/></p></xsl:template>

  <xsl:template match="figure">
    <xsl:variable name="context" select="sixml:EContent/sixml:Context"/>
    <xsl:variable name="place" select="$context/Placement"/>
    <span class="figure" title="{$context/Source/Name}, sheet {$place/Sheet}, row {$place/Row}">
      <xsl:value-of select="."/>
    </span>
  </xsl:template>

  <xsl:template match="quotation">
    <xsl:variable name="source" select="text()/sixml:TMark/sixml:Context/Source"/>
    <blockquote>
      <xsl:value-of select="."/>
      <cite><a href="{$source/Link}"><xsl:value-of select="concat($source/Title, ', page ', @page)"/></a></cite>
    </blockquote>
  </xsl:template>

  <!-- The excerpt of a range has line breaks between its rows and tabs between its cells. -->
  <xsl:template match="table">
    <table>
      <xsl:for-each select="str:split(., '&#10;')">
        <tr><xsl:for-each select="str:split(., '&#9;')"><td><xsl:value-of select="."/></td></xsl:for-each></tr>
      </xsl:for-each>
    </table>
  </xsl:template>
</xsl:stylesheet>
