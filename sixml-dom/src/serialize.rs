//! Condensing and expanding: writing the tree with its associations put back, or with its values.

use std::borrow::Cow;
use std::fmt;

use foldhash::HashSet;
use sixml_xml::chars::{is_blank, is_space};
use sixml_xml::{self as xml, NodeKind, Writer};

use sixml_xpath::Plain;

use crate::document::{Layout, Record};
use crate::{Association, AssociationId, ContextTree, Document, Error, Scope};

impl Document {
    /// The condensed document, in the encoding and with the line ends that it was read in.
    /// It opens no source.
    pub fn condense(&self) -> Vec<u8> {
        self.condensed().into_bytes(&self.tree)
    }

    /// The reconstituted document, as ordinary XML. At [`Scope::Si`] it has no associations. At the
    /// wider scopes it has them with their descriptors, and at [`Scope::Context`] their contexts.
    pub fn expand(&self, scope: Scope) -> Result<String, Error> {
        Ok(self.write(Some(scope))?.into_string())
    }

    fn condensed(&self) -> Writer {
        self.write(None).expect("condensing reads no mark, so it cannot fail")
    }

    fn write(&self, expansion: Option<Scope>) -> Result<Writer, Error> {
        Writer::document(&self.tree, |writer, element| {
            if self.records.is_empty() {
                writer.node(&self.tree, element);
                return Ok(());
            }
            let mut defined = HashSet::default();
            if !self.mark_ids.is_empty() {
                let is_written =
                    |association: &Association| expansion.is_none() || !self.is_replaced_by_content(association.id());
                let definers = self.associations().filter(|found| found.holds_descriptor()).filter(is_written);
                defined.extend(definers.map(|association| association.nodes().2));
            }
            Serializer {
                document: self,
                writer,
                expansion,
                defined,
                uses_space: self.uses_space(),
                steps: vec![Step::Node(element)],
            }
            .run()
        })
    }

    /// Whether an association stands among stored children whose place an `EContent` takes.
    fn is_replaced_by_content(&self, id: AssociationId) -> bool {
        let Some(target) = self.record(id).target.filter(|_| !self.contents.is_empty()) else { return false };
        let child = if self.record(id).kind.wraps() { target } else { self.host_of(target) };
        self.tree.ancestors_or_self(child).skip(1).any(|outer| self.takes_content(outer))
    }

    /// The associations that are written after an element's children: its attributes', then its own.
    pub(crate) fn trailing_associations(&self, element: xml::NodeId) -> Vec<AssociationId> {
        let element_of = |id: &AssociationId| self.record(*id).element;
        let mut all: Vec<AssociationId> =
            self.tree.attributes(element).flat_map(|attribute| self.associations_of(attribute)).collect();
        // The order of the file is kept unless an edit has reordered some attribute's associations.
        if all.len() > 1
            && self
                .tree
                .attributes(element)
                .all(|attribute| self.associations_of(attribute).is_sorted_by_key(|id| element_of(&id)))
        {
            all.sort_by_key(|id| (element_of(id), *id));
            all.dedup_by_key(|id| element_of(id));
        }
        all.extend(self.associations_of(element));
        all
    }
}

impl fmt::Display for Document {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.condensed().into_string())
    }
}

/// What is left to write. A stack of these stands in for recursion.
enum Step {
    Node(xml::NodeId),
    /// Blank text that would be taken for layout.
    Escaped(xml::NodeId),
    Layout(xml::NodeId),
    /// A line break and indentation, for an association that has no layout of its own.
    Break(String),
    Wrapped(xml::NodeId),
    Association(AssociationId),
    End,
}

struct Serializer<'a> {
    document: &'a Document,
    writer: &'a mut Writer,
    expansion: Option<Scope>,
    /// The descriptors that the output holds, or will.
    defined: HashSet<xml::NodeId>,
    uses_space: bool,
    steps: Vec<Step>,
}

impl<'a> Serializer<'a> {
    fn run(mut self) -> Result<(), Error> {
        let tree = &self.document.tree;
        while let Some(step) = self.steps.pop() {
            match step {
                Step::Node(node) if tree.kind(node) == NodeKind::Element => self.element(node)?,
                Step::Node(node) if self.is_filled(node) => {
                    self.writer.leaf(tree, node, &self.document.value_of(node)?)
                }
                Step::Node(node) | Step::Layout(node) => self.writer.node(tree, node),
                Step::Escaped(text) => self.writer.escaped_space(tree.value(text)),
                Step::Break(blank) => self.writer.text(&blank),
                Step::Wrapped(node) => self.wrapped(node)?,
                Step::Association(id) => self.association(id, None)?,
                Step::End => self.writer.end(),
            }
        }
        Ok(())
    }

    fn is_filled(&self, node: xml::NodeId) -> bool {
        self.expansion.is_some() && self.document.is_value_sourced(node)
    }

    fn element(&mut self, element: xml::NodeId) -> Result<(), Error> {
        let (document, tree) = (self.document, &self.document.tree);
        let indentation = self.writer.indentation().to_owned();
        if tree.attributes(element).any(|attribute| self.is_filled(attribute)) {
            self.writer.start_bare(tree, element);
            for (attribute, name) in
                tree.attributes(element).filter_map(|attribute| Some((attribute, tree.name(attribute)?)))
            {
                self.writer.attribute(name, &document.value_of(attribute)?);
            }
        } else {
            self.writer.start_of(tree, element);
        }
        let shows_associations = self.expansion != Some(Scope::Si);
        if shows_associations && tree.parent(element) == Some(tree.root()) {
            self.declare_for_new_associations();
        }
        self.steps.push(Step::End);
        let first = self.steps.len();
        let trailing = if shows_associations { document.trailing_associations(element) } else { Vec::new() };
        if let Some(content) = self.expansion.map_or(Ok(None), |_| document.content_of(element))?.map(Plain::document) {
            let blank_end = content.last_child(content.root()).filter(|&last| {
                shows_associations && content.kind(last) == NodeKind::Text && is_blank(content.value(last))
            });
            content
                .children(content.root())
                .filter(|&child| Some(child) != blank_end)
                .for_each(|child| self.writer.node(content, child));
            self.writer.escaped_space(blank_end.map_or("", |last| content.value(last)));
            self.steps.extend(trailing.into_iter().map(Step::Association));
        } else if shows_associations
            && (!trailing.is_empty() || tree.children(element).any(|child| self.is_wrapped(child)))
        {
            self.plan_marked_content(element, &trailing, &indentation);
        } else {
            self.steps.extend(tree.children(element).map(Step::Node));
        }
        self.steps[first..].reverse();
        Ok(())
    }

    /// Prefixes that associations made by a program need are declared once, on the document element.
    fn declare_for_new_associations(&mut self) {
        let tree = &self.document.tree;
        let is_new = |record: &&Record| record.layout.is_fresh && record.target.is_some();
        let Some(record) = self.document.records.iter().find(is_new) else { return };
        for (prefix, namespace) in tree.in_scope_namespaces(record.descriptor) {
            let is_ours = [sixml_schema::SIXML_NAMESPACE, sixml_schema::XSI_NAMESPACE].contains(&namespace);
            if is_ours && self.writer.namespace_of(&prefix.into()).is_none() {
                self.writer.declare(&prefix.into(), &namespace.into());
            }
        }
    }

    fn is_wrapped(&self, node: xml::NodeId) -> bool {
        self.document.first_association_of(node).is_some() && self.document.tree.kind(node) != NodeKind::Element
    }

    fn outer_layout(&self, node: xml::NodeId) -> Layout {
        let of_only = || Some(self.document.record(self.document.first_association_of(node)?).layout);
        self.document.plurals.get(&node).map(|plural| plural.layout).or_else(of_only).unwrap_or_default()
    }

    /// Lists the content of an element that holds associations, in order.
    fn plan_marked_content(&mut self, element: xml::NodeId, trailing: &[AssociationId], indentation: &str) {
        let (document, tree) = (self.document, &self.document.tree);
        let allows_layout = document.allows_layout(element, self.uses_space);
        let layout = |node: Option<xml::NodeId>| node.filter(|_| allows_layout).map(Step::Layout);
        let first = self.steps.len();
        for child in tree.children(element) {
            if self.is_wrapped(child) {
                let Layout { before, after, .. } = self.outer_layout(child);
                self.steps.extend([layout(before), Some(Step::Wrapped(child)), layout(after)].into_iter().flatten());
            } else if tree.kind(child) != NodeKind::Text || !tree.value(child).is_empty() {
                self.steps.push(Step::Node(child));
            }
        }
        let mut closing = None;
        for &id in trailing {
            let own = document.record(id).layout;
            let fresh = (own.is_fresh && allows_layout).then(|| Step::Break(format!("\n{indentation}  ")));
            self.steps.extend([layout(own.before).or(fresh), Some(Step::Association(id))].into_iter().flatten());
            closing = layout(own.after)
                .or(closing)
                .or((own.is_fresh && allows_layout).then(|| Step::Break(format!("\n{indentation}"))));
        }
        self.steps.extend(closing);
        if allows_layout {
            escape_blank_content(tree, &mut self.steps[first..]);
        }
    }

    /// Writes a text, comment or the like inside its association, or its plural form.
    fn wrapped(&mut self, node: xml::NodeId) -> Result<(), Error> {
        let (document, tree) = (self.document, &self.document.tree);
        let Some(plural) = document.plurals.get(&node) else {
            return document.associations_of(node).try_for_each(|only| self.association(only, Some(node)));
        };
        self.writer.start_of(tree, plural.element);
        for (count, id) in document.associations_of(node).enumerate() {
            let Layout { before, after, .. } = document.record(id).layout;
            let mut between = before.into_iter().flat_map(|fragment| tree.children(fragment)).peekable();
            if count == 0 && self.wrapped_node(plural.element, node, between.peek().copied())? {
                between.next();
            }
            between.for_each(|filler| self.writer.node(tree, filler));
            self.association(id, None)?;
            after.into_iter().for_each(|fragment| self.writer.node(tree, fragment));
        }
        self.writer.end();
        Ok(())
    }

    /// Writes the node itself. True if `next`, the wrapper's following child, is blank text that
    /// must be left out because it would be read as part of the node.
    fn wrapped_node(
        &mut self,
        wrapper: xml::NodeId,
        node: xml::NodeId,
        next: Option<xml::NodeId>,
    ) -> Result<bool, Error> {
        let tree = &self.document.tree;
        let value = if self.is_filled(node) { self.document.value_of(node)? } else { Cow::Borrowed(tree.value(node)) };
        if tree.kind(node) != NodeKind::Text {
            self.document.leads.get(&wrapper).into_iter().for_each(|&lead| self.writer.node(tree, lead));
            // An association wraps one section, so this cannot be cut in two as it is elsewhere.
            self.writer.leaf(
                tree,
                node,
                &if tree.kind(node) == NodeKind::CData {
                    value.replace("]]>", "]] >").replace('\r', "\n").into()
                } else {
                    value
                },
            );
            return Ok(false);
        }
        let own_space = || tree.attribute(wrapper, xml::XML_NAMESPACE, "space");
        let preserves =
            self.uses_space && own_space().map_or_else(|| tree.preserves_space(node), |own| own == "preserve");
        let blank = next.filter(|&next| tree.kind(next) == NodeKind::Text);
        let has_layout = !preserves
            && blank.is_some_and(|blank| tree.value(blank).contains('\n') && tree.escaped_space(blank).is_none());
        let (words, tail) = value.split_at(value.trim_end_matches(is_space).len());
        if !preserves && !tail.is_empty() && (has_layout || tail.contains('\n')) {
            self.writer.text(words);
            self.writer.escaped_space(tail);
        } else if self.is_filled(node) {
            self.writer.text(&value);
        } else {
            self.writer.node(tree, node);
        }
        Ok(blank.is_some() && !has_layout)
    }

    fn association(&mut self, id: AssociationId, wrapped: Option<xml::NodeId>) -> Result<(), Error> {
        let (tree, record) = (&self.document.tree, self.document.record(id));
        self.writer.start_of(tree, record.element);
        let mut children = tree.children(record.element).peekable();
        if let Some(node) = wrapped
            && self.wrapped_node(record.element, node, children.peek().copied())?
        {
            children.next();
        }
        let holds_descriptor = self.document.association(id).holds_descriptor();
        for child in children {
            self.writer.node(tree, child);
            if child == record.descriptor {
                self.context(id)?;
            }
        }
        if !holds_descriptor {
            // The association that defined this mark is gone, so the first to refer to it takes over.
            if self.defined.insert(record.descriptor) {
                self.borrowed_descriptor(record.descriptor, record.element);
            }
            self.context(id)?;
        }
        self.writer.end();
        Ok(())
    }

    fn borrowed_descriptor(&mut self, descriptor: xml::NodeId, within: xml::NodeId) {
        let tree = &self.document.tree;
        self.writer.start_bare(tree, descriptor);
        for (prefix, namespace) in tree.in_scope_namespaces(descriptor) {
            self.writer.declare(&prefix.into(), &namespace.into());
        }
        let base = xml::Name::new(xml::XML_NAMESPACE, "xml", "base");
        for (attribute, name) in
            tree.attributes(descriptor).filter_map(|attribute| Some((attribute, tree.name(attribute)?)))
        {
            if !name.same_as(&base) {
                self.writer.attribute(name, tree.value(attribute));
            }
        }
        if let Some(reference) = crate::transfer::base_reference(&tree.base(descriptor), &tree.base(within)) {
            self.writer.attribute(&base, &reference);
        }
        tree.children(descriptor).for_each(|part| self.writer.node(tree, part));
        self.writer.end();
    }

    fn context(&mut self, id: AssociationId) -> Result<(), Error> {
        if self.expansion != Some(Scope::Context) {
            return Ok(());
        }
        let context = ContextTree::new(self.document, id);
        let prefix = self
            .document
            .tree
            .name(self.document.record(id).descriptor)
            .map(|name| name.prefix().clone())
            .unwrap_or_default();
        self.writer.start(&xml::Name::new(sixml_schema::SIXML_NAMESPACE, prefix, "Context"));
        for (index, kind) in context.kinds() {
            let elements = context.read(index, kind)?;
            let mut open = 0;
            for (count, element) in elements.iter().enumerate() {
                if count == 0 {
                    self.writer.start(kind.element_name());
                }
                (element.depth + 1..open).for_each(|_| self.writer.end());
                self.writer.start(&element.name);
                self.writer.text(&element.text);
                open = element.depth + 2;
            }
            (0..open).for_each(|_| self.writer.end());
        }
        self.writer.end();
        Ok(())
    }
}

/// Marks the blank text that would be read back as layout, or as part of it.
fn escape_blank_content(tree: &xml::Document, steps: &mut [Step]) {
    let text_of = |step: &Step| match *step {
        Step::Node(node) if tree.kind(node) == NodeKind::Text => Some(node),
        _ => None,
    };
    let mut start = 0;
    while start < steps.len() {
        let end = start + steps[start..].iter().take_while(|step| text_of(step).is_some()).count();
        let has_break = steps[start..end].iter().filter_map(text_of).any(|text| tree.value(text).contains('\n'));
        let is_at_risk =
            [start.checked_sub(1), Some(end)].into_iter().filter_map(|at| steps.get(at?)).any(|neighbour| {
                match neighbour {
                    Step::Layout(_) | Step::Break(_) => true,
                    Step::Wrapped(_) | Step::Association(_) => has_break,
                    _ => false,
                }
            });
        for step in steps[start..end].iter_mut().filter(|_| is_at_risk) {
            text_of(step).into_iter().for_each(|text| *step = Step::Escaped(text));
        }
        start = end + 1;
    }
}
