//! The figures as Markdown, and their place in the manual.

use std::fs;

use anyhow::{Context, Result};

use crate::measure::{Cost, Outcome};
use crate::repository;

pub fn comparison(outcomes: &[Outcome], runs: u16) -> String {
    let mut text = String::from("| Work | Tool | Time | Peak memory | Sixml's speed-up | Target | Further aim |\n");
    text += "| --- | --- | ---: | ---: | ---: | --- | --- |\n";
    let cells = |cost: &Cost| format!("{} | {:.3} s | {:.0} MB", cost.tool, cost.seconds, cost.megabytes);
    for Outcome { work, sixml, peers } in outcomes {
        let memory = work.megabytes.map(|most| format!("{most} MB: {}", verdict(sixml.megabytes <= most)));
        text += &format!("| {} | {} | | {} | |\n", work.title, cells(sixml), memory.unwrap_or_default());
        for peer in peers {
            let ratio = peer.seconds / sixml.seconds;
            let against = |least: Option<f64>| {
                least.map(|least| format!("{least}×: {}", verdict(ratio >= least))).unwrap_or_default()
            };
            let goal = work.targets.iter().find(|(name, ..)| *name == peer.tool);
            let target = goal.and_then(|(_, target, _)| *target);
            let aim = goal.map(|(.., aim)| *aim).filter(|aim| Some(*aim) != target);
            text += &format!("| | {} | {ratio:.2}× | {} | {} |\n", cells(peer), against(target), against(aim));
        }
    }
    text + &conditions(runs)
}

fn verdict(is_met: bool) -> &'static str {
    if is_met { "met" } else { "**missed**" }
}

/// The paragraph under a table.
pub fn conditions(runs: u16) -> String {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let details = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = details.lines().find_map(|line| line.strip_prefix("model name")?.split_once(": "));
    let model = model.map_or(std::env::consts::ARCH, |(_, name)| name);
    format!("\nRuns of each: {runs}. Machine: {model}, {cores} cores, {}.\n", std::env::consts::OS)
}

/// Puts `table` between the comments `<!-- name -->` and `<!-- /name -->`.
pub fn replace_in_manual(name: &str, table: &str) -> Result<()> {
    let path = repository().join("docs/performance.md");
    let page = fs::read_to_string(&path).context("cannot read docs/performance.md")?;
    let (open, close) = (format!("<!-- {name} -->"), format!("<!-- /{name} -->"));
    let missing = || format!("docs/performance.md needs {open} and then {close}");
    let (before, rest) = page.split_once(&open).with_context(missing)?;
    let (_, after) = rest.split_once(&close).with_context(missing)?;
    Ok(fs::write(path, format!("{before}{open}\n{table}{close}{after}"))?)
}
