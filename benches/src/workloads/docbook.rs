//! An article in which every section has prose, a cross-reference, a list, and a table, note or listing.

use std::io::Write;

use anyhow::Result;

use crate::Prose;

const SUBSECTIONS: usize = 9;

pub fn write(mut document: impl Write, sections: usize) -> Result<()> {
    let mut prose = Prose::default();
    writeln!(document, r#"<article id="article" lang="en"><title>{}</title>"#, prose.words(5))?;
    for section in 0..sections {
        writeln!(document, r#"<section id="s{section}"><title>{}</title>"#, prose.words(3))?;
        writeln!(document, "<para>{}</para>", prose.words(60))?;
        for subsection in 0..SUBSECTIONS {
            writeln!(document, r#"<section id="s{section}-{subsection}"><title>{}</title>"#, prose.words(4))?;
            write_prose(&mut document, &mut prose, sections)?;
            match subsection % 3 {
                0 => write_table(&mut document, &mut prose)?,
                1 => writeln!(document, "<note><para>{}</para></note>", prose.words(25))?,
                _ => writeln!(document, "<programlisting>{}</programlisting>", prose.words(12))?,
            }
            writeln!(document, "</section>")?;
        }
        let (text, footnote) = (prose.words(20), prose.words(10));
        writeln!(document, "<simplesect><title>Summary</title>")?;
        writeln!(document, "<para>{text}<footnote><para>{footnote}</para></footnote></para></simplesect></section>")?;
    }
    writeln!(document, "</article>")?;
    Ok(document.flush()?)
}

fn write_prose(document: &mut impl Write, prose: &mut Prose, sections: usize) -> Result<()> {
    for _ in 0..3 {
        let [start, stress, middle, code, end] = [25, 2, 20, 1, 15].map(|words| prose.words(words));
        writeln!(
            document,
            "<para>{start} <emphasis>{stress}</emphasis> {middle} <literal>{code}</literal> {end}.</para>"
        )?;
    }
    let (section, subsection) = (prose.number(0..sections), prose.number(0..SUBSECTIONS));
    writeln!(document, r#"<para>See <xref linkend="s{section}-{subsection}"/>.</para><itemizedlist>"#)?;
    for _ in 0..3 {
        writeln!(document, "<listitem><para>{}</para></listitem>", prose.words(12))?;
    }
    Ok(writeln!(document, "</itemizedlist>")?)
}

fn write_table(document: &mut impl Write, prose: &mut Prose) -> Result<()> {
    writeln!(document, r#"<table><title>{}</title><tgroup cols="3"><tbody>"#, prose.words(3))?;
    for _ in 0..4 {
        let entries = [1, 2, 5].map(|words| format!("<entry>{}</entry>", prose.words(words)));
        writeln!(document, "<row>{}</row>", entries.concat())?;
    }
    Ok(writeln!(document, "</tbody></tgroup></table>")?)
}
