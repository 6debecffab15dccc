//! `sixml validate`.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;
use sixml::Schema;

use crate::Outcome;
use crate::flags::{Access, read_tree};
use crate::messages::{self, counted};
use crate::output::Output;

/// List every breach of Sixml's rules, without opening a source
#[derive(Args)]
#[command(
    after_help = "Example:\n  sixml validate review.xml --schema my-review.xsd\n\nExit status 1 means that a problem was found."
)]
pub struct Arguments {
    /// The document, or - for standard input
    file: PathBuf,
    /// Also validate against this XML Schema, which may give your own elements an association's type
    #[arg(long, value_name = "XSD")]
    schema: Option<PathBuf>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    access: Access,
}

pub fn run(arguments: Arguments) -> Result<Outcome> {
    let inputs: Vec<_> = arguments.schema.iter().chain([&arguments.file]).map(PathBuf::as_path).collect();
    let (engine, policy) = arguments.access.engine(&inputs)?;
    arguments.output.spare(&inputs, None)?;
    let schema = arguments.schema.as_ref().map(|path| Schema::open(path, &policy)).transpose()?;
    let tree = read_tree(&arguments.file, &policy)?;
    let mut problems = sixml::schema::validate(&tree, schema.as_ref());
    if let Some(schema) = &schema {
        problems.extend(schema.check(&tree)?);
        problems.sort_by_key(|problem| problem.position().map(|position| position.line()));
    }
    if arguments.output.path().is_some_and(Path::exists) {
        arguments.output.spare(&[], engine.attach(tree).ok().as_ref())?;
    }
    let mut listing = String::new();
    problems.iter().try_for_each(|problem| writeln!(listing, "{problem}"))?;
    arguments.output.write(messages::printable(&listing).as_bytes())?;
    if problems.is_empty() {
        return Ok(Outcome::Done);
    }
    messages::note(counted(problems.len(), "problem"));
    Ok(Outcome::Found)
}
