//! A conforming XML reader, a mutable arena tree and a lossless writer.
