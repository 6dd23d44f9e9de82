//! The form of weight 3/2 for the even twists of a curve that is additive at 2, as the combination of
//! weighted theta series on which Hecke's operators have the curve's eigenvalues.
//!
//! At the odd primes, the genus is that of the Gross lattices of an order of level N that holds the integers of
//! ℚ(√(d·l*)), whose invariant vectors have non-zero periods (Gross and Prasad). The weights are those of
//! [`gross`](super::gross), but each class is weighted only up to sign, which the combination absorbs. For a
//! fundamental d and a good prime q, it has c(q²|d|) = ±(a_q − χ_d(q))·c(|d|), with a sign from the weights.

use num_bigint::BigInt;
use num_integer::Integer;
use rayon::prelude::*;

use super::form::{WeightedForm, lifts};
use super::genus::{Gram, binary_part, classes, split};
use super::gross::{half, least_square_multiple};
use super::series::ThetaSeries;
use crate::arith::big::residue;
use crate::arith::modular::{inverse_mod, kronecker, square_roots};
use crate::arith::primes::{primes, primes_not_dividing};
use crate::flint::integer::Fmpz;
use crate::flint::matrix::IntegerMatrix;
use crate::flint::rational_matrix::RationalMatrix;
use crate::twists::family::Family;

/// At 2, the binary part of the form is scaled by each of these in turn.
const SCALES_AT_2: [i64; 5] = [2, 4, 8, 16, 32];
/// The number of good primes whose Hecke operators give equations.
const OPERATORS: usize = 10;
/// The first operator gives this many more equations than there are classes.
const SPARE_EQUATIONS: usize = 24;
/// The number of primes whose neighbours are followed to list a genus.
const NEIGHBOUR_PRIMES: usize = 3;

/// The twists that one series serves.
pub(super) struct EvenTwists<'a> {
    pub(super) family: &'a Family,
    /// l*.
    pub(super) auxiliary: i64,
    /// The bad primes that are to be inert, as bits.
    pub(super) inert: usize,
    /// The exponent of d is |d| over 2 to this power.
    pub(super) shift: u32,
}

impl EvenTwists<'_> {
    /// Candidate series, each of which the caller must check. `discriminants` are the d to serve, by size.
    pub(super) fn series(
        &self,
        discriminants: impl Iterator<Item = i64> + Clone,
    ) -> impl Iterator<Item = ThetaSeries> {
        let level = self.family.form.level as i64;
        let periods = SCALES_AT_2.map(|scale| scale * (level >> level.trailing_zeros()));
        let sample = discriminants.clone().next().expect("they never end") * self.auxiliary;
        // The weights of v and −v must agree, which settles the parity of the character at 2.
        let is_odd = self.odd_primes().len().is_multiple_of(2) == (self.auxiliary < 0);
        let characters = if is_odd { [-4, -8] } else { [1, 8] };
        let choices =
            periods.into_iter().flat_map(move |period| characters.map(|at_2| (period, at_2)));
        choices.filter_map(move |(period, at_2)| {
            self.combination(self.of_genus(period, at_2, sample)?, at_2, discriminants.clone())
        })
    }

    /// A form with a·Q = t² + `period`·F, where F has the local types that are wanted.
    fn first_form(&self, period: i64, sample: i64) -> Option<Gram> {
        let has_types = |discriminant: i64| {
            let suits = |(i, &p): (usize, &u64)| match p {
                2 => (discriminant - sample) % (8 << self.shift) == 0,
                _ => kronecker(discriminant, p) == if self.inert >> i & 1 == 1 { -1 } else { 1 },
            };
            self.family.bad_primes.iter().enumerate().all(suits)
        };
        let a = primes().skip(1).map(|a| a as i64).find(|&a| has_types(-a << self.shift))?;
        let (size, roots) = (a << self.shift, square_roots(a as u64));
        // F = my² + byz + cz² is m times a square modulo a.
        let mut forms =
            (1..4 * a).filter(|m| m % a != 0).flat_map(|m| (0..=m).map(move |b| (m, b)));
        forms.find_map(|(m, b)| {
            let c = Some(b * b + size).filter(|n| n % (4 * m) == 0)? / (4 * m);
            let s = i64::from(roots[(-period * m).rem_euclid(a) as usize]?);
            let t = s * b % a * inverse_mod(2 * m, a as u64)? as i64 % a;
            let [yy, yz, zz] =
                [s * s + period * m, s * t + period * b / 2, t * t + period * c].map(|n| n / a);
            (m.gcd(&b).gcd(&c) == 1).then_some([[a, s, t], [s, yy, yz], [t, yz, zz]])
        })
    }

    /// The odd primes whose weight is odd: where W_p, in the algebra and with the weight at l, acts as −1.
    fn odd_primes(&self) -> Vec<i64> {
        let form = &self.family.form;
        let is_odd = |&(i, (p, exponent)): &(usize, (u64, u32))| {
            let ramified = if self.inert >> i & 1 == 1 { -1 } else { 1 };
            let local = (ramified * kronecker(self.auxiliary, p)).pow(exponent);
            p > 2 && local * i32::from(form.atkin_lehner[i].1) < 0
        };
        form.factors().enumerate().filter(is_odd).map(|(_, (p, _))| p as i64).collect()
    }

    /// The sum of the weighted series of all the classes. The weight at 2 is the character of `at_2`.
    fn of_genus(&self, period: i64, at_2: i64, sample: i64) -> Option<ThetaSeries> {
        let (l, moduli) = (self.auxiliary.abs(), self.odd_primes());
        (period % at_2 == 0).then_some(())?;
        let turn = moduli.iter().product::<i64>() * at_2.abs();
        let steps: Vec<u64> =
            primes_not_dividing(2 * period as u64).take(NEIGHBOUR_PRIMES).collect();
        let form = |gram: Gram| {
            let gram = split(gram, 2 * period * l)?;
            // The scale makes the square of an orientation n, or n times the least non-residue.
            let scales: Vec<(i64, i64)> =
                moduli.iter().map(|&p| (p, least_square_multiple(gram[0][0] * l, p))).collect();
            Some(WeightedForm {
                multiplier: 1,
                norm: gram[0][0],
                auxiliary: l,
                binary: binary_part(&gram).map(|c| c / period),
                slope: [gram[0][1], gram[0][2]],
                orientation: (0..turn).find(|k| {
                    (k - 1) % at_2 == 0 && scales.iter().all(|&(p, scale)| k % p == scale)
                })?,
                lifts: lifts(gram, linear_forms(&gram, l)?, self.auxiliary),
            })
        };
        let sign = |r: i64| {
            moduli.iter().map(|&p| half(r, p)).product::<i8>() * kronecker(at_2, r as u64) as i8
        };
        let genus = classes(self.first_form(period, sample)?, &steps)?;
        Some(ThetaSeries {
            period,
            parity: self.auxiliary.signum() as i8,
            orientation_signs: (0..turn).map(sign).collect(),
            forms: genus.into_par_iter().map(form).collect::<Option<_>>()?,
            known_below: 0,
        })
    }

    fn combination(
        &self,
        mut series: ThetaSeries,
        at_2: i64,
        discriminants: impl Iterator<Item = i64>,
    ) -> Option<ThetaSeries> {
        let (form, exponent) = (&self.family.form, |d: i64| d.abs() >> self.shift);
        let twists: Vec<i64> = discriminants.take(series.forms.len() + SPARE_EQUATIONS).collect();
        let good = primes_not_dividing(2 * form.level * self.auxiliary.unsigned_abs());
        let good: Vec<i64> = good.take(OPERATORS).map(|q| q as i64).collect();
        let last = (good[0].pow(2) * exponent(*twists.last()?))
            .max(good[OPERATORS - 1].pow(2) * exponent(twists[3]));
        let moduli = self.odd_primes();
        let mut equations = Vec::new();
        for &q in &good {
            let aq = form.curve.ap(q as u64);
            let with_exponents = twists.iter().map(|&d| (d, exponent(d)));
            for (d, n) in with_exponents.filter(|&(_, n)| q * q * n <= last) {
                let ratio = |&p: &i64| {
                    let r = orientation(n, p);
                    i64::from(half(r, p) * half(q * r, p))
                };
                let factor = moduli.iter().map(ratio).product::<i64>()
                    * i64::from(kronecker(at_2, q as u64))
                    * (aq - i64::from(kronecker(d, q as u64)));
                equations.push((n as usize - 1, (q * q * n) as usize - 1, factor));
            }
        }
        let row = |form: &WeightedForm| {
            let (mut c, forms) = (vec![0; last as usize], vec![form.clone()]);
            ThetaSeries { forms, orientation_signs: series.orientation_signs.clone(), ..series }
                .add_to(&mut c, 1);
            let error = |&(low, high, factor): &(usize, usize, i64)| {
                i64::from(c[high]) - factor * i64::from(c[low])
            };
            let values = twists.iter().map(|&d| c[exponent(d) as usize - 1].into());
            Vec::from_iter(equations.iter().map(error).chain(values).map(Fmpz::from_i64))
        };
        let rows: Vec<_> = series.forms.par_iter().map(row).collect();
        let matrix = IntegerMatrix::from_rows(equations.len() + twists.len(), rows);
        let (chosen, weights, values) = vanishing_combination(&matrix, equations.len())?;

        // Sums are taken modulo 2³², where the odd part of the content can be divided out.
        let content = values.content();
        let odd = &content >> content.trailing_zeros()?;
        (values.bits() < odd.bits() as u32 + 24).then_some(())?;
        let inverse = inverse_mod(residue(&odd, 1 << 32) as i64, 1 << 32)?;
        let weighted = |(&i, weight): (&usize, BigInt)| WeightedForm {
            multiplier: (residue(&weight, 1 << 32) * inverse) as i32,
            ..series.forms[i].clone()
        };
        let forms =
            chosen.iter().zip(weights).map(weighted).filter(|form| form.multiplier != 0).collect();
        (series.forms, series.known_below) = (forms, exponent(*twists.last()?) + 1);
        Some(series)
    }
}

/// Some independent rows, and the one combination of them that is zero in the first columns, with the rest
/// of its entries. `None` unless there is just one.
fn vanishing_combination(
    matrix: &IntegerMatrix,
    columns: usize,
) -> Option<(Vec<usize>, Vec<BigInt>, IntegerMatrix)> {
    let chosen = matrix.independent_rows();
    let rows = matrix.select_rows(&chosen);
    let errors = rows.select_columns(&Vec::from_iter(0..columns));
    let (kernel, free) = RationalMatrix::kernel(&errors.transpose())?;
    let combination = (free.len() == 1).then(|| kernel.numerators.transpose())?;
    let weights = (0..chosen.len()).map(|j| combination.entry(0, j)).collect();
    Some((chosen, weights, &combination * &rows))
}

/// A square root modulo p of n, or of n times the least non-residue.
fn orientation(n: i64, p: i64) -> i64 {
    least_square_multiple(n, p) * (n % p) % p
}

/// The products with a zero v₀ of the form modulo l, and with a vector whose product with that is 1.
fn linear_forms(gram: &Gram, l: i64) -> Option<[[i64; 3]; 2]> {
    let dot = |v: [i64; 3], w: [i64; 3]| (v[0] * w[0] + v[1] * w[1] + v[2] * w[2]).rem_euclid(l);
    let mut vectors = (1..l.pow(3).max(2))
        .map(|k| [k % l, k / l % l, k / l / l])
        .map(|v| (v, gram.map(|row| dot(row, v))));
    let (zero, first) = vectors.clone().find(|&(v, image)| dot(v, image) == 0)?;
    let (_, second) = vectors.find(|&(_, image)| dot(image, zero) == 1 % l)?;
    // The weight near v₀ must continue that of its multiples, which takes 2·det times the product.
    let [a, b, c] = binary_part(gram).map(i128::from);
    let determinant = (a * c - b * b / 4) / i128::from(gram[0][0]);
    let factor = (2 * determinant % i128::from(l)) as i64;
    Some([first.map(|x| factor * x % l), second])
}
