//! Patterns (XSLT 1.0, section 5.2). They are parsed as expressions, then checked for a pattern's form.

use sixml_xpath::internal::{Axis, Expr, Function, Kind, Step, Uses};
use sixml_xpath::{NodeKind, NodeTest};

use crate::library::Call;
use crate::program::{Select, Site};

#[derive(Debug)]
pub(crate) struct Pattern {
    pub alternatives: Box<[Alternative]>,
    pub text: Box<str>,
    pub site: Site,
}

/// One of the paths that `|` joins.
#[derive(Debug)]
pub(crate) struct Alternative {
    pub expr: Expr,
    /// Its predicates may need more stack than is kept free.
    pub is_tall: bool,
}

impl Pattern {
    pub(crate) fn new(select: Select, calls: &[Call]) -> Result<Pattern, sixml_xpath::Error> {
        let is_tall = matches!(select.expr.kind, Kind::Tall(_));
        let mut pending = vec![select.expr];
        let mut alternatives = Vec::new();
        while let Some(expr) = pending.pop() {
            match expr.kind {
                Kind::Tall(inner) | Kind::Invariant(inner) => pending.push(*inner),
                Kind::Union(operands) => pending.extend(operands.into_iter().rev()),
                _ => alternatives.push(Alternative { expr, is_tall }),
            }
        }
        match alternatives.iter().find(|alternative| !alternative.is_well_formed(calls)) {
            None => Ok(Pattern { alternatives: alternatives.into(), text: select.text, site: select.site }),
            Some(odd) => {
                let message = "a pattern may hold only child and attribute steps, after `/`, id() or key() at most; \
                    put anything else in a predicate";
                let error = sixml_xpath::Error::new(sixml_xpath::ErrorKind::Syntax, message);
                Err(error.at(odd.expr.span()).in_expression(&select.text))
            }
        }
    }

    /// Whether a node always gives the same answer.
    pub(crate) fn is_stable(&self) -> bool {
        self.alternatives.iter().all(|alternative| is_stable(&alternative.expr))
    }
}

pub(crate) fn is_stable(expr: &Expr) -> bool {
    !expr.uses.any_of(Uses::LOCALS)
}

impl Alternative {
    pub(crate) fn steps(&self) -> &[Step] {
        self.expr.kind.steps()
    }

    /// The `/`, `id()` or `key()` that it starts from.
    pub(crate) fn anchor(&self) -> Option<&Expr> {
        if let Kind::Path(path) = &self.expr.kind { path.start.as_deref() } else { Some(&self.expr) }
    }

    fn is_well_formed(&self, calls: &[Call]) -> bool {
        let is_anchor = |anchor: &Expr| match &anchor.kind {
            Kind::Root | Kind::Core(Function::Id, _) => true,
            Kind::Hosted(callee, _) => matches!(calls[callee.id], Call::Key(..) | Call::Fail(..)),
            _ => false,
        };
        self.anchor().is_none_or(is_anchor)
            && self.steps().iter().all(|step| matches!(step.axis, Axis::Child | Axis::Attribute))
    }

    /// A test that every matching node passes.
    pub(crate) fn test(&self) -> &NodeTest {
        static ROOT: NodeTest = NodeTest::of_kind(NodeKind::Root);
        static ANY: NodeTest = NodeTest::ANY;
        match self.steps().last() {
            Some(step) => &step.test,
            None if matches!(self.expr.kind, Kind::Root) => &ROOT,
            None => &ANY,
        }
    }

    /// Whether some node of this kind can match.
    pub(crate) fn admits_kind(&self, kind: NodeKind) -> bool {
        self.test().admits_kind(kind) && self.steps().last().is_none_or(|step| is_on_axis(step, kind))
    }

    /// Whether kind and name alone decide.
    pub(crate) fn is_simple(&self) -> bool {
        matches!(self.steps(), [step] if !step.deep && step.predicates.is_empty()) && self.anchor().is_none()
    }

    pub(crate) fn default_priority(&self) -> f64 {
        match (self.test().namespace(), self.test().local()) {
            _ if !self.is_simple() => 0.5,
            (_, Some(_)) => 0.0,
            (Some(_), None) => -0.25,
            (None, None) => -0.5,
        }
    }
}

/// Whether a node of this kind is on the child or attribute axis that `step` takes.
pub(crate) fn is_on_axis(step: &Step, kind: NodeKind) -> bool {
    match kind {
        NodeKind::Root | NodeKind::Namespace => false,
        _ => (kind == NodeKind::Attribute) == (step.axis == Axis::Attribute),
    }
}
