//! The data of Sixml's benchmarks.
//!
//! Nothing is stored: each workload is written from a fixed seed, in the shape of a data set in section 6 of
//! Murthy and Maier's paper. Scale 8 is the size of their largest. This crate does not depend on Sixml, so
//! the expected reports owe nothing to the program that they check.
//!
//! | Target | Measures |
//! | --- | --- |
//! | `--bin compare` | The `sixml` command beside other tools, and its growth at ten times the size |
//! | `--bench paper` | The paper's experiments, through the library |
//! | `--bench traps` | Work that is easily made quadratic |

mod prose;
mod workloads;

pub use prose::Prose;
pub use workloads::{NAMESPACES, Workload};
