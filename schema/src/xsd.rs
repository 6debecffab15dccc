//! Validation against a user's schema, by the `uppsala` crate.

use sixml_xml::{Document, NodeId, NodeKind, Writer};
use uppsala::XsdValidator;

use crate::{Problem, Schema};

impl Schema {
    /// Every way in which `tree` departs from this schema. It is an error if the schema itself is faulty.
    pub fn check(&self, tree: &Document) -> Result<Vec<Problem>, Problem> {
        let validator = self.validator().map_err(|cause| {
            let main = &self.files[0].tree;
            Problem::at(main, main.root_element().unwrap_or(main.root()), format!("the schema cannot be used: {cause}"))
        })?;
        let (text, elements) = flatten(tree);
        let document = uppsala::parse(&text)
            .map_err(|cause| Problem::new(format!("cannot validate the document: {cause}"), None))?;
        let place = |error: &uppsala::ValidationError| {
            let written = (error.line?, error.column?);
            let index = elements.partition_point(|(start, _)| *start <= written).saturating_sub(1);
            tree.position(elements.get(index)?.1)
        };
        let at_root = || tree.position(tree.root_element()?);
        let mut problems: Vec<Problem> = validator
            .validate(&document)
            .iter()
            .map(|error| Problem::new(&error.message, place(error).or_else(at_root)))
            .collect();
        problems.sort_by_key(Problem::line_and_column);
        problems.dedup();
        Ok(problems)
    }

    /// uppsala opens included files itself. It gets copies of those that the policy let us read, in a
    /// folder of their own.
    fn validator(&self) -> Result<XsdValidator, Box<dyn std::error::Error>> {
        let folder = tempfile::tempdir()?;
        let mut texts = Vec::new();
        for (index, file) in self.files.iter().enumerate() {
            let mut tree = file.tree.clone();
            for &(link, target) in &file.links {
                tree.set_attribute(link, "schemaLocation", &format!("{target}.xsd"))?;
            }
            texts.push(flatten(&tree).0);
            std::fs::write(folder.path().join(format!("{index}.xsd")), &texts[index])?;
        }
        Ok(XsdValidator::from_schema_with_base_path(&uppsala::parse(&texts[0])?, Some(&folder.path().join("0.xsd")))?)
    }
}

type Starts = Vec<((usize, usize), NodeId)>;

/// The document element with entities and defaults written out, and the line and column at which
/// each element starts there.
fn flatten(tree: &Document) -> (String, Starts) {
    let Some(root) = tree.root_element() else { return Default::default() };
    let mut writer = Writer::new();
    writer.node(tree, root);
    let text = writer.into_string();
    let mut elements =
        std::iter::once(root).chain(tree.descendants(root).filter(|&node| tree.kind(node) == NodeKind::Element));
    let mut starts = Vec::new();
    let (mut line, mut column, mut skip_until) = (1, 1, 0);
    for (at, c) in text.char_indices() {
        if c == '<' && at >= skip_until {
            let rest = &text[at..];
            match [("<!--", "-->"), ("<![", "]]>"), ("<?", "?>"), ("</", ">")]
                .iter()
                .find(|(open, _)| rest.starts_with(open))
            {
                Some((open, close)) => skip_until = at + open.len() + rest[open.len()..].find(close).unwrap_or(0),
                None => starts.extend(elements.next().map(|element| ((line, column), element))),
            }
        }
        (line, column) = if c == '\n' { (line + 1, 1) } else { (line, column + 1) };
    }
    (text, starts)
}
