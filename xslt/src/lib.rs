//! XSLT 1.0 and EXSLT over any Navigator.
