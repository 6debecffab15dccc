//! Remembers the values of expressions that are the same at every node of a tree, such as `/book/title` or
//! `count(//item)`, or at every child of one parent, such as `../item[last()]`, so that a loop or a predicate
//! does not work them out each time round.

use std::cell::RefCell;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::ast::{Expr, Uses};
use crate::datum::{Datum, Nodes};
use crate::error::Error;
use crate::evaluator::{Evaluator, Focus, Host};
use crate::navigator::Navigator;
use crate::select::{Flow, Visit};
use crate::siblings::LastAnswers;

/// Each is remembered apart, since asking for more than is needed would cost a lazy tree.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Question {
    Exists,
    First,
    Value,
}

/// For which context nodes an answer is kept.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Reach<Node> {
    Everywhere,
    Tree(Node),
    /// The children of the latest parent at this depth. So the memo stays small, and a list is not
    /// displaced by the lists inside its items.
    Family(usize),
}

const DEEPEST_FAMILY: usize = 16;

/// The address of an expression, and what is asked of it.
type Key<Node> = (usize, Question, Reach<Node>);

struct Kept<'a, Node> {
    /// Whose [family](Reach::Family) it is.
    parent: Option<Node>,
    /// Kept from the second time it is asked for, so a large set that is used once is not.
    answer: Option<Datum<'a, Node>>,
}

/// What one run has worked out so far.
pub struct Memo<'a, Node> {
    answers: RefCell<FxHashMap<Key<Node>, Kept<'a, Node>>>,
    pub(crate) siblings: LastAnswers<Node>,
}

impl<Node> Default for Memo<'_, Node> {
    fn default() -> Self {
        Memo { answers: RefCell::default(), siblings: LastAnswers::default() }
    }
}

/// Where an answer goes, and the parent that it holds for.
type Slot<Node> = (Key<Node>, Option<Node>);

enum Recall<'a, Node> {
    FirstTime,
    Again(Slot<Node>),
    Known(Datum<'a, Node>),
}

impl<'a, H: Host<'a>> Evaluator<'_, H> {
    fn recall(self, expr: &Expr, question: Question, focus: &Focus<H::Node>) -> Recall<'a, H::Node> {
        let navigator = self.host.navigator();
        let (reach, parent) = if expr.uses.any_of(Uses::PARENT) {
            let parent = navigator.parent(focus.node);
            let ancestors = std::iter::successors(parent, |&inner| navigator.parent(inner));
            (Reach::Family(ancestors.take(DEEPEST_FAMILY).count()), parent)
        } else if expr.uses.any_of(Uses::ROOT) {
            (Reach::Tree(navigator.root_of(focus.node)), None)
        } else {
            (Reach::Everywhere, None)
        };
        let key = (std::ptr::from_ref(expr).addr(), question, reach);
        match self.host.memo().answers.borrow_mut().entry(key) {
            Entry::Occupied(entry) if entry.get().parent == parent => {
                entry.get().answer.clone().map_or(Recall::Again((key, parent)), Recall::Known)
            }
            entry => {
                entry.insert_entry(Kept { parent, answer: None });
                Recall::FirstTime
            }
        }
    }

    fn keep(self, (key, parent): Slot<H::Node>, answer: Datum<'a, H::Node>) {
        self.host.memo().answers.borrow_mut().insert(key, Kept { parent, answer: Some(answer) });
    }

    #[inline(never)]
    pub(crate) fn remembered(
        self,
        expr: &'a Expr,
        question: Question,
        focus: &Focus<H::Node>,
    ) -> Result<Datum<'a, H::Node>, Error> {
        let slot = match self.recall(expr, question, focus) {
            Recall::Known(answer) => return Ok(answer),
            Recall::Again(slot) => Some(slot),
            Recall::FirstTime => None,
        };
        let answer = match question {
            Question::Exists => Datum::Boolean(self.exists(expr, focus)?),
            Question::First => Datum::Nodes(self.first(expr, focus)?.into()),
            Question::Value => self.value(expr, focus)?,
        };
        if let Some(slot) = slot {
            self.keep(slot, answer.clone());
        }
        Ok(answer)
    }

    /// Visits the nodes of `expr`, and remembers them if the visitor lets the walk end.
    #[inline(never)]
    pub(crate) fn each_remembered(self, expr: &'a Expr, focus: &Focus<H::Node>, visit: Visit<'_, H::Node>) -> Flow {
        let slot = match self.recall(expr, Question::Value, focus) {
            Recall::Known(answer) => return answer.into_nodes()?.iter().try_for_each(|&node| visit(node)),
            Recall::FirstTime => return self.each(expr, focus, visit),
            Recall::Again(slot) => slot,
        };
        let mut all = Vec::new();
        self.each(expr, focus, &mut |node| {
            all.push(node);
            visit(node)
        })?;
        self.keep(slot, Datum::Nodes(Nodes::unsorted(all, self.host.navigator())));
        Ok(())
    }
}
