//! Remembers the values of expressions that are the same at every node of a tree, such as `/book/title` or
//! `count(//item)`, so that a loop or a predicate does not work them out each time round.

use std::cell::RefCell;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::ast::{Expr, Uses};
use crate::datum::{Datum, Nodes};
use crate::error::Error;
use crate::evaluator::{Evaluator, Focus, Host};
use crate::navigator::Navigator;
use crate::select::{Flow, Visit};

/// Each is remembered apart, since asking for more than is needed would cost a lazy tree.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Question {
    Exists,
    First,
    Value,
}

/// The address of an expression, what is asked of it, and the root of its tree if that matters.
type Key<Node> = (usize, Question, Option<Node>);

/// An answer is kept from the second time it is asked for, so a large set that is used once is not.
pub struct Memo<'a, Node>(RefCell<FxHashMap<Key<Node>, Option<Datum<'a, Node>>>>);

impl<Node> Default for Memo<'_, Node> {
    fn default() -> Self {
        Memo(RefCell::default())
    }
}

enum Recall<'a, Node> {
    FirstTime,
    Again(Key<Node>),
    Known(Datum<'a, Node>),
}

impl<'a, H: Host<'a>> Evaluator<'_, H> {
    fn recall(self, expr: &Expr, question: Question, focus: &Focus<H::Node>) -> Recall<'a, H::Node> {
        let root = expr.uses.any_of(Uses::ROOT).then(|| self.host.navigator().root_of(focus.node));
        let key = (std::ptr::from_ref(expr).addr(), question, root);
        match self.host.memo().0.borrow_mut().entry(key) {
            Entry::Occupied(entry) => entry.get().clone().map_or(Recall::Again(key), Recall::Known),
            Entry::Vacant(entry) => {
                entry.insert(None);
                Recall::FirstTime
            }
        }
    }

    #[inline(never)]
    pub(crate) fn remembered(
        self,
        expr: &'a Expr,
        question: Question,
        focus: &Focus<H::Node>,
    ) -> Result<Datum<'a, H::Node>, Error> {
        let key = match self.recall(expr, question, focus) {
            Recall::Known(answer) => return Ok(answer),
            Recall::Again(key) => Some(key),
            Recall::FirstTime => None,
        };
        let answer = match question {
            Question::Exists => Datum::Boolean(self.exists(expr, focus)?),
            Question::First => Datum::Nodes(self.first(expr, focus)?.into()),
            Question::Value => self.value(expr, focus)?,
        };
        self.host.memo().0.borrow_mut().extend(key.map(|key| (key, Some(answer.clone()))));
        Ok(answer)
    }

    /// Visits the nodes of `expr`, and remembers them if the visitor lets the walk end.
    #[inline(never)]
    pub(crate) fn each_remembered(self, expr: &'a Expr, focus: &Focus<H::Node>, visit: Visit<'_, H::Node>) -> Flow {
        let key = match self.recall(expr, Question::Value, focus) {
            Recall::Known(answer) => return answer.into_nodes()?.iter().try_for_each(|&node| visit(node)),
            Recall::FirstTime => return self.each(expr, focus, visit),
            Recall::Again(key) => key,
        };
        let mut all = Vec::new();
        self.each(expr, focus, &mut |node| {
            all.push(node);
            visit(node)
        })?;
        let answer = Datum::Nodes(Nodes::unsorted(all, self.host.navigator()));
        self.host.memo().0.borrow_mut().insert(key, Some(answer));
        Ok(())
    }
}
