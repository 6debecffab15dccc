//! Follows `xsl:import` and `xsl:include`, and lists the declarations of all modules by precedence.

use std::ops::Range;
use std::sync::Arc;

use elsa::FrozenVec;
use sixml_xml::{Document, Inclusions, Location, Policy};

use super::element::{Child, Element};
use crate::error::{Error, ErrorKind, Result};

const DEEPEST_IMPORT: usize = 100;
/// A few modules that each import the next twice would otherwise make billions.
const MOST_MODULES: usize = 10_000;

pub(super) struct Declaration<'d> {
    /// A top-level element, or the literal result element of a simplified stylesheet.
    pub element: Element<'d>,
    pub is_simplified: bool,
    pub precedence: u32,
    /// The precedences of the modules that its module imports.
    pub imports: Range<u32>,
}

pub(super) struct Modules<'d> {
    documents: &'d FrozenVec<Arc<Document>>,
    policy: &'d Policy,
    inclusions: Inclusions<'d>,
    /// The modules being read, outermost first.
    open: Vec<Option<Location>>,
    next_precedence: u32,
    /// Least precedence first.
    pub declarations: Vec<Declaration<'d>>,
}

impl<'d> Modules<'d> {
    pub(super) fn read(main: Document, documents: &'d FrozenVec<Arc<Document>>, policy: &'d Policy) -> Result<Self> {
        let inclusions = Inclusions::new(policy);
        let mut modules =
            Modules { documents, policy, inclusions, open: Vec::new(), next_precedence: 0, declarations: Vec::new() };
        modules.import(main)?;
        Ok(modules)
    }

    fn import(&mut self, document: Document) -> Result<()> {
        let lowest = self.next_precedence;
        let mut own = Vec::new();
        self.include(document, &mut own)?;
        let precedence = self.next_precedence;
        self.next_precedence += 1;
        let declare =
            |(element, is_simplified)| Declaration { element, is_simplified, precedence, imports: lowest..precedence };
        self.declarations.extend(own.into_iter().map(declare));
        Ok(())
    }

    fn include(&mut self, document: Document, own: &mut Vec<(Element<'d>, bool)>) -> Result<()> {
        let module = self.documents.len() as u32;
        let document: &'d Document = self.documents.push_get(Arc::new(document));
        let root = Element::root_of(document, module)?;
        if !matches!(root.xslt_name(), Some("stylesheet" | "transform")) {
            if root.xslt_name().is_some_and(crate::library::is_later_element) {
                return Err(root.blame(Error::later_version(&format!("<{}>", root.name()))));
            } else if root.standard_attribute("version").is_none() {
                return Err(root.invalid(format!(
                    "<{}> is not a stylesheet: expected xsl:stylesheet in the namespace {}, or an element with xsl:version",
                    root.name(),
                    crate::program::XSLT_NAMESPACE
                )));
            }
            own.push((root, true));
            return Ok(());
        }
        root.required("version")?;
        super::instructions::reject_later_attributes(&root)?;
        self.open.push(document.location().cloned());
        for child in root.children()? {
            match child {
                Child::Text(text) if sixml_xml::chars::is_blank(&text) => {}
                Child::Text(text) => {
                    return Err(root.invalid(format!("the text {:?} stands outside any template", text.trim())));
                }
                Child::Element(element) => match element.xslt_name() {
                    Some("import") => self.load(&element).and_then(|module| self.import(module))?,
                    Some("include") => self.load(&element).and_then(|module| self.include(module, own))?,
                    _ => own.push((element, false)),
                },
            }
        }
        self.open.pop();
        Ok(())
    }

    fn load(&mut self, element: &Element<'d>) -> Result<Document> {
        let unreadable = |cause| element.blame(Error::of(ErrorKind::Load, cause));
        let location =
            self.policy.resolve(element.base().as_ref(), element.required("href")?.value).map_err(unreadable)?;
        if self.open.iter().flatten().any(|open| *open == location) {
            return Err(element.invalid(format!("{location} imports or includes itself")));
        } else if self.open.len() >= DEEPEST_IMPORT || self.documents.len() >= MOST_MODULES {
            let message = format!("a stylesheet may have at most {MOST_MODULES} modules, {DEEPEST_IMPORT} deep");
            return Err(element.blame(Error::new(ErrorKind::Limit, message)));
        }
        self.inclusions.load(&location).map_err(unreadable)
    }
}
