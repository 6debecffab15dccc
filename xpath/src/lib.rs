//! XPath 1.0 over any tree that implements a small Navigator trait.
