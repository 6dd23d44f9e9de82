//! Curves in JSON, such as this program's own.

use serde_json::Value;

use super::curve::{CurveName, Pair, as_label};
use super::row::{Placed, Row};
use crate::resources::machine::require_memory;
use crate::{Error, Result};

/// The memory for each byte of one JSON value.
const PER_JSON_BYTE: f64 = 50.0;

/// Whether the line starts an object, or a list of objects. `{0,1}` does not.
pub(super) fn starts_json(line: &str) -> bool {
    let is_blank = |c: &char| c.is_whitespace() || *c == '\u{feff}';
    let start: String = line.chars().filter(|c| !is_blank(c)).take(4).collect();
    let start = start.strip_prefix('[').unwrap_or(&start);
    let has_key = start.strip_prefix("{\"").is_some_and(|key| key.starts_with(char::is_alphabetic));
    has_key || start.is_empty() || start == "{"
}

/// Objects, one a line or laid out in any other way, or a list of them.
pub(super) fn json_rows<'a>(
    lines: impl Iterator<Item = (usize, &'a str)>,
    pair: Pair,
) -> Placed<Vec<Row>> {
    let (mut text, mut starts) = (String::new(), Vec::new());
    for (number, line) in lines {
        starts.push((text.len(), number));
        text += line.trim_start_matches('\u{feff}');
        text.push('\n');
    }
    let mut values = serde_json::Deserializer::from_str(&text).into_iter::<Value>();
    let mut rows = Vec::new();
    loop {
        let start = text.len() - text[values.byte_offset()..].trim_start().len();
        let next = starts.partition_point(|&(offset, _)| offset <= start);
        let (number, next_line) =
            (starts[next - 1].1, starts.get(next).map_or(text.len(), |s| s.0));
        // A list is read whole, and anything else a line at a time.
        let rest = &text[start..];
        let size = if rest.starts_with('[') { rest.len() } else { next_line - start };
        require_memory("the JSON", PER_JSON_BYTE * size as f64).map_err(|error| (number, error))?;
        let objects = match values.next() {
            None => return Ok(rows),
            Some(Ok(Value::Array(objects))) => objects,
            Some(Ok(object)) => vec![object],
            Some(Err(error)) => {
                let cause = error.to_string();
                let cause = cause.split(" at line").next().unwrap_or_default();
                return Err((number, Error::Input(format!("the JSON is malformed: {cause}"))));
            }
        };
        for object in objects {
            let row = json_row(&object, pair).map_err(|error| (number, error))?;
            rows.push(Row { line: number, ..row });
        }
    }
}

/// An isogeny class, or a newform, stands for its optimal curve.
fn json_row(object: &Value, pair: Pair) -> Result<Row> {
    let given = |keys: &'static [&str]| {
        keys.iter().filter_map(|key| object.get(key)).filter(|value| !value.is_null())
    };
    let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), String::from);
    let [c4, c6] = [&["c4", "c_4"], &["c6", "c_6"]].map(|keys| given(keys).map(text).next());
    let invariants = c4.zip(c6).map(|(c4, c6)| format!("c4={c4}, c6={c6}"));
    let models = given(&["ainvs"]).map(text).chain(invariants).take(1);
    let mut names =
        models.chain(given(&["label", "lmfdb_label", "class", "lmfdb_class"]).map(text));
    let curve = names.next().ok_or_else(|| {
        Error::Input("the object has no `ainvs`, no `c4` and `c6`, and no `label`".into())
    })?;
    let labels = names.filter_map(|name| as_label(&name)).collect();
    let own_label =
        given(&["label"]).map(text).filter(|label| *label != curve && as_label(label).is_none());
    let name = given(&["name", "id"]).map(text).chain(own_label).next();
    Ok(Row { labels, name, ..CurveName::parse(&curve, pair)?.into() })
}
