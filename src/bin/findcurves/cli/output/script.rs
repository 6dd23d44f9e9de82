//! Scripts that give another system a list `curves` of pairs: a label, and the curve. If
//! generators were found, a list of their coordinates comes third.
//!
//! Each curve has a statement to itself, so that a script streams and any part of it is valid.

use super::format::Format;

/// The statement that starts the list, in `Gp`, `Sage` or `Magma`.
pub(crate) fn opening(format: Format) -> &'static str {
    match format {
        Format::Gp => "curves = List();\n",
        Format::Sage => "curves = []\n",
        _ => "curves := [* *];\n",
    }
}

/// The statement that adds a curve, from the cells of its label, its model and any generators.
pub(crate) fn statement(format: Format, cells: &[String]) -> String {
    let (label, curve, points) =
        (&cells[0], &cells[1], cells.get(2).filter(|cell| !cell.is_empty()));
    let points = points.map(|points| format!(", {points}")).unwrap_or_default();
    match format {
        Format::Gp => format!("listput(~curves, [\"{label}\", ellinit({curve}){points}]);\n"),
        Format::Sage => format!("curves.append((\"{label}\", EllipticCurve({curve}){points}))\n"),
        _ => format!("Append(~curves, <\"{label}\", EllipticCurve({curve}){points}>);\n"),
    }
}
