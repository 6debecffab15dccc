//! A new linking protocol: marks into a program's own glossary.
//!
//! `cargo run --example custom_factory`

use std::error::Error;

use sixml::{ContextBuilder, Descriptor, Engine, Mark, MarkError, MarkFactory};

const GLOSSARY: &[(&str, &str)] = &[("depot", "a place where parcels change vehicles"), ("round", "one rider's tour")];

struct Glossary;
struct Term(String);

impl MarkFactory for Glossary {
    fn create(&self, descriptor: Descriptor<'_>) -> Result<Box<dyn Mark>, MarkError> {
        let term = descriptor.part("term").ok_or(MarkError::new("the descriptor needs a <term>"))?;
        Ok(Box::new(Term(term.text().into())))
    }
}

impl Term {
    fn row(&self) -> Result<usize, MarkError> {
        let row = GLOSSARY.iter().position(|(term, _)| *term == self.0);
        row.ok_or_else(|| MarkError::new(format!("the glossary has no `{}`", self.0)))
    }
}

impl Mark for Term {
    fn excerpt(&self) -> Result<String, MarkError> {
        Ok(GLOSSARY[self.row()?].1.into())
    }

    fn context(&self, kind: &str, context: &mut ContextBuilder) -> Result<(), MarkError> {
        if kind == "Placement" {
            context.add("Row", self.row()? + 1);
        }
        Ok(())
    }
}

const NOTE: &str = r#"<note xmlns:sixml="http://schema.sixml.org" xmlns:g="urn:example:glossary"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">A round is <sixml:TMark sixml:valueSource="true">
  <sixml:Descriptor xsi:type="g:Entry"><term>round</term></sixml:Descriptor>
</sixml:TMark>.</note>"#;

pub(crate) fn read_note() -> Result<String, sixml::Error> {
    let note = Engine::new().factory("urn:example:glossary", "Entry", Glossary).parse(NOTE)?;
    note.query("concat(/note, ' See row ', //sixml:Context/Placement/Row, '.')")?.string()
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("{}", read_note()?);
    Ok(())
}
