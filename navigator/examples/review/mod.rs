//! A review of a draft that is held in memory, so that the examples need no files.

use sixml_dom::{ContextBuilder, Descriptor, Document, Error, Mark, MarkError, MarkFactory, Options};

const PAGES: [&str; 2] = ["Bikes are cheaper than vans.", "Rainy days were left out."];

const REVIEW: &str = r#"<Review xmlns:sixml="http://schema.sixml.org" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <Comment excerpt="">Why?<sixml:AMark sixml:target="excerpt" sixml:valueSource="true" sixml:markID="rain"
    /><sixml:EMark sixml:markID="rain"><sixml:Descriptor xsi:type="Page">2</sixml:Descriptor></sixml:EMark></Comment>
  <Comment excerpt="">By how much?<sixml:AMark sixml:target="excerpt" sixml:valueSource="true" sixml:markID="cost"
    /><sixml:EMark sixml:markID="cost"><sixml:Descriptor xsi:type="Page">1</sixml:Descriptor></sixml:EMark></Comment>
</Review>"#;

struct Draft;

struct Page(usize);

impl MarkFactory for Draft {
    fn create(&self, descriptor: Descriptor<'_>) -> Result<Box<dyn Mark>, MarkError> {
        let page = descriptor.text().parse().ok().filter(|page| (1..=PAGES.len()).contains(page));
        Ok(Box::new(Page(page.ok_or_else(|| MarkError::new("the draft has no such page"))?)))
    }
}

impl Mark for Page {
    fn excerpt(&self) -> Result<String, MarkError> {
        Ok(PAGES[self.0 - 1].into())
    }

    fn context(&self, kind: &str, context: &mut ContextBuilder) -> Result<(), MarkError> {
        if kind == "Placement" {
            context.add("Page", self.0);
        }
        Ok(())
    }
}

pub fn load() -> Result<Document, Error> {
    Document::parse(REVIEW, &Options::new().factory("", "Page", Draft))
}
