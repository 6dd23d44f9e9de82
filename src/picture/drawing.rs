//! The shapes on a page, in pixels from its top left corner, apart from any file format.

use std::sync::LazyLock;

use skrifa::instance::{LocationRef, Size};
use skrifa::{FontRef, GlyphId, MetadataProvider};

use super::chart::{Colour, INK, Position};

/// The baseline lies this much of the text's size below the middle of its digits.
const HALF_DIGIT: f64 = 0.36;

/// It is part of the binary, so a picture needs nothing from the system.
pub(super) static FONT: LazyLock<FontRef> =
    LazyLock::new(|| FontRef::new(dejavu::sans::regular()).expect("DejaVu Sans is a valid font"));

pub(super) struct Drawing {
    pub(super) size: [f64; 2],
    /// From back to front.
    pub(super) shapes: Vec<(Shape, Colour)>,
}

pub(super) enum Shape {
    Line {
        points: Vec<Position>,
        width: f64,
    },
    /// Filled, from its top left corner.
    Rectangle {
        corner: Position,
        size: [f64; 2],
    },
    Disc {
        centre: Position,
        radius: f64,
    },
    /// `place` is on the baseline.
    Text {
        words: String,
        place: Position,
        size: f64,
        anchor: Anchor,
    },
}

/// Which part of a text is at its position.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
    /// The middle, of a text that reads from the bottom to the top.
    Upright,
}

pub(super) fn glyph(character: char) -> GlyphId {
    FONT.charmap().map(character).unwrap_or_default()
}

pub(super) fn text_width(words: &str, size: f64) -> f64 {
    let metrics = FONT.glyph_metrics(Size::new(size as f32), LocationRef::default());
    words.chars().filter_map(|c| metrics.advance_width(glyph(c))).map(f64::from).sum()
}

impl Drawing {
    /// A page of no height yet.
    pub(super) fn new(width: f64) -> Self {
        Self { size: [width, 0.0], shapes: Vec::new() }
    }

    pub(super) fn line(&mut self, points: impl Into<Vec<Position>>, width: f64, colour: Colour) {
        self.shapes.push((Shape::Line { points: points.into(), width }, colour));
    }

    /// By two opposite corners.
    pub(super) fn rectangle(&mut self, [x0, y0]: Position, [x1, y1]: Position, colour: Colour) {
        let size = [x1 - x0, y1 - y0].map(f64::abs);
        self.shapes.push((Shape::Rectangle { corner: [x0.min(x1), y0.min(y1)], size }, colour));
    }

    /// The outline of a rectangle.
    pub(super) fn frame(&mut self, [x0, y0]: Position, [x1, y1]: Position, width: f64) {
        // The first side is drawn again, to close the corner.
        self.line([[x0, y0], [x1, y0], [x1, y1], [x0, y1], [x0, y0], [x1, y0]], width, INK);
    }

    pub(super) fn disc(&mut self, centre: Position, radius: f64, colour: Colour) {
        self.shapes.push((Shape::Disc { centre, radius }, colour));
    }

    /// Text whose digits are centred on the height of its position.
    pub(super) fn text(&mut self, words: &str, [x, y]: Position, size: f64, anchor: Anchor) {
        let place = [x, y + HALF_DIGIT * size];
        self.shapes.push((Shape::Text { words: words.into(), place, size, anchor }, INK));
    }
}
