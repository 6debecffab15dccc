//! `http://exslt.org/math`.

use std::f64::consts;

use sixml_xpath::Error;
use sixml_xpath::internal::{Datum, Nodes, Type, parse_number};

use super::{Arguments, Runtime, Signature};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Function {
    Unary(fn(f64) -> f64),
    Binary(fn(f64, f64) -> f64),
    /// The least or greatest value of some nodes.
    Extreme(fn(f64, f64) -> f64),
    /// The nodes that have it.
    AtExtreme(fn(f64, f64) -> f64),
    Constant,
    Random,
}

pub(super) fn named(local: &str) -> Signature<Function> {
    let unary = |function| Some((Function::Unary(function), 1..=1, Type::Number));
    match local {
        "abs" => unary(f64::abs),
        "sqrt" => unary(f64::sqrt),
        "log" => unary(f64::ln),
        "exp" => unary(f64::exp),
        "sin" => unary(f64::sin),
        "cos" => unary(f64::cos),
        "tan" => unary(f64::tan),
        "asin" => unary(f64::asin),
        "acos" => unary(f64::acos),
        "atan" => unary(f64::atan),
        "atan2" => Some((Function::Binary(f64::atan2), 2..=2, Type::Number)),
        "power" => Some((Function::Binary(f64::powf), 2..=2, Type::Number)),
        "min" => Some((Function::Extreme(f64::min), 1..=1, Type::Number)),
        "max" => Some((Function::Extreme(f64::max), 1..=1, Type::Number)),
        "lowest" => Some((Function::AtExtreme(f64::min), 1..=1, Type::Nodes)),
        "highest" => Some((Function::AtExtreme(f64::max), 1..=1, Type::Nodes)),
        "constant" => Some((Function::Constant, 2..=2, Type::Number)),
        "random" => Some((Function::Random, 0..=0, Type::Number)),
        _ => None,
    }
}

pub(super) fn call<'a, R: Runtime<'a>>(
    function: Function,
    arguments: &Arguments<'a, '_, R>,
) -> Result<Datum<'a, R::Node>, Error> {
    let unless_nan =
        |apply: fn(f64, f64) -> f64, x: f64, y: f64| if x.is_nan() || y.is_nan() { f64::NAN } else { apply(x, y) };
    Ok(Datum::Number(match function {
        Function::Unary(apply) => apply(arguments.number(0)?),
        Function::Binary(apply) => unless_nan(apply, arguments.number(0)?, arguments.number(1)?),
        Function::Extreme(pick) | Function::AtExtreme(pick) => {
            let nodes = arguments.nodes(0)?;
            let numbers: Vec<f64> = arguments.values_of(&nodes)?.iter().map(|value| parse_number(value)).collect();
            let extreme = numbers.iter().copied().reduce(|x, y| unless_nan(pick, x, y)).unwrap_or(f64::NAN);
            if let Function::AtExtreme(_) = function {
                let having = nodes.iter().zip(numbers).filter(|(_, number)| *number == extreme);
                return Ok(Datum::Nodes(Nodes::sorted(having.map(|(&node, _)| node).collect())));
            }
            extreme
        }
        Function::Constant => constant(&arguments.string(0)?, arguments.number(1)?),
        Function::Random => fastrand::f64(),
    }))
}

/// As in libexslt, the precision is the number of characters kept.
fn constant(name: &str, precision: f64) -> f64 {
    let digits = match name {
        "PI" => consts::PI,
        "E" => consts::E,
        "SQRRT2" | "SQRT2" => consts::SQRT_2,
        "LN2" => consts::LN_2,
        "LN10" => consts::LN_10,
        "LOG2E" => consts::LOG2_E,
        "SQRT1_2" => consts::FRAC_1_SQRT_2,
        _ => f64::NAN,
    }
    .to_string();
    parse_number(&digits[..digits.len().min(precision as usize)])
}
