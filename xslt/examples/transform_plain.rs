//! Transforms plain XML: `transform_plain STYLESHEET FILE [FOLDER...]`. The stylesheet may also open the folders.

use std::process::ExitCode;

use sixml_xml::{Document, Policy};
use sixml_xpath::Plain;
use sixml_xslt::Stylesheet;

fn transform(arguments: &[String]) -> Result<(), Box<dyn std::error::Error>> {
    let [stylesheet, file, folders @ ..] = arguments else {
        return Err("usage: transform_plain STYLESHEET FILE [FOLDER...]".into());
    };
    let policy = folders.iter().fold(Policy::new().allow_folder_of(file), Policy::allow_folder);
    let stylesheet = Stylesheet::open(stylesheet, &policy)?;
    let tree = Plain::new(Document::open(file, &policy)?);
    Ok(stylesheet.transform(&tree, tree.root()).write_to(std::io::stdout().lock())?)
}

fn main() -> ExitCode {
    match transform(&std::env::args().skip(1).collect::<Vec<_>>()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::from(2)
        }
    }
}
