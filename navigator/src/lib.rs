//! The bi-level view of a Sixml document, for evaluators that know nothing of marks.
//!
//! A [`View`] is a [`Navigator`](sixml_xpath::Navigator) in which an association is a child of its target,
//! even of an attribute or a text node, and has its descriptor and its context as children. Its
//! [`Scope`] cloaks what a query has no use for. Every move knows what it is looking for, so a source
//! is opened only where the answer depends on it.
//!
//! ```
//! use sixml_dom::{Document, Options};
//! use sixml_navigator::{View, narrowest_scope};
//! use sixml_xpath::Expression;
//!
//! let document = Document::parse(
//!     r#"<Comment excerpt="" xmlns:sixml="http://schema.sixml.org">
//!          <sixml:AMark sixml:target="excerpt"><sixml:Descriptor><pointer>a.xml#b</pointer></sixml:Descriptor></sixml:AMark>
//!        </Comment>"#,
//!     &Options::new(),
//! )?;
//! let query = Expression::with_prefixes("//@excerpt/*/sixml:Descriptor/pointer", [("sixml", "http://schema.sixml.org")])?;
//! let view = View::new(&document, narrowest_scope(&document, query.node_tests()));
//! assert_eq!(query.evaluate_string(&view, view.root())?, "a.xml#b");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The features `xpath-eval` and `xrust` each add a module that shows the view to the crate of that name.

mod beyond;
mod moves;
mod node;
mod order;
#[cfg(any(feature = "xpath-eval", feature = "xrust"))]
mod reading;
mod scope;
mod search;
mod view;
#[cfg(feature = "xpath-eval")]
pub mod xpath_eval;
#[cfg(feature = "xrust")]
pub mod xrust;

pub use node::ViewNode;
pub use scope::narrowest_scope;
pub use sixml_dom::Scope;
pub use view::View;
