//! Finds the template for a node, and runs it.

use std::ops::Range;

use sixml_xpath::internal::Focus;
use sixml_xpath::{Navigator, NodeKind, NodeTest};

use super::variables::Slot;
use super::{Context, Machine, Node};
use crate::error::{Error, Result};
use crate::output::{Leaf, Sink};
use crate::program::Template;

const ANY_PRECEDENCE: Range<u32> = 0..u32::MAX;

impl<'a, N: Navigator> Machine<'a, N> {
    pub(super) fn apply_templates(
        &self,
        nodes: &[Node<N>],
        mode: usize,
        arguments: Range<usize>,
        sink: &mut dyn Sink,
    ) -> Result<()> {
        for (index, &node) in nodes.iter().enumerate() {
            let focus = Focus { node, position: index + 1, size: nodes.len() };
            match self.find_rule(node, mode, ANY_PRECEDENCE)? {
                Some(rule) => self.invoke(rule, &Context { focus, rule: Some(rule) }, arguments.clone(), sink)?,
                None => self.built_in_rule(node, mode, sink)?,
            }
        }
        Ok(())
    }

    pub(super) fn apply_imports(&self, context: &Context<'a, Node<N>>, sink: &mut dyn Sink) -> Result<()> {
        let current = context.rule.ok_or_else(|| {
            Error::invalid("xsl:apply-imports needs a current template rule, and there is none in xsl:for-each or a global variable")
        })?;
        match self.find_rule(context.focus.node, current.mode, current.imports.clone())? {
            Some(rule) => self.invoke(rule, &Context { rule: Some(rule), ..*context }, 0..0, sink),
            None => self.built_in_rule(context.focus.node, current.mode, sink),
        }
    }

    fn find_rule(&self, node: Node<N>, mode: usize, precedences: Range<u32>) -> Result<Option<&'a Template>> {
        for rule in self.program.modes[mode].candidates(self.trees.kind(node), self.trees.name(node)) {
            if precedences.contains(&rule.precedence)
                && self.matches_alternative(&rule.pattern, rule.alternative(), node)?
            {
                return Ok(Some(&self.program.templates[rule.template]));
            }
        }
        Ok(None)
    }

    pub(super) fn invoke(
        &self,
        template: &'a Template,
        context: &Context<'a, Node<N>>,
        arguments: Range<usize>,
        sink: &mut dyn Sink,
    ) -> Result<()> {
        let run = || {
            for (id, parameter) in &template.parameters {
                let given = self.arguments.borrow()[arguments.clone()]
                    .iter()
                    .rfind(|given| given.0 == *id)
                    .map(|given| given.1.clone());
                match given {
                    Some(value) => self.set_local(parameter.slot, Slot::Set { value, _charge: self.meter.nothing() }),
                    None => self.declare(parameter, context)?,
                }
            }
            self.execute(&template.body, context, sink)
        };
        self.in_frame(template.slots, run).map_err(|error| self.blame(template.site, error))
    }

    /// Appends the children of `parent`.
    pub(super) fn push_children(&self, parent: Node<N>, children: &mut Vec<Node<N>>) -> Result<()> {
        let mut next = self.trees.first_child(parent, &NodeTest::ANY);
        while let Some(child) = next.map_err(Error::of_navigator)? {
            children.push(child);
            next = self.trees.next_sibling(child, &NodeTest::ANY);
        }
        Ok(())
    }

    /// Walks down with a stack of its own for as long as no template matches, so depth costs no recursion.
    fn built_in_rule(&self, mut node: Node<N>, mode: usize, sink: &mut dyn Sink) -> Result<()> {
        let mut pending: Vec<Focus<Node<N>>> = Vec::new();
        let mut children = Vec::new();
        let mut charge = self.meter.nothing();
        loop {
            match self.trees.kind(node) {
                NodeKind::Root | NodeKind::Element => {
                    self.push_children(node, &mut children)?;
                    let (size, room) = (children.len(), pending.capacity());
                    pending.extend(children.drain(..).enumerate().rev().map(|(index, node)| Focus {
                        node,
                        position: index + 1,
                        size,
                    }));
                    charge.add((pending.capacity() - room) * size_of::<Focus<Node<N>>>())?;
                }
                NodeKind::Text | NodeKind::Attribute => {
                    sink.leaf(Leaf::Text(&self.trees.string_value(node).map_err(Error::of_navigator)?))?;
                }
                NodeKind::Namespace | NodeKind::Comment | NodeKind::ProcessingInstruction => {}
            }
            node = loop {
                let Some(focus) = pending.pop() else { return Ok(()) };
                match self.find_rule(focus.node, mode, ANY_PRECEDENCE)? {
                    Some(rule) => self.invoke(rule, &Context { focus, rule: Some(rule) }, 0..0, sink)?,
                    None => break focus.node,
                }
            };
        }
    }
}
