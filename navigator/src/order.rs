//! Document order, where it is not simply the order of ids.

use std::borrow::Borrow;
use std::cell::Cell;
use std::cmp::Ordering;

use sixml_dom::Document;
use sixml_xml::NodeId;
use sixml_xpath::Navigator;

use crate::View;
use crate::node::{ViewNode, Zone};

/// One numbering of the user's nodes and their associations. It is made when first needed, which
/// for many queries is never.
pub(crate) struct Ranks {
    nodes: Vec<u32>,
    associations: Vec<u32>,
}

impl Ranks {
    fn new(document: &Document) -> Self {
        let (mut nodes, mut associations) =
            (vec![0; document.tree().id_limit()], vec![0; document.association_limit()]);
        let count = Cell::new(0);
        let next = || count.replace(count.get() + 1);
        document.walk(
            document.tree().root(),
            |node| nodes[node.index()] = next(),
            |id| associations[id.index()] = next(),
        );
        Ranks { nodes, associations }
    }
}

impl<D: Borrow<Document>> View<D> {
    pub(crate) fn marked_order(&self, first: ViewNode, second: ViewNode) -> Ordering {
        let within_zone = || match (first.zone(), second.zone()) {
            _ if first.id == second.id => Ordering::Equal,
            (Zone::Association(id), _) => {
                self.place_in_association(id, first.id).cmp(&self.place_in_association(id, second.id))
            }
            (Zone::Content(host), _) => self
                .document()
                .known_content_of(host)
                .map_or(Ordering::Equal, |content| content.document_order(first.id.into(), second.id.into())),
            _ => first.id.cmp(&second.id),
        };
        self.rank(first).cmp(&self.rank(second)).then_with(within_zone).then(first.namespace().cmp(&second.namespace()))
    }

    /// A node's rank, and what tells apart the zones that share it.
    #[inline]
    fn rank(&self, node: ViewNode) -> (u32, u8) {
        let ranks = self.ranks.get_or_init(|| Ranks::new(self.document()));
        match node.zone() {
            Zone::Si => (ranks.nodes[node.id.index()], 0),
            Zone::Association(id) => (ranks.associations[id.index()], 0),
            Zone::Context(id, _) => (ranks.associations[id.index()], 1),
            // Content comes right after the last thing in the start tag.
            Zone::Content(host) => {
                let last = self.tree().attributes(host).last();
                let last_association = last.and_then(|attribute| self.associations_of(attribute).last());
                (
                    last_association.map_or(ranks.nodes[last.unwrap_or(host).index()], |last| {
                        ranks.associations[last.id().index()]
                    }),
                    2,
                )
            }
        }
    }

    /// Descriptors are small, so counting through one is cheaper than numbering them all.
    fn place_in_association(&self, id: sixml_dom::AssociationId, wanted: NodeId) -> Option<usize> {
        let (tree, (element, _, descriptor)) = (self.tree(), self.document().association(id).nodes());
        let nodes = [element, descriptor].into_iter().chain(tree.descendants(descriptor));
        nodes.flat_map(|node| std::iter::once(node).chain(tree.attributes(node))).position(|node| node == wanted)
    }
}
