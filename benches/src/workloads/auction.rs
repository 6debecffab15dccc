//! An auction site: as many items as people and auctions.

use std::io::Write;
use std::path::Path;

use anyhow::Result;

use super::write_stylesheet;
use crate::Prose;

const TEMPLATES: &str = r#"
<xsl:key name="items" match="item" use="@id"/>
<xsl:template match="/">
  <xsl:apply-templates select="//auction[bidder]">
    <xsl:sort order="descending" data-type="number" select="price + sum(bidder/increase)"/>
  </xsl:apply-templates>
</xsl:template>
<xsl:template match="auction">
  <xsl:value-of select="concat(key('items', @item)/name, '|', count(bidder), '&#10;')"/>
</xsl:template>"#;

pub fn write(folder: &Path, mut document: impl Write, count: usize) -> Result<()> {
    let mut prose = Prose::default();
    writeln!(document, "<site>\n<items>")?;
    for item in 0..count {
        let [name, before, keyword, after] = [3, 40, 2, 30].map(|words| prose.words(words));
        let (quantity, category) = (prose.number(1..10), prose.number(0..1000));
        writeln!(
            document,
            "<item id=\"item{item}\"><name>{name}</name><quantity>{quantity}</quantity><description><parlist>\
             <listitem><text>{before} <keyword>{keyword}</keyword> {after}</text></listitem></parlist></description>\
             <incategory category=\"c{category}\"/></item>"
        )?;
    }
    writeln!(document, "</items>\n<people>")?;
    for person in 0..count {
        let ([name, street, city], income) = ([2, 2, 1].map(|words| prose.words(words)), prose.number(0..100_000));
        writeln!(
            document,
            "<person id=\"person{person}\"><name>{name}</name><address><street>{street}</street><city>{city}</city>\
             </address><profile income=\"{income}\"/></person>"
        )?;
    }
    writeln!(document, "</people>\n<auctions>")?;
    for item in 0..count {
        write!(document, r#"<auction item="item{item}"><price>{}</price>"#, prose.number(0..500))?;
        for _ in 0..prose.number(0..7) {
            let (person, increase) = (prose.number(0..count), prose.number(1..61));
            write!(document, r#"<bidder person="person{person}"><increase>{increase}</increase></bidder>"#)?;
        }
        writeln!(document, "</auction>")?;
    }
    writeln!(document, "</auctions>\n</site>")?;
    document.flush()?;
    write_stylesheet(folder, TEMPLATES)
}
