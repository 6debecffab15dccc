//! The mark-aware DOM of Sixml.
