//! XSLT 1.0 and EXSLT over any [`Navigator`](sixml_xpath::Navigator).
//!
//! A [`Stylesheet`] is compiled once, with every name resolved to an index and its templates listed by the kind
//! and name of node they match. It can then transform any number of trees, from any thread. A tree may be
//! computed as it is visited, so a transformation reads as little as it can: variables are evaluated when
//! first used, and keys and `xsl:number` search for the names in their patterns alone. Recursion takes its
//! stack from the heap, up to a limit, so no stylesheet can overflow the caller's.
//!
//! ```
//! use sixml_xml::Document;
//! use sixml_xpath::Plain;
//! use sixml_xslt::Stylesheet;
//!
//! let stylesheet = Stylesheet::parse(
//!     r#"<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
//!          <xsl:output method="text"/>
//!          <xsl:param name="greeting"/>
//!          <xsl:template match="guest"><xsl:value-of select="concat($greeting, ', ', @name, '. ')"/></xsl:template>
//!        </xsl:stylesheet>"#,
//! )?;
//! let tree = Plain::new(Document::parse("<party><guest name='Ann'/><guest name='Bo'/></party>")?);
//! let result = stylesheet.transform(&tree, tree.root()).parameter("greeting", "Hello").into_bytes()?;
//! assert_eq!(result, b"Hello, Ann. Hello, Bo. ");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod compile;
mod error;
mod exslt;
mod format;
mod library;
mod memory;
mod output;
mod pattern;
mod program;
mod rules;
mod run;
mod stylesheet;
mod transformation;
mod trees;

pub use error::{Error, ErrorKind};
pub use output::copy::write_node;
pub use stylesheet::Stylesheet;
pub use transformation::Transformation;
pub use trees::{TreeNode, Trees};
