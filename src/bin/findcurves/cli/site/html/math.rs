//! Numbers and formulas, set in type. A long number may be broken across lines.

use maud::{Markup, Render, html};
use serde_json::Value;

use crate::cli::output::algebraic::combination;
use crate::cli::output::table::cell;

/// A formula as the command writes it, such as `x^2 - 1/2*x`.
pub(crate) fn formula(text: &str) -> Markup {
    let (mut parts, mut rest) = (Vec::new(), text);
    while let Some(first) = rest.chars().next() {
        let after = &rest[first.len_utf8()..];
        let digits = after.find(|c: char| !c.is_ascii_digit() && c != '/').unwrap_or(after.len());
        let length =
            first.len_utf8() + if first == '^' || first.is_ascii_digit() { digits } else { 0 };
        let token;
        (token, rest) = rest.split_at(length);
        parts.push(match (first, token.split_once('/')) {
            ('0'..='9', Some((above, below))) => fraction(above, below),
            ('^', _) => html! { sup { (&token[1..]) } },
            ('-', _) => "−".render(),
            ('*', _) => continue,
            ('a'..='z' | 'O', _) => html! { var { (token) } },
            _ => token.render(),
        });
    }
    html! { span.formula { @for part in parts { (part) } } }
}

/// It is copied, and read aloud, with a slash.
pub(crate) fn fraction(above: impl Render, below: impl Render) -> Markup {
    html! { span.fraction { span { (above) } span.unseen { "/" } span { (below) } } }
}

/// An integer, a fraction or a real, from a column.
pub(crate) fn number(value: &Value) -> Markup {
    match cell(value).split_once('e') {
        Some((digits, power)) => html! { (formula(digits)) " · 10" sup { (formula(power)) } },
        None => formula(&cell(value)),
    }
}

pub(crate) fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

/// The members of a list, between commas.
pub(crate) fn listed(list: &Value, each: impl Fn(&Value) -> Markup) -> Markup {
    html! { @for (i, item) in items(list).iter().enumerate() { @if i > 0 { ", " } (each(item)) } }
}

pub(crate) fn point(coordinates: &Value) -> Markup {
    html! { "(" (listed(coordinates, number)) ")" }
}

/// From [a₁, a₂, a₃, a₄, a₆].
pub(crate) fn equation(ainvs: &Value) -> Markup {
    let side = |leading: &str, terms: &[(usize, &str)]| {
        let rest = terms.iter().map(|&(i, name)| (cell(&ainvs[i]), name.into()));
        combination([("1".into(), leading.into())].into_iter().chain(rest))
    };
    formula(&format!(
        "{} = {}",
        side("y^2", &[(0, "x*y"), (2, "y")]),
        side("x^3", &[(1, "x^2"), (3, "x"), (4, "")])
    ))
}

/// From the invariant factors of its torsion.
pub(crate) fn group(rank: usize, torsion: &Value) -> Markup {
    let free = (rank > 0).then(|| html! { "ℤ" @if rank > 1 { sup { (rank) } } });
    let parts = Vec::from_iter(
        free.into_iter().chain(items(torsion).iter().map(|n| html! { "ℤ/" (cell(n)) "ℤ" })),
    );
    html! {
        @if parts.is_empty() { "trivial" }
        @for (i, part) in parts.iter().enumerate() { @if i > 0 { " ⊕ " } (part) }
    }
}

/// The product of p to one of the exponents of some local data.
pub(crate) fn factored(local_data: &Value, exponent: &str) -> Markup {
    html! {
        @for (i, local) in items(local_data).iter().enumerate() {
            @if i > 0 { " · " }
            (number(&local["p"]))
            @if local[exponent] != 1 { sup { (cell(&local[exponent])) } }
        }
    }
}

/// From `I3*`.
pub(crate) fn kodaira(symbol: &Value) -> Markup {
    let text = cell(symbol);
    let numeral = text.trim_end_matches(|c: char| !c.is_alphabetic());
    html! { (numeral) sub { (text[numeral.len()..].trim_end_matches('*')) } @if text.ends_with('*') { "*" } }
}

/// The eigenvalues of the W_q, from whether each is +1.
pub(crate) fn signs(all: impl Iterator<Item = (impl Render, bool)>) -> Markup {
    html! { @for (i, (q, is_plus)) in all.enumerate() {
        @if i > 0 { ", " }
        span.whole { var { "W" } sub { (q) } " = " @if is_plus { "+1" } @else { "−1" } }
    } }
}

/// Some terms under their indices, in as many lines as they need.
pub(crate) fn sequence(
    index: &str,
    name: Markup,
    terms: impl Iterator<Item = (String, String)>,
) -> Markup {
    html! { dl.sequence {
        div { dt { var { (index) } } dd { (name) } }
        @for (n, term) in terms { div { dt { (n) } dd { (formula(&term)) } } }
    } }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_formula_keeps_its_signs_powers_and_fractions() {
        let markup = formula("-1/2*x^12 < 3.5").into_string().replace("span", "s");
        let half = r#"<s class="fraction"><s>1</s><s class="unseen">/</s><s>2</s></s>"#;
        assert_eq!(
            markup,
            format!(r#"<s class="formula">−{half}<var>x</var><sup>12</sup> &lt; 3.5</s>"#)
        );
    }
}
