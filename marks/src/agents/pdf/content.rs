//! Walking a page's content for its text. Paths, colours and pictures are passed over unread.

use std::borrow::Cow;
use std::rc::Rc;
use std::sync::Arc;

use hayro_font::kurbo::{Affine, Rect};

use hayro_syntax::object::{self, Array, Dict, MaybeRef, Name, Object, ObjectIdentifier, Stream};
use hayro_syntax::page::{Page, Resources};
use rustc_hash::FxHashMap;

use super::Fault;
use super::characters::{decode_line, decode_string};
use super::document::Document;
use super::drawing::{Drawing, State};
use super::fonts::Font;
use super::glyph::Rectangle;
use super::operators::{Operand, Operators};
use super::streams::Allowance;

/// How deep forms may be drawn inside forms. A form that draws itself passes this at once.
const DEEPEST_FORM: usize = 40;
/// How many graphics states, and how many marked-content sequences, may be open at once.
const MOST_OPEN: usize = 100_000;
/// What drawing a form counts for against the limit on inflated bytes, besides its own length.
const FORM_COST: usize = 512;

/// The glyphs that `page` draws, with the values of its form fields.
///
/// Other annotations are left out, so that a reviewer's notes do not renumber the words.
pub(super) fn read<'a>(document: &'a Document, page: &Page<'a>) -> Result<Drawing, Fault> {
    let mut walk = Walk {
        document,
        drawing: Drawing::default(),
        allowance: Allowance::new(document.limit()),
        forms: FxHashMap::default(),
        depth: 0,
        string: Vec::new(),
    };
    let content = walk.contents(page)?;
    walk.drawing.glyphs.reserve(content.len().min(4096));
    let state = State::new(visible_part(page));
    walk.run(&content, page.resources(), state.clone())?;
    for annotation in page.raw().get::<Array<'_>>("Annots").iter().flat_map(|all| all.iter::<Object<'_>>()) {
        if let Some(widget) = annotation.into_dict().filter(is_shown_widget) {
            walk.draw_field(&widget, page.resources(), state.clone())?;
        }
    }
    Ok(walk.drawing)
}

/// The crop box.
pub(super) fn visible_part(page: &Page<'_>) -> Rectangle {
    let [crop, media] = [page.crop_box(), page.media_box()].map(|r| rectangle(Rect::new(r.x0, r.y0, r.x1, r.y1)));
    let everything = Rectangle::around([[f32::MIN; 2], [f32::MAX; 2]]);
    [crop.intersection(&media), media].into_iter().find(|part| !part.is_empty()).unwrap_or(everything)
}

struct Walk<'a> {
    document: &'a Document,
    drawing: Drawing,
    allowance: Allowance,
    /// Nothing stands for a picture, or a form that cannot show text.
    forms: FxHashMap<ObjectIdentifier, Option<Rc<Form<'a>>>>,
    depth: usize,
    /// Room to decode a string in.
    string: Vec<u8>,
}

struct Form<'a> {
    content: Cow<'a, [u8]>,
    resources: Option<Resources<'a>>,
    matrix: Affine,
    bounds: Option<Rect>,
}

/// An open marked-content sequence that changes the text drawn in it.
struct Replacement {
    first_glyph: usize,
    text: String,
}

impl<'a> Walk<'a> {
    fn contents(&mut self, page: &Page<'a>) -> Result<Cow<'a, [u8]>, Fault> {
        const MISSING: Fault = Fault::Damaged("its content is missing from the file");
        match page.raw().get::<Object<'_>>("Contents") {
            Some(Object::Stream(stream)) => self.allowance.decode(&stream),
            Some(Object::Array(parts)) => {
                let mut content = Vec::new();
                for part in parts.raw_iter() {
                    let MaybeRef::Ref(part) = part else { continue };
                    content.extend_from_slice(&self.allowance.decode(&page.xref().get(part.into()).ok_or(MISSING)?)?);
                    content.push(b'\n');
                }
                Ok(Cow::Owned(content))
            }
            Some(Object::Null(_)) => Ok(Cow::default()),
            _ if page.raw().contains_key("Contents") => Err(MISSING),
            _ => Ok(Cow::default()),
        }
    }

    fn run(&mut self, content: &[u8], resources: &Resources<'a>, mut state: State) -> Result<(), Fault> {
        let mut saved = Vec::new();
        let mut marked: Vec<Option<Replacement>> = Vec::new();
        let mut fonts: FxHashMap<Box<[u8]>, Arc<Font>> = FxHashMap::default();
        let (mut text, mut line) = (Affine::IDENTITY, Affine::IDENTITY);
        let mut operators = Operators::new(content);
        while let Some((operator, operands)) = operators.next() {
            let number = |otherwise: f64| numbers(operands).map_or(otherwise, |[number]| number);
            let name = || operands.iter().find_map(|operand| operand.name());
            match operator {
                b"q" | b"BMC" | b"BDC" if saved.len().max(marked.len()) >= MOST_OPEN => {
                    return Err(Fault::Damaged("its content is nested without end"));
                }
                b"q" => saved.push(state.clone()),
                b"Q" => state = saved.pop().unwrap_or(state),
                b"cm" => state.transform *= numbers(operands).map_or(Affine::IDENTITY, Affine::new),
                b"BT" => (text, line) = (Affine::IDENTITY, Affine::IDENTITY),
                b"Tc" => state.character_spacing = number(state.character_spacing),
                b"Tw" => state.word_spacing = number(state.word_spacing),
                b"Tz" => state.stretch = number(100.0) / 100.0,
                b"TL" => state.leading = number(state.leading),
                b"Ts" => state.rise = number(state.rise),
                b"Tr" => state.stroked = number(0.0) == 2.0,
                b"Tf" => {
                    let Some(name) = name() else { continue };
                    if !fonts.contains_key(&*name) {
                        fonts.insert((*name).into(), self.document.font(&resources.fonts, &name, &mut self.allowance)?);
                    }
                    state.font = fonts.get(&*name).cloned();
                    state.size = number(state.size);
                }
                b"gs" => {
                    let parameters = name().and_then(|name| resources.get_ext_g_state(&name));
                    let Some(font) = parameters.and_then(|all| all.get::<Array<'_>>("Font")) else { continue };
                    let mut parts = font.flex_iter();
                    if let (Some(font), Some(size)) = (parts.next::<Dict<'_>>(), parts.next::<f64>()) {
                        (state.font, state.size) = (Some(self.document.font_of(&font, &mut self.allowance)?), size);
                    }
                }
                b"Td" | b"TD" => {
                    let Some([x, y]) = numbers(operands) else { continue };
                    if operator == b"TD" {
                        state.leading = -y;
                    }
                    line *= Affine::translate((x, y));
                    text = line;
                }
                b"Tm" => {
                    line = numbers(operands).map_or(line, Affine::new);
                    text = line;
                }
                b"T*" | b"'" | b"\"" => {
                    if let (b"\"", Some([word, character])) = (operator, numbers(operands)) {
                        (state.word_spacing, state.character_spacing) = (word, character);
                    }
                    line *= Affine::translate((0.0, -state.leading));
                    text = line;
                    if let (b"'" | b"\"", Some(string)) = (operator, operands.last()) {
                        text *= self.show(&[*string], &state, text)?;
                    }
                }
                b"Tj" => text *= self.show(&operands[operands.len().saturating_sub(1)..], &state, text)?,
                b"TJ" => text *= self.show(operands, &state, text)?,
                b"Do" => {
                    if let Some(form) = name().and_then(|name| resources.get_x_object(&name)) {
                        self.draw_form(&form, resources, state.clone())?;
                    }
                }
                b"BMC" => marked.push(None),
                b"BDC" => {
                    let first_glyph = self.drawing.glyphs.len();
                    let text = self.replacement(operands, resources);
                    self.drawing.replacements += usize::from(text.is_some());
                    marked.push(text.map(|text| Replacement { first_glyph, text }));
                }
                b"EMC" => {
                    if let Some(Some(replacement)) = marked.pop() {
                        self.drawing.replacements -= 1;
                        self.drawing.replace(replacement.first_glyph, &replacement.text)?;
                    }
                }
                _ => {}
            }
        }
        self.drawing.replacements -= marked.iter().flatten().count();
        Ok(())
    }

    /// Draws the strings among `operands`, and gives the movement of the text matrix.
    fn show(&mut self, operands: &[Operand<'_>], state: &State, text: Affine) -> Result<Affine, Fault> {
        let Some(font) = &state.font else { return Ok(Affine::IDENTITY) };
        let mut pen = self.drawing.pen(font, state, text);
        for operand in operands {
            if let Some(number) = operand.number() {
                self.drawing.adjust(&mut pen, number as f32);
            } else if let Some(string) = operand.string(&mut self.string) {
                self.drawing.show(&mut pen, string)?;
            }
        }
        Ok(pen.movement())
    }

    /// The text that stands for a marked-content sequence: its `ActualText`, or none for a hidden layer.
    fn replacement(&mut self, operands: &[Operand<'_>], resources: &Resources<'a>) -> Option<String> {
        if let [_tag, properties] = operands {
            let name = properties.name()?;
            if self.document.hides(&resources.properties, &name) {
                return Some(String::new());
            }
            return Some(decode_string(
                &resources.properties.get::<Dict<'_>>(&name)?.get::<object::String<'_>>("ActualText")?,
            ));
        }
        let entry = operands.windows(2).find(|entry| matches!(entry[0], Operand::Name(b"ActualText")))?;
        entry[1].string(&mut self.string).map(decode_string)
    }

    fn draw_field(&mut self, widget: &Dict<'a>, resources: &Resources<'a>, mut state: State) -> Result<(), Fault> {
        let first_glyph = self.drawing.glyphs.len();
        if let Some((appearance, transform)) = field_appearance(widget) {
            self.draw_form(&appearance, resources, State { transform, ..state.clone() })?;
        }
        if self.drawing.glyphs.len() > first_glyph {
            return Ok(());
        }
        // Some producers leave it to the viewer to draw the value.
        let (Some(text), Some(area)) = (field_text(widget), bounds(widget, "Rect")) else { return Ok(()) };
        let font = self.document.font_of(&Dict::empty(), &mut self.allowance)?;
        state.size = area.height().min(10.0);
        state.stretch = (0.5 * text.chars().count() as f64).min(area.width() / state.size);
        let mut pen = self.drawing.pen(&font, &state, Affine::translate((area.x0, area.center().y - 0.3 * state.size)));
        // The dash is one em wide, and gives its box to the text.
        const EM_DASH: u8 = 0o320;
        self.drawing.show(&mut pen, &[EM_DASH])?;
        self.drawing.replace(first_glyph, &text)
    }

    fn draw_form(&mut self, stream: &Stream<'a>, resources: &Resources<'a>, mut state: State) -> Result<(), Fault> {
        if !self.forms.contains_key(&stream.obj_id()) {
            let form = self.read_form(stream)?;
            self.forms.insert(stream.obj_id(), form.map(Rc::new));
        }
        let Some(form) = self.forms[&stream.obj_id()].clone() else { return Ok(()) };
        if self.depth == DEEPEST_FORM {
            return Err(Fault::Damaged("a form draws itself, or forms are nested too deep"));
        }
        self.allowance.spend(FORM_COST + form.content.len())?;
        state.transform *= form.matrix;
        if let Some(bounds) = form.bounds {
            state.visible = state.visible.intersection(&rectangle(state.transform.transform_rect_bbox(bounds)));
        }
        self.depth += 1;
        self.run(&form.content, form.resources.as_ref().unwrap_or(resources), state)?;
        self.depth -= 1;
        Ok(())
    }

    fn read_form(&mut self, stream: &Stream<'a>) -> Result<Option<Form<'a>>, Fault> {
        let form = stream.dict();
        let is_form = form.get::<Name<'_>>("Subtype").map_or(form.contains_key("BBox"), |kind| &*kind == b"Form");
        if !is_form || self.document.hides(form, b"OC") {
            return Ok(None);
        }
        let content = self.allowance.decode(stream)?;
        let may_show_text =
            ["Tj", "TJ", "Do", "'", "\""].iter().any(|op| memchr::memmem::find(&content, op.as_bytes()).is_some());
        Ok(may_show_text.then(|| Form {
            content,
            resources: form.get("Resources").map(Resources::new),
            matrix: matrix(form),
            bounds: bounds(form, "BBox"),
        }))
    }
}

fn is_shown_widget(annotation: &Dict<'_>) -> bool {
    const HIDDEN_OR_NOT_SHOWN: u32 = 2 | 32;
    annotation.get::<Name<'_>>("Subtype").as_deref() == Some(b"Widget")
        && annotation.get::<u32>("F").unwrap_or(0) & HIDDEN_OR_NOT_SHOWN == 0
}

/// The value of a text field that is not a password.
fn field_text(widget: &Dict<'_>) -> Option<String> {
    const PASSWORD: u32 = 1 << 13;
    let fields = || std::iter::successors(Some(widget.clone()), |field| field.get("Parent")).take(DEEPEST_FORM);
    let is_text = &*fields().find_map(|field| field.get::<Name<'_>>("FT"))? == b"Tx";
    let is_open = fields().find_map(|field| field.get::<u32>("Ff")).unwrap_or(0) & PASSWORD == 0;
    decode_line(&fields().find_map(|field| field.get::<object::String<'_>>("V")).filter(|_| is_text && is_open)?)
}

/// A field's appearance, and the transform that puts it in its place (ISO 32000-2, 12.5.5).
fn field_appearance<'a>(annotation: &Dict<'a>) -> Option<(Stream<'a>, Affine)> {
    let appearance = annotation.get::<Dict<'_>>("AP")?.get::<Stream<'_>>("N")?;
    let from = matrix(appearance.dict()).transform_rect_bbox(bounds(appearance.dict(), "BBox")?);
    let to = bounds(annotation, "Rect")?;
    let scale = Affine::scale_non_uniform(to.width() / from.width(), to.height() / from.height());
    Some((appearance, Affine::translate((to.x0, to.y0)) * scale * Affine::translate((-from.x0, -from.y0))))
}

/// The first `N` operands that are numbers.
fn numbers<const N: usize>(operands: &[Operand<'_>]) -> Option<[f64; N]> {
    let mut found = operands.iter().filter_map(|operand| operand.number());
    let mut numbers = [0.0; N];
    for number in &mut numbers {
        *number = found.next()?;
    }
    Some(numbers)
}

fn matrix(form: &Dict<'_>) -> Affine {
    form.get("Matrix").map_or(Affine::IDENTITY, Affine::new)
}

fn bounds(owner: &Dict<'_>, key: &str) -> Option<Rect> {
    owner.get(key).map(|[x0, y0, x1, y1]: [f64; 4]| Rect::new(x0, y0, x1, y1).abs())
}

fn rectangle(rect: Rect) -> Rectangle {
    Rectangle::around([[rect.x0 as f32, rect.y0 as f32], [rect.x1 as f32, rect.y1 as f32]])
}
