//! Matches nodes against patterns, from the last step backwards.

use sixml_xpath::internal::{Expr, Focus, Halt, Host, Kind, Nodes, Step, halted, with_room_for};
use sixml_xpath::{Navigator, NodeKind, NodeTest};

use super::{Machine, Node, XPathResult};
use crate::error::Result;
use crate::pattern::{Alternative, Pattern, is_on_axis, is_stable};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Match {
    Yes,
    No,
    /// No, and no ancestor will do either. Without this, `a//b//c` would try every way to split the ancestors.
    Never,
}

impl<'a, N: Navigator> Machine<'a, N> {
    pub(super) fn matches(&self, pattern: &'a Pattern, node: Node<N>) -> Result<bool> {
        for alternative in &pattern.alternatives {
            if self.matches_alternative(pattern, alternative, node)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub(super) fn matches_alternative(
        &self,
        pattern: &Pattern,
        alternative: &'a Alternative,
        node: Node<N>,
    ) -> Result<bool> {
        let outer = self.current.replace(node);
        let run = || self.match_steps(alternative.anchor(), alternative.steps(), node);
        let outcome = if alternative.is_tall { with_room_for(&alternative.expr, run) } else { run() };
        self.current.set(outer);
        Ok(outcome.map_err(|error| self.blame(pattern.site, error.in_expression(&pattern.text)))? == Match::Yes)
    }

    fn match_steps(&self, anchor: Option<&'a Expr>, steps: &'a [Step], node: Node<N>) -> XPathResult<Match> {
        let verdict = |holds| if holds { Match::Yes } else { Match::No };
        let Some((step, earlier)) = steps.split_last() else {
            return Ok(verdict(match anchor {
                None => true,
                Some(Expr { kind: Kind::Root, .. }) => self.trees.kind(node) == NodeKind::Root,
                Some(call) => self.holds(&self.xpath().nodes(call, &Focus::on(node))?, node),
            }));
        };
        if !step.test.matches(self.trees, node) || !is_on_axis(step, self.trees.kind(node)) {
            return Ok(Match::No);
        }
        let Some(parent) = self.trees.parent(node) else { return Ok(Match::No) };
        // Predicates are tried last: they may be costly to a lazy tree, and the steps before may rule the node out.
        let above = match (step.deep, earlier, anchor) {
            (false, ..) => self.match_steps(anchor, earlier, parent)?,
            (true, [], Some(Expr { kind: Kind::Root, .. })) => Match::Yes,
            (true, ..) => self.match_ancestors(anchor, earlier, parent)?,
        };
        Ok(if above == Match::Yes { verdict(self.passes_predicates(step, parent, node)?) } else { above })
    }

    fn match_ancestors(&self, anchor: Option<&'a Expr>, steps: &'a [Step], nearest: Node<N>) -> XPathResult<Match> {
        for ancestor in std::iter::successors(Some(nearest), |&inner| self.trees.parent(inner)) {
            match self.match_steps(anchor, steps, ancestor)? {
                // What lies under an attribute is no descendant of its element.
                Match::No if self.trees.kind(ancestor) == NodeKind::Attribute => return Ok(Match::No),
                Match::No => {}
                decided => return Ok(decided),
            }
        }
        Ok(Match::Never)
    }

    fn passes_predicates(&self, step: &'a Step, parent: Node<N>, node: Node<N>) -> XPathResult<bool> {
        let counted =
            step.predicates.iter().rposition(|predicate| predicate.is_positional()).map_or(0, |last| last + 1);
        let (positional, rest) = step.predicates.split_at(counted);
        if !positional.is_empty() {
            // The siblings are chosen once for all of them, or a long list would take quadratic time.
            let is_reusable = positional.iter().all(|predicate| is_stable(&predicate.expr));
            let key = is_reusable.then(|| (std::ptr::from_ref(step).addr(), parent, NodeTest::ANY));
            let chosen = self.selection(key, || {
                let mut chosen = Vec::new();
                let mut keep = |sibling| {
                    chosen.push(sibling);
                    Ok(())
                };
                halted(self.xpath().along(step.axis, &step.test, positional, parent, &mut keep))
                    .map(|_| Nodes::sorted(chosen))
            })?;
            if !self.holds(&chosen, node) {
                return Ok(false);
            }
        }
        for predicate in rest {
            if !self.xpath().boolean(&predicate.expr, &Focus::on(node))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn holds(&self, nodes: &[Node<N>], node: Node<N>) -> bool {
        nodes.binary_search_by(|&other| self.trees.document_order(other, node)).is_ok()
    }

    /// Visits the nodes in the tree of `root` that match one alternative, searching only for its last step.
    pub(super) fn each_match(
        &self,
        pattern: &'a Pattern,
        alternative: &'a Alternative,
        root: Node<N>,
        visit: &mut dyn FnMut(Node<N>) -> Result<()>,
    ) -> Result<()> {
        if alternative.steps().is_empty() {
            return self.xpath().nodes(&alternative.expr, &Focus::on(root))?.iter().try_for_each(|&node| visit(node));
        }
        let is_simple =
            alternative.is_simple() && alternative.admits_kind(alternative.test().kind().unwrap_or(NodeKind::Element));
        let mut failure = None;
        halted(self.xpath().search(alternative.test(), root, &mut |node| {
            let is_match = if is_simple { Ok(true) } else { self.matches_alternative(pattern, alternative, node) };
            is_match.and_then(|is_match| if is_match { visit(node) } else { Ok(()) }).map_err(|error| {
                failure = Some(error);
                Halt::Enough
            })
        }))?;
        failure.map_or(Ok(()), Err)
    }
}
