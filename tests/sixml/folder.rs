//! A scratch folder to run the command in.

use std::path::{Path, PathBuf};

use tempfile::TempDir;

pub const NAMESPACES: &str =
    r#"xmlns:sixml="http://schema.sixml.org" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance""#;

pub struct Folder(TempDir);

#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Folder {
    pub fn new() -> Self {
        Folder(tempfile::tempdir().unwrap())
    }

    /// A copy of the files of `samples/<name>`.
    pub fn of_sample(name: &str) -> Self {
        let folder = Folder::new();
        for entry in std::fs::read_dir(Path::new("samples").join(name)).unwrap().map(Result::unwrap) {
            if entry.path().is_file() {
                std::fs::copy(entry.path(), folder.path("").join(entry.file_name())).unwrap();
            }
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, arguments: &[&str]) -> std::process::Command {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_sixml"));
        command.current_dir(self.0.path()).args(arguments);
        command
    }

    pub fn run_with_input(&self, arguments: &[&str], input: &str) -> Run {
        let output = assert_cmd::Command::from_std(self.command(arguments)).write_stdin(input).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run { status: output.status.code().expect("no signal"), out: text(output.stdout), err: text(output.stderr) }
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        self.run_with_input(arguments, "")
    }

    /// The standard output of a run that must succeed.
    pub fn ok(&self, arguments: &[&str]) -> String {
        let run = self.run(arguments);
        assert_eq!(run.status, 0, "{arguments:?}: {run:?}");
        run.out
    }

    /// Checks that a run ends with status 2, no result, and a message that holds all of `parts`.
    pub fn fails(&self, arguments: &[&str], parts: &[&str]) {
        let run = self.run(arguments);
        assert!(
            run.status == 2 && run.out.is_empty() && parts.iter().all(|part| run.err.contains(part)),
            "{arguments:?}: {run:?}"
        );
    }
}

pub fn sparce(location: &str, address: &str) -> String {
    format!(
        r#"<sixml:Descriptor xsi:type="sixml:SPARCE"><Doc location="{location}"/><Subdoc {address}/></sixml:Descriptor>"#
    )
}

pub fn xpointer(pointer: &str) -> String {
    format!(r#"<sixml:Descriptor xsi:type="sixml:XPointer"><pointer>{pointer}</pointer></sixml:Descriptor>"#)
}

/// A document whose text is the excerpt of one mark.
pub fn taking(descriptor: &str) -> String {
    format!(r#"<r {NAMESPACES}><sixml:TMark sixml:valueSource="true">{descriptor}</sixml:TMark></r>"#)
}

pub fn stylesheet(templates: &str) -> String {
    format!(
        r#"<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:sixml="http://schema.sixml.org"
            exclude-result-prefixes="sixml">{templates}</xsl:stylesheet>"#
    )
}
