//! Finds the tools, and says how each does a piece of work.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf, absolute};
use std::process::Command;

use anyhow::{Result, ensure};
use sixml_benches::Workload;

use crate::works::{Task, Work};
use crate::{Arguments, repository};

const COUNT: &str = "count(//auction[bidder/increase > 50])";
/// There is such a comment at every scale.
pub const COMMENT: &str = "/Reviews/Paper[last()]/Comment[7]";

/// A command line, to be run in the folder of a workload.
#[derive(Clone)]
pub struct Tool {
    pub name: &'static str,
    pub words: Vec<OsString>,
}

impl Tool {
    fn new(name: &'static str, program: impl AsRef<OsStr>) -> Tool {
        Tool { name, words: vec![program.as_ref().into()] }
    }

    pub fn with<W: AsRef<OsStr>>(&self, words: impl IntoIterator<Item = W>) -> Tool {
        let added = words.into_iter().map(|word| word.as_ref().into());
        Tool { name: self.name, words: self.words.iter().cloned().chain(added).collect() }
    }

    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.words[0]);
        command.args(&self.words[1..]);
        command
    }

    fn succeeds(&self) -> bool {
        self.command().output().is_ok_and(|output| output.status.success())
    }

    fn if_it_runs(self, trial: &Tool) -> Option<Tool> {
        let runs = trial.succeeds();
        if !runs {
            eprintln!("{} is left out, because this fails: {:?}", self.name, trial.command());
        }
        runs.then_some(self)
    }
}

pub struct Peers {
    sixml: Tool,
    xmllint: Option<Tool>,
    xsltproc: Option<Tool>,
    saxon: Option<Tool>,
    pugixml: Option<Tool>,
    script: Option<Tool>,
    docbook_xsl: PathBuf,
}

impl Peers {
    pub fn find(arguments: &Arguments, sixml: PathBuf, scratch: &Path) -> Result<Peers> {
        let time = Tool::new("time", "time").with(["--format", "%M", "true"]);
        ensure!(time.succeeds(), "GNU time measures the memory; install it (Debian: time)");
        let sources = repository().join("benches/peers");
        let named = |name| Tool::new(name, name).if_it_runs(&Tool::new(name, name).with(["--version"]));

        let java = Tool::new("Saxon-HE", "java").with(["-cp"]).with([absolute(&arguments.saxon)?]);
        let counter = scratch.join("count");
        let compile = Tool::new("c++", "c++").with(["-O2", "-o"]).with([&counter, &sources.join("count.cpp")]);
        // A bare name is for PATH to find. Links are not resolved, since that would leave a virtual environment.
        let is_path = arguments.python.components().count() > 1;
        let python = Tool::new("script", if is_path { absolute(&arguments.python)? } else { arguments.python.clone() });
        let imports = python.with(["-c", "import lxml, pymupdf, python_calamine"]);
        Ok(Peers {
            sixml: Tool::new("sixml", sixml),
            xmllint: named("xmllint"),
            xsltproc: named("xsltproc"),
            saxon: java.with(["net.sf.saxon.Transform"]).if_it_runs(&java.with(["net.sf.saxon.Version"])),
            pugixml: Tool::new("pugixml", &counter).if_it_runs(&compile.with(["-lpugixml"])),
            script: python.with([sources.join("report.py")]).if_it_runs(&imports),
            docbook_xsl: absolute(&arguments.docbook_xsl)?,
        })
    }

    pub fn can_run(&self, work: &Work) -> bool {
        let can_run = work.task != Task::Html || self.docbook_xsl.is_dir();
        if !can_run {
            eprintln!("{} is left out, because there is no {}", work.title, self.docbook_xsl.display());
        }
        can_run
    }

    /// Sixml, then the peers that can do `work`.
    pub fn for_work(&self, work: &Work) -> Vec<Tool> {
        let peer = |tool: &Option<Tool>, words: &[&str]| tool.as_ref().map(|tool| tool.with(words));
        let report = self.sixml.with(["transform", "report.xsl", "doc.xml"]);
        let (sixml, peers) = match (work.task, work.workload) {
            (Task::Report, Workload::Events) => (report, vec![peer(&self.script, &["events"])]),
            (Task::Report, Workload::Auction) => {
                let saxon = peer(&self.saxon, &["-xsl:report.xsl", "-s:doc.xml"]);
                (report, vec![peer(&self.xsltproc, &["report.xsl", "doc.xml"]), saxon])
            }
            (Task::Report, _) => (report, vec![peer(&self.script, &["reviews"])]),
            (Task::Count, _) => (
                self.sixml.with(["query", COUNT, "doc.xml"]),
                vec![peer(&self.xmllint, &["--xpath", COUNT, "doc.xml"]), peer(&self.pugixml, &[COUNT, "doc.xml"])],
            ),
            (Task::Html, _) => {
                let files = [self.docbook_xsl.join("html/docbook.xsl"), "doc.xml".into()];
                let xsltproc = peer(&self.xsltproc, &["--nonet"]).map(|tool| tool.with(&files));
                (self.sixml.with(["transform", "--allow"]).with([&self.docbook_xsl]).with(&files), vec![xsltproc])
            }
            (Task::Lookup, _) => {
                let page = format!("{COMMENT}/sixml:EMark/sixml:Context/Placement/Page");
                let parse = peer(&self.xmllint, &["--noout", "doc.xml"]);
                let parse = parse.map(|tool| Tool { name: "xmllint --noout", ..tool });
                (self.sixml.with(["query", &page, "doc.xml"]), vec![parse])
            }
        };
        std::iter::once(sixml).chain(peers.into_iter().flatten()).collect()
    }
}
