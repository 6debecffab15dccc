//! Turns the text of an expression into an [`Expr`], resolving every name on the way.

use std::ops::Range;

use sixml_xml::{Symbol, XML_NAMESPACE};

use crate::ast::{Arithmetic, Axis, Callee, Comparison, Expr, Kind, Path, Predicate, Step, Type, Variable};
use crate::error::{Error, ErrorKind};
use crate::functions::Function;
use crate::lexer::{Token, later_version, token_at};
use crate::navigator::{NodeKind, NodeTest};

/// Bounds the recursion of everything that handles an [`Expr`], dropping included.
const MAX_HEIGHT: u32 = 1000;
/// Up to this height an expression fits in the stack that its host keeps free.
const MODEST_HEIGHT: u32 = 16;

/// The names an expression can use.
pub trait Scope {
    fn namespace(&self, prefix: &str) -> Option<Symbol>;
    fn variable(&mut self, namespace: Symbol, local: &str) -> Option<Variable>;
    /// Resolves a function outside XPath's own library.
    fn function(&mut self, namespace: Symbol, local: &str, arguments: &[Expr]) -> Result<Callee, Error>;
}

/// Compiles `text`.
pub fn parse(text: &str, scope: &mut dyn Scope) -> Result<Expr, Error> {
    let mut parser = Parser { text, scope, token: Token::End, span: 0..0, consumed: 0, nesting: 0 };
    let expr = parser.whole().map_err(|error| error.in_expression(text))?;
    Ok(if expr.height > MODEST_HEIGHT { Expr::new(Kind::Tall(Box::new(expr)), 0..text.len()) } else { expr })
}

#[derive(Clone, Copy, PartialEq)]
enum Operator {
    Or,
    And,
    Compare(Comparison),
    Arithmetic(Arithmetic),
}

struct Parser<'t, 's> {
    text: &'t str,
    scope: &'s mut dyn Scope,
    token: Token<'t>,
    span: Range<usize>,
    /// Where the token before `token` ends.
    consumed: usize,
    nesting: u32,
}

impl<'t> Parser<'t, '_> {
    fn whole(&mut self) -> Result<Expr, Error> {
        self.advance()?;
        let expr = self.expression()?;
        if self.token == Token::End { Ok(expr) } else { Err(self.unexpected("an operator or the end")) }
    }

    fn advance(&mut self) -> Result<(), Error> {
        self.consumed = self.span.end;
        (self.token, self.span) = token_at(self.text, self.consumed)?;
        Ok(())
    }

    fn next_starts_with(&self, sign: &str) -> bool {
        self.text[self.span.end..].trim_ascii_start().starts_with(sign)
    }

    fn eat(&mut self, sign: &'static str) -> Result<bool, Error> {
        let found = self.token == Token::Sign(sign);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    fn expect(&mut self, sign: &'static str) -> Result<(), Error> {
        if self.eat(sign)? { Ok(()) } else { Err(self.unexpected(&format!("`{sign}`"))) }
    }

    fn unexpected(&self, wanted: &str) -> Error {
        let found = &self.text[self.span.clone()];
        let error = match found {
            "eq" | "ne" | "lt" | "le" | "gt" | "ge" | "is" | "to" | "idiv" | "union" | "intersect" | "except"
            | "instance" | "cast" | "castable" | "treat" | "then" => later_version(&format!("the operator `{found}`")),
            "," => later_version("a sequence (join node-sets with `|`)"),
            "" => Error::new(ErrorKind::Syntax, format!("expected {wanted}, but the expression ends")),
            _ => Error::new(ErrorKind::Syntax, format!("expected {wanted}, but found `{found}`")),
        };
        error.at(self.span.clone())
    }

    fn too_deep(&self) -> Error {
        let message = format!("the expression has more than {MAX_HEIGHT} levels or steps; split it up");
        Error::new(ErrorKind::Limit, message).at(self.span.clone())
    }

    fn node(&self, kind: Kind, start: usize) -> Result<Expr, Error> {
        let expr = Expr::new(kind, start..self.consumed).remembered_if_invariant();
        if expr.height > MAX_HEIGHT { Err(self.too_deep()) } else { Ok(expr) }
    }

    fn namespace(&self, prefix: &str) -> Result<Symbol, Error> {
        match prefix {
            "" => Ok(Symbol::default()),
            "xml" => Ok(Symbol::from(XML_NAMESPACE)),
            _ => self.scope.namespace(prefix).ok_or_else(|| {
                Error::new(ErrorKind::Unbound, format!("the prefix `{prefix}` is not bound to a namespace"))
                    .at(self.span.clone())
            }),
        }
    }

    fn expression(&mut self) -> Result<Expr, Error> {
        self.nesting += 1;
        if self.nesting > MAX_HEIGHT {
            return Err(self.too_deep());
        }
        let expr = stacker::maybe_grow(128 << 10, 1 << 20, || self.binary(0));
        self.nesting -= 1;
        expr
    }

    fn operator(&self) -> Option<(Operator, u8)> {
        let (Token::Name("", written) | Token::Sign(written)) = self.token else { return None };
        Some(match written {
            "or" => (Operator::Or, 0),
            "and" => (Operator::And, 1),
            "=" => (Operator::Compare(Comparison::Equal), 2),
            "!=" => (Operator::Compare(Comparison::NotEqual), 2),
            "<" => (Operator::Compare(Comparison::Less), 3),
            "<=" => (Operator::Compare(Comparison::LessOrEqual), 3),
            ">" => (Operator::Compare(Comparison::Greater), 3),
            ">=" => (Operator::Compare(Comparison::GreaterOrEqual), 3),
            "+" => (Operator::Arithmetic(Arithmetic::Add), 4),
            "-" => (Operator::Arithmetic(Arithmetic::Subtract), 4),
            "*" => (Operator::Arithmetic(Arithmetic::Multiply), 5),
            "div" => (Operator::Arithmetic(Arithmetic::Divide), 5),
            "mod" => (Operator::Arithmetic(Arithmetic::Modulo), 5),
            _ => return None,
        })
    }

    fn binary(&mut self, loosest: u8) -> Result<Expr, Error> {
        let start = self.span.start;
        let mut left = self.unary()?;
        while let Some((operator, precedence)) = self.operator().filter(|&(_, precedence)| precedence >= loosest) {
            self.advance()?;
            let right = self.binary(precedence + 1)?;
            let kind = match operator {
                Operator::Compare(comparison) => Kind::Compare(comparison, Box::new([left, right])),
                Operator::Arithmetic(arithmetic) => Kind::Arithmetic(arithmetic, Box::new([left, right])),
                Operator::Or | Operator::And => {
                    let mut all = vec![left, right];
                    while self.operator() == Some((operator, precedence)) {
                        self.advance()?;
                        all.push(self.binary(precedence + 1)?);
                    }
                    if operator == Operator::Or { Kind::Or(all.into()) } else { Kind::And(all.into()) }
                }
            };
            left = self.node(kind, start)?;
        }
        Ok(left)
    }

    fn unary(&mut self) -> Result<Expr, Error> {
        let start = self.span.start;
        let mut negations = 0;
        while self.eat("-")? {
            negations += 1;
        }
        let mut expr = self.path()?;
        if self.token == Token::Sign("|") {
            let mut all = vec![node_set(expr)?];
            while self.eat("|")? {
                all.push(node_set(self.path()?)?);
            }
            expr = self.node(Kind::Union(all.into()), start)?;
        }
        for _ in 0..negations {
            expr = self.node(Kind::Negate(Box::new(expr)), start)?;
        }
        Ok(expr)
    }

    fn at_step(&self) -> bool {
        matches!(self.token, Token::Name(..) | Token::Wildcard(_) | Token::Sign("." | ".." | "@" | "*"))
    }

    fn at_call(&self) -> bool {
        matches!(self.token, Token::Name(prefix, local) if !prefix.is_empty() || kind_test(local).is_none())
            && self.next_starts_with("(")
    }

    fn path(&mut self) -> Result<Expr, Error> {
        let start = self.span.start;
        let mut steps = Vec::new();
        let origin = match self.token {
            Token::Sign("//") => Some(Expr::new(Kind::Root, self.span.clone())),
            Token::Sign("/") => {
                self.advance()?;
                let root = self.node(Kind::Root, start)?;
                if !self.at_step() {
                    return Ok(root);
                }
                steps.push(self.step()?);
                Some(root)
            }
            Token::Name("", word @ ("for" | "some" | "every" | "let")) if self.next_starts_with("$") => {
                return Err(later_version(&format!("`{word}`")).at(self.span.clone()));
            }
            _ if self.at_step() && !self.at_call() => {
                steps.push(self.step()?);
                None
            }
            _ => {
                let mut primary = self.primary()?;
                if self.token == Token::Sign("[") {
                    let kind = Kind::Filter(Box::new(node_set(primary)?), self.predicates()?);
                    primary = self.node(kind, start)?;
                }
                if !matches!(self.token, Token::Sign("/" | "//")) {
                    return Ok(primary);
                }
                Some(node_set(primary)?)
            }
        };
        while let Token::Sign(separator @ ("/" | "//")) = self.token {
            self.advance()?;
            if separator == "//" {
                steps.push(bare_step(Axis::DescendantOrSelf));
            }
            steps.push(self.step()?);
        }
        let steps = simplified(steps);
        match origin {
            None if steps.is_empty() => self.node(Kind::Context, start),
            _ => self.node(Kind::Path(Path::new(origin, steps)), start),
        }
    }

    fn step(&mut self) -> Result<Step, Error> {
        if self.eat(".")? {
            // XPath 1.0 has no `.[…]`, but its meaning is plain and other processors allow it.
            return Ok(Step { predicates: self.predicates()?, ..bare_step(Axis::Itself) });
        } else if self.eat("..")? {
            return Ok(Step { predicates: self.predicates()?, ..bare_step(Axis::Parent) });
        }
        let axis = match self.token {
            Token::Name("", name) if self.next_starts_with("::") => {
                let unknown =
                    || Error::new(ErrorKind::Syntax, format!("`{name}` is not an axis")).at(self.span.clone());
                let axis = axis_named(name).ok_or_else(unknown)?;
                self.advance()?;
                self.advance()?;
                axis
            }
            Token::Sign("@") => self.advance().map(|()| Axis::Attribute)?,
            _ => Axis::Child,
        };
        let principal = match axis {
            Axis::Attribute => NodeKind::Attribute,
            Axis::Namespace => NodeKind::Namespace,
            _ => NodeKind::Element,
        };
        let mut test = self.node_test(principal)?;
        if test == NodeTest::ANY && principal != NodeKind::Element {
            test = NodeTest::of_kind(principal);
        }
        Ok(Step { axis, deep: false, test, predicates: self.predicates()? })
    }

    fn node_test(&mut self, principal: NodeKind) -> Result<NodeTest, Error> {
        let test = match self.token {
            Token::Sign("*") => NodeTest::of_kind(principal),
            Token::Wildcard(prefix) => NodeTest::in_namespace(principal, self.namespace(prefix)?),
            Token::Name(prefix, local) if self.next_starts_with("(") => {
                let Some(mut test) = kind_test(local).filter(|_| prefix.is_empty()) else {
                    return Err(
                        later_version("a function call as a step (write f(a/b), not a/b/f())").at(self.span.clone())
                    );
                };
                self.advance()?;
                self.advance()?;
                if let (Token::Literal(target), Some(kind @ NodeKind::ProcessingInstruction)) =
                    (self.token, test.kind())
                {
                    test = NodeTest::named(kind, Symbol::default(), target.into());
                    self.advance()?;
                }
                self.expect(")")?;
                return Ok(test);
            }
            Token::Name(prefix, local) => NodeTest::named(principal, self.namespace(prefix)?, local.into()),
            Token::Sign("(") => {
                return Err(later_version("a step in parentheses (write a/b | a/c)").at(self.span.clone()));
            }
            _ => return Err(self.unexpected("a name or a node test")),
        };
        self.advance()?;
        Ok(test)
    }

    fn predicates(&mut self) -> Result<Box<[Predicate]>, Error> {
        let mut predicates = Vec::new();
        while self.eat("[")? {
            predicates.push(Predicate::new(self.expression()?));
            self.expect("]")?;
        }
        Ok(predicates.into())
    }

    fn primary(&mut self) -> Result<Expr, Error> {
        let start = self.span.start;
        let kind = match self.token {
            Token::Literal(text) => Kind::Literal(text.into()),
            Token::Number(number) => Kind::Number(number),
            Token::Variable(prefix, local) => {
                let namespace = self.namespace(prefix)?;
                Kind::Variable(self.scope.variable(namespace, local).ok_or_else(|| {
                    let message = format!("the variable {} is not declared here", &self.text[self.span.clone()]);
                    Error::new(ErrorKind::Unbound, message).at(self.span.clone())
                })?)
            }
            Token::Sign("(") if self.next_starts_with(")") => {
                return Err(later_version("the empty sequence (write /..)").at(self.span.clone()));
            }
            Token::Sign("(") => {
                self.advance()?;
                let inner = self.expression()?;
                self.expect(")")?;
                return Ok(inner);
            }
            Token::Name(prefix, local) => return self.call(prefix, local),
            _ => return Err(self.unexpected("an expression")),
        };
        self.advance()?;
        self.node(kind, start)
    }

    fn call(&mut self, prefix: &str, local: &str) -> Result<Expr, Error> {
        let name = self.span.clone();
        if prefix.is_empty() && local == "if" {
            return Err(later_version("`if`").at(name));
        }
        let namespace = self.namespace(prefix)?;
        self.advance()?;
        self.advance()?;
        let mut arguments = Vec::new();
        if self.token != Token::Sign(")") {
            arguments.push(self.expression()?);
            while self.eat(",")? {
                arguments.push(self.expression()?);
            }
        }
        self.expect(")")?;
        let Some((function, arity)) = Function::named(local).filter(|_| prefix.is_empty()) else {
            let callee = self.scope.function(namespace, local, &arguments).map_err(|error| error.at(name.clone()))?;
            return self.node(Kind::Hosted(callee, arguments.into()), name.start);
        };
        crate::functions::check_arity(local, &arity, arguments.len()).map_err(|e| e.at(name.start..self.consumed))?;
        if arguments.is_empty() && *arity.end() == 1 {
            arguments.push(Expr::new(Kind::Context, name.clone()));
        }
        self.node(Kind::Core(function, arguments.into()), name.start)
    }
}

fn node_set(expr: Expr) -> Result<Expr, Error> {
    let found = match expr.returns {
        Type::Nodes | Type::Unknown => return Ok(expr),
        Type::Boolean => "a boolean",
        Type::Number => "a number",
        Type::String => "a string",
    };
    Err(crate::datum::not_a_node_set(found).at(expr.span()))
}

fn bare_step(axis: Axis) -> Step {
    Step { axis, deep: false, test: NodeTest::ANY, predicates: Box::default() }
}

/// Drops `.` steps, and joins `//` with the step after it where one search finds the same nodes.
fn simplified(steps: Vec<Step>) -> Vec<Step> {
    let is_bare = |step: &Step, axis| step.axis == axis && step.test == NodeTest::ANY && step.predicates.is_empty();
    let mut kept: Vec<Step> = Vec::with_capacity(steps.len());
    for mut step in steps.into_iter().filter(|step| !is_bare(step, Axis::Itself)) {
        if kept.last().is_some_and(|last| is_bare(last, Axis::DescendantOrSelf)) {
            let positional = step.predicates.iter().any(Predicate::is_positional);
            let joins = match step.axis {
                Axis::Child => true,
                Axis::Attribute => step.test.kind() == Some(NodeKind::Attribute),
                Axis::Descendant | Axis::DescendantOrSelf | Axis::Itself => !positional,
                _ => false,
            };
            if joins {
                kept.pop();
                step.deep = matches!(step.axis, Axis::Child | Axis::Attribute);
                if step.axis == Axis::Itself {
                    step.axis = Axis::DescendantOrSelf;
                }
            }
        }
        kept.push(step);
    }
    kept
}

fn kind_test(name: &str) -> Option<NodeTest> {
    match name {
        "node" => Some(NodeTest::ANY),
        "text" => Some(NodeTest::of_kind(NodeKind::Text)),
        "comment" => Some(NodeTest::of_kind(NodeKind::Comment)),
        "processing-instruction" => Some(NodeTest::of_kind(NodeKind::ProcessingInstruction)),
        _ => None,
    }
}

fn axis_named(name: &str) -> Option<Axis> {
    Some(match name {
        "ancestor" => Axis::Ancestor,
        "ancestor-or-self" => Axis::AncestorOrSelf,
        "attribute" => Axis::Attribute,
        "child" => Axis::Child,
        "descendant" => Axis::Descendant,
        "descendant-or-self" => Axis::DescendantOrSelf,
        "following" => Axis::Following,
        "following-sibling" => Axis::FollowingSibling,
        "namespace" => Axis::Namespace,
        "parent" => Axis::Parent,
        "preceding" => Axis::Preceding,
        "preceding-sibling" => Axis::PrecedingSibling,
        "self" => Axis::Itself,
        _ => return None,
    })
}
