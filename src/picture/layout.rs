//! Where the parts of a picture go on the page: titles, legends, axes, data and graphs.

use super::chart::{Chart, Colour, INK, Position, WHITE};
use super::drawing::{Anchor, Drawing, text_width};
use super::graph::Graph;
use super::plot::Picture;

const PALE: Colour = [228, 228, 228];
const WIDTH: f64 = 860.0;
const MARGIN: f64 = 24.0;
const TITLE_SIZE: f64 = 17.0;
const TEXT_SIZE: f64 = 13.0;
const LINE_HEIGHT: f64 = 22.0;
/// The least length of an edge of a graph, and the room between the names at its ends.
const EDGE: f64 = 130.0;
const BETWEEN_NAMES: f64 = 76.0;
const NAME_LINE_HEIGHT: f64 = 16.0;
/// The room for a legend's sample of a series.
const SAMPLE: f64 = 26.0;

impl Picture {
    pub(super) fn draw(&self, has_titles: bool) -> Drawing {
        match self {
            Self::Charts(charts) => stacked(charts, has_titles),
            Self::Graph(graph) => graph.draw(has_titles),
        }
    }
}

/// Adds a line of text at the bottom of the page, which grows.
fn append(drawing: &mut Drawing, words: &str, size: f64) {
    let [width, height] = drawing.size;
    let words = fitted(words, size, width - 2.0 * MARGIN);
    drawing.text(&words, [MARGIN, height + MARGIN], size, Anchor::Start);
    drawing.size[1] += LINE_HEIGHT + size - TEXT_SIZE;
}

impl Graph {
    /// On a page that just holds it.
    fn draw(&self, has_title: bool) -> Drawing {
        let widest = |lines: &[String], size| {
            lines.iter().map(|line| text_width(line, size)).fold(0.0, f64::max)
        };
        let name_width = self.names.iter().map(|name| widest(name, TEXT_SIZE)).fold(0.0, f64::max);
        // Half the size of a curve's frame.
        let half =
            [name_width / 2.0 + 8.0, self.names[0].len() as f64 * NAME_LINE_HEIGHT / 2.0 + 5.0];
        let scale = EDGE.max(name_width + BETWEEN_NAMES);
        let places = self.places();
        let ends = |k: usize| {
            [f64::min, f64::max].map(|end| places.iter().map(|p| p[k] * scale).fold(0.0, end))
        };
        let ([left, right], [top, bottom]) = (ends(0), ends(1));

        let title_width = if has_title { text_width(&self.title, TITLE_SIZE) } else { 0.0 };
        let words = title_width.max(widest(&self.remarks, TEXT_SIZE)).min(WIDTH);
        let mut drawing =
            Drawing::new((words.max(right - left + 2.0 * half[0]) + 2.0 * MARGIN).ceil());
        if has_title {
            append(&mut drawing, &self.title, TITLE_SIZE);
        }
        let origin =
            [(drawing.size[0] - left - right) / 2.0, drawing.size[1] + MARGIN + half[1] - top];
        let place = |i: usize| [0, 1].map(|k| origin[k] + scale * places[i][k]);
        for (degree, [i, j]) in self.edges() {
            let middle = [0, 1].map(|k| (place(i)[k] + place(j)[k]) / 2.0);
            drawing.line([place(i), place(j)], 1.5, INK);
            let degree = degree.to_string();
            drawing.disc(middle, text_width(&degree, TEXT_SIZE) / 2.0 + 5.0, WHITE);
            drawing.text(&degree, middle, TEXT_SIZE, Anchor::Middle);
        }
        for (i, name) in self.names.iter().enumerate() {
            let [x, y] = place(i);
            let [corner, opposite] =
                [-1.0, 1.0].map(|side| [x + side * half[0], y + side * half[1]]);
            drawing.rectangle(corner, opposite, WHITE);
            drawing.frame(corner, opposite, if i == self.marked { 3.0 } else { 1.0 });
            for (line, k) in name.iter().zip(0..) {
                let down = (f64::from(k) - (name.len() - 1) as f64 / 2.0) * NAME_LINE_HEIGHT;
                drawing.text(line, [x, y + down], TEXT_SIZE, Anchor::Middle);
            }
        }
        drawing.size[1] = (origin[1] + bottom + half[1]).ceil();
        self.remarks.iter().for_each(|remark| append(&mut drawing, remark, TEXT_SIZE));
        drawing.size[1] += MARGIN;
        drawing
    }
}

/// The charts on one page, from the top down.
fn stacked(charts: &[Chart], has_titles: bool) -> Drawing {
    let mut drawing = Drawing::new(WIDTH);
    let ticks = charts.iter().flat_map(|chart| &chart.y.ticks);
    let widest = ticks.map(|(_, words)| text_width(words, TEXT_SIZE)).fold(0.0, f64::max);
    let columns = [(2.0 * MARGIN + widest + 4.0).round(), WIDTH - 1.5 * MARGIN];
    for chart in charts {
        if has_titles {
            append(&mut drawing, &chart.title, TITLE_SIZE);
        }
        chart.remarks.iter().for_each(|remark| append(&mut drawing, remark, TEXT_SIZE));
        let top = chart.legend(&mut drawing) + LINE_HEIGHT;
        let rows = [top + chart.height, top];
        chart.axes(&mut drawing, columns, rows);
        let place = |[x, y]: Position| [chart.x.place(x, columns), chart.y.place(y, rows)];
        chart.series.iter().for_each(|series| series.draw(&mut drawing, place));
        drawing.size[1] = rows[0] + 2.5 * LINE_HEIGHT;
    }
    drawing
}

impl Chart {
    /// Draws the legend at the bottom of the page, and returns the height of its last line.
    fn legend(&self, drawing: &mut Drawing) -> f64 {
        let (mut x, mut y) = (MARGIN, drawing.size[1] + MARGIN);
        for series in &self.series {
            let width = SAMPLE + text_width(&series.name, TEXT_SIZE);
            if x + width > WIDTH - MARGIN {
                (x, y) = (MARGIN, y + LINE_HEIGHT);
            }
            series.sample(drawing, [x + SAMPLE / 2.0 - 4.0, y]);
            drawing.text(&series.name, [x + SAMPLE, y], TEXT_SIZE, Anchor::Start);
            x += width + MARGIN;
        }
        y
    }

    fn axes(&self, drawing: &mut Drawing, columns: [f64; 2], rows: [f64; 2]) {
        let ([left, right], [bottom, top]) = (columns, rows);
        for (value, words) in &self.x.ticks {
            let x = self.x.place(*value, columns);
            drawing.line([[x, bottom], [x, top]], 1.0, PALE);
            drawing.text(words, [x, bottom + 14.0], TEXT_SIZE, Anchor::Middle);
        }
        for (value, words) in &self.y.ticks {
            let y = self.y.place(*value, rows);
            drawing.line([[left, y], [right, y]], 1.0, PALE);
            drawing.text(words, [left - 8.0, y], TEXT_SIZE, Anchor::End);
        }
        drawing.line([[left, top], [left, bottom], [right, bottom]], 1.0, INK);
        let below = [(left + right) / 2.0, bottom + 36.0];
        drawing.text(&self.x.label, below, TEXT_SIZE, Anchor::Middle);
        drawing.text(&self.y.label, [MARGIN, (top + bottom) / 2.0], TEXT_SIZE, Anchor::Upright);
    }
}

/// The words, cut short if they are wider than `room`.
fn fitted(words: &str, size: f64, room: f64) -> String {
    if text_width(words, size) <= room {
        return words.into();
    }
    let mut width = text_width("…", size);
    let fits = |c: &char| {
        width += text_width(&c.to_string(), size);
        width <= room
    };
    words.chars().take_while(fits).chain(['…']).collect()
}
