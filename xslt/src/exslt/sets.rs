//! `http://exslt.org/sets`.

use rustc_hash::FxHashSet;
use sixml_xpath::internal::{Datum, Nodes, Type};
use sixml_xpath::{Error, Navigator};

use super::{Arguments, Runtime, Signature};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Function {
    Difference,
    Intersection,
    Distinct,
    HasSameNode,
    Leading,
    Trailing,
}

pub(super) fn named(local: &str) -> Signature<Function> {
    Some(match local {
        "difference" => (Function::Difference, 2..=2, Type::Nodes),
        "intersection" => (Function::Intersection, 2..=2, Type::Nodes),
        "distinct" => (Function::Distinct, 1..=1, Type::Nodes),
        "has-same-node" => (Function::HasSameNode, 2..=2, Type::Boolean),
        "leading" => (Function::Leading, 2..=2, Type::Nodes),
        "trailing" => (Function::Trailing, 2..=2, Type::Nodes),
        _ => return None,
    })
}

pub(super) fn call<'a, R: Runtime<'a>>(
    function: Function,
    arguments: &Arguments<'a, '_, R>,
) -> Result<Datum<'a, R::Node>, Error> {
    let nodes = arguments.nodes(0)?;
    let others = if let Function::Distinct = function { Nodes::Empty } else { arguments.nodes(1)? };
    let index_in = |set: &[R::Node], node| {
        set.binary_search_by(|&each| arguments.runtime.navigator().document_order(each, node)).ok()
    };
    let is_shared = |node: &R::Node| index_in(&others, *node).is_some();
    Ok(Datum::Nodes(Nodes::sorted(match function {
        Function::HasSameNode => return Ok(Datum::Boolean(nodes.iter().any(is_shared))),
        Function::Difference => nodes.iter().copied().filter(|node| !is_shared(node)).collect(),
        Function::Intersection => nodes.iter().copied().filter(is_shared).collect(),
        Function::Distinct => {
            let (values, mut seen) = (arguments.values_of(&nodes)?, FxHashSet::default());
            nodes.iter().zip(&values).filter(|&(_, value)| seen.insert(&**value)).map(|(&node, _)| node).collect()
        }
        Function::Leading | Function::Trailing => {
            match (others.first().map(|&first| index_in(&nodes, first)), function) {
                (None, _) => return Ok(Datum::Nodes(nodes)),
                (Some(None), _) => Vec::new(),
                (Some(Some(index)), Function::Leading) => nodes[..index].to_vec(),
                (Some(Some(index)), _) => nodes[index + 1..].to_vec(),
            }
        }
    })))
}
