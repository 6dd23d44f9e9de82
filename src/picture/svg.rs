//! A drawing as SVG, and that as PNG.

use resvg::tiny_skia;
use resvg::usvg::{self, FontKey};
use svg::node::element::Element;
use svg::{Document, Node};

use super::chart::Colour;
use super::drawing::{Anchor, Drawing, Shape};
use crate::text::joined;

/// The pixels of a PNG for each of the page's, so that it is sharp in print.
const PNG_SCALE: f32 = 2.0;

impl Drawing {
    pub(super) fn svg(&self) -> Vec<u8> {
        let [width, height] = self.size;
        let paper = element("rect", [("width", "100%"), ("height", "100%"), ("fill", "white")]);
        let mut document = Document::new()
            .set("width", width)
            .set("height", height)
            .set("viewBox", (0, 0, width, height))
            .set("font-family", "DejaVu Sans, Verdana, sans-serif")
            .set("stroke-linejoin", "round")
            .add(paper);
        self.shapes.iter().for_each(|(shape, colour)| document.append(shape.element(*colour)));
        format!("{document}\n").into_bytes()
    }

    pub(super) fn png(&self) -> Vec<u8> {
        let [width, height] = self.size.map(|length| (length as f32 * PNG_SCALE) as u32);
        let resolvers = usvg::Resolvers { font: &OnlyFont, ..Default::default() };
        let tree = usvg::Tree::from_data(&self.svg(), &usvg::Options::default(), &resolvers)
            .expect("the SVG is well formed");
        let mut image = tiny_skia::Pixmap::new(width, height).expect("a page has an area");
        let scale = tiny_skia::Transform::from_scale(PNG_SCALE, PNG_SCALE);
        resvg::render(&tree, scale, &mut image.as_mut());
        image.encode_png().expect("nothing but memory is written")
    }
}

impl Shape {
    fn element(&self, colour: Colour) -> Element {
        let fill = ("fill", hex(colour));
        match self {
            Self::Line { points, width } => {
                let points = joined(points.iter().map(|[x, y]| format!("{x:.1},{y:.1}")), " ");
                let stroke = [("stroke", hex(colour)), ("stroke-width", width.to_string())];
                let shape = [("points", points), ("fill", "none".into())];
                element("polyline", shape.into_iter().chain(stroke))
            }
            Self::Rectangle { corner, size } => {
                let ([x, y], [width, height]) = (corner.map(pixels), size.map(pixels));
                element("rect", [("x", x), ("y", y), ("width", width), ("height", height), fill])
            }
            Self::Disc { centre, radius } => {
                let [x, y] = centre.map(pixels);
                element("circle", [("cx", x), ("cy", y), ("r", pixels(*radius)), fill])
            }
            Self::Text { words, place, size, anchor } => {
                let [x, y] = place.map(pixels);
                let turn = format!("rotate(-90 {x} {y})");
                // The crate's own `Text` element would put line breaks around the words.
                let mut text =
                    element("text", [("x", x), ("y", y), ("font-size", size.to_string()), fill]);
                match anchor {
                    Anchor::Start => {}
                    Anchor::Middle | Anchor::Upright => text.assign("text-anchor", "middle"),
                    Anchor::End => text.assign("text-anchor", "end"),
                }
                if *anchor == Anchor::Upright {
                    text.assign("transform", turn);
                }
                text.append(svg::node::Text::new(words));
                text
            }
        }
    }
}

fn element<T: Into<String>>(
    name: &str,
    attributes: impl IntoIterator<Item = (&'static str, T)>,
) -> Element {
    let mut element = Element::new(name);
    attributes.into_iter().for_each(|(key, value)| element.assign(key, value.into()));
    element
}

/// Sets all text in the font of the binary.
struct OnlyFont;

impl usvg::FontResolver for OnlyFont {
    fn select_font(&self, _: &usvg::Font) -> Option<FontKey> {
        Some(FontKey(0))
    }

    fn select_fallback(&self, _: char, _: &usvg::Font, _: &[FontKey]) -> Option<FontKey> {
        None
    }

    fn load(&self, _: FontKey) -> Option<usvg::FontData> {
        Some(usvg::FontData::new(dejavu::sans::regular(), 0))
    }
}

fn pixels(length: f64) -> String {
    format!("{length:.1}")
}

fn hex([red, green, blue]: Colour) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn page(words: &str) -> Drawing {
        let mut drawing = Drawing { size: [100.0, 20.0], ..Drawing::new(0.0) };
        drawing.text(words, [0.0, 10.0], 10.0, Anchor::Start);
        drawing
    }

    #[test]
    fn text_is_not_taken_for_markup() {
        let svg = String::from_utf8(page("<b> & a").svg()).unwrap();
        assert!(svg.contains(">&lt;b&gt; &amp; a</text>"));
    }

    #[test]
    fn a_png_has_its_text_without_a_font_of_the_system() {
        assert_ne!(page("aₚ").png(), page("").png());
    }
}
