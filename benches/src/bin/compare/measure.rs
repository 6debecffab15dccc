//! Runs tools as whole processes, and holds each run to the right output.

use std::collections::HashMap;
use std::fs::{self, File};
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};

use crate::peers::{COMMENT, Tool};
use crate::works::{Task, Work};

/// The median time and the highest peak of memory.
pub struct Cost {
    pub tool: &'static str,
    pub seconds: f64,
    pub megabytes: f64,
}

pub struct Outcome<'w> {
    pub work: &'w Work,
    pub sixml: Cost,
    pub peers: Vec<Cost>,
}

/// The first of `tools` is sixml. They take turns, so that a busy moment does not fall on one alone.
pub fn measure<'w>(work: &'w Work, tools: &[Tool], folder: &Path, runs: u16) -> Result<Outcome<'w>> {
    eprintln!("{} ...", work.title);
    let mut reference = match work.task {
        Task::Report => fs::read(folder.join("expected.txt")).ok().map(|bytes| ("expected.txt", bytes)),
        _ => None,
    };
    if work.task == Task::Lookup {
        check_lookup(&tools[0], folder)?;
    }
    let mut samples: Vec<Vec<Cost>> = tools.iter().map(|_| Vec::new()).collect();
    for _ in 0..runs {
        for (tool, samples) in tools.iter().zip(&mut samples) {
            let (cost, output) = run(tool, folder)?;
            samples.push(cost);
            if work.task != Task::Lookup {
                let output = if work.task == Task::Html { comparable_html(&output) } else { output };
                let (source, expected) = reference.get_or_insert_with(|| (tool.name, output.clone()));
                agree(expected, &output)
                    .with_context(|| format!("{}: {} and {source} differ", work.title, tool.name))?;
            }
        }
    }
    let mut costs: Vec<Cost> = samples.into_iter().map(summary).collect();
    Ok(Outcome { work, sixml: costs.remove(0), peers: costs })
}

fn run(tool: &Tool, folder: &Path) -> Result<(Cost, Vec<u8>)> {
    let scratch = tempfile::tempdir()?;
    let (output, memory) = (scratch.path().join("output"), scratch.path().join("memory"));
    let mut command = Command::new("time");
    command.args(["--format", "%M", "--output"]).arg(&memory).args(&tool.words);
    command.current_dir(folder).stdout(File::create(&output)?);
    let start = Instant::now();
    let ended = command.output()?;
    let seconds = start.elapsed().as_secs_f64();
    ensure!(ended.status.success(), "{:?} failed:\n{}", tool.command(), String::from_utf8_lossy(&ended.stderr));
    let kibibytes: f64 = fs::read_to_string(memory)?.trim().parse()?;
    Ok((Cost { tool: tool.name, seconds, megabytes: kibibytes * 1024.0 / 1e6 }, fs::read(output)?))
}

fn summary(mut samples: Vec<Cost>) -> Cost {
    samples.sort_by(|first, second| first.seconds.total_cmp(&second.seconds));
    let count = samples.len();
    Cost {
        tool: samples[0].tool,
        seconds: samples[(count - 1) / 2].seconds.midpoint(samples[count / 2].seconds),
        megabytes: samples.iter().map(|cost| cost.megabytes).fold(0.0, f64::max),
    }
}

fn agree(expected: &[u8], found: &[u8]) -> Result<()> {
    let (expected, found) = (expected.trim_ascii_end(), found.trim_ascii_end());
    ensure!(!found.is_empty(), "nothing was printed");
    let same = expected.iter().zip(found).take_while(|(first, second)| first == second).count();
    let near = |text: &[u8]| text[same.saturating_sub(40)..text.len().min(same + 40)].escape_ascii().to_string();
    ensure!(expected == found, "at byte {same}, `{}` stands for `{}`", near(found), near(expected));
    Ok(())
}

/// The peer only parses, so the answer is held to the page that the descriptor names.
fn check_lookup(lookup: &Tool, folder: &Path) -> Result<()> {
    let found = lookup.with(["--stats"]).command().current_dir(folder).output()?;
    let stats = String::from_utf8_lossy(&found.stderr);
    let opened = stats.lines().find_map(|line| line.strip_prefix("sources opened:"));
    ensure!(opened.map(str::trim) == Some("1"), "one comment's page should open one source:\n{stats}");
    let mut address = Command::new(&lookup.words[0]);
    address.args(["query", "--plain", &format!("{COMMENT}//Subdoc/@page"), "doc.xml"]).current_dir(folder);
    agree(&address.output()?.stdout, &found.stdout).context("the comment's page is not that of its descriptor")
}

/// Drops what XSLT leaves to the processor: line breaks beside tags, and the spelling of generated ids. These
/// are numbered as they first appear, so that links must still agree with their targets.
fn comparable_html(html: &[u8]) -> Vec<u8> {
    let (mut comparable, mut ids) = (Vec::new(), HashMap::new());
    let class = |byte: &u8| (byte.is_ascii_alphanumeric(), *byte == b'\n');
    let mut pieces = html.chunk_by(|first, second| class(first) == class(second)).peekable();
    while let Some(piece) = pieces.next() {
        let is_beside_tag = comparable.ends_with(b">") || pieces.peek().is_some_and(|next| next[0] == b'<');
        match piece {
            [b'\n', ..] if is_beside_tag => {}
            [b'i', b'd', b'm' | b'p', digits @ ..] | [b'i', b'd', digits @ ..]
                if !digits.is_empty() && digits.iter().all(u8::is_ascii_digit) =>
            {
                let unused = ids.len();
                comparable.extend(format!("id{}", ids.entry(piece).or_insert(unused)).bytes());
            }
            _ => comparable.extend(piece),
        }
    }
    comparable
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn outputs_agree_only_if_equal_and_not_empty() {
        assert!(agree(b"12\n", b"12").is_ok());
        assert!(agree(b"12\n", b"13\n").is_err());
        assert!(agree(b"12\n13\n", b"12\n").is_err());
        assert!(agree(b"", b"").is_err());
    }

    #[test]
    fn generated_ids_may_differ_but_links_may_not() {
        let page = comparable_html(b"<a id='idm7'>\n<a id='idp9'><a href='#idm7'>");
        assert_eq!(page, comparable_html(b"<a id='id3'><a id='id4'>\n<a href='#id3'>"));
        assert_ne!(page, comparable_html(b"<a id='id3'><a id='id4'><a href='#id4'>"));
    }
}
