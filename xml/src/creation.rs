//! Making nodes. Names and values are checked here, so that any tree can be written and read again.

use crate::chars::{find_forbidden, is_ncname, is_space};
use crate::namespaces::binding_fault;
use crate::tree::{NO_OFFSET, Node};
use crate::{Document, EditError, Name, NodeId, NodeKind};

pub(crate) fn check_name(name: &Name, kind: NodeKind) -> Result<(), EditError> {
    let (prefix, namespace) = (name.prefix().as_str(), name.namespace().as_str());
    if !is_ncname(name.local()) || !(prefix.is_empty() || is_ncname(prefix)) || find_forbidden(namespace).is_some() {
        return Err(EditError::InvalidCharacter(format!("`{name}` is not a valid name")));
    }
    let fault = match kind {
        NodeKind::Attribute if prefix.is_empty() && !namespace.is_empty() => {
            Some(format!("the attribute `{name}` is in a namespace, so it needs a prefix"))
        }
        NodeKind::Attribute if name.is("", "xmlns") => Some("declare a namespace with `declare_namespace`".into()),
        _ => binding_fault(prefix, namespace),
    };
    fault.map_or(Ok(()), |fault| Err(EditError::Namespace(fault)))
}

pub(crate) fn check_value(value: &str, kind: NodeKind) -> Result<(), EditError> {
    let fault = match (find_forbidden(value).and_then(|at| value[at..].chars().next()), kind) {
        (Some(c), _) => format!("XML cannot hold the character U+{:04X}", c as u32),
        (_, NodeKind::Comment) if value.contains("--") || value.ends_with('-') => {
            "a comment cannot hold `--` or end in `-`".into()
        }
        (_, NodeKind::CData) if value.contains("]]>") => "a CDATA section cannot hold `]]>`".into(),
        (_, NodeKind::ProcessingInstruction) if value.contains("?>") || value.starts_with(is_space) => {
            "a processing instruction cannot hold `?>` or start with white space".into()
        }
        (_, NodeKind::Comment | NodeKind::CData | NodeKind::ProcessingInstruction) if value.contains('\r') => {
            "only text and attributes can hold a carriage return".into()
        }
        _ => return Ok(()),
    };
    Err(EditError::InvalidCharacter(fault))
}

pub(crate) fn full() -> EditError {
    EditError::IndexSize("the document has reached its 4 GB of text or its 16 million names".into())
}

impl Document {
    pub(crate) fn create(&mut self, kind: NodeKind, name: Option<&Name>, value: &str) -> Result<NodeId, EditError> {
        check_value(value, kind)?;
        self.create_unchecked(kind, name, value)
    }

    pub(crate) fn create_unchecked(
        &mut self,
        kind: NodeKind,
        name: Option<&Name>,
        value: &str,
    ) -> Result<NodeId, EditError> {
        let name = name.map_or(Some(0), |name| self.intern(name)).ok_or_else(full)?;
        self.is_in_order = false;
        let node = self.push(Node::new(kind, name, NO_OFFSET));
        if value.is_empty() || self.store_value(node, value) { Ok(node) } else { Err(full()) }
    }

    /// A new element, not yet in the tree.
    pub fn create_element(&mut self, name: impl Into<Name>) -> Result<NodeId, EditError> {
        let name = name.into();
        check_name(&name, NodeKind::Element)?;
        self.create(NodeKind::Element, Some(&name), "")
    }

    /// A new text node.
    pub fn create_text(&mut self, text: &str) -> Result<NodeId, EditError> {
        self.create(NodeKind::Text, None, text)
    }

    /// A new CDATA section.
    pub fn create_cdata(&mut self, text: &str) -> Result<NodeId, EditError> {
        self.create(NodeKind::CData, None, text)
    }

    /// A new comment.
    pub fn create_comment(&mut self, text: &str) -> Result<NodeId, EditError> {
        self.create(NodeKind::Comment, None, text)
    }

    /// A new processing instruction.
    pub fn create_processing_instruction(&mut self, target: &str, data: &str) -> Result<NodeId, EditError> {
        if !is_ncname(target) || target.eq_ignore_ascii_case("xml") {
            return Err(EditError::InvalidCharacter(format!(
                "`{target}` cannot be the target of a processing instruction"
            )));
        }
        self.create(NodeKind::ProcessingInstruction, Some(&Name::unqualified(target)), data)
    }

    /// A new holder of nodes. Inserting it inserts its children, and leaves it empty.
    pub fn create_fragment(&mut self) -> NodeId {
        self.is_in_order = false;
        self.push(Node::new(NodeKind::Root, 0, NO_OFFSET))
    }
}
