//! `sixml text`.

use std::fmt::Write;
use std::time::Instant;

use anyhow::Result;
use clap::Args;

use crate::Outcome;
use crate::flags::{Access, source_location};
use crate::messages::{self, printable};
use crate::output::Output;
use crate::session::Progress;

/// Print the text of a source as its agent reads it
#[derive(Args)]
#[command(after_help = "Example:\n  sixml text draft.pdf --page 3 --addresses")]
pub struct Arguments {
    /// A PDF, Word, spreadsheet, PowerPoint, HTML, text or CSV file, or a URL
    source: String,
    /// Only this page, slide or sheet, counted from 1
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    page: Option<u32>,
    /// Start each line with the address that points at it, as `sixml mark --at` takes it
    #[arg(long)]
    addresses: bool,
    /// Read it with this agent, and not the one that its content calls for
    #[arg(long, value_name = "NAME")]
    agent: Option<String>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    access: Access,
}

pub fn run(arguments: Arguments) -> Result<Outcome> {
    let (location, file) = source_location(&arguments.source)?;
    arguments.output.spare(&[&file], None)?;
    let sources = arguments.access.engine(&[&file])?.0.sources();
    let progress = Progress::start(Some(sources.clone()), Instant::now());
    let reader = sources.reader(&location, arguments.agent.as_deref())?;
    let count = reader.parts()?;
    let parts = match arguments.page.map(|page| page as usize) {
        Some(page) => page - 1..page,
        None => 0..count,
    };
    let mut listing = String::new();
    for part in parts {
        let text = reader.text(part)?;
        if text.trim().is_empty() {
            let name = reader.part_name(part)?.map(|name| format!("{name} of ")).unwrap_or_default();
            let reason = if name.starts_with("page") { " layer; if it is a scan, run OCR on it first" } else { "" };
            messages::warning(format!("{name}{location} has no text{reason}"));
            continue;
        }
        if !listing.is_empty() {
            listing.push('\n');
        }
        if arguments.addresses {
            reader.lines(part)?.iter().try_for_each(|(address, line)| writeln!(listing, "{address}\t{line}"))?;
        } else {
            writeln!(listing, "{}", text.trim_end_matches('\n'))?;
        }
    }
    drop(progress);
    arguments.output.write(printable(&listing.replace("\r\n", "\n")).as_bytes())?;
    Ok(Outcome::Done)
}
