//! Tate's algorithm (Cremona, §3.2; Silverman, *Advanced Topics*, IV.9).
//!
//! Only at an additive 2 or 3 must the model be moved; elsewhere c₄, c₆ and Δ tell all.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::local_data::conductor;
use super::wild_fibre::MovingModel;
use crate::arith::big::{divides, residue, split_power};
use crate::flint::factor::factor;
use crate::flint::integer::jacobi;
use crate::flint::modular_roots::roots_modulo;
use crate::{Curve, Error, Kodaira, LocalData, Reduction, Result};

impl Curve {
    /// The reduction of the minimal model at each bad prime, ascending.
    ///
    /// It factors Δ, and gives [`Error::TooLarge`] if that is too hard.
    ///
    /// ```
    /// let local = findcurves::Curve::new([0, -1, 1, -10, -20])?.local_data()?;
    /// assert_eq!((local[0].kodaira.to_string(), local[0].tamagawa), ("I5".into(), 5));
    /// # Ok::<(), findcurves::Error>(())
    /// ```
    pub fn local_data(&self) -> Result<Vec<LocalData>> {
        let minimal = self.minimal_model()?;
        let factors = factor(&minimal.discriminant).map_err(|error| {
            Error::TooLarge(format!("no conductor: in the discriminant, {error}"))
        })?;
        Ok(factors.iter().filter_map(|(p, _)| minimal.local_data_at(p)).collect())
    }

    /// The conductor, at the cost of [`Curve::local_data`].
    ///
    /// ```
    /// assert_eq!(findcurves::Curve::new([0, 0, 1, -7, 6])?.conductor()?, 5077.into());
    /// # Ok::<(), findcurves::Error>(())
    /// ```
    pub fn conductor(&self) -> Result<BigInt> {
        Ok(conductor(&self.local_data()?))
    }

    /// The reduction at the prime p, or `None` if it is good. The model must be minimal at p.
    pub(crate) fn local_data_at(&self, p: &BigInt) -> Option<LocalData> {
        let (n, unit) = split_power(&self.discriminant, p);
        if n == 0 {
            return None;
        }
        let (reduction, (kodaira, tamagawa)) = if divides(p, &self.c4) {
            let fibre = match p.to_u64() {
                Some(p @ (2 | 3)) => MovingModel::new(self, p).additive_fibre(),
                _ => self.tame_additive_fibre(p, n, &unit),
            };
            (Reduction::Additive, fibre)
        } else if self.has_rational_tangents(p) {
            (Reduction::Split, (Kodaira::I(n), n))
        } else {
            (Reduction::NonSplit, (Kodaira::I(n), 2 - n % 2))
        };
        // Ogg's formula.
        let conductor_exponent = n + 1 - components(kodaira);
        let p = p.clone();
        Some(LocalData {
            p,
            kodaira,
            tamagawa,
            reduction,
            conductor_exponent,
            discriminant_exponent: n,
        })
    }

    /// Whether the node at p is split, which is when −c₆ is a p-adic square.
    fn has_rational_tangents(&self, p: &BigInt) -> bool {
        if p.is_even() { residue(&self.c6, 8) == 7 } else { jacobi(&-&self.c6, p) == 1 }
    }

    /// The fibre and c_p at an additive p ≥ 5, where Δ = pⁿ·unit.
    fn tame_additive_fibre(&self, p: &BigInt, n: u32, unit: &BigInt) -> (Kodaira, u32) {
        let if_square = |a: &BigInt, yes, no| if jacobi(a, p) == 1 { yes } else { no };
        let c6_over = |k| &self.c6 / p.pow(k);
        match n {
            2 => (Kodaira::II, 1),
            3 => (Kodaira::III, 2),
            4 => (Kodaira::IV, if_square(&(c6_over(2) * -6), 3, 1)),
            6 => {
                // A cubic has one root if its discriminant is not a square, and else three or none.
                let cubic = [c6_over(3) * -2, &self.c4 * -3 / p.pow(2), 0.into(), 1.into()];
                let splits = || roots_modulo(&cubic, p).len() == 3;
                let roots = if jacobi(unit, p) == 1 { 3 * u32::from(splits()) } else { 1 };
                (Kodaira::IStar(0), 1 + roots)
            }
            _ if !divides(&p.pow(3), &self.c4) => {
                let test = if n % 2 == 1 { unit * c6_over(3) } else { unit.clone() };
                (Kodaira::IStar(n - 6), if_square(&test, 4, 2))
            }
            8 => (Kodaira::IVStar, if_square(&(c6_over(4) * -6), 3, 1)),
            9 => (Kodaira::IIIStar, 2),
            _ => (Kodaira::IIStar, 1),
        }
    }
}

/// The number of irreducible components of a fibre.
fn components(kodaira: Kodaira) -> u32 {
    match kodaira {
        Kodaira::I(n) => n,
        Kodaira::II => 1,
        Kodaira::III => 2,
        Kodaira::IV => 3,
        Kodaira::IStar(n) => n + 5,
        Kodaira::IVStar => 7,
        Kodaira::IIIStar => 8,
        Kodaira::IIStar => 9,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fibres_and_root_numbers_agree_with_pari() {
        for line in include_str!("../../tests/data/local_data.txt").lines().skip(1) {
            let (equation, expected) = line.split_once(' ').unwrap();
            let curve = Curve::from_list(equation);
            let p = expected.split(' ').next().unwrap().parse().unwrap();
            let local = curve.local_data_at(&p).unwrap();
            let LocalData { kodaira, tamagawa, conductor_exponent, .. } = &local;
            let sign = curve.atkin_lehner_at(&local);
            let found = format!("{p} {kodaira} {tamagawa} {conductor_exponent} {sign}");
            assert_eq!(found, expected, "{curve}");
        }
    }

    #[test]
    fn a_conductor_beyond_a_word() {
        let curve = Curve::from_list("[0,0,1,-16359067,26274178986]");
        assert_eq!(curve.conductor().unwrap().to_string(), "18031737725935636520843");
    }
}
