//! The PDF agent, on files built here and on samples from real producers.

mod addresses;
mod builder;
mod context;
mod damage;
mod fonts;
mod order;
mod producers;
mod words;
