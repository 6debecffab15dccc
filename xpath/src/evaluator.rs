//! Evaluates an expression straight to the type that is wanted, so that a path asked for a boolean or a
//! string stops at its first node and builds no set.

use crate::ast::{Arithmetic, Expr, Kind, Type, Variable};
use crate::datum::{Datum, Nodes, Text};
use crate::error::Error;
use crate::memo::{Memo, Question};
use crate::navigator::Navigator;
use crate::number::{parse_number, write_number};

/// The stack a host must have free when it starts an evaluation.
pub const STACK_NEEDED: usize = 16 * STACK_PER_LEVEL;
const STACK_PER_LEVEL: usize = if cfg!(debug_assertions) { 16 << 10 } else { 6 << 10 };

/// The context node, position and size.
#[derive(Clone, Copy, Debug)]
pub struct Focus<Node> {
    pub node: Node,
    pub position: usize,
    pub size: usize,
}

impl<Node> Focus<Node> {
    #[inline]
    pub fn on(node: Node) -> Self {
        Focus { node, position: 1, size: 1 }
    }
}

/// What an expression runs in: a tree, variables and further functions.
pub trait Host<'a>: Sized {
    type Node: Copy + Eq + std::hash::Hash + 'a;
    type Navigator: Navigator<Node = Self::Node> + 'a;

    fn navigator(&self) -> &'a Self::Navigator;

    fn memo(&self) -> &Memo<'a, Self::Node>;

    fn variable(&self, variable: Variable) -> Result<Datum<'a, Self::Node>, Error>;

    fn call(&self, id: usize, arguments: &'a [Expr], focus: &Focus<Self::Node>)
    -> Result<Datum<'a, Self::Node>, Error>;

    /// Fails if a string of this many bytes must not be built.
    fn check_size(&self, _bytes: usize) -> Result<(), Error> {
        Ok(())
    }

    #[inline]
    fn xpath(&self) -> Evaluator<'_, Self> {
        Evaluator { host: self }
    }
}

pub struct Evaluator<'h, H> {
    pub(crate) host: &'h H,
}

impl<H> Clone for Evaluator<'_, H> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<H> Copy for Evaluator<'_, H> {}

impl<'a, H: Host<'a>> Evaluator<'_, H> {
    pub fn value(self, expr: &'a Expr, focus: &Focus<H::Node>) -> Result<Datum<'a, H::Node>, Error> {
        match &expr.kind {
            Kind::Variable(variable) => self.host.variable(*variable).map_err(|error| error.at(expr.span())),
            Kind::Literal(text) => Ok(Datum::String(Text::Borrowed(text))),
            Kind::Hosted(callee, arguments) => {
                self.host.call(callee.id, arguments, focus).map_err(|error| error.at(expr.span()))
            }
            Kind::Tall(inner) => with_room_for(inner, || self.value(inner, focus)),
            Kind::Invariant(inner) => self.remembered(inner, Question::Value, focus),
            Kind::Core(function, arguments) => self.core(*function, arguments, focus),
            Kind::Or(_) | Kind::And(_) | Kind::Compare(..) => self.boolean(expr, focus).map(Datum::Boolean),
            Kind::Number(_) | Kind::Arithmetic(..) | Kind::Negate(_) => self.number(expr, focus).map(Datum::Number),
            Kind::Context | Kind::Root | Kind::Union(_) | Kind::Filter(..) | Kind::Path(_) => {
                self.nodes(expr, focus).map(Datum::Nodes)
            }
        }
    }

    pub fn boolean(self, expr: &'a Expr, focus: &Focus<H::Node>) -> Result<bool, Error> {
        match &expr.kind {
            Kind::Or(operands) | Kind::And(operands) => {
                let deciding = matches!(expr.kind, Kind::Or(_));
                for operand in operands {
                    if self.boolean(operand, focus)? == deciding {
                        return Ok(deciding);
                    }
                }
                Ok(!deciding)
            }
            Kind::Compare(comparison, pair) => self.compare(*comparison, pair, focus),
            Kind::Tall(inner) => with_room_for(inner, || self.boolean(inner, focus)),
            _ if expr.returns == Type::Nodes => self.exists(expr, focus),
            _ => Ok(self.value(expr, focus)?.to_boolean()),
        }
    }

    pub fn number(self, expr: &'a Expr, focus: &Focus<H::Node>) -> Result<f64, Error> {
        match &expr.kind {
            Kind::Number(number) => Ok(*number),
            Kind::Negate(operand) => Ok(-self.number(operand, focus)?),
            Kind::Arithmetic(arithmetic, pair) => {
                let (left, right) = (self.number(&pair[0], focus)?, self.number(&pair[1], focus)?);
                Ok(match arithmetic {
                    Arithmetic::Add => left + right,
                    Arithmetic::Subtract => left - right,
                    Arithmetic::Multiply => left * right,
                    Arithmetic::Divide => left / right,
                    Arithmetic::Modulo => left % right,
                })
            }
            _ if expr.returns == Type::Nodes => Ok(parse_number(&self.string(expr, focus)?)),
            _ => self.value(expr, focus)?.into_number(self.host.navigator()),
        }
    }

    pub fn string(self, expr: &'a Expr, focus: &Focus<H::Node>) -> Result<Text<'a>, Error> {
        match &expr.kind {
            Kind::Literal(text) => Ok(Text::Borrowed(text)),
            _ if expr.returns == Type::Nodes => match self.first(expr, focus)? {
                Some(node) => self.string_value(node),
                None => Ok(Text::EMPTY),
            },
            _ => self.value(expr, focus)?.into_text(self.host.navigator()),
        }
    }

    /// Appends the string of `expr` to `out`.
    pub fn append(self, expr: &'a Expr, focus: &Focus<H::Node>, out: &mut String) -> Result<(), Error> {
        if expr.returns == Type::Number {
            write_number(self.number(expr, focus)?, out);
        } else {
            let text = self.string(expr, focus)?;
            self.host.check_size(out.len() + text.len())?;
            out.push_str(&text);
        }
        Ok(())
    }

    pub fn nodes(self, expr: &'a Expr, focus: &Focus<H::Node>) -> Result<Nodes<H::Node>, Error> {
        match &expr.kind {
            Kind::Context => Ok(Nodes::One(focus.node)),
            Kind::Root => Ok(Nodes::One(self.host.navigator().root_of(focus.node))),
            Kind::Path(path) => self.path_nodes(path, focus),
            Kind::Filter(primary, predicates) => self.filter_nodes(primary, predicates, focus),
            Kind::Union(operands) => self.union_nodes(operands, focus),
            _ => self.value(expr, focus)?.into_nodes().map_err(|error| error.at(expr.span())),
        }
    }

    #[inline]
    pub fn string_value(self, node: H::Node) -> Result<Text<'a>, Error> {
        self.host.navigator().string_value(node).map(Text::from).map_err(Error::navigator)
    }
}

pub fn with_room_for<R>(expr: &Expr, evaluate: impl FnOnce() -> R) -> R {
    let needed = expr.height as usize * STACK_PER_LEVEL + STACK_NEEDED;
    stacker::maybe_grow(needed, needed + (1 << 20), evaluate)
}
