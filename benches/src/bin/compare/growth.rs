//! Checks that ten times the data costs about ten times the time and memory.

use anyhow::{Result, ensure};

use crate::measure::{Cost, measure};
use crate::peers::Peers;
use crate::works::{Task, Work};
use crate::{Arguments, made, table};

/// Room for sorting, caches and noise. Quadratic work would grow a hundredfold.
const MOST_TIME: f64 = 20.0;
const MOST_MEMORY: f64 = 12.0;

pub fn check(arguments: &Arguments, works: &[&Work], peers: &Peers) -> Result<()> {
    let mut text = String::from("| Work | Time | At ten times the size | Growth | Memory | At ten times | Growth |\n");
    text += "| --- | ---: | ---: | ---: | ---: | ---: | ---: |\n";
    let mut too_steep = Vec::new();
    // docbook-xsl itself counts all earlier tables and footnotes to number each one.
    let works: Vec<&Work> = works.iter().copied().filter(|work| work.task != Task::Html).collect();
    for works in works.chunk_by(|first, second| first.workload == second.workload) {
        let costs_at = |scale| -> Result<Vec<Cost>> {
            let scratch = tempfile::tempdir()?;
            let folder = made(works[0].workload, scratch.path(), scale)?;
            let cost = |work| Ok(measure(work, &peers.for_work(work)[..1], &folder, arguments.runs)?.sixml);
            works.iter().copied().map(cost).collect()
        };
        let (small, large) = (costs_at(arguments.scale)?, costs_at(10.0 * arguments.scale)?);
        for ((work, small), large) in works.iter().zip(small).zip(large) {
            let (time, memory) = (large.seconds / small.seconds, large.megabytes / small.megabytes);
            text += &format!(
                "| {} | {:.3} s | {:.3} s | {time:.1}× | {:.0} MB | {:.0} MB | {memory:.1}× |\n",
                work.title, small.seconds, large.seconds, small.megabytes, large.megabytes
            );
            if time > MOST_TIME || memory > MOST_MEMORY {
                too_steep.push(work.title);
            }
        }
    }
    text += &table::conditions(arguments.runs);
    print!("{text}");
    if arguments.write {
        table::replace_in_manual("growth", &text)?;
    }
    ensure!(too_steep.is_empty(), "these do not grow in proportion: {too_steep:?}");
    Ok(())
}
