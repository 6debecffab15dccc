//! Writing XML. What has not been edited is written as it was read.

use std::fmt;

use crate::chars::is_space;
use crate::namespaces::Bindings;
use crate::tree::{NO_OFFSET, flag};
use crate::{Document, Name, NodeId, NodeKind, Symbol, encoding};

/// Writes XML piece by piece, and declares whatever namespaces the names need.
///
/// It serves writers that interleave a tree's nodes with others. To write a tree as it is, use
/// [`Document::to_bytes`] or `to_string`.
pub struct Writer {
    text: String,
    bindings: Bindings,
    open: Vec<Open>,
    /// Whether the last start tag still lacks its `>`.
    in_tag: bool,
    /// Whether the DTD is in the output, so that entity references and defaults still hold.
    has_doctype: bool,
}

struct Open {
    name: Name,
    outer_bindings: usize,
    /// Written as `<a></a>` when empty.
    keeps_end_tag: bool,
}

impl Default for Writer {
    fn default() -> Self {
        Writer::new()
    }
}

impl Writer {
    /// A writer of a fragment.
    pub fn new() -> Self {
        Writer { text: String::new(), bindings: Bindings::new(), open: Vec::new(), in_tag: false, has_doctype: false }
    }

    /// Writes all of `tree`, leaving its document element to `write_element`.
    pub fn document<E>(
        tree: &Document,
        mut write_element: impl FnMut(&mut Writer, NodeId) -> Result<(), E>,
    ) -> Result<Self, E> {
        let mut writer = Writer::new();
        writer.text.push_str(&tree.input[..tree.form.declaration_len]);
        for node in tree.children(tree.root()) {
            match tree.node(node).offset {
                _ if tree.is_fragment => {}
                NO_OFFSET if writer.text.is_empty() => {}
                NO_OFFSET => writer.text.push('\n'),
                offset => writer.text.push_str(blank_tail(&tree.input[..offset as usize])),
            }
            writer.has_doctype |= tree.kind(node) == NodeKind::Doctype;
            if tree.kind(node) == NodeKind::Element {
                write_element(&mut writer, node)?
            } else {
                writer.node(tree, node)
            }
        }
        writer.text.push_str(if tree.input.is_empty() && !tree.is_fragment { "\n" } else { blank_tail(&tree.input) });
        Ok(writer)
    }

    /// What was written, as text whose declaration, if any, says UTF-8.
    pub fn into_string(mut self) -> String {
        encoding::declare_utf8(&mut self.text);
        self.text
    }

    /// What was written, in the encoding and with the line ends that `tree` was read in. It is UTF-8
    /// where that encoding cannot hold it.
    pub fn into_bytes(self, tree: &Document) -> Vec<u8> {
        encoding::encode(self.text, &tree.form)
    }

    /// The blanks that start the line being written.
    pub fn indentation(&self) -> &str {
        // Bounded, so that a document on one line is not searched again for every node.
        let recent = &self.text[self.text.ceil_char_boundary(self.text.len().saturating_sub(1024))..];
        let line = recent.rsplit_once('\n').map_or("", |(_, line)| line);
        &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
    }

    fn finish_tag(&mut self) {
        if std::mem::take(&mut self.in_tag) {
            self.text.push('>');
        }
    }

    fn push_name(&mut self, name: &Name) {
        if !name.prefix().is_empty() {
            self.text.extend([name.prefix().as_str(), ":"]);
        }
        self.text.push_str(name.local());
    }

    fn open_tag(&mut self, name: &Name, keeps_end_tag: bool) {
        self.finish_tag();
        self.open.push(Open { name: name.clone(), outer_bindings: self.bindings.height(), keeps_end_tag });
        self.in_tag = true;
    }

    /// Starts an element.
    pub fn start(&mut self, name: &Name) {
        self.open_tag(name, false);
        self.text.push('<');
        self.push_name(name);
        self.declare(name.prefix(), name.namespace());
    }

    /// Binds a prefix in the tag just started, unless it is so bound already.
    pub fn declare(&mut self, prefix: &Symbol, namespace: &Symbol) {
        if self.bindings.get(prefix) != Some(namespace) {
            self.write_declaration(prefix, namespace);
        }
    }

    /// The namespace that `prefix` has at this point of the output.
    pub fn namespace_of(&self, prefix: &Symbol) -> Option<&Symbol> {
        self.bindings.get(prefix)
    }

    fn write_declaration(&mut self, prefix: &Symbol, namespace: &Symbol) {
        let Some(open) = self.open.last().filter(|_| self.in_tag) else {
            return;
        };
        let is_taken = open.name.prefix() == prefix && open.name.namespace() != namespace;
        if !is_taken && !self.bindings.is_bound_since(open.outer_bindings, prefix) {
            self.text.extend([" xmlns", if prefix.is_empty() { "" } else { ":" }, prefix]);
            self.push_value(namespace);
            self.bindings.bind(prefix.clone(), namespace.clone());
        }
    }

    /// A prefix for the namespace of `name` in the tag just started: its own if that is free.
    pub fn prefix_for(&mut self, name: &Name) -> Symbol {
        let mut prefix = name.prefix().clone();
        if name.namespace().is_empty() {
            return prefix;
        }
        for attempt in 1.. {
            // A bound prefix is never bound anew here, as the tag or its values may rely on it.
            match self.bindings.get(&prefix) {
                Some(bound) if bound == name.namespace() && !prefix.is_empty() => break,
                Some(_) => prefix = format!("ns{attempt}").as_str().into(),
                None => {
                    self.write_declaration(&prefix, name.namespace());
                    break;
                }
            }
        }
        prefix
    }

    /// Adds an attribute to the tag just started.
    pub fn attribute(&mut self, name: &Name, value: &str) {
        let prefix = self.prefix_for(name);
        self.text.extend([" ", &prefix, if prefix.is_empty() { "" } else { ":" }, name.local()]);
        self.push_value(value);
    }

    fn push_value(&mut self, value: &str) {
        self.text.push_str("=\"");
        self.push_escaped(value, |byte| matches!(byte, b'&' | b'<' | b'"' | b'\t' | b'\n' | b'\r'));
        self.text.push('"');
    }

    fn push_escaped(&mut self, mut text: &str, is_special: impl Fn(u8) -> bool) {
        while let Some(at) = text.bytes().position(&is_special) {
            let escape = match text.as_bytes()[at] {
                b'&' => "&amp;",
                b'<' => "&lt;",
                b'>' => "&gt;",
                b'"' => "&quot;",
                b'\t' => "&#9;",
                b'\n' => "&#10;",
                b'\r' => "&#13;",
                _ => "&#32;",
            };
            self.text.extend([&text[..at], escape]);
            text = &text[at + 1..];
        }
        self.text.push_str(text);
    }

    /// Writes text.
    pub fn text(&mut self, text: &str) {
        if !text.is_empty() {
            self.finish_tag();
            self.push_escaped(text, |byte| matches!(byte, b'&' | b'<' | b'>' | b'\r'));
        }
    }

    /// Writes text with its white space as character references.
    pub fn escaped_space(&mut self, text: &str) {
        if !text.is_empty() {
            self.finish_tag();
            self.push_escaped(text, |byte| matches!(byte, b'&' | b'<' | b'>') || is_space(byte.into()));
        }
    }

    /// Ends the innermost open element.
    pub fn end(&mut self) {
        let Some(open) = self.open.pop() else { return };
        if self.in_tag && !open.keeps_end_tag {
            self.in_tag = false;
            self.text.push_str("/>");
        } else {
            self.finish_tag();
            self.text.push_str("</");
            self.push_name(&open.name);
            self.text.push('>');
        }
        self.bindings.unwind(open.outer_bindings);
    }

    /// Whether the input still spells `node`, and would mean the same in the output.
    fn can_copy(&self, tree: &Document, node: NodeId) -> bool {
        tree.node(node).has(flag::VERBATIM) && (self.has_doctype || tree.dtd.is_none())
    }

    /// Starts `element` with its namespace declarations, but without its attributes.
    pub fn start_bare(&mut self, tree: &Document, element: NodeId) {
        let name = &tree.names[tree.node(element).name()];
        self.open_tag(name, false);
        self.text.push('<');
        self.push_name(name);
        for declaration in tree.namespace_nodes(element) {
            let (prefix, namespace) =
                (tree.names[tree.node(declaration).name()].local(), tree.value(declaration).into());
            if tree.node(declaration).has(flag::IMPLIED) {
                self.declare(prefix, &namespace)
            } else {
                self.write_declaration(prefix, &namespace)
            }
        }
        self.declare(name.prefix(), name.namespace());
    }

    /// Starts `element` with its declarations and attributes.
    pub fn start_of(&mut self, tree: &Document, element: NodeId) {
        if self.can_copy(tree, element) && self.copy_tag(tree, element) {
            return;
        }
        self.start_bare(tree, element);
        for attribute in tree.attributes(element) {
            self.attribute(&tree.names[tree.node(attribute).name()], tree.value(attribute));
        }
    }

    /// Copies a start tag from the input, unless its prefixes mean something else here.
    fn copy_tag(&mut self, tree: &Document, element: NodeId) -> bool {
        let outer_bindings = self.bindings.height();
        let mut fits = true;
        for declaration in tree.namespace_nodes(element) {
            let (prefix, namespace) =
                (tree.names[tree.node(declaration).name()].local(), tree.value(declaration).into());
            if tree.node(declaration).has(flag::IMPLIED) {
                fits &= self.bindings.get(prefix) == Some(&namespace);
            } else {
                self.bindings.bind(prefix.clone(), namespace);
            }
        }
        let name = &tree.names[tree.node(element).name()];
        let prefixed = tree
            .attributes(element)
            .filter_map(|attribute| tree.name(attribute))
            .filter(|name| !name.prefix().is_empty());
        if !fits || !prefixed.chain([name]).all(|name| self.bindings.get(name.prefix()) == Some(name.namespace())) {
            self.bindings.unwind(outer_bindings);
            return false;
        }
        let written = &tree.input[tree.node(element).offset as usize..];
        let mut quote = None;
        let end = written.bytes().position(|byte| {
            match quote {
                None if matches!(byte, b'"' | b'\'') => quote = Some(byte),
                Some(open) if open == byte => quote = None,
                _ => {}
            }
            quote.is_none() && byte == b'>'
        });
        let tag = &written[..end.unwrap_or(written.len())];
        self.finish_tag();
        self.text.push_str(tag.strip_suffix('/').unwrap_or(tag));
        self.open.push(Open { name: name.clone(), outer_bindings, keeps_end_tag: !tag.ends_with('/') });
        self.in_tag = true;
        true
    }

    /// Writes a text, CDATA section, comment or processing instruction with `value` for its own.
    /// What that kind of node cannot hold is broken up: a comment's `--` becomes `- -`.
    pub fn leaf(&mut self, tree: &Document, node: NodeId, value: &str) {
        if tree.kind(node) == NodeKind::Text {
            return self.text(value);
        }
        self.finish_tag();
        match tree.kind(node) {
            NodeKind::CData => {
                let safe = value.replace("]]>", "]]]]><![CDATA[>").replace('\r', "]]>&#13;<![CDATA[");
                self.text.extend(["<![CDATA[", &safe, "]]>"]);
            }
            NodeKind::Comment => {
                let safe = value.replace("--", "- -").replace("--", "- -");
                self.text.extend(["<!--", &safe, if safe.ends_with('-') { " -->" } else { "-->" }]);
            }
            NodeKind::ProcessingInstruction => {
                let target = tree.names[tree.node(node).name()].local();
                self.text.extend([
                    "<?",
                    target,
                    if value.is_empty() { "" } else { " " },
                    &value.replace("?>", "? >"),
                    "?>",
                ]);
            }
            NodeKind::Doctype => self.text.push_str(value),
            _ => self.text(value),
        }
    }

    fn stored_leaf(&mut self, tree: &Document, node: NodeId) {
        // After `]` a copied `>` could complete a `]]>`.
        if tree.kind(node) == NodeKind::Text && self.can_copy(tree, node) && !self.text.ends_with(']') {
            let written = &tree.input[tree.node(node).offset as usize..];
            let written = &written[..memchr::memchr(b'<', written.as_bytes()).unwrap_or(written.len())];
            self.finish_tag();
            self.text.push_str(written);
        } else {
            self.leaf(tree, node, tree.value(node));
        }
    }

    /// Writes `node` and all that is under it.
    pub fn node(&mut self, tree: &Document, node: NodeId) {
        let mut current = node;
        loop {
            match tree.kind(current) {
                NodeKind::Root => {}
                NodeKind::Element => self.start_of(tree, current),
                _ => self.stored_leaf(tree, current),
            }
            let mut next = tree.first_child(current);
            while next.is_none() {
                if tree.kind(current) == NodeKind::Element {
                    self.end();
                }
                if current == node {
                    return;
                }
                next = tree.next_sibling(current);
                current = tree.parent(current).unwrap_or(node);
            }
            current = next.unwrap_or(node);
        }
    }
}

fn blank_tail(text: &str) -> &str {
    &text[text.trim_end_matches(is_space).len()..]
}

impl Document {
    fn written(&self) -> Writer {
        let Ok(writer) = Writer::document(self, |writer, element| {
            writer.node(self, element);
            Ok::<(), std::convert::Infallible>(())
        });
        writer
    }

    /// The document in the encoding and with the line ends that it was read in.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.written().into_bytes(self)
    }
}

impl fmt::Display for Document {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.written().into_string())
    }
}
