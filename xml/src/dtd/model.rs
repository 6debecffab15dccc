//! Content models.

use super::input::Input;
use crate::Error;

/// Groups are read, compared and dropped by recursion, so their depth is bounded.
const DEEPEST_GROUP: usize = 128;

/// What an element may hold.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ContentModel {
    /// `EMPTY`.
    Empty,
    /// `ANY`.
    Any,
    /// Text, and the listed elements in any order.
    Mixed(Vec<String>),
    /// Elements only.
    Elements(Particle),
}

/// A name or a group, and how often it stands.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Particle {
    term: Term,
    repetition: Repetition,
}

impl Particle {
    /// The name or group.
    pub fn term(&self) -> &Term {
        &self.term
    }

    /// How often it stands.
    pub fn repetition(&self) -> Repetition {
        self.repetition
    }
}

/// A part of a content model.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Term {
    /// An element.
    Name(String),
    /// `(a, b)`, or a group of one.
    Sequence(Vec<Particle>),
    /// `(a | b)`.
    Choice(Vec<Particle>),
}

/// The sign after a name or a group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Repetition {
    /// None.
    Once,
    /// `?`.
    Optional,
    /// `*`.
    ZeroOrMore,
    /// `+`.
    OneOrMore,
}

pub(super) fn read(input: &mut Input) -> Result<ContentModel, Error> {
    if input.eat("EMPTY") {
        return Ok(ContentModel::Empty);
    }
    if input.eat("ANY") {
        return Ok(ContentModel::Any);
    }
    input.expect("(")?;
    input.skip_space()?;
    if !input.eat("#PCDATA") {
        return group(input, 0).map(ContentModel::Elements);
    }
    let mut names = Vec::new();
    input.skip_space()?;
    while input.eat("|") {
        input.skip_space()?;
        names.push(input.name()?);
        input.skip_space()?;
    }
    input.expect(")")?;
    if !input.eat("*") && !names.is_empty() {
        return Err(Error::malformed("mixed content that lists elements must end in `)*`"));
    }
    Ok(ContentModel::Mixed(names))
}

/// Reads from just inside a group's opening bracket.
fn group(input: &mut Input, depth: usize) -> Result<Particle, Error> {
    if depth == DEEPEST_GROUP {
        return Err(Error::malformed(format!("a content model nests more than {DEEPEST_GROUP} groups")));
    }
    let mut members = Vec::new();
    let mut separator = None;
    loop {
        input.skip_space()?;
        members.push(match input.eat("(") {
            true => group(input, depth + 1)?,
            false => Particle { term: Term::Name(input.name()?), repetition: repetition(input) },
        });
        input.skip_space()?;
        if input.eat(")") {
            let term = if separator == Some("|") { Term::Choice(members) } else { Term::Sequence(members) };
            return Ok(Particle { term, repetition: repetition(input) });
        }
        let sign = *separator.get_or_insert(if input.rest().starts_with('|') { "|" } else { "," });
        input.expect(sign)?;
    }
}

fn repetition(input: &mut Input) -> Repetition {
    let signs = [("?", Repetition::Optional), ("*", Repetition::ZeroOrMore), ("+", Repetition::OneOrMore)];
    signs.into_iter().find(|(sign, _)| input.eat(sign)).map_or(Repetition::Once, |(_, repetition)| repetition)
}
