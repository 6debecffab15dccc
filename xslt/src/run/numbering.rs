//! `xsl:number` (XSLT 1.0, section 7.7). The nodes to count are listed once and searched by position, so
//! numbering a long list takes no longer in reverse or at random than in order.

use std::iter::successors;

use sixml_xpath::internal::{Axis, Focus, Host, Nodes, Text, halted, parse_number, round};
use sixml_xpath::{Navigator, NodeKind, NodeTest};

use super::{Machine, Node};
use crate::error::Result;
use crate::format::counting::format_list;
use crate::pattern::Pattern;
use crate::program::{Level, Numbering};

/// The nodes that `count` or `from` picks.
enum Picked<'a> {
    Pattern(&'a Pattern),
    /// Without `count`: those of the current node's kind and name.
    Like(NodeTest),
}

impl<'a, N: Navigator> Machine<'a, N> {
    pub(super) fn numbering(&self, numbering: &'a Numbering, focus: &Focus<Node<N>>) -> Result<String> {
        let numbers = match &numbering.value {
            Some(value) => match round(self.number(value, focus)?) {
                number if (0.0..u64::MAX as f64).contains(&number) => vec![number as u64],
                number => return Ok(Text::of_number(number).into_string()),
            },
            None => self.place_of(numbering, focus.node)?,
        };
        let format = self.optional_avt(numbering.format.as_ref(), focus)?.unwrap_or(Text::EMPTY);
        let grouping = match &numbering.grouping {
            Some((separator, size)) => {
                Some((self.avt(separator, focus)?, parse_number(&self.avt(size, focus)?) as usize))
            }
            None => None,
        };
        Ok(format_list(&numbers, &format, grouping.as_ref().map(|(separator, size)| (&**separator, *size))))
    }

    fn place_of(&self, numbering: &'a Numbering, node: Node<N>) -> Result<Vec<u64>> {
        let count = match (&numbering.count, self.trees.kind(node), self.trees.name(node)) {
            (Some(pattern), ..) => Picked::Pattern(pattern),
            (None, kind, Some(name)) => {
                Picked::Like(NodeTest::named(kind, name.namespace().clone(), name.local().clone()))
            }
            (None, kind, None) => Picked::Like(NodeTest::of_kind(kind)),
        };
        if numbering.level == Level::Any {
            return Ok(vec![self.place_in_tree(&count, numbering.from.as_ref(), node)? as u64]);
        }
        let mut numbers = Vec::new();
        for ancestor in successors(Some(node), |&inner| self.trees.parent(inner)) {
            if let Some(from) = &numbering.from
                && (ancestor != node || numbering.level == Level::Multiple)
                && self.matches(from, ancestor)?
            {
                break;
            }
            if self.is_picked(&count, ancestor)? {
                numbers.push(self.place_among_siblings(&count, ancestor)? as u64);
                if numbering.level == Level::Single {
                    break;
                }
            }
        }
        numbers.reverse();
        Ok(numbers)
    }

    fn is_picked(&self, picked: &Picked<'a>, node: Node<N>) -> Result<bool> {
        match picked {
            Picked::Pattern(pattern) => self.matches(pattern, node),
            Picked::Like(test) => Ok(test.matches(self.trees, node)),
        }
    }

    fn is_outside_content(&self, node: Node<N>) -> bool {
        matches!(self.trees.kind(node), NodeKind::Attribute | NodeKind::Namespace)
    }

    /// How many of `nodes` come before `node`, or are it.
    fn up_to(&self, nodes: &[Node<N>], node: Node<N>) -> usize {
        nodes.partition_point(|&other| self.trees.document_order(other, node).is_le())
    }

    fn place_among_siblings(&self, count: &Picked<'a>, node: Node<N>) -> Result<usize> {
        match self.trees.parent(node).filter(|_| !self.is_outside_content(node)) {
            Some(parent) => Ok(self.up_to(&self.picked_on(Axis::Child, count, parent)?, node)),
            None => Ok(1),
        }
    }

    fn place_in_tree(&self, count: &Picked<'a>, from: Option<&'a Pattern>, node: Node<N>) -> Result<usize> {
        let root = self.trees.root_of(node);
        let counted = self.picked_on(Axis::DescendantOrSelf, count, root)?;
        let mut counted = &counted[..self.up_to(&counted, node)];
        if let Some(from) = from {
            let starts = self.picked_on(Axis::DescendantOrSelf, &Picked::Pattern(from), root)?;
            if let Some(&start) = starts[..self.up_to(&starts, node)].last() {
                counted = &counted[counted.partition_point(|&other| self.trees.document_order(other, start).is_lt())..];
            }
        }
        // An attribute, or a node under one, is on no axis from the root, but counts itself.
        Ok(counted.len() + usize::from(counted.last() != Some(&node) && self.is_picked(count, node)?))
    }

    /// The picked nodes on an axis. The tree is asked only for those that each alternative's last step names.
    fn picked_on(&self, axis: Axis, picked: &Picked<'a>, origin: Node<N>) -> Result<Nodes<Node<N>>> {
        let purpose = usize::from(axis == Axis::Child);
        let key = match picked {
            Picked::Pattern(pattern) => {
                pattern.is_stable().then(|| (std::ptr::from_ref(*pattern).addr() + purpose, origin, NodeTest::ANY))
            }
            Picked::Like(test) => Some((purpose, origin, test.clone())),
        };
        let passing = |test: &NodeTest| -> Result<Vec<Node<N>>> {
            let mut found = Vec::new();
            if !matches!(test.kind(), Some(NodeKind::Attribute | NodeKind::Namespace)) {
                halted(self.xpath().along(axis, test, &[], origin, &mut |node| {
                    found.push(node);
                    Ok(())
                }))?;
            }
            Ok(found)
        };
        self.selection(key, || match picked {
            Picked::Like(test) => passing(test).map(Nodes::sorted),
            Picked::Pattern(pattern) => {
                let mut matching = Vec::new();
                for alternative in &pattern.alternatives {
                    for node in passing(alternative.test())? {
                        matching.extend(self.matches_alternative(pattern, alternative, node)?.then_some(node));
                    }
                }
                Ok(Nodes::unsorted(matching, self.trees))
            }
        })
    }
}
