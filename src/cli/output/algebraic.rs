//! Linear combinations, polynomials, and vectors over a number field.

use serde::{Serialize, Serializer};

use crate::flint::rational_matrix::RationalMatrix;
use crate::json::Exact;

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

/// One row of a matrix over a number field, whose elements take `degree` columns each.
///
/// In JSON an element is a number if the degree is 1, and otherwise the list of its coefficients.
/// These are integers if the whole matrix has no denominator, and otherwise strings.
#[derive(Clone, Copy)]
pub(crate) struct FieldVector<'a> {
    matrix: &'a RationalMatrix,
    degree: usize,
    row: usize,
}

impl<'a> FieldVector<'a> {
    pub(crate) fn rows(matrix: &'a RationalMatrix, degree: usize) -> Vec<Self> {
        (0..matrix.numerators.height()).map(|row| Self { matrix, degree, row }).collect()
    }

    /// The elements, as polynomials in a generator.
    pub(crate) fn elements(self, generator: &str) -> impl Iterator<Item = String> {
        self.blocks().map(move |columns| {
            let coefficients: Vec<_> = columns.map(|j| self.matrix.entry(self.row, j)).collect();
            polynomial(&coefficients, generator)
        })
    }

    fn blocks(self) -> impl Iterator<Item = std::ops::Range<usize>> {
        (0..self.matrix.numerators.width()).step_by(self.degree).map(move |j| j..j + self.degree)
    }
}

impl Serialize for FieldVector<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (matrix, is_integral) = (self.matrix, self.matrix.denominator == 1.into());
        let number = |j| match is_integral {
            true => serde_json::json!(matrix.numerators.entry(self.row, j).json()),
            false => serde_json::json!(matrix.entry(self.row, j).json()),
        };
        serializer.collect_seq(self.blocks().map(|columns| match self.degree {
            1 => number(columns.start),
            _ => columns.map(number).collect(),
        }))
    }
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
