//! A drawing as a PDF of one page, with the part of the font that it uses.

use std::collections::BTreeMap;

use pdf_writer::types::{CidFontType, FontFlags, LineJoinStyle, SystemInfo, UnicodeCmap};
use pdf_writer::{Content, Name, Pdf, Rect, Ref, Str};
use skrifa::MetadataProvider;
use skrifa::instance::{LocationRef, Size};
use subsetter::GlyphRemapper;

use super::chart::Colour;
use super::drawing::{Anchor, Drawing, FONT, Shape, glyph, text_width};

/// As in SVG, there are 96 pixels to the inch.
const POINTS_PER_PIXEL: f32 = 0.75;
/// PDF measures glyphs in a font of this size.
const GLYPH_UNITS: f32 = 1000.0;
/// A quarter circle is nearly the Bézier curve whose handles have this length: 4(√2 − 1)/3.
const HANDLE: f32 = 0.552_284_8;

const FONT_KEY: Name = Name(b"F");
/// The six letters mark a subset.
const FONT_NAME: Name = Name(b"CURVES+DejaVuSans");
const IDENTITY: SystemInfo =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

/// The characters that a page has used, and their numbers in the subset of the font.
#[derive(Default)]
struct Letters {
    numbers: BTreeMap<char, u16>,
    subset: GlyphRemapper,
}

impl Drawing {
    pub(super) fn pdf(&self) -> Vec<u8> {
        let [width, height] = self.size.map(|length| length as f32 * POINTS_PER_PIXEL);
        let (mut content, mut letters) = (Content::new(), Letters::default());
        content.transform([POINTS_PER_PIXEL, 0.0, 0.0, -POINTS_PER_PIXEL, 0.0, height]);
        content.set_line_join(LineJoinStyle::RoundJoin);
        for (shape, colour) in &self.shapes {
            paint(&mut content, shape, *colour, &mut letters);
        }

        let (mut pdf, mut next) = (Pdf::new(), Ref::new(1));
        // Later versions make pdfTeX warn.
        pdf.set_version(1, 5);
        let [catalogue, pages, page, stream] = [(); 4].map(|()| next.bump());
        let font = letters.embed(&mut pdf, &mut next);
        pdf.catalog(catalogue).pages(pages);
        pdf.pages(pages).kids([page]).count(1);
        let paper = Rect::new(0.0, 0.0, width, height);
        pdf.page(page)
            .parent(pages)
            .media_box(paper)
            .contents(stream)
            .resources()
            .fonts()
            .pair(FONT_KEY, font);
        pdf.stream(stream, &content.finish());
        pdf.finish()
    }
}

fn paint(content: &mut Content, shape: &Shape, colour: Colour, letters: &mut Letters) {
    let [red, green, blue] = colour.map(|part| f32::from(part) / 255.0);
    let short = |pair: &[f64; 2]| pair.map(|length| (length * 10.0).round() as f32 / 10.0);
    match shape {
        Shape::Line { .. } => content.set_stroke_rgb(red, green, blue),
        _ => content.set_fill_rgb(red, green, blue),
    };
    match shape {
        Shape::Line { points, width } => {
            let Some((first, rest)) = points.split_first() else { return };
            let [x, y] = short(first);
            content.set_line_width(*width as f32).move_to(x, y);
            rest.iter().map(short).for_each(|[x, y]| _ = content.line_to(x, y));
            content.stroke();
        }
        Shape::Rectangle { corner, size } => {
            let ([x, y], [width, height]) = (short(corner), short(size));
            content.rect(x, y, width, height).fill_nonzero();
        }
        Shape::Disc { centre, radius } => {
            let ([x, y], r) = (short(centre), *radius as f32);
            content.move_to(x + r, y);
            // Each quarter turns the radius (u, v) into (−v, u).
            for [u, v] in [[r, 0.0], [0.0, r], [-r, 0.0], [0.0, -r]] {
                let (du, dv) = (HANDLE * u, HANDLE * v);
                content.cubic_to(x + u - dv, y + v + du, x - v + du, y + u + dv, x - v, y + u);
            }
            content.fill_nonzero();
        }
        Shape::Text { words, place, size, anchor } => {
            let ([x, y], width) = (short(place), text_width(words, *size) as f32);
            let matrix = match anchor {
                Anchor::Start => [1.0, 0.0, 0.0, -1.0, x, y],
                Anchor::Middle => [1.0, 0.0, 0.0, -1.0, x - width / 2.0, y],
                Anchor::End => [1.0, 0.0, 0.0, -1.0, x - width, y],
                Anchor::Upright => [0.0, -1.0, -1.0, 0.0, x, y + width / 2.0],
            };
            let codes: Vec<u8> =
                words.chars().flat_map(|c| letters.number(c).to_be_bytes()).collect();
            content.begin_text().set_font(FONT_KEY, *size as f32).set_text_matrix(matrix);
            content.show(Str(&codes)).end_text();
        }
    }
}

impl Letters {
    fn number(&mut self, character: char) -> u16 {
        let next = || self.subset.remap(glyph(character).to_u32() as u16);
        *self.numbers.entry(character).or_insert_with(next)
    }

    /// Writes the font, with the table that lets its text be searched and copied.
    fn embed(self, pdf: &mut Pdf, next: &mut Ref) -> Ref {
        let [font, glyphs, descriptor, file, meanings] = [(); 5].map(|()| next.bump());
        pdf.type0_font(font)
            .base_font(FONT_NAME)
            .encoding_predefined(Name(b"Identity-H"))
            .descendant_font(glyphs)
            .to_unicode(meanings);

        let mut table = UnicodeCmap::new(Name(b"Custom"), IDENTITY);
        self.numbers.iter().for_each(|(&character, &number)| table.pair(number, character));
        pdf.cmap(meanings, &table.finish());
        {
            let mut glyphs = pdf.cid_font(glyphs);
            glyphs.subtype(CidFontType::Type2).base_font(FONT_NAME).system_info(IDENTITY);
            glyphs.font_descriptor(descriptor).cid_to_gid_map_predefined(Name(b"Identity"));
            let mut widths = glyphs.widths();
            for (&character, &number) in &self.numbers {
                let width = text_width(&character.to_string(), GLYPH_UNITS.into());
                widths.same(number, number, width as f32);
            }
        }

        let metrics = FONT.metrics(Size::new(GLYPH_UNITS), LocationRef::default());
        let bounds = metrics.bounds.unwrap_or_default();
        pdf.font_descriptor(descriptor)
            .name(FONT_NAME)
            .flags(FontFlags::SYMBOLIC)
            .bbox(Rect::new(bounds.x_min, bounds.y_min, bounds.x_max, bounds.y_max))
            .italic_angle(0.0)
            .ascent(metrics.ascent)
            .descent(metrics.descent)
            .cap_height(metrics.cap_height.unwrap_or(metrics.ascent))
            .stem_v(0.0)
            .font_file2(file);
        let subset = subsetter::subset(dejavu::sans::regular(), 0, &self.subset);
        pdf.stream(file, &subset.expect("DejaVu Sans is a valid font"));
        font
    }
}
