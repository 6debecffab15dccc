//! Builds the result as a [`Document`].

use sixml_xml::{Document, EditError, NodeId};

use super::{Leaf, StartTag, Target};
use crate::error::{Error, ErrorKind, Result};

pub(crate) struct DocumentBuilder {
    document: Document,
    /// The open elements. Each joins its parent when it ends, which spares a check of every ancestor.
    open: Vec<NodeId>,
    text: String,
}

fn refused(cause: EditError) -> Error {
    Error::of(ErrorKind::Output, cause)
}

impl DocumentBuilder {
    pub(crate) fn new() -> Self {
        DocumentBuilder { document: Document::new_fragment(), open: Vec::new(), text: String::new() }
    }

    pub(crate) fn finish(mut self) -> Result<Document> {
        self.end_text()?;
        Ok(self.document)
    }

    fn append(&mut self, node: NodeId) -> Result<()> {
        let parent = self.open.last().copied().unwrap_or(self.document.root());
        self.document.append_child(parent, node).map_err(refused)
    }

    fn end_text(&mut self) -> Result<()> {
        if self.text.is_empty() {
            return Ok(());
        }
        let node = self.document.create_text(&self.text).map_err(refused)?;
        self.text.clear();
        self.append(node)
    }
}

impl Target for DocumentBuilder {
    fn start(&mut self, tag: &StartTag) -> Result<()> {
        self.end_text()?;
        let element = self.document.create_element(tag.name.clone()).map_err(refused)?;
        for (prefix, uri) in &tag.namespaces {
            self.document.declare_namespace(element, prefix, uri).map_err(refused)?;
        }
        for (name, value) in tag.attributes() {
            self.document.set_attribute(element, name.clone(), value).map_err(refused)?;
        }
        self.open.push(element);
        Ok(())
    }

    fn end(&mut self) -> Result<()> {
        self.end_text()?;
        self.open.pop().map_or(Ok(()), |element| self.append(element))
    }

    fn leaf(&mut self, leaf: Leaf<'_>) -> Result<()> {
        let node = match leaf {
            Leaf::Text(text) | Leaf::Raw(text) => {
                self.text.push_str(text);
                return Ok(());
            }
            Leaf::Comment(text) => self.document.create_comment(text),
            Leaf::ProcessingInstruction(target, data) => self.document.create_processing_instruction(target, data),
        };
        self.end_text()?;
        self.append(node.map_err(refused)?)
    }
}
