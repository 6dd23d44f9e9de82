//! The polynomials over ℤ of small degree that can be factors of T_p's, given that modulo ℓ.
//!
//! The roots of such a factor are real and at most 2√p. That leaves it few lifts, and nearly always none.

use crate::flint::residue_polynomial::ResiduePolynomial;
use crate::linalg::field::Field;
use crate::linalg::frobenius::small_factor_multiple;

/// Up to this degree a polynomial is factored whole.
const SHORT: usize = 24;
/// The powers of Frobenius whose traces are tested.
const POWERS: usize = 16;

/// A product of factors modulo ℓ that may be a factor over ℤ.
pub(super) struct Candidate {
    /// The monic polynomials that it may be, constant term first. For small p there is just one.
    pub(super) lifts: Vec<Vec<i64>>,
    pub(super) exponent: usize,
}

/// The candidates of degree at most `degree` in the product of the `diagonal`.
///
/// They are taken out by ascending degree, until no other is left. So if a lift of each proves to be a
/// true factor, with that exponent, then those are all the irreducible factors that are so small.
pub(super) fn candidates(
    field: &Field,
    diagonal: &[Vec<i16>],
    p: u64,
    degree: usize,
) -> Vec<Candidate> {
    let prime = i64::from(field.modulus().prime());
    let factor = |(coefficients, copies): (Vec<i64>, usize)| {
        let from_top = |i: usize| coefficients.iter().rev().nth(i).copied().unwrap_or(0);
        let sums =
            [-from_top(1), from_top(1).pow(2) - 2 * from_top(2)].map(|s| s.rem_euclid(prime));
        Factor { degree: coefficients.len() - 1, coefficients, copies, sums }
    };
    let mut factors: Vec<_> =
        small_factors(field, diagonal, degree).into_iter().map(factor).collect();
    factors.sort_by_key(|factor| (factor.degree, factor.sums));
    let mut search =
        FactorSearch { prime, p: p.into(), factors, chosen: Vec::new(), found: Vec::new() };
    for degree in 1..=degree {
        // The first two power sums of the roots are at most these.
        let bounds = [(4 * p * (degree * degree) as u64).isqrt(), 4 * p * degree as u64];
        search.choose(0, degree, [bounds[0] as i64, 0], [2 * bounds[0] as i64, bounds[1] as i64]);
    }
    search.found
}

/// The monic irreducible factors modulo ℓ of degree at most `degree`, with their exponents.
fn small_factors(field: &Field, diagonal: &[Vec<i16>], degree: usize) -> Vec<(Vec<i64>, usize)> {
    let prime = field.modulus().prime();
    let convert = |f: &[i16]| {
        ResiduePolynomial::new(
            &Vec::from_iter(f.iter().map(|c| c.rem_euclid(prime) as u64)),
            prime as u64,
        )
    };
    let mut factors = std::collections::BTreeMap::new();
    for f in diagonal {
        let mut rest = convert(f);
        let part = if f.len() > SHORT {
            convert(&small_factor_multiple(field, f, degree)).gcd(&rest)
        } else {
            convert(f)
        };
        for factor in
            part.irreducible_factors().into_iter().filter(|g| g.coefficients().len() <= degree + 1)
        {
            let exponent = factors
                .entry(factor.coefficients().iter().map(|&c| c as i64).collect())
                .or_insert(0);
            while (&rest % &factor).coefficients().is_empty() {
                (rest, *exponent) = (&rest / &factor, *exponent + 1);
            }
        }
    }
    factors.into_iter().collect()
}

/// An irreducible factor modulo ℓ.
struct Factor {
    coefficients: Vec<i64>,
    degree: usize,
    /// Its exponent, less what the candidates found so far have taken.
    copies: usize,
    /// The sums of its roots and of their squares.
    sums: [i64; 2],
}

/// The search among products of the factors modulo ℓ.
struct FactorSearch {
    prime: i64,
    p: i128,
    /// By degree, and then by their sums.
    factors: Vec<Factor>,
    chosen: Vec<usize>,
    found: Vec<Candidate>,
}

impl FactorSearch {
    /// Extends `chosen` in every way by factors from index `first` on, whose degrees add up to
    /// `left`. `sums` are the first two power sums of the roots so far, the first shifted by its
    /// bound. A product is tried only if their least residues modulo ℓ are at most `widths`.
    fn choose(&mut self, first: usize, left: usize, sums: [i64; 2], widths: [i64; 2]) {
        let with = |factor: &Factor| [0, 1].map(|i| sums[i] + factor.sums[i]);
        let place =
            |key| first + self.factors[first..].partition_point(|f| (f.degree, f.sums[0]) < key);
        // The last factor is looked up by its trace, in a window that may wrap round.
        let start = (-sums[0]).rem_euclid(self.prime);
        let wrapped =
            place((left, 0))..place((left, (start + widths[0] + 1 - self.prime).min(start)));
        let last = wrapped.chain(place((left, start))..place((left, start + widths[0] + 1)));
        for i in (first..place((left / 2 + 1, 0))).chain(last) {
            let factor = &self.factors[i];
            let (rest, sums) = (left - factor.degree, with(factor));
            if self.chosen.iter().filter(|&&j| j == i).count() < factor.copies {
                self.chosen.push(i);
                if rest > 0 {
                    self.choose(i, rest, sums, widths);
                } else if sums[1] % self.prime <= widths[1] {
                    self.try_chosen();
                }
                self.chosen.pop();
            }
        }
    }

    fn try_chosen(&mut self) {
        let runs = || self.chosen.chunk_by(|i, j| i == j);
        let exponent = runs().map(|run| self.factors[run[0]].copies / run.len()).min().unwrap_or(0);
        let mut product = vec![1];
        for factor in self.chosen.iter().map(|&i| &self.factors[i].coefficients) {
            let mut next = vec![0; product.len() + factor.len() - 1];
            for (i, x) in product.iter().enumerate() {
                next[i..].iter_mut().zip(factor).for_each(|(c, y)| *c = (*c + x * y) % self.prime);
            }
            product = next;
        }
        product.reverse();
        let lifts = self.lifts(&product, &mut vec![1]);
        if exponent > 0 && !lifts.is_empty() {
            self.chosen.iter().for_each(|&i| self.factors[i].copies -= exponent);
            self.found.push(Candidate { lifts, exponent });
        }
    }

    /// Continues the coefficients `known`, from the leading one down, to the lifts of these `residues`.
    ///
    /// If a root is α + ᾱ with αᾱ = p, then Σ αᵏ + ᾱᵏ is at most 2d·√pᵏ, and the kth coefficient enters
    /// that sum as −k times itself.
    fn lifts(&self, residues: &[i64], known: &mut Vec<i128>) -> Vec<Vec<i64>> {
        let (degree, k, prime) = (residues.len() - 1, known.len(), i128::from(self.prime));
        let bound = |k: usize| (4 * (degree * degree) as i128 * self.p.pow(k as u32)).isqrt();
        if k > degree {
            let is_weil =
                (k..=POWERS).all(|k| self.frobenius_trace(known, degree, k).abs() <= bound(k));
            return Vec::from_iter(
                is_weil.then(|| known.iter().rev().map(|&c| c as i64).collect()),
            );
        }
        let without = self.frobenius_trace(known, degree, k);
        let [least, most] = [without - bound(k) + k as i128 - 1, without + bound(k)]
            .map(|x| x.div_euclid(k as i128));
        (least + (i128::from(residues[k]) - least).rem_euclid(prime)..=most)
            .step_by(prime as usize)
            .flat_map(|c| {
                known.push(c);
                let lifts = self.lifts(residues, known);
                known.pop();
                lifts
            })
            .collect()
    }

    /// Σ αᵏ + ᾱᵏ for the polynomial of this degree with these first coefficients, and the rest zero.
    fn frobenius_trace(&self, known: &[i128], degree: usize, k: usize) -> i128 {
        let coefficient = |i: usize| known.get(i).copied().unwrap_or(0);
        let mut sums = [degree as i128; POWERS + 1];
        for n in 1..=k {
            sums[n] = -(n as i128) * coefficient(n)
                - (1..n).map(|i| coefficient(i) * sums[n - i]).sum::<i128>();
        }
        // Dickson's polynomial: αᵏ + ᾱᵏ = Σ k/(k − j)·C(k − j, j)·(−p)ʲ·(α + ᾱ)ᵏ⁻²ʲ.
        let (mut weight, mut trace) = (1, sums[k]);
        for j in 1..=k / 2 {
            weight = -weight * self.p * ((k + 2 - 2 * j) * (k + 1 - 2 * j)) as i128
                / (j * (k - j)) as i128;
            trace += weight * sums[k - 2 * j];
        }
        trace
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flint::polynomial::Polynomial;

    #[test]
    fn every_small_factor_is_found_with_its_exponent() {
        let polynomial = |c: &[i64]| Polynomial::new(&Vec::from_iter(c.iter().map(|&c| c.into())));
        // For p = 23, with roots 9, ±√91, (1 ± √5)/2, and 4.7 times those of x⁶ − 6x⁴ + 9x² − 3.
        let sextic = [-3 * 22 * 22 * 22, 0, 9 * 22 * 22, 0, -6 * 22, 0, 1];
        let wanted = [(&[-9, 1][..], 3), (&[-91, 0, 1], 1), (&[-1, -1, 1], 2), (&sextic, 1)];
        let long: Vec<i64> = (0..60).map(|i| i * i % 7 + 1).collect();
        let others = [polynomial(&long), polynomial(&[-24, 1]), polynomial(&[5, 0, 1])];
        let copies =
            wanted.iter().flat_map(|&(h, exponent)| (0..exponent).map(move |_| polynomial(h)));
        let product = copies.chain(others).reduce(|x, y| x * &y).unwrap().coefficients();
        let mut exact = 0;
        for field in Field::all() {
            let reduced = product.iter().map(|c| {
                field.residue(crate::arith::big::residue(c, field.modulus().prime() as u64) as i32)
            });
            let found = candidates(field, &[reduced.collect()], 23, 6);
            let is_found = |&(h, exponent): &(&[i64], usize)| {
                found.iter().any(|c| c.lifts.contains(&h.to_vec()) && c.exponent == exponent)
            };
            // Only a false candidate, which will not be lifted, can hide a true one.
            let is_false =
                |c: &Candidate| wanted.iter().all(|(h, _)| !c.lifts.contains(&h.to_vec()));
            assert!(wanted.iter().all(is_found) || found.iter().any(is_false));
            exact += usize::from(!found.iter().any(is_false));
        }
        assert!(3 * exact >= 2 * Field::all().count(), "{exact}");
    }
}
