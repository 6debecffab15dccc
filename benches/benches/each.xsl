<!-- Runs an instruction of instructions.txt, in the place of INSTRUCTION, for each sibling. -->
<xsl:transform version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output method="text"/>
  <xsl:key name="parity" match="x" use="@n mod 2"/>
  <xsl:template match="/list"><xsl:for-each select="x"><INSTRUCTION/></xsl:for-each></xsl:template>
  <xsl:template mode="positional" match="x[position() mod 2 = 0]">even</xsl:template>
  <xsl:template mode="positional" match="x[last()]" priority="1">last</xsl:template>
</xsl:transform>
