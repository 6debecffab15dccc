//! As much of a schema's types as tells which elements of a document are associations.

use foldhash::{HashMap, HashSet};
use sixml_xml::{Document, Name, NodeId};

use crate::user_schema::SchemaFile;
use crate::vocabulary::Form;
use crate::{SIXML_NAMESPACE, XSI_NAMESPACE};

/// Something that declares child elements. Names here have no prefix, so that equal ones are equal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Owner {
    Type(Name),
    Group(Name),
    /// The type of a global element, which stands for it where it is the head of a substitution group.
    Element(Name),
    Anonymous(usize, NodeId),
}

#[derive(Debug, Default)]
struct Definition {
    base: Option<Owner>,
    groups: Vec<Owner>,
    children: HashMap<Name, Owner>,
}

#[derive(Debug, Default)]
pub(crate) struct Types(HashMap<Owner, Definition>);

fn unprefixed(name: &Name) -> Name {
    Name::new(name.namespace(), "", name.local())
}

impl Types {
    pub fn new(files: &[SchemaFile]) -> Self {
        let mut types = Types::default();
        for (index, file) in files.iter().enumerate() {
            let mut pending: Vec<(NodeId, Option<Owner>)> = file.top_level().map(|node| (node, None)).collect();
            while let Some((node, owner)) = pending.pop() {
                let owner = types.read(file, index, node, owner);
                pending.extend(file.tree.child_elements(node).map(|child| (child, owner.clone())));
            }
        }
        types
    }

    /// Records one element of a schema, and gives the owner of what stands in it.
    fn read(&mut self, file: &SchemaFile, index: usize, node: NodeId, owner: Option<Owner>) -> Option<Owner> {
        let tree = &file.tree;
        let reference = |attribute| {
            let name = tree.resolve_qname(node, tree.attribute(node, "", attribute)?.trim())?;
            // A file without a namespace takes that of the file that includes it.
            let is_adopted =
                name.namespace().is_empty() && tree.attribute(tree.root_element()?, "", "targetNamespace").is_none();
            Some(Name::new(
                if is_adopted { &file.target_namespace } else { name.namespace().as_str() },
                "",
                name.local(),
            ))
        };
        let form =
            tree.attribute(node, "", "form").or_else(|| tree.attribute(tree.root_element()?, "", "elementFormDefault"));
        let namespace = if owner.is_none() || form == Some("qualified") { file.target_namespace.as_str() } else { "" };
        let name = tree.attribute(node, "", "name").map(|local| Name::new(namespace, "", local.trim()));
        let defined = match (file.keyword(node), name, owner) {
            ("complexType", Some(name), None) => Owner::Type(name),
            ("group", Some(name), None) => Owner::Group(name),
            ("element", Some(name), parent) => {
                let own = if parent.is_some() { Owner::Anonymous(index, node) } else { Owner::Element(name.clone()) };
                if let Some(parent) = parent {
                    self.0.entry(parent).or_default().children.insert(name, own.clone());
                }
                let base =
                    reference("type").map(Owner::Type).or_else(|| reference("substitutionGroup").map(Owner::Element));
                self.0.entry(own.clone()).or_default().base = base;
                own
            }
            ("group", None, Some(owner)) => {
                self.0.entry(owner.clone()).or_default().groups.extend(reference("ref").map(Owner::Group));
                owner
            }
            ("extension" | "restriction", _, Some(owner))
                if tree.parent(node).is_some_and(|up| file.keyword(up) != "simpleType") =>
            {
                self.0.entry(owner.clone()).or_default().base = reference("base").map(Owner::Type);
                owner
            }
            (_, _, owner) => return owner,
        };
        self.0.entry(defined.clone()).or_default();
        Some(defined)
    }

    pub fn defines(&self, type_name: &Name) -> bool {
        self.0.contains_key(&Owner::Type(unprefixed(type_name)))
    }

    pub fn base_of(&self, type_name: &Name) -> Option<&Name> {
        match self.0.get(&Owner::Type(unprefixed(type_name)))?.base.as_ref()? {
            Owner::Type(base) => Some(base),
            _ => None,
        }
    }

    fn form_of(&self, owner: &Owner) -> Option<Form> {
        // Bounded, since a faulty schema may derive a type from itself.
        let mut lineage =
            std::iter::successors(Some(owner), |owner| self.0.get(owner)?.base.as_ref()).take(self.0.len() + 1);
        lineage.find_map(|owner| match owner {
            Owner::Type(name) if name.namespace() == SIXML_NAMESPACE => Form::named(name.local()),
            _ => None,
        })
    }

    pub fn form_of_type(&self, type_name: &Name) -> Option<Form> {
        self.form_of(&Owner::Type(unprefixed(type_name)))
    }

    /// The declaration of `child` in `parent`, its bases and its groups, or else the global one.
    fn declaration(&self, parent: Option<&Owner>, child: Name) -> Owner {
        let mut pending: Vec<&Owner> = parent.into_iter().collect();
        let mut seen = HashSet::default();
        while let Some(owner) = pending.pop() {
            let Some(definition) = self.0.get(owner).filter(|_| seen.insert(owner)) else { continue };
            if let Some(declared) = definition.children.get(&child) {
                return declared.clone();
            }
            pending.extend(definition.base.iter().chain(&definition.groups));
        }
        Owner::Element(child)
    }

    /// The elements of `tree` that the schema declares with an association's type.
    pub fn associations_in(&self, tree: &Document) -> HashMap<NodeId, Form> {
        let mut found = HashMap::default();
        let mut pending: Vec<(NodeId, Option<Owner>)> = vec![(tree.root(), None)];
        while let Some((parent, owner)) = pending.pop() {
            for child in tree.child_elements(parent) {
                let Some(name) = tree.name(child) else { continue };
                let stated = tree
                    .attribute(child, XSI_NAMESPACE, "type")
                    .and_then(|written| tree.resolve_qname(child, written.trim()));
                let own = stated.map_or_else(
                    || self.declaration(owner.as_ref(), unprefixed(name)),
                    |name| Owner::Type(unprefixed(&name)),
                );
                found.extend(self.form_of(&own).map(|form| (child, form)));
                pending.push((child, Some(own)));
            }
        }
        found
    }
}
