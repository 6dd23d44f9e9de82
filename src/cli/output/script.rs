//! Scripts that give another system a list `curves` of pairs: a label, and the curve.
//!
//! Each curve has a statement to itself, so that a script streams and any part of it is valid.

use super::Format;
use crate::Curve;

/// The statement that starts the list, in `Gp`, `Sage` or `Magma`.
pub(crate) fn opening(format: Format) -> &'static str {
    match format {
        Format::Gp => "curves = List();\n",
        Format::Sage => "curves = []\n",
        _ => "curves := [* *];\n",
    }
}

/// The statement that adds a curve.
pub(crate) fn statement(format: Format, label: &str, curve: &Curve) -> String {
    match format {
        Format::Gp => format!("listput(~curves, [\"{label}\", ellinit({curve})]);\n"),
        Format::Sage => format!("curves.append((\"{label}\", EllipticCurve({curve})))\n"),
        _ => format!("Append(~curves, <\"{label}\", EllipticCurve({curve})>);\n"),
    }
}
