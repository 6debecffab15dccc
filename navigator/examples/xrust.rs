//! Has `xrust` write a review's report, or run the stylesheet whose file is given as the argument.

mod review;

use sixml_dom::Scope;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let given = std::env::args().nth(1).map(std::fs::read_to_string).transpose()?;
    let stylesheet = given.as_deref().unwrap_or(include_str!("review/report.xsl"));
    println!("{}", sixml_navigator::xrust::transform(&review::load()?, Scope::Context, stylesheet)?);
    Ok(())
}
