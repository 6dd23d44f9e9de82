//! Generators, regulators and analytic Sha, in the formats for people.

use findcurves::{IsogenyClass, MordellWeil, Point, RankBounds};

use super::table::Table;
use super::text::{joined, list, wrapped};

/// `[1/4,-5/8]`.
pub(crate) fn coordinates(point: &Point) -> String {
    list([&point.x, &point.y])
}

/// `(1/4,-5/8)`.
pub(crate) fn affine(point: &Point) -> String {
    format!("({},{})", point.x, point.y)
}

/// The generators, the regulator and Sha.
pub(super) fn cells(group: &MordellWeil) -> [String; 3] {
    let written = |points: &[Point]| match points {
        [] => "none".into(),
        _ => joined(points.iter().map(affine), " "),
    };
    match group {
        MordellWeil::Found { generators, regulator, sha, .. } => {
            [written(generators), regulator.to_string(), sha.to_string()]
        }
        MordellWeil::Points {
            generators: Some(generators), regulator: Some(regulator), ..
        } => {
            let doubt = if group.is_rank_proved() { "" } else { " (of those found)" };
            [written(generators), format!("{regulator}{doubt}"), "unknown".into()]
        }
        MordellWeil::Points { unsaturated: Some(found), regulator: Some(regulator), .. } => {
            let (bound, points) = (found.saturated_to, written(&found.points));
            let points = format!("saturated at the primes up to {bound}: {points}");
            [points, format!("{regulator} (of those found)"), "unknown".into()]
        }
        MordellWeil::Incomplete { predicted_regulator, points, .. } => {
            let found =
                if points.is_empty() { "".into() } else { format!(": {}", written(points)) };
            let regulator = format!("{predicted_regulator}/#Sha, predicted");
            [format!("incomplete{found}"), regulator, "unknown".into()]
        }
        _ => ["unknown"; 3].map(String::from),
    }
}

/// What is proved of the rank of E(ℚ).
pub(super) fn rank(group: &MordellWeil) -> String {
    let RankBounds { lower, upper, upper_under_grh, .. } = group.rank_bounds();
    match (upper, upper_under_grh) {
        (Some(upper), _) if upper == lower => format!("E(Q) has rank {lower}, proved."),
        (Some(upper), _) => format!("E(Q) has rank at least {lower} and at most {upper}, proved."),
        (_, Some(upper)) => {
            format!("E(Q) has rank at least {lower}, proved, and at most {upper} under GRH.")
        }
        _ => format!("E(Q) has rank at least {lower}, proved; no upper bound was reached."),
    }
}

/// A row for each curve, if generators were sought.
pub(super) fn paragraph(class: &IsogenyClass) -> String {
    let Some(first) = &class.curves[0].mordell_weil else { return String::new() };
    let mut table = Table::new(["  curve", "regulator", "analytic Sha", "generators"]);
    for member in &class.curves {
        if let Some([generators, regulator, sha]) = member.mordell_weil.as_ref().map(cells) {
            table.row([format!("  {}", member.label), regulator, sha, generators]);
        }
    }
    table.to_string() + &wrapped(&format!("  {}", rank(first)))
}
