//! Word's styles: how a run looks, and whether a paragraph is a heading, after inheritance.

use std::collections::HashMap;
use std::sync::Arc;

use crate::agents::look::Look;
use crate::agents::office::{Element, Part};

/// How many styles one may be based on, in a chain. It ends a chain that loops.
const LONGEST_CHAIN: usize = 64;
/// The outline level of text that is not a heading.
const BODY_LEVEL: u8 = 9;

/// Run properties as one level of the hierarchy sets them.
#[derive(Clone, Default)]
struct Run {
    font: Option<Arc<str>>,
    size: Option<f64>,
    bold: Option<bool>,
    italic: Option<bool>,
    hidden: Option<bool>,
}

impl Run {
    fn or(self, base: &Run) -> Run {
        Run {
            font: self.font.or_else(|| base.font.clone()),
            size: self.size.or(base.size),
            bold: self.bold.or(base.bold),
            italic: self.italic.or(base.italic),
            hidden: self.hidden.or(base.hidden),
        }
    }
}

#[derive(Clone, Default)]
pub(super) struct Style {
    name: Option<Arc<str>>,
    run: Run,
    level: Option<u8>,
}

#[derive(Default)]
pub(super) struct Styles {
    by_id: HashMap<String, Style>,
    default_paragraph: Style,
    default_run: Run,
    major_font: Option<Arc<str>>,
    minor_font: Option<Arc<str>>,
}

impl Styles {
    pub(super) fn read(list: Option<&Part>, theme: Option<&Part>) -> Self {
        let theme_font = |name| {
            let font = theme?.root().path(&["themeElements", "fontScheme", name, "latin"])?;
            font.attribute("typeface").map(Arc::from)
        };
        let mut styles =
            Styles { major_font: theme_font("majorFont"), minor_font: theme_font("minorFont"), ..Styles::default() };
        let Some(list) = list.map(Part::root) else { return styles };
        styles.default_run = styles.run(list.path(&["docDefaults", "rPrDefault", "rPr"]));
        let with_id = || list.children().filter_map(|style| Some((style.attribute("styleId")?, style)));
        let own: HashMap<_, _> =
            with_id().map(|(id, style)| (id, (styles.own(style), style.value("basedOn")))).collect();
        for (id, element) in with_id() {
            let (mut style, mut based_on) = own[id].clone();
            for _ in 0..LONGEST_CHAIN {
                let Some((base, next)) = based_on.and_then(|id| own.get(id)) else { break };
                style = Style { run: style.run.or(&base.run), level: style.level.or(base.level), name: style.name };
                based_on = *next;
            }
            if element.attribute("type") == Some("paragraph") && element.attribute("default").is_some_and(is_on) {
                styles.default_paragraph = style.clone();
            }
            styles.by_id.insert(id.to_owned(), style);
        }
        styles
    }

    fn own(&self, style: Element<'_>) -> Style {
        let name = style.value("name");
        let heading = name.map(str::to_lowercase).and_then(|name| name.strip_prefix("heading ")?.parse::<u8>().ok());
        Style {
            // Word stores the built-in headings' names in small letters, and shows them with a capital.
            name: heading.map(|number| format!("Heading {number}").into()).or(name.map(Arc::from)),
            run: self.run(style.child("rPr")),
            level: level(style.child("pPr")).or(heading.map(|number| number.saturating_sub(1))),
        }
    }

    fn run(&self, properties: Option<Element<'_>>) -> Run {
        let mut run = Run::default();
        for property in properties.iter().flat_map(|properties| properties.children()) {
            match property.name() {
                "rFonts" => run.font = self.font(property),
                "sz" => run.size = property.attribute("val").and_then(points),
                "b" => run.bold = Some(is_set(property)),
                "i" => run.italic = Some(is_set(property)),
                "vanish" => run.hidden = Some(is_set(property)),
                _ => {}
            }
        }
        run
    }

    fn font(&self, fonts: Element<'_>) -> Option<Arc<str>> {
        let themed = fonts
            .attribute("asciiTheme")
            .map(|name| if name.starts_with("major") { &self.major_font } else { &self.minor_font });
        themed.cloned().flatten().or_else(|| fonts.attribute("ascii").map(Arc::from))
    }

    /// The style of a paragraph with these properties.
    pub(super) fn paragraph(&self, properties: Option<Element<'_>>) -> &Style {
        properties.and_then(|properties| self.by_id.get(properties.value("pStyle")?)).unwrap_or(&self.default_paragraph)
    }

    pub(super) fn is_heading(&self, properties: Option<Element<'_>>) -> bool {
        level(properties).or(self.paragraph(properties).level).is_some_and(|level| level < BODY_LEVEL)
    }

    /// The look of a run with these properties, unless it is hidden.
    pub(super) fn look(&self, paragraph: &Style, properties: Option<Element<'_>>) -> Option<Look> {
        let character = properties.and_then(|properties| self.by_id.get(properties.value("rStyle")?));
        let character = character.map(|style| style.run.clone()).unwrap_or_default();
        let direct = self.run(properties);
        // Emphasis within emphasis is upright: these properties toggle between the two kinds of style.
        let toggled = |get: fn(&Run) -> Option<bool>| {
            get(&direct).unwrap_or_else(|| match (get(&paragraph.run), get(&character)) {
                (None, None) => get(&self.default_run).unwrap_or(false),
                (one, other) => one.unwrap_or(false) != other.unwrap_or(false),
            })
        };
        let (bold, italic, hidden) = (toggled(|run| run.bold), toggled(|run| run.italic), toggled(|run| run.hidden));
        let Run { font, size, .. } = direct.or(&character).or(&paragraph.run).or(&self.default_run);
        (!hidden).then(|| Look { font, size, bold: Some(bold), italic: Some(italic), style: paragraph.name.clone() })
    }
}

fn level(properties: Option<Element<'_>>) -> Option<u8> {
    properties?.value("outlineLvl")?.parse().ok()
}

/// A size is in half points, or in Strict files may carry a unit.
fn points(size: &str) -> Option<f64> {
    match size.strip_suffix("pt") {
        Some(points) => points.parse().ok(),
        None => size.parse::<f64>().ok().map(|halves| halves / 2.0),
    }
}

fn is_on(value: &str) -> bool {
    !matches!(value, "0" | "false" | "off")
}

/// Whether a property that is on by being there has not been turned off.
pub(super) fn is_set(property: Element<'_>) -> bool {
    property.attribute("val").is_none_or(is_on)
}
