//! A loop that looks along the siblings from each one in turn would be quadratic. So the last answer is kept,
//! and the next is worked out from the siblings between the two.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::ast::{Axis, Step, Uses};
use crate::error::Error;
use crate::evaluator::{Evaluator, Host};
use crate::navigator::{Navigator, NodeKind, NodeTest};
use crate::select::{Halt, halted};

/// A node, and the sibling that was found from it.
type Nearest<Node> = Option<(Node, Option<Node>)>;

pub(crate) struct LastAnswers<Node> {
    /// The nearest sibling that passes a test, backwards and forwards.
    nearest: RefCell<FxHashMap<NodeTest, [Nearest<Node>; 2]>>,
    /// By the address of the step.
    counts: RefCell<FxHashMap<usize, (Node, usize)>>,
}

impl<Node> Default for LastAnswers<Node> {
    fn default() -> Self {
        LastAnswers { nearest: RefCell::default(), counts: RefCell::default() }
    }
}

impl Step {
    /// Whether it takes the siblings on one side, and the same ones whichever sibling it starts from.
    pub(crate) fn sifts_siblings(&self) -> bool {
        matches!(self.axis, Axis::FollowingSibling | Axis::PrecedingSibling)
            && self.predicates.iter().all(|predicate| {
                !predicate.is_positional() && !predicate.expr.uses.any_of(Uses::LOCALS | Uses::EFFECTS)
            })
    }
}

fn are_siblings<N: Navigator>(navigator: &N, first: N::Node, second: N::Node) -> bool {
    let is_child = |node| !matches!(navigator.kind(node), NodeKind::Attribute | NodeKind::Namespace);
    let parent = navigator.parent(first);
    parent.is_some() && parent == navigator.parent(second) && is_child(first) && is_child(second)
}

impl<'a, H: Host<'a>> Evaluator<'_, H> {
    /// The first node on a sibling axis that passes `test`.
    #[inline(never)]
    pub(crate) fn nearest_sibling(
        self,
        forwards: bool,
        test: &NodeTest,
        node: H::Node,
    ) -> Result<Option<H::Node>, <H::Navigator as Navigator>::Error> {
        let navigator = self.host.navigator();
        let next = |node, test| {
            if forwards { navigator.next_sibling(node, test) } else { navigator.previous_sibling(node, test) }
        };
        if test.local().is_none() {
            return next(node, test);
        }
        let is_behind = |first, second| {
            let order = navigator.document_order(first, second);
            if forwards { order.is_lt() } else { order.is_gt() }
        };
        let table = &self.host.memo().siblings.nearest;
        let last = table.borrow().get(test).and_then(|answers| answers[usize::from(forwards)]);
        let found = match last.filter(|&(from, _)| are_siblings(navigator, from, node)) {
            Some((from, found)) if is_behind(node, from) => {
                let mut current = node;
                loop {
                    match next(current, &NodeTest::ANY) {
                        Ok(Some(sibling)) if test.matches(navigator, sibling) => break Some(sibling),
                        Ok(Some(sibling)) if sibling == from => break found,
                        Ok(Some(sibling)) => current = sibling,
                        // A sibling that cannot be computed matters only if it could pass the test.
                        Ok(None) | Err(_) => break next(current, test)?,
                    }
                }
            }
            Some((_, found)) if found.is_none_or(|found| is_behind(node, found)) => found,
            _ => next(node, test)?,
        };
        let mut table = table.borrow_mut();
        let answers = match table.get_mut(test) {
            Some(answers) => answers,
            None => table.entry(test.clone()).or_default(),
        };
        answers[usize::from(forwards)] = Some((node, found));
        Ok(found)
    }

    /// How many nodes a step that [sifts siblings](Step::sifts_siblings) yields.
    #[inline(never)]
    pub(crate) fn count_siblings(self, step: &'a Step, node: H::Node) -> Result<usize, Error> {
        let navigator = self.host.navigator();
        let count_while = |from, is_counted: &dyn Fn(H::Node) -> bool| {
            let mut count = 0;
            halted(self.step(step, from, &mut |found| {
                count += usize::from(is_counted(found));
                if is_counted(found) { Ok(()) } else { Err(Halt::Enough) }
            }))?;
            Ok::<_, Error>(count)
        };
        let is_before = |first, second| navigator.document_order(first, second).is_lt();
        let (table, key) = (&self.host.memo().siblings.counts, std::ptr::from_ref(step).addr());
        let last = table.borrow().get(&key).copied();
        let count = match last.filter(|&(from, _)| are_siblings(navigator, from, node)) {
            Some((from, count)) if step.axis == Axis::PrecedingSibling && !is_before(node, from) => {
                count + count_while(node, &|found| !is_before(found, from))?
            }
            Some((from, count)) if step.axis == Axis::FollowingSibling && !is_before(node, from) => {
                count - count_while(from, &|found| !is_before(node, found))?
            }
            _ => count_while(node, &|_| true)?,
        };
        table.borrow_mut().insert(key, (node, count));
        Ok(count)
    }
}
