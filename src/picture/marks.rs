//! How a series looks. Each style differs in its shapes as well as in its colour, so it survives a
//! monochrome printer.

use super::chart::{Colour, INK, Marks, Position, Series, WHITE};
use super::drawing::Drawing;

/// Okabe and Ito's colours, which the colour-blind can tell apart. The first two are dark and light.
const PALETTE: [Colour; 6] =
    [[0, 114, 178], [230, 159, 0], [0, 158, 115], [204, 121, 167], [213, 94, 0], [86, 180, 233]];
/// More dots than this are drawn small.
const CROWD: usize = 300;
const HATCH_SPACING: f64 = 4.0;

impl Series {
    pub(super) fn draw(&self, drawing: &mut Drawing, place: impl Fn(Position) -> Position) {
        match &self.marks {
            Marks::Dots(points) => {
                let radius = if points.len() > CROWD { 1.8 } else { 3.0 };
                points.iter().for_each(|&point| self.dot(drawing, place(point), radius));
            }
            Marks::Line(points) => {
                drawing.line(Vec::from_iter(points.iter().copied().map(place)), 2.0, INK)
            }
            Marks::Bars(bars) => {
                bars.iter().for_each(|&[a, b]| self.bar(drawing, place(a), place(b)))
            }
        }
    }

    /// Its entry in the legend.
    pub(super) fn sample(&self, drawing: &mut Drawing, [x, y]: Position) {
        match self.marks {
            Marks::Dots(_) => self.dot(drawing, [x, y], 4.0),
            Marks::Line(_) => drawing.line([[x - 9.0, y], [x + 9.0, y]], 2.0, INK),
            Marks::Bars(_) => self.bar(drawing, [x - 6.0, y + 6.0], [x + 6.0, y - 6.0]),
        }
    }

    fn colour(&self) -> Colour {
        PALETTE[self.style % PALETTE.len()]
    }

    /// A disc, a ring, a cross, a square or a triangle.
    fn dot(&self, drawing: &mut Drawing, [x, y]: Position, r: f64) {
        let colour = self.colour();
        match self.style % 5 {
            0 => drawing.disc([x, y], r, colour),
            1 => {
                drawing.disc([x, y], r + 0.7, colour);
                drawing.disc([x, y], r - 0.5, WHITE);
            }
            2 => {
                drawing.line([[x - r, y - r], [x + r, y + r]], 1.2, colour);
                drawing.line([[x - r, y + r], [x + r, y - r]], 1.2, colour);
            }
            3 => drawing.rectangle([x - r, y - r], [x + r, y + r], colour),
            _ => {
                drawing.line([[x, y - r], [x + r, y + r], [x - r, y + r], [x, y - r]], 1.0, colour)
            }
        }
    }

    /// Dark, light, striped, black or empty.
    fn bar(&self, drawing: &mut Drawing, [left, bottom]: Position, [right, top]: Position) {
        let corners = ([left, bottom], [right, top]);
        match self.style % 5 {
            0 | 1 => drawing.rectangle(corners.0, corners.1, self.colour()),
            2 => {
                drawing.rectangle(corners.0, corners.1, WHITE);
                let stripes = (0..).map(|i| bottom - HATCH_SPACING * (f64::from(i) + 0.5));
                for y in stripes.take_while(|&y| y > top) {
                    drawing.line([[left, y], [right, y]], 1.2, self.colour());
                }
            }
            3 => drawing.rectangle(corners.0, corners.1, INK),
            _ => drawing.rectangle(corners.0, corners.1, WHITE),
        }
        drawing.frame(corners.0, corners.1, 0.5);
    }
}
