//! From a Web Annotation's targets and selectors to descriptors.

use std::collections::HashSet;
use std::ops::Range;

use percent_encoding::percent_decode_str;
use serde_json::Value;
use sixml_dom::{MarkError, OwnedDescriptor};
use sixml_marks::annotations::{Inspector, policy};
use sixml_marks::{Address, Sources};
use sixml_xml::Location;
use sixml_xml::chars::is_char;

use super::web::{each, has_type, iri, parts};
use crate::export::XPOINTER_SPECIFICATION;
use crate::sources::current_place;
use crate::{Error, OWN_NAMESPACE};

/// What a target's selectors say, taken together. They are different ways to the same passage.
#[derive(Default)]
struct Selection<'j> {
    /// The address that an export of ours recorded.
    own: Option<Address>,
    pointer: Option<&'j str>,
    /// From a CSS or a fragment selector.
    address: Option<Address>,
    /// A PDF region's left, top, width and height, from the page's top left corner.
    view: Option<[f32; 4]>,
    characters: Option<Range<usize>>,
    quote: Option<&'j Value>,
    unsupported: Vec<String>,
}

impl<'j> Selection<'j> {
    fn add(&mut self, selector: &'j Value, is_refinement: bool) {
        let value = selector["value"].as_str().unwrap_or_default();
        let position = |name| {
            let number = selector[name].as_f64().or_else(|| selector[name].as_str()?.trim().parse().ok())?;
            (number >= 0.0 && number.fract() == 0.0).then_some(number as u64)
        };
        if has_type(selector, "TextQuoteSelector")
            && selector["exact"].as_str().is_some_and(|exact| !exact.trim().is_empty())
        {
            self.quote = Some(selector);
        } else if has_type(selector, "TextPositionSelector")
            && let (Some(start), Some(end)) = (position("start"), position("end"))
        {
            match self.address.take_if(|address| is_refinement && address.get("selector").is_some()) {
                Some(element) => self.address = Some(element.with("startChar", start).with("endChar", end)),
                None if is_refinement => self.unsupported.push("a position within another selector".to_owned()),
                None => self.characters = Some(start as usize..end as usize),
            }
        } else if has_type(selector, "CssSelector") {
            let outer = self.address.as_ref().and_then(|outer| outer.get("selector")).filter(|_| is_refinement);
            let whole = outer.map_or_else(|| value.to_owned(), |outer| format!(":is({outer}) :is({value})"));
            self.address = Some(Address::new().with("selector", whole));
        } else if has_type(selector, "FragmentSelector") {
            match selector["conformsTo"].as_str() {
                Some(OWN_NAMESPACE) => self.own = value.parse().ok(),
                Some(XPOINTER_SPECIFICATION) => self.pointer = Some(value),
                _ => self.add_fragment(value),
            }
        } else {
            let start: String = selector.to_string().chars().take(80).collect();
            self.unsupported.push(format!("the selector `{start}`"));
        }
        each(&selector["refinedBy"]).iter().for_each(|inner| self.add(inner, true));
    }

    /// The fragments of PDF (RFC 8118), plain text (RFC 5147), CSV (RFC 7111), media and HTML.
    fn add_fragment(&mut self, fragment: &str) {
        let fragment = percent_decode_str(fragment.trim_start_matches('#')).decode_utf8_lossy();
        let parameter = |name| fragment.split(['&', ';']).find_map(|pair| pair.strip_prefix(name)?.strip_prefix('='));
        let pair = |text: &str| {
            let (first, second) = text.split_once(',')?;
            Some((first.trim().parse::<usize>().ok()?, second.trim().parse::<usize>().ok()?))
        };
        let address = Address::new();
        self.address = if let Some(page) = parameter("page") {
            let numbers = parameter("viewrect").into_iter().flat_map(|view| view.split(','));
            self.view = numbers.filter_map(|number| number.trim().parse().ok()).collect::<Vec<_>>().try_into().ok();
            Some(address.with("page", page))
        } else if let Some((start, end)) = parameter("char").and_then(pair) {
            Some(address.with("startChar", start).with("endChar", end))
        } else if let Some((start, end)) = parameter("line").and_then(pair) {
            Some(address.with("startLine", start.saturating_add(1)).with("endLine", end))
        } else if let Some((row, column)) = parameter("cell").and_then(pair) {
            Some(address.with("range", format_args!("{}{row}", column_name(column))))
        } else if let Some(times) = parameter("t") {
            let times = ["start", "end"].into_iter().zip(times.trim_start_matches("npt:").split(','));
            Some(times.filter(|(_, time)| !time.is_empty()).fold(address, |all, (name, time)| all.with(name, time)))
        } else if fragment.contains(['=', '(']) || fragment.is_empty() {
            return self.unsupported.push(format!("the fragment `{fragment}`"));
        } else {
            Some(
                address
                    .with("selector", format_args!("[id=\"{}\"]", fragment.replace('\\', "\\\\").replace('"', "\\\""))),
            )
        };
    }
}

/// `A` for 1, `AA` for 27.
fn column_name(number: usize) -> String {
    let letters = std::iter::successors(number.checked_sub(1), |rest| (rest / 26).checked_sub(1));
    letters.fold(String::new(), |name, rest| format!("{}{name}", char::from(b'A' + (rest % 26) as u8)))
}

pub(super) struct Anchoring<'a> {
    sources: &'a Sources,
    file: &'a Location,
    base: &'a Location,
    unreadable: HashSet<Location>,
}

impl<'a> Anchoring<'a> {
    /// Targets are relative to `file`, and the descriptors will stand at `base`.
    pub fn new(sources: &'a Sources, file: &'a Location, base: &'a Location) -> Self {
        Anchoring { sources, file, base, unreadable: HashSet::new() }
    }

    pub fn descriptors(
        &mut self,
        targets: &Value,
        warn: &mut impl FnMut(String),
    ) -> Result<Vec<OwnedDescriptor>, Error> {
        let mut descriptors = Vec::new();
        for target in each(targets).iter().flat_map(parts) {
            let Some(source) = iri(&target["source"]).or(iri(target)).filter(|source| !source.trim().is_empty()) else {
                warn("a target names no source, so it is left out".to_owned());
                continue;
            };
            if source == crate::export::NO_TARGET {
                continue;
            }
            let mut selection = Selection::default();
            source.split_once('#').into_iter().for_each(|(_, fragment)| selection.add_fragment(fragment));
            each(&target["selector"]).iter().for_each(|selector| selection.add(selector, false));
            match policy(self.sources).resolve(Some(self.file), source) {
                Ok(location) => descriptors.push(self.describe(&location, &selection, warn)?),
                Err(cause) => warn(format!("{cause}, so that target is left out")),
            }
        }
        Ok(descriptors)
    }

    /// A mark that cannot be followed now is still written, since its source may be in reach later.
    fn describe(
        &mut self,
        location: &Location,
        selection: &Selection<'_>,
        warn: &mut impl FnMut(String),
    ) -> Result<OwnedDescriptor, Error> {
        let written = location.relative_to(self.base);
        if let Some(pointer) = selection.pointer {
            return Ok(OwnedDescriptor::xpointer(&writable(&format!("{written}#{pointer}")))?);
        }
        let as_given = selection
            .characters
            .clone()
            .map(|Range { start, end }| Address::new().with("startChar", start).with("endChar", end));
        let fallback = selection.own.clone().or(selection.address.clone()).or(as_given).unwrap_or_default();
        if fallback.is_empty() && selection.quote.is_none() && !selection.unsupported.is_empty() {
            warn(format!(
                "{} is incomplete or not supported, so it marks all of {location}",
                selection.unsupported.join(" and ")
            ));
        }
        let found = match self.sources.reader(location, None).and_then(|reader| reader.parts()) {
            Ok(_) => {
                // Other tools count characters in their own way, so beside a quote an address is only a hint.
                let address = self.address(location, selection);
                let hinted = address.and_then(|address| self.place(location, &address, selection));
                let place = hinted.or_else(|cause| match selection.quote {
                    Some(_) => self.place(location, &Address::new(), selection),
                    None => Err(cause),
                });
                place.map_err(|cause| warn(format!("{cause}; its mark is lost"))).ok()
            }
            Err(cause) => {
                if self.unreadable.insert(location.clone()) {
                    warn(format!("{cause}; marks into it are imported unchecked"));
                }
                None
            }
        };
        match found {
            Some(place) => Ok(place.descriptor(&written)?),
            None if selection.own.is_none() && selection.quote.is_some() => {
                sparce(&written, &Address::new(), selection.quote)
            }
            None => sparce(&written, &fallback, selection.quote),
        }
    }

    fn address(&self, location: &Location, selection: &Selection<'_>) -> Result<Address, MarkError> {
        let inspector = Inspector::new(self.sources, location);
        match selection {
            Selection { own: Some(own), .. } => Ok(own.clone()),
            Selection { address: Some(page), view: Some([left, top, width, height]), .. } => {
                let [x, y] = inspector.quads(page)?.first().map_or([0.0; 2], |(_, corners)| corners[0]);
                let (left, top) = (x + left, y - top);
                Ok(page.clone().with("rect", format_args!("{left} {} {} {top}", top - height, left + width)))
            }
            Selection { characters: Some(characters), .. } => inspector.address_of_characters(characters.clone()),
            Selection { address, .. } => Ok(address.clone().unwrap_or_default()),
        }
    }

    fn place(
        &self,
        location: &Location,
        address: &Address,
        selection: &Selection<'_>,
    ) -> Result<sixml_marks::Place, MarkError> {
        let descriptor = sparce(location.as_str(), address, selection.quote).map_err(MarkError::new)?;
        current_place(self.sources, descriptor.as_descriptor())
    }
}

fn writable(text: &str) -> String {
    text.replace(|c| !is_char(c), " ")
}

fn sparce(location: &str, address: &Address, quote: Option<&Value>) -> Result<OwnedDescriptor, Error> {
    let mut descriptor = OwnedDescriptor::sparce(&writable(location), &[])?;
    let mut editor = descriptor.edit();
    for (name, value) in address.iter() {
        editor.set_attribute("Subdoc", name, &writable(value))?;
    }
    if let Some(quote) = quote {
        editor.set_text("Quote", &writable(quote["exact"].as_str().unwrap_or_default()))?;
        for side in ["prefix", "suffix"] {
            let text = quote[side].as_str().filter(|text| !text.is_empty());
            text.map(|text| editor.set_attribute("Quote", side, &writable(text))).transpose()?;
        }
    }
    Ok(descriptor)
}
