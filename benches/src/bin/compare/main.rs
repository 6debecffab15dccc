//! Runs the `sixml` command beside the other tools that are installed, on data that it makes.

mod growth;
mod measure;
mod peers;
mod plot;
mod table;
mod works;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use sixml_benches::Workload;

use measure::{Outcome, measure};
use peers::Peers;
use works::{WORKS, Work};

/// Time sixml beside other tools, and check that they all print the same
///
/// Needs GNU time. Uses whichever of these it finds: xmllint, xsltproc, docbook-xsl, Saxon-HE, pugixml, and a
/// Python with the packages of benches/peers/requirements.txt.
#[derive(Parser)]
#[command(after_help = "Example:\n  cargo run --release -p sixml-benches --bin compare -- --runs 1 --only auction")]
struct Arguments {
    /// The command to measure [default: build it with --release]
    #[arg(long, value_name = "FILE")]
    sixml: Option<PathBuf>,
    /// The Python that runs the script
    #[arg(long, value_name = "FILE", default_value = "python3")]
    python: PathBuf,
    /// The jar of Saxon-HE
    #[arg(long, value_name = "FILE", default_value = "/usr/share/java/Saxon-HE.jar")]
    saxon: PathBuf,
    /// The folder of the DocBook stylesheets
    #[arg(long, value_name = "DIR", default_value = "/usr/share/xml/docbook/stylesheet/docbook-xsl")]
    docbook_xsl: PathBuf,
    /// Take the workloads that DIR has (reviews/, events/, auction/ and so on) and make only the others
    #[arg(long, value_name = "DIR", conflicts_with_all = ["scale", "growth"])]
    data: Option<PathBuf>,
    /// The size of the data; 8 is that of the paper's largest
    #[arg(long, default_value_t = 8.0, value_parser = parse_scale)]
    scale: f64,
    /// How often to run each tool
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u16).range(1..))]
    runs: u16,
    /// Only the work whose title holds this text
    #[arg(long, value_name = "TEXT")]
    only: Option<String>,
    /// Run sixml alone, at this size and at ten times it, and fail unless it grows in proportion
    #[arg(long)]
    growth: bool,
    /// Rewrite the table in docs/performance.md, and the plot
    #[arg(long, conflicts_with_all = ["only", "scale"])]
    write: bool,
}

fn parse_scale(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|scale| (0.01..=1000.0).contains(scale)).ok_or("give a number from 0.01 to 1000")
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    let is_wanted = |work: &&Work| arguments.only.as_ref().is_none_or(|text| work.title.contains(text));
    let works: Vec<&Work> = WORKS.iter().filter(is_wanted).collect();
    ensure!(!works.is_empty(), "no title holds that text; they are {:?}", WORKS.each_ref().map(|work| work.title));
    if let Some(data) = &arguments.data {
        ensure!(data.is_dir(), "{} is not a folder", data.display());
    }

    let scratch = tempfile::tempdir()?;
    let peers = Peers::find(&arguments, sixml(&arguments)?, scratch.path())?;
    let works: Vec<&Work> = works.into_iter().filter(|work| peers.can_run(work)).collect();
    if arguments.growth {
        return growth::check(&arguments, &works, &peers);
    }

    let mut outcomes: Vec<Outcome> = Vec::new();
    for work in works {
        let given = arguments.data.as_ref().map(|data| data.join(work.workload.name()));
        let folder = match given.filter(|folder| folder.join("doc.xml").exists()) {
            Some(folder) => folder,
            None => made(work.workload, scratch.path(), arguments.scale)?,
        };
        outcomes.push(measure(work, &peers.for_work(work), &folder, arguments.runs)?);
    }
    let table = table::comparison(&outcomes, arguments.runs);
    print!("{table}");
    if arguments.write {
        table::replace_in_manual("comparison", &table)?;
        fs::write(repository().join("docs/images/performance.svg"), plot::draw(&outcomes))?;
    }
    Ok(())
}

fn repository() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))
}

fn sixml(arguments: &Arguments) -> Result<PathBuf> {
    let path = match &arguments.sixml {
        Some(path) => path.clone(),
        None => {
            let mut build = Command::new(env!("CARGO"));
            build.args(["build", "--release", "--package", "sixml"]).current_dir(repository());
            ensure!(build.status()?.success(), "sixml did not build");
            let this = std::env::current_exe()?;
            this.ancestors().nth(2).context("name the command with --sixml")?.join("release/sixml")
        }
    };
    path.canonicalize().with_context(|| format!("cannot find {}; name the command with --sixml", path.display()))
}

/// The folder of `workload` under `parent`, which is written at first use.
fn made(workload: Workload, parent: &Path, scale: f64) -> Result<PathBuf> {
    let folder = parent.join(workload.name());
    if !folder.exists() {
        workload.write(&folder, scale)?;
    }
    Ok(folder)
}
