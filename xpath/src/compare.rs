//! `=`, `!=`, `<`, `<=`, `>` and `>=` (XPath 1.0, section 3.4).

use rustc_hash::FxHashSet;

use crate::ast::{Comparison, Expr, Type};
use crate::datum::Datum;
use crate::error::Error;
use crate::evaluator::{Evaluator, Focus, Host};
use crate::navigator::Navigator;
use crate::number::parse_number;
use crate::select::{Halt, halted};

impl Comparison {
    #[inline]
    pub(crate) fn holds(self, left: f64, right: f64) -> bool {
        match self {
            Comparison::Equal => left == right,
            Comparison::NotEqual => left != right,
            Comparison::Less => left < right,
            Comparison::LessOrEqual => left <= right,
            Comparison::Greater => left > right,
            Comparison::GreaterOrEqual => left >= right,
        }
    }

    fn is_equality(self) -> bool {
        matches!(self, Comparison::Equal | Comparison::NotEqual)
    }

    /// The comparison that gives the same answer with the operands swapped.
    fn mirrored(self) -> Comparison {
        match self {
            Comparison::Less => Comparison::Greater,
            Comparison::LessOrEqual => Comparison::GreaterOrEqual,
            Comparison::Greater => Comparison::Less,
            Comparison::GreaterOrEqual => Comparison::LessOrEqual,
            symmetric => symmetric,
        }
    }
}

/// The left operand, when it is a node-set.
#[derive(Clone, Copy)]
enum Set<'a, 'n, Node> {
    Pending(&'a Expr, &'n Focus<Node>),
    Known(&'n [Node]),
}

impl<'a, H: Host<'a>> Evaluator<'_, H> {
    pub(crate) fn compare(self, how: Comparison, pair: &'a [Expr; 2], focus: &Focus<H::Node>) -> Result<bool, Error> {
        let [left, right] = pair;
        match (left.returns, right.returns) {
            (Type::Number, Type::Number) => Ok(how.holds(self.number(left, focus)?, self.number(right, focus)?)),
            (Type::Nodes, _) => self.compare_set(how, Set::Pending(left, focus), self.value(right, focus)?),
            (_, Type::Nodes) => self.compare_set(how.mirrored(), Set::Pending(right, focus), self.value(left, focus)?),
            _ => self.compare_values(how, self.value(left, focus)?, self.value(right, focus)?),
        }
    }

    pub(crate) fn compare_values(
        self,
        how: Comparison,
        left: Datum<'a, H::Node>,
        right: Datum<'a, H::Node>,
    ) -> Result<bool, Error> {
        let navigator = self.host.navigator();
        match (left, right) {
            (Datum::Nodes(nodes), other) => self.compare_set(how, Set::Known(&nodes), other),
            (other, Datum::Nodes(nodes)) => self.compare_set(how.mirrored(), Set::Known(&nodes), other),
            // A fragment compares as a set of one node.
            (Datum::TextFragment(_) | Datum::Fragment(_), Datum::Boolean(truth)) => Ok(how.holds(1.0, truth.into())),
            (Datum::Boolean(truth), Datum::TextFragment(_) | Datum::Fragment(_)) => Ok(how.holds(truth.into(), 1.0)),
            (Datum::Boolean(truth), other) | (other, Datum::Boolean(truth)) if how.is_equality() => {
                Ok(how.holds(truth.into(), other.to_boolean().into()))
            }
            (left, right)
                if !how.is_equality() || matches!(left, Datum::Number(_)) || matches!(right, Datum::Number(_)) =>
            {
                Ok(how.holds(left.into_number(navigator)?, right.into_number(navigator)?))
            }
            (left, right) => {
                Ok((*left.into_text(navigator)? == *right.into_text(navigator)?) == (how == Comparison::Equal))
            }
        }
    }

    fn compare_set(self, how: Comparison, set: Set<'a, '_, H::Node>, other: Datum<'a, H::Node>) -> Result<bool, Error> {
        let navigator = self.host.navigator();
        match other {
            Datum::Nodes(nodes) if nodes.is_empty() => Ok(false),
            Datum::Nodes(nodes) => self.compare_sets(how, set, &nodes),
            Datum::Boolean(truth) => {
                let exists = match set {
                    Set::Pending(expr, focus) => self.exists(expr, focus)?,
                    Set::Known(nodes) => !nodes.is_empty(),
                };
                Ok(how.holds(exists.into(), truth.into()))
            }
            other if how.is_equality() && !matches!(other, Datum::Number(_)) => {
                let text = &*other.into_text(navigator)?;
                self.any_value(set, |value| Ok((value == text) == (how == Comparison::Equal)))
            }
            other => {
                let number = other.into_number(navigator)?;
                self.any_value(set, |value| Ok(how.holds(parse_number(value), number)))
            }
        }
    }

    /// Reads each value on the right once, and only while the answer is open.
    fn compare_sets(self, how: Comparison, left: Set<'a, '_, H::Node>, right: &[H::Node]) -> Result<bool, Error> {
        let holds = |left: &str, right: &str| match how {
            Comparison::Equal => left == right,
            Comparison::NotEqual => left != right,
            _ => how.holds(parse_number(left), parse_number(right)),
        };
        if let [only] = *right {
            let mut known = None;
            return self.any_value(left, |value| match &known {
                None => Ok(holds(value, known.insert(self.string_value(only)?))),
                Some(known) => Ok(holds(value, known)),
            });
        }
        let mut compared = 0;
        let mut values = FxHashSet::default();
        let (mut least, mut greatest) = (f64::NAN, f64::NAN);
        self.any_value(left, |value| {
            compared += 1;
            if compared == 1 {
                return self.any_value(Set::Known(right), |other| Ok(holds(value, other)));
            } else if compared == 2 {
                for &node in right {
                    let other = self.host.navigator().string_value(node).map_err(Error::navigator)?;
                    if how.is_equality() {
                        values.insert(other);
                    } else {
                        let number = parse_number(&other);
                        (least, greatest) = (least.min(number), greatest.max(number));
                    }
                }
            }
            Ok(match how {
                Comparison::Equal => values.contains(value),
                Comparison::NotEqual => values.len() > 1 || !values.contains(value),
                Comparison::Less | Comparison::LessOrEqual => how.holds(parse_number(value), greatest),
                Comparison::Greater | Comparison::GreaterOrEqual => how.holds(parse_number(value), least),
            })
        })
    }

    #[inline]
    fn any_value(
        self,
        set: Set<'a, '_, H::Node>,
        mut passes: impl FnMut(&str) -> Result<bool, Error>,
    ) -> Result<bool, Error> {
        let mut visit = |node| if passes(&self.string_value(node)?)? { Err(Halt::Enough) } else { Ok(()) };
        halted(match set {
            Set::Pending(expr, focus) => self.each(expr, focus, &mut visit),
            Set::Known(nodes) => nodes.iter().try_for_each(|&node| visit(node)),
        })
    }
}
