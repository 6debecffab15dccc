//! A query opens only the sources that its answer needs.

use std::sync::{Arc, Mutex};

use sixml::{ContextBuilder, ContextKind, Descriptor, Engine, Mark, MarkError, MarkFactory, Query, Scope};

use crate::folder::{Folder, NAMESPACES};

/// Notes each time that a mark turns to its source.
#[derive(Clone, Default)]
struct Counting(Arc<Mutex<Vec<String>>>);
struct Counted(String, Counting);

impl MarkFactory for Counting {
    fn create(&self, descriptor: Descriptor<'_>) -> Result<Box<dyn Mark>, MarkError> {
        Ok(Box::new(Counted(descriptor.text().into(), self.clone())))
    }

    fn context_kinds(&self, _: Descriptor<'_>) -> &[ContextKind] {
        ContextKind::standard()
    }
}

impl Mark for Counted {
    fn excerpt(&self) -> Result<String, MarkError> {
        self.1.0.lock().unwrap().push(self.0.clone());
        Ok(self.0.clone())
    }

    fn context(&self, kind: &str, context: &mut ContextBuilder) -> Result<(), MarkError> {
        let source = self.excerpt()?;
        if kind == "Placement" {
            context.add("Page", source.trim_start_matches("source"));
        }
        Ok(())
    }
}

#[test]
fn loading_and_counting_open_nothing_and_one_page_opens_one_source_once() {
    let comment = |number| {
        let mark = format!(r#"<sixml:Descriptor xsi:type="Counted">source{number}</sixml:Descriptor>"#);
        format!(
            r#"<Comment id="c{number}" excerpt=""><sixml:TMark sixml:valueSource="true">{mark}</sixml:TMark>
               <sixml:AMark sixml:target="excerpt" sixml:valueSource="true">{mark}</sixml:AMark><sixml:EMark>{mark}</sixml:EMark></Comment>"#
        )
    };
    let counting = Counting::default();
    let opened = || counting.0.lock().unwrap().clone();
    let text = format!("<Review {NAMESPACES}>{}</Review>", (1..=9).map(comment).collect::<String>());
    let review = Engine::new().factory("", "Counted", counting.clone()).parse(&text).unwrap();
    for scope in [Scope::Si, Scope::Associations, Scope::Descriptors, Scope::Context] {
        assert_eq!(review.query(Query::new("count(//Comment)").scope(scope)).unwrap().number().unwrap(), 9.0);
    }
    assert!(opened().is_empty());
    for _ in 0..2 {
        assert_eq!(
            review.query("//Comment[@id='c7']/sixml:EMark/sixml:Context/Placement/Page").unwrap().string().unwrap(),
            "7"
        );
        assert_eq!(opened(), ["source7"]);
    }
}

#[test]
fn stats_tell_the_scope_and_the_sources_opened() {
    let folder = Folder::of_sample("review");
    for (query, scope, opened) in [
        ("count(//Comment)", "si", 0),
        ("count(//@*/sixml:AMark)", "associations", 0),
        ("//sixml:Descriptor/Doc/@location", "descriptors", 0),
        ("//Comment[@id='c3']/sixml:EMark/sixml:Context/Placement/Page", "context", 1),
        ("//@excerpt", "si", 2),
    ] {
        let run = folder.run(&["query", query, "review.xml", "--stats"]);
        assert!(run.err.starts_with(&format!("scope: {scope}\nsources opened: {opened}\n")), "{query}: {run:?}");
    }
}
