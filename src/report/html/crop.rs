//! A strip of the real page round a finding.

use base64::prelude::{BASE64_STANDARD, Engine};
use serde::Serialize;

use crate::document::Bounds;
use crate::extract::pdf::render::Renderer;
use crate::outcome::Location;

/// Pixels to the point: sharp on a dense screen and on paper.
const SCALE: f32 = 2.0;
/// On the longer side, so that a page the size of a poster costs no more than another.
const MOST_PIXELS: f32 = 2400.0;
// The other lengths are in points.
/// Room for the headings of a table.
const ABOVE: f32 = 130.0;
const BELOW: f32 = 34.0;
/// Of the page's margins, this much is blank in any report.
const MARGIN: f32 = 18.0;
/// A landscape page.
const WIDEST: f32 = 850.0;
/// An input this near to the figure is taken into the strip.
const NEAR: f32 = 160.0;
/// Between a figure and its frame.
const PADDING: f32 = 2.0;

#[derive(Debug, Serialize)]
pub struct Crop {
    /// In base 64.
    png: String,
    figure: Frame,
    inputs: Vec<Frame>,
}

/// A box, in percent of the picture.
#[derive(Debug, PartialEq, Serialize)]
pub struct Frame {
    left: f32,
    top: f32,
    width: f32,
    height: f32,
}

impl Crop {
    pub fn of(figure: &Location, inputs: &[&Location], pdf: &Renderer) -> Option<Self> {
        let (page, figure) = (figure.place.page?, figure.place.bounds?);
        let on_page = inputs.iter().filter(|related| related.place.page == Some(page));
        let is_near = |input: &Bounds| (input.top - figure.top).abs() <= NEAR && *input != figure;
        let inputs: Vec<_> = on_page.filter_map(|related| related.place.bounds).filter(is_near).collect();
        let strip = strip(figure, &inputs, pdf.page_bounds(page)?);
        Some(Self {
            png: picture(pdf, page, strip)?,
            figure: Frame::of(figure, strip),
            inputs: inputs.iter().map(|input| Frame::of(*input, strip)).collect(),
        })
    }
}

/// A region of a page as a PNG, in base 64.
pub fn picture(pdf: &Renderer, page: u32, region: Bounds) -> Option<String> {
    let longest = (region.right - region.left).max(region.bottom - region.top);
    Some(BASE64_STANDARD.encode(pdf.png(page, region, SCALE.min(MOST_PIXELS / longest))?))
}

fn strip(figure: Bounds, inputs: &[Bounds], page: Bounds) -> Bounds {
    let marked = inputs.iter().copied().fold(figure, Bounds::union);
    let left = (figure.right + MARGIN - WIDEST).max(MARGIN);
    let wanted = Bounds {
        left: left.min(marked.left - PADDING),
        top: (figure.top - ABOVE).min(marked.top - BELOW),
        right: (left + WIDEST).min(page.right - MARGIN).max(marked.right + PADDING),
        bottom: marked.bottom + BELOW,
    };
    // Whole points are whole pixels, so that the frames fit exactly.
    Bounds {
        left: wanted.left.max(page.left).floor(),
        top: wanted.top.max(page.top).floor(),
        right: wanted.right.min(page.right).ceil(),
        bottom: wanted.bottom.min(page.bottom).ceil(),
    }
}

impl Frame {
    pub fn of(bounds: Bounds, strip: Bounds) -> Self {
        let across = |points: f32| 100.0 * points / (strip.right - strip.left);
        let down = |points: f32| 100.0 * points / (strip.bottom - strip.top);
        Self {
            left: across(bounds.left - PADDING - strip.left),
            top: down(bounds.top - PADDING - strip.top),
            width: across(bounds.right - bounds.left + 2.0 * PADDING),
            height: down(bounds.bottom - bounds.top + 2.0 * PADDING),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_strip_holds_the_figure_and_stays_on_the_page() {
        let page = Bounds { left: 0.0, top: 0.0, right: 3000.0, bottom: 800.0 };
        for (left, top) in [(0.0, 0.0), (1500.0, 400.0), (2970.0, 790.0)] {
            let figure = Bounds { left, top, right: left + 30.0, bottom: top + 10.0 };
            let strip = strip(figure, &[], page);
            assert_eq!((strip.union(figure), page.union(strip)), (strip, page));
            assert!(strip.right - strip.left < 900.0);
        }
    }

    #[test]
    fn a_frame_is_a_share_of_the_strip() {
        let strip = Bounds { left: 100.0, top: 200.0, right: 500.0, bottom: 300.0 };
        let figure = Bounds { left: 202.0, top: 252.0, right: 238.0, bottom: 268.0 };
        assert_eq!(Frame::of(figure, strip), Frame { left: 25.0, top: 50.0, width: 10.0, height: 20.0 });
    }
}
