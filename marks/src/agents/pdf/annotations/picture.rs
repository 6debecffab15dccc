//! A picture of part of a page, with the reviewer's drawing on it.

use hayro::hayro_interpret::InterpreterSettings;
use hayro::hayro_interpret::util::TransformExt;
use hayro::kurbo::{Affine, Rect};
use hayro::vello_cpu::color::palette::css::WHITE;
use hayro::vello_cpu::{Pixmap, RasterizerSettings, RenderContext, Resources, TargetInit};
use hayro::{RenderCache, RenderSettings};
use hayro_syntax::page::Page;
use sixml_dom::MarkError;

use super::super::glyph::Rectangle;

/// Pixels to a point: sharp in print and on dense screens.
const SCALE: f64 = 2.5;
const LONGEST_SIDE: f64 = 1400.0;
/// Points around the region, so that its outline shows.
const MARGIN: f64 = 4.0;

pub(super) fn render(page: &Page<'_>, area: Rectangle) -> Result<Vec<u8>, MarkError> {
    let upright = page.initial_transform(true).to_kurbo();
    let region = Rect::new(area.left.into(), area.bottom.into(), area.right.into(), area.top.into());
    let shown = upright.transform_rect_bbox(region.inflate(MARGIN, MARGIN));
    let scale = SCALE.min(LONGEST_SIDE / shown.width().max(shown.height()));
    let [width, height] = [shown.width(), shown.height()].map(|side| ((side * scale).ceil() as u16).max(1));
    let transform = Affine::scale(scale) * Affine::translate((-shown.x0, -shown.y0)) * upright;
    let mut context = RenderContext::new(width, height);
    let (cache, settings) = (RenderCache::new(), InterpreterSettings::default());
    hayro::render_into(page, &cache, &settings, &RenderSettings::default(), &mut context, transform);
    context.flush();
    let mut pixmap = Pixmap::new(width, height);
    let on_paper = RasterizerSettings { target_init: TargetInit::Clear(WHITE), ..RasterizerSettings::default() };
    context.render_with(&mut pixmap, &mut Resources::default(), on_paper);
    pixmap.into_png().map_err(MarkError::new)
}
