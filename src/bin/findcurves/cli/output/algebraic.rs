//! Linear combinations, polynomials, and the names of spaces.

use std::collections::BTreeMap;

/// `x - 2*y + (z + 1)*w`, from coefficients and the names that they multiply. A name may be empty.
pub(crate) fn combination(terms: impl IntoIterator<Item = (String, String)>) -> String {
    let mut text = String::new();
    for (coefficient, name) in terms.into_iter().filter(|(coefficient, _)| coefficient != "0") {
        let (is_negative, size) = match coefficient.strip_prefix('-') {
            _ if coefficient.contains(' ') => (false, format!("({coefficient})")),
            Some(size) => (true, size.to_owned()),
            None => (false, coefficient),
        };
        text += match (text.is_empty(), is_negative) {
            (true, true) => "-",
            (true, false) => "",
            (false, true) => " - ",
            (false, false) => " + ",
        };
        text += &match (size.as_str(), name.as_str()) {
            (_, "") => size,
            ("1", _) => name,
            _ => format!("{size}*{name}"),
        };
    }
    if text.is_empty() { "0".into() } else { text }
}

/// `x^n`, as a name for [`combination`].
pub(crate) fn power(variable: &str, n: usize) -> String {
    match n {
        0 => String::new(),
        1 => variable.into(),
        _ => format!("{variable}^{n}"),
    }
}

/// `x^2 + x - 1`, from the coefficients with the constant term first.
pub(crate) fn polynomial<T: ToString>(coefficients: &[T], variable: &str) -> String {
    let term = |(n, c): (usize, &T)| (c.to_string(), power(variable, n));
    combination(coefficients.iter().enumerate().rev().map(term))
}

/// `1/2 + 3*sqrt(5)`.
pub(crate) fn in_quadratic_field<T: ToString>([a, b]: &[T; 2], d: i64) -> String {
    combination([(a.to_string(), String::new()), (b.to_string(), format!("sqrt({d})"))])
}

/// `0.5 - 1.25*i`.
pub(crate) fn complex<T: ToString>([re, im]: &[T; 2]) -> String {
    combination([(re.to_string(), String::new()), (im.to_string(), "i".into())])
}

/// `level 13, weight 2, character 13.4`.
pub(crate) fn space_name(
    level: impl std::fmt::Display,
    weight: impl std::fmt::Display,
    character: u64,
) -> String {
    match character {
        1 => format!("level {level}, weight {weight}"),
        _ => format!("level {level}, weight {weight}, character {level}.{character}"),
    }
}

/// The first terms of a q-expansion, from a₁, a₂, … as polynomials in x.
pub(crate) fn series<T: ToString>(an: &[Vec<T>], terms: usize) -> String {
    let shown = an.iter().zip(1..=terms).map(|(a, n)| (polynomial(a, "x"), power("q", n)));
    format!("{} + O(q^{})", combination(shown), terms + 1)
}

/// `W_2 = +1, W_3 = -1`.
pub(crate) fn signs(atkin_lehner: &BTreeMap<u64, i8>) -> String {
    super::text::joined(atkin_lehner.iter().map(|(q, sign)| format!("W_{q} = {sign:+}")), ", ")
}

/// `[[2,1],[3,-1]]`, as a cell of CSV.
pub(crate) fn sign_pairs(atkin_lehner: &BTreeMap<u64, i8>) -> String {
    super::text::list(atkin_lehner.iter().map(|(q, sign)| format!("[{q},{sign}]")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn signs_and_brackets() {
        assert_eq!(polynomial(&[-1, 1, 0, -2], "x"), "-2*x^3 + x - 1");
        assert_eq!(polynomial(&[0], "x"), "0");
        let terms = [("1", "q"), ("-z - 1", "q^2"), ("-z", "q^3")];
        let text = combination(terms.map(|(c, name)| (c.into(), name.into())));
        assert_eq!(text, "q + (-z - 1)*q^2 - z*q^3");
    }
}
