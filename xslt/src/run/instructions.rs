//! Executes instructions.

use std::borrow::Cow;

use sixml_xml::chars::{is_ncname, is_space};
use sixml_xml::{Name, Symbol};
use sixml_xpath::internal::{Datum, Focus, Nodes};
use sixml_xpath::{Navigator, NodeKind};

use super::variables::{as_fragment, unshared_size};
use super::{Context, Machine, Node};
use crate::error::{Error, ErrorKind, Result};
use crate::memory::Charge;
use crate::output::copy::{copy_deep, copy_leaf, start_copy};
use crate::output::{Leaf, Sink};
use crate::program::{Action, Avt, Instruction, ResultElement, ResultName, Select, Site, SortKey};

#[inline]
fn text_leaf(text: &str, is_raw: bool) -> Leaf<'_> {
    if is_raw { Leaf::Raw(text) } else { Leaf::Text(text) }
}

impl<'a, N: Navigator> Machine<'a, N> {
    pub(super) fn execute(
        &self,
        body: &'a [Instruction],
        context: &Context<'a, Node<N>>,
        sink: &mut dyn Sink,
    ) -> Result<()> {
        for instruction in body {
            self.instruction(instruction, context, sink).map_err(|error| self.blame(instruction.site, error))?;
        }
        Ok(())
    }

    /// Executes the content of an instruction.
    #[inline]
    fn nested(&self, body: &'a [Instruction], context: &Context<'a, Node<N>>, sink: &mut dyn Sink) -> Result<()> {
        if body.is_empty() { Ok(()) } else { self.with_stack(|| self.execute(body, context, sink)) }
    }

    /// Executes the content of a new element or tree, which may be a copy of an `original` element.
    #[inline]
    pub(super) fn content(
        &self,
        original: Option<Node<N>>,
        body: &'a [Instruction],
        context: &Context<'a, Node<N>>,
        sink: &mut dyn Sink,
    ) -> Result<()> {
        let outer = self.copying.replace(original);
        self.nested(body, context, sink)?;
        self.copying.set(outer);
        Ok(())
    }

    #[inline]
    fn instruction(
        &self,
        instruction: &'a Instruction,
        context: &Context<'a, Node<N>>,
        sink: &mut dyn Sink,
    ) -> Result<()> {
        let focus = &context.focus;
        match &instruction.action {
            Action::Text { text, is_raw } => sink.leaf(text_leaf(text, *is_raw)),
            Action::ValueOf { select, is_raw } => sink.leaf(text_leaf(&self.string(select, focus)?, *is_raw)),
            Action::Variable(local) => self.declare(local, context),
            Action::If(test, body) if self.boolean(test, focus)? => self.nested(body, context, sink),
            Action::If(..) => Ok(()),
            Action::Choose { branches, otherwise } => {
                for (test, body) in branches {
                    if self.boolean(test, focus)? {
                        return self.nested(body, context, sink);
                    }
                }
                self.nested(otherwise, context, sink)
            }
            Action::CallTemplate(template, arguments) => self.with_arguments(arguments, context, |arguments| {
                self.invoke(&self.program.templates[*template], context, arguments, sink)
            }),
            Action::ApplyTemplates { select, sort, mode, arguments } => {
                let (nodes, _charge) = self.node_list(select.as_deref(), sort, focus)?;
                self.with_arguments(arguments, context, |arguments| {
                    self.apply_templates(&nodes, *mode, arguments, sink)
                })
            }
            Action::ForEach { select, sort, body } => {
                let (nodes, _charge) = self.node_list(Some(select), sort, focus)?;
                self.with_stack(|| {
                    nodes.iter().enumerate().try_for_each(|(index, &node)| {
                        self.execute(
                            body,
                            &Context { focus: Focus { node, position: index + 1, size: nodes.len() }, rule: None },
                            sink,
                        )
                    })
                })
            }
            Action::Element(element) => self.element(element, context, sink),
            _ => self.other_instruction(instruction, context, sink),
        }
    }

    /// Apart from [`instruction`](Self::instruction) to keep its frame, which every recursion repeats, small.
    #[inline(never)]
    fn other_instruction(
        &self,
        instruction: &'a Instruction,
        context: &Context<'a, Node<N>>,
        sink: &mut dyn Sink,
    ) -> Result<()> {
        let (focus, site) = (&context.focus, instruction.site);
        match &instruction.action {
            Action::Attribute(name, body) => {
                let name = self.result_name(name, false, focus)?;
                self.note_placed(sink.attribute(&name, &self.text_of(body, context)?), site);
                Ok(())
            }
            Action::Comment(body) => sink.leaf(Leaf::Comment(&comment_text(&self.text_of(body, context)?))),
            Action::ProcessingInstruction(name, body) => {
                let (target, data) = (self.target(name, focus)?, self.text_of(body, context)?);
                sink.leaf(Leaf::ProcessingInstruction(&target, &data.trim_start_matches(is_space).replace("?>", "? >")))
            }
            Action::Copy { sets, body } => match self.trees.kind(focus.node) {
                NodeKind::Root => self.nested(body, context, sink),
                NodeKind::Element => {
                    let parent = self.copying.get().filter(|&copied| self.trees.parent(focus.node) == Some(copied));
                    start_copy(self.trees, focus.node, parent.is_none(), sink)?;
                    self.use_sets(sets, context, sink)?;
                    self.content(Some(focus.node), body, context, sink)?;
                    sink.end_element()
                }
                _ => copy_leaf(self.trees, focus.node, sink).map(|is_placed| self.note_placed(is_placed, site)),
            },
            Action::CopyOf(select) => match self.value(select, focus)? {
                Datum::Nodes(nodes) => nodes.iter().try_for_each(|&node| {
                    copy_deep(self.trees, node, sink).map(|is_placed| self.note_placed(is_placed, site))
                }),
                Datum::Fragment(fragment) => as_fragment(fragment).replay(sink),
                other => sink.leaf(Leaf::Text(&other.into_text(self.trees)?)),
            },
            Action::Number(numbering) => sink.leaf(Leaf::Text(&self.numbering(numbering, focus)?)),
            Action::ApplyImports => self.apply_imports(context, sink),
            Action::Message { body, terminates: true } => Err(Error::new(
                ErrorKind::Terminated,
                format!("the stylesheet stopped: {}", self.text_of(body, context)?.trim()),
            )),
            Action::Message { body, .. } => self.text_of(body, context).map(|text| self.options.message(&text)),
            Action::Fallback(body) => self.nested(body, context, sink),
            Action::Return(definition) => {
                let (value, _) = self.define(definition, context)?;
                match self.returned.replace(Some(value)) {
                    None => Ok(()),
                    Some(_) => Err(Error::invalid("a function may reach func:result only once")),
                }
            }
            Action::Fail(kind, message) => Err(Error::new(*kind, message)),
            _ => self.instruction(instruction, context, sink),
        }
    }

    fn node_list(
        &self,
        select: Option<&'a Select>,
        sort: &'a [SortKey],
        focus: &Focus<Node<N>>,
    ) -> Result<(Nodes<Node<N>>, Charge<'a>)> {
        let mut nodes = match select {
            Some(select) => self.nodes(select, focus)?,
            None => {
                let mut children = Vec::new();
                self.push_children(focus.node, &mut children)?;
                Nodes::sorted(children)
            }
        };
        if !sort.is_empty() {
            nodes = self.sorted(nodes, sort, focus)?;
        }
        let charge = self.meter.charge(unshared_size(&nodes))?;
        Ok((nodes, charge))
    }

    #[inline(never)]
    fn element(&self, element: &'a ResultElement, context: &Context<'a, Node<N>>, sink: &mut dyn Sink) -> Result<()> {
        sink.start_element(&*self.result_name(&element.name, true, &context.focus)?)?;
        for (prefix, uri) in element.namespaces.0.iter() {
            sink.namespace(prefix, uri);
        }
        self.use_sets(&element.sets, context, sink)?;
        for (name, value) in &element.attributes {
            sink.attribute(name, &self.avt(value, &context.focus)?);
        }
        self.content(None, &element.body, context, sink)?;
        sink.end_element()
    }

    fn use_sets(&self, ids: &[usize], context: &Context<'a, Node<N>>, sink: &mut dyn Sink) -> Result<()> {
        for set in ids.iter().flat_map(|&id| &self.program.attribute_sets[id]) {
            self.in_frame(set.slots, || {
                self.use_sets(&set.uses, context, sink)?;
                self.execute(&set.body, context, sink)
            })?;
        }
        Ok(())
    }

    fn result_name(&self, name: &'a ResultName, is_element: bool, focus: &Focus<Node<N>>) -> Result<Cow<'a, Name>> {
        match name {
            ResultName::Fixed(name) => Ok(Cow::Borrowed(name)),
            ResultName::Computed { name, namespace, namespaces } => {
                let (written, namespace) = (self.avt(name, focus)?, self.optional_avt(namespace.as_ref(), focus)?);
                namespaces.result_name(&written, namespace.as_deref(), is_element).map(Cow::Owned)
            }
        }
    }

    fn target(&self, name: &'a Avt, focus: &Focus<Node<N>>) -> Result<Symbol> {
        match self.avt(name, focus)?.trim_matches(is_space) {
            target if is_ncname(target) && !target.eq_ignore_ascii_case("xml") => Ok(target.into()),
            target => Err(Error::invalid(format!("`{target}` cannot be the name of a processing instruction"))),
        }
    }

    #[inline]
    fn note_placed(&self, is_placed: bool, site: Site) {
        if !is_placed {
            self.warn(
                site,
                Error::invalid("an attribute is left out: it must come inside an element, before any children"),
            );
        }
    }
}

/// A comment cannot hold `--` or end in `-`, so a space follows such a hyphen.
fn comment_text(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for (at, c) in text.char_indices() {
        safe.push(c);
        if c == '-' && matches!(text.as_bytes().get(at + 1), None | Some(b'-')) {
            safe.push(' ');
        }
    }
    safe
}
