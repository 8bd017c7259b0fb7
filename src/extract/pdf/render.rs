//! Pictures of pages, and the way back from a displayed page to PDF user space.

use hayro::kurbo::{Affine, Point, Vec2};
use hayro::vello_cpu::color::palette::css::WHITE;
use hayro::vello_cpu::{Pixmap, RasterizerSettings, RenderContext, Resources, TargetInit};
use hayro::{RenderCache, RenderSettings};
use hayro_interpret::InterpreterSettings;
use hayro_syntax::Pdf;
use hayro_syntax::page::Page;

use super::{Error, file, quietly};
use crate::document::Bounds;

/// The longest side of a picture, in pixels.
const LONGEST_SIDE: f64 = 8000.0;

/// An open PDF. Pages count from 1.
pub struct Renderer(Pdf);

impl Renderer {
    pub fn open(bytes: &[u8], password: Option<&str>) -> Result<Self, Error> {
        file::open(bytes, password).map(Self)
    }

    /// The whole of a page as it is displayed.
    pub fn page_bounds(&self, page: u32) -> Option<Bounds> {
        Some(file::displayed(self.page(page)?).0.into())
    }

    /// A region of a page on white, at `scale` pixels to the point.
    pub fn png(&self, page: u32, region: Bounds, scale: f32) -> Option<Vec<u8>> {
        let (corner, scale) = (Vec2::new(region.left.into(), region.top.into()), f64::from(scale));
        let size = (Vec2::new(region.right.into(), region.bottom.into()) - corner) * scale;
        pixmap(self.page(page)?, Affine::translate(-corner).then_scale(scale), size)?.into_png().ok()
    }

    /// The corners of a box in user space, in the order of QuadPoints: top left, top right, bottom left, bottom right.
    pub fn user_space_corners(&self, page: u32, bounds: Bounds) -> Option<[(f32, f32); 4]> {
        let to_user_space = file::displayed(self.page(page)?).1.inverse();
        let Bounds { left, top, right, bottom } = bounds;
        Some([(left, top), (right, top), (left, bottom), (right, bottom)].map(|(x, y)| {
            let point = to_user_space * Point::new(x.into(), y.into());
            (point.x as f32, point.y as f32)
        }))
    }

    fn page(&self, number: u32) -> Option<&Page<'_>> {
        self.0.pages().get(number.checked_sub(1)? as usize)
    }
}

/// `to_pixels` starts from the displayed page. `None` if `size` is empty or too large, or the page cannot be drawn.
pub(super) fn pixmap<'a>(page: &'a Page<'a>, to_pixels: Affine, size: Vec2) -> Option<Pixmap> {
    let pixels = |side: f64| Some(side.round()).filter(|side| (1.0..=LONGEST_SIDE).contains(side));
    let (width, height) = (pixels(size.x)? as u16, pixels(size.y)? as u16);
    let transform = to_pixels * file::displayed(page).1;
    // Without smoothing, an enlarged scan has stepped edges that OCR misreads.
    let smooth = RenderSettings { force_image_interpolation: true, ..RenderSettings::default() };
    let draw = || {
        let mut context = RenderContext::new(width, height);
        let (cache, settings) = (RenderCache::new(), InterpreterSettings::default());
        hayro::render_into(page, &cache, &settings, &smooth, &mut context, transform);
        context.flush();
        let mut pixmap = Pixmap::new(width, height);
        let on_white = RasterizerSettings { target_init: TargetInit::Clear(WHITE), ..Default::default() };
        context.render_with(&mut pixmap, &mut Resources::default(), on_white);
        pixmap
    };
    quietly(draw)
}
