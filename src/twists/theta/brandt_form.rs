//! The steps from a curve to its form of weight 3/2, laid open: eigenvector, ternary forms, series.

use serde::Serialize;

use super::genus::printed;
use super::gross::theta_series;
use super::waldspurger::auxiliary_discriminant;
use crate::brandt::matrix::{default_discriminant, order_of};
use crate::brandt::quaternion::classes::IdealClasses;
use crate::brandt::quaternion::eigenvector::Eigenvector;
use crate::twists::family::Family;
use crate::twists::plain_series::PlainSeries;
use crate::{Curve, Error, Level, Result};

const MAX_TERMS: usize = 1_000_000;

/// A curve's eigenvector e of the Brandt matrices, and the series ½·Σ eᵢθᵢ of weight 3/2.
///
/// The ideal classes are in the order of the rows of a [`BrandtMatrix`](crate::BrandtMatrix).
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct BrandtForm {
    /// The conductor N.
    pub level: Level,
    /// The discriminant of the algebra.
    pub discriminant: u64,
    /// wᵢ, half the number of units in the right order of class i.
    pub weights: Vec<u32>,
    /// The column e with B(p)·e = a_p·e. Its entries are coprime, and the first that is not 0 is positive.
    pub eigenvector: Vec<i64>,
    /// The reduced form of each class's Gross lattice: the coefficients of x², y², z², yz, xz and xy.
    pub forms: Vec<[i64; 6]>,
    /// The least l, 1 or a prime, with L(E_l, 1) ≠ 0. θᵢ counts the vectors of norm ln, with signs, at qⁿ.
    pub auxiliary: i64,
    /// The coefficients of q, q², and so on.
    pub coefficients: Vec<i32>,
}

impl BrandtForm {
    pub(crate) fn new(curve: &Curve, discriminant: Option<u64>, terms: usize) -> Result<Self> {
        if !(1..=MAX_TERMS).contains(&terms) {
            return Err(Error::Input(format!(
                "we give from 1 to 10^6 terms of the series, and not {terms}"
            )));
        }
        let family = Family::new(curve)?;
        let level = Level::for_symbols(family.form.level)?;
        let discriminant = discriminant.unwrap_or_else(|| default_discriminant(level));
        let classes = IdealClasses::new(order_of(level, discriminant)?)?;
        let vector = Eigenvector::new(&classes, curve, &family.form.atkin_lehner)?;

        let rows = IdealClasses::by_weight(&classes.weights);
        let mut entries = vector.entries(&classes.weights);
        if rows.iter().map(|&i| entries[i]).find(|&entry| entry != 0) < Some(0) {
            entries.iter_mut().for_each(|entry| *entry = -*entry);
        }

        let auxiliary = auxiliary_discriminant(&family, &mut PlainSeries::new(&family)?, false)?
            .ok_or_else(|| Error::TooLarge(format!("we found no auxiliary prime for {curve}")))?;
        let nonzero: Vec<(usize, i64)> =
            entries.iter().copied().enumerate().filter(|&(_, e)| e != 0).collect();
        let series = theta_series(&classes, &nonzero, &vector.involution_signs, auxiliary);
        if series.crude_bound(terms as i64) >= f64::from(i32::MAX) {
            return Err(Error::TooLarge(format!(
                "{terms} terms of this series are too many for our sums"
            )));
        }
        let mut coefficients = vec![0; terms];
        series.add_to(&mut coefficients, 1);

        let form = |&i: &usize| {
            let gram = classes.ideals[i].gross_lattice(&classes.order).gram;
            let [[xx, xy, xz], [_, yy, yz], [_, _, zz]] =
                printed(gram.map(|row| row.map(|x| x as i64)));
            [xx, yy, zz, 2 * yz, 2 * xz, 2 * xy]
        };
        Ok(Self {
            level,
            discriminant,
            weights: rows.iter().map(|&i| classes.weights[i]).collect(),
            eigenvector: rows.iter().map(|&i| entries[i]).collect(),
            forms: rows.iter().map(form).collect(),
            auxiliary,
            coefficients,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::BrandtMatrix;

    fn form_of(ainvs: [i64; 5], terms: usize) -> BrandtForm {
        BrandtForm::new(&Curve::new(ainvs).unwrap(), None, terms).unwrap()
    }

    #[test]
    fn level_11_has_the_forms_of_the_paper() {
        let form = form_of([0, -1, 1, -10, -20], 12);
        assert_eq!(form.forms, [[4, 11, 12, 0, 4, 0], [3, 15, 15, -14, 2, 2]]);
        assert_eq!(form.coefficients, [0, 0, -1, 1, 0, 0, 0, 0, 0, 0, 1, 1]);
    }

    #[test]
    fn the_vector_is_an_eigenvector_of_the_matrices_as_they_are_printed() {
        for ainvs in [
            [0, 0, 1, -1, 0],
            [1, 0, 1, 4, -6],
            [0, 0, 0, -1, 0],
            [0, 0, 1, 0, -7],
            [1, -1, 1, -2, 0],
        ] {
            let BrandtForm { level, discriminant, eigenvector, .. } = form_of(ainvs, 1);
            for p in [5, 13, 17] {
                let brandt = BrandtMatrix::from_quaternions(level.get(), discriminant, p).unwrap();
                let ap = Curve::new(ainvs).unwrap().ap(p);
                for (row, entry) in brandt.matrix.iter().zip(&eigenvector) {
                    let image: i64 = row.iter().zip(&eigenvector).map(|(b, e)| b * e).sum();
                    assert_eq!(image, ap * entry);
                }
            }
        }
    }

    #[test]
    fn a_plain_series_counts_the_vectors_of_its_forms() {
        let found = form_of([0, 1, 1, -12, -21], 100);
        let mut twice = [0; 101];
        for ([a, b, c, r, s, t], entry) in found.forms.iter().zip(&found.eigenvector) {
            let cube = (0..21 * 21 * 21).map(|n| [n % 21, n / 21 % 21, n / 441].map(|x| x - 10));
            for [x, y, z] in cube {
                let norm = a * x * x + b * y * y + c * z * z + r * y * z + s * x * z + t * x * y;
                twice.get_mut(norm as usize).into_iter().for_each(|sum| *sum += entry);
            }
        }
        assert!(found.auxiliary == 1 && twice.iter().any(|&sum| sum != 0));
        let doubled = found.coefficients.iter().map(|&c| 2 * i64::from(c));
        assert!(doubled.eq(twice[1..].iter().copied()));
    }
}
