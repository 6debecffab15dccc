//! Asks `xpath-eval` for the excerpt of the comment on page 2, or for the query given as the argument.

mod review;

use sixml_dom::Scope;
use sixml_schema::SIXML_NAMESPACE;
use xpath_eval::{EvaluationContext, evaluate, parse};

const QUERY: &str = "/Review/Comment[sixml:EMark/sixml:Context/Placement/Page = 2]/@excerpt";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let query = parse(&std::env::args().nth(1).unwrap_or(QUERY.into()))?;
    let prefixes = |prefix: &str| (prefix == "sixml").then(|| SIXML_NAMESPACE.to_owned());
    let answer = sixml_navigator::xpath_eval::read(&review::load()?, Scope::Context, |root| {
        let mut context = EvaluationContext::new(root);
        context.namespaces = Some(&prefixes);
        evaluate(&query, &context).map(|value| value.to_xpath_string())
    })??;
    println!("{answer}");
    Ok(())
}
