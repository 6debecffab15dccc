//! `document()` (XSLT 1.0, section 12.1).

use std::sync::Arc;

use sixml_xml::{Document, Location};
use sixml_xpath::internal::{Datum, Host, Nodes};
use sixml_xpath::{BoxError, Navigator};

use super::{Machine, Node, Value};
use crate::error::{Error, ErrorKind, Result};
use crate::program::Site;

impl<'a, N: Navigator> Machine<'a, N> {
    /// The documents that `references` names, relative to the node `beside` if there is one.
    pub(super) fn document(
        &self,
        site: Site,
        references: Value<'a, N>,
        beside: Option<Node<N>>,
    ) -> Result<Nodes<Node<N>>> {
        let relative_to = |node, reference: &str| match reference {
            "" => Ok(Some(self.trees.root_of(node))),
            // A tree that the stylesheet made has the stylesheet's base.
            _ => self.open(site, self.trees.base(node).or_else(|| self.base_of(site, node)), reference),
        };
        let Datum::Nodes(nodes) = references else {
            let reference = references.into_text(self.trees)?;
            return beside
                .map_or_else(|| self.written_reference(site, &reference), |node| relative_to(node, &reference))
                .map(Nodes::from);
        };
        let mut roots = Vec::new();
        for &node in nodes.iter() {
            roots.extend(relative_to(beside.unwrap_or(node), &self.xpath().string_value(node)?)?);
        }
        Ok(Nodes::unsorted(roots, self.trees))
    }

    fn base_of(&self, site: Site, node: Node<N>) -> Option<Location> {
        self.program.modules[site.module as usize].base(site.node).filter(|_| node.source_node().is_none())
    }

    /// The document for a string in the stylesheet. Resolving it again would cost more than most of its uses.
    fn written_reference(&self, site: Site, reference: &str) -> Result<Option<Node<N>>> {
        let module = &self.program.modules[site.module as usize];
        let key = if reference.is_empty() { Site { node: module.root(), ..site } } else { site };
        if let Some(&known) = self.references.borrow().get(&key).and_then(|known| known.get(reference)) {
            return Ok(known);
        }
        let root = match (reference, module.location()) {
            ("", None) => Some(self.trees.add_plain(Arc::clone(module))),
            ("", Some(location)) => *self
                .documents
                .borrow_mut()
                .entry(location.clone())
                .or_insert_with(|| Some(self.trees.add_plain(Arc::clone(module)))),
            _ => self.open(site, module.base(site.node), reference)?,
        };
        self.references.borrow_mut().entry(key).or_default().insert(reference.to_owned(), root);
        Ok(root)
    }

    fn open(&self, site: Site, base: Option<Location>, reference: &str) -> Result<Option<Node<N>>> {
        let location =
            self.options.policy.resolve(base.as_ref(), reference).map_err(|cause| Error::of(ErrorKind::Load, cause))?;
        let known = self.documents.borrow().get(&location).copied();
        let root = match known {
            Some(known) => known,
            None => self.load(site, &location)?,
        };
        self.documents.borrow_mut().insert(location.clone(), root);
        Ok(match reference.split_once('#').filter(|(_, id)| !id.is_empty() && !location.file_name().contains('#')) {
            Some((_, id)) => root.and_then(|root| self.trees.element_by_id(root, id)),
            None => root,
        })
    }

    fn load(&self, site: Site, location: &Location) -> Result<Option<Node<N>>> {
        if self.trees.base(self.source_root).as_ref() == Some(location) {
            return Ok(Some(self.source_root));
        }
        let policy = &self.options.policy;
        let loaded: Result<_, BoxError> = match &self.options.loader {
            Some(loader) => loader(location, policy).map(|(navigator, root)| self.trees.add_loaded(navigator, root)),
            None => Document::load(location, policy)
                .map(|document| self.trees.add_plain(Arc::new(document)))
                .map_err(Into::into),
        };
        // Stylesheets test for an optional file by loading it. Asking the policy keeps a refusal an error.
        let is_missing = || {
            location.to_path().is_some_and(|path| !path.exists())
                && policy.read(location).is_err_and(|error| error.kind() == sixml_xml::ErrorKind::Unreadable)
        };
        match loaded {
            Ok(root) => Ok(Some(root)),
            Err(cause) if is_missing() => {
                let warning = Error::new(ErrorKind::Load, format!("{cause}; document() gives no nodes for it"));
                self.options.warn(&warning.or_at(|| self.program.position(site)));
                Ok(None)
            }
            Err(cause) => Err(Error::of(ErrorKind::Load, cause)),
        }
    }
}
