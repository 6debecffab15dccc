//! Prints a source's text, or the context of the passage at an address:
//! `cargo run -p sixml-marks --example read_source -- FILE ['sheet=Log range=B2']`.

use std::error::Error;
use std::process::ExitCode;

use sixml_dom::{ContextBuilder, MarkFactory};
use sixml_marks::Sources;
use sixml_xml::{Location, Policy};

fn read() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let path = arguments.next().ok_or("give a file, and optionally an address")?;
    let sources = Sources::new(Policy::new().allow_folder_of(&path));
    let location = Location::from_path(&path)?;
    let reader = sources.reader(&location, None)?;
    if let Some(address) = arguments.next() {
        let descriptor = reader.at(&address.parse()?)?.descriptor(location.as_str())?;
        let mark = sources.sparce_factory().create(descriptor.as_descriptor())?;
        for (kind, names) in sixml_schema::CONTEXT_VOCABULARY {
            let mut context = ContextBuilder::new();
            mark.context(kind, &mut context)?;
            for (name, value) in names.iter().filter_map(|name| Some((name, context.get(name)?))) {
                println!("{kind}/{name}: {value}");
            }
        }
        return Ok(());
    }
    for part in 0..reader.parts()? {
        println!("{}", reader.text(part)?);
    }
    Ok(())
}

fn main() -> ExitCode {
    read().inspect_err(|error| eprintln!("{error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
