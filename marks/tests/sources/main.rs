//! The agents other than PDF, the factories and the bulk accessor, through the public interface.

mod bulk;
mod csv;
mod damage;
mod descriptors;
mod finding;
mod folder;
mod following;
mod html;
mod media;
mod network;
mod packages;
mod revision;
mod round_trip;
mod slides;
mod text;
mod word;
mod workbook;
mod xpointer;
