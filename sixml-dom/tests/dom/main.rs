//! The DOM, over marks that need no files.

mod editing;
mod fixture;
mod loading;
mod properties;
mod saving;
