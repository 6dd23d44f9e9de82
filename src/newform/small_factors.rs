//! The polynomials over ℤ of small degree that can be factors of T_p's, given that modulo ℓ.
//!
//! The roots of such a factor are real and at most 2√p. That leaves it few lifts, and nearly always none.

use std::collections::HashMap;

use crate::flint::residue_polynomial::ResiduePolynomial;
use crate::linalg::field::Field;
use crate::linalg::frobenius::small_factor_multiple;

/// Up to this degree a polynomial is factored whole.
const SHORT: usize = 24;
/// The powers of Frobenius whose traces are tested.
const POWERS: usize = 16;
/// Every product of factors up to this degree is listed, so that a search meets in the middle. At a
/// high power of 2 there are over a hundred linear factors, and too many ways to choose six.
const LISTED: usize = 3;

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
        let known = Vec::from_iter(coefficients.iter().rev().map(|&c| i128::from(c)));
        let degree = known.len() - 1;
        let trace =
            |k| frobenius_trace(p.into(), &known, degree, k).rem_euclid(prime.into()) as i32;
        Factor { degree, coefficients, copies, traces: [1, 2, 3].map(trace) }
    };
    let mut factors: Vec<_> =
        small_factors(field, diagonal, degree).into_iter().map(factor).collect();
    factors.sort_by_key(|factor| factor.degree);
    let bounds = |degree| [1, 2, 3].map(|k| trace_bound(p.into(), degree, k) as i32);
    let bands = bounds(degree).map(|bound| (prime as i32 / (2 * bound + 1)).max(1));
    let mut search =
        FactorSearch { prime, p: p.into(), bands, factors, chosen: Vec::new(), found: Vec::new() };
    let mut endings = vec![Endings::new()];
    for degree in 1..=degree {
        endings.push(search.endings(degree));
        search.choose(&endings, degree, bounds(degree), bounds(degree).map(|bound| 2 * bound));
    }
    search.found
}

/// The monic irreducible factors modulo ℓ of degree at most `degree`, with their exponents.
fn small_factors(field: &Field, diagonal: &[Vec<i16>], degree: usize) -> Vec<(Vec<i64>, usize)> {
    let prime = field.modulus().prime();
    let convert = |f: &[i16]| {
        let residues = Vec::from_iter(f.iter().map(|c| c.rem_euclid(prime) as u64));
        ResiduePolynomial::new(&residues, prime as u64)
    };
    let mut factors = std::collections::BTreeMap::new();
    for f in diagonal {
        let mut rest = convert(f);
        let part = if f.len() > SHORT {
            convert(&small_factor_multiple(field, f, degree)).gcd(&rest)
        } else {
            convert(f)
        };
        let is_small = |g: &ResiduePolynomial| g.coefficients().len() <= degree + 1;
        for factor in part.irreducible_factors().into_iter().filter(is_small) {
            let coefficients = factor.coefficients().iter().map(|&c| c as i64).collect();
            let exponent = factors.entry(coefficients).or_insert(0);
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
    traces: Traces,
}

/// The [`frobenius_trace`] of the first three powers, modulo ℓ. They add when factors are multiplied.
type Traces = [i32; 3];

/// The last factors of a product, by their ascending indices.
#[derive(Clone, Copy, Default)]
struct Ending {
    indices: [u16; LISTED],
    count: u8,
    traces: Traces,
}

/// The endings of one degree, by the box in which their traces lie.
type Endings = HashMap<u64, Vec<Ending>>;

/// The search among products of the factors modulo ℓ.
struct FactorSearch {
    prime: i64,
    p: i128,
    /// The residues of each trace are cut into so many bands, each as wide as its widest window.
    bands: [i32; 3],
    /// By ascending degree.
    factors: Vec<Factor>,
    /// Ascending indices of factors.
    chosen: Vec<usize>,
    found: Vec<Candidate>,
}

impl FactorSearch {
    /// The products of this degree, or above [`LISTED`] the single factors.
    fn endings(&self, degree: usize) -> Endings {
        let (mut whole, mut partial) = (Endings::new(), vec![(Ending::default(), degree)]);
        while let Some((ending, left)) = partial.pop() {
            let first = ending.indices[..ending.count.into()].last().map_or(0, |&i| usize::from(i));
            for (i, factor) in self.factors.iter().enumerate().skip(first) {
                let is_last = factor.degree == left;
                if factor.copies > 0 && (is_last || (degree <= LISTED && factor.degree < left)) {
                    let traces = self.sum(ending.traces, factor.traces);
                    let mut longer = Ending { count: ending.count + 1, traces, ..ending };
                    longer.indices[usize::from(ending.count)] = i as u16;
                    match is_last {
                        true => whole.entry(self.box_of(traces)).or_default().push(longer),
                        false => partial.push((longer, left - factor.degree)),
                    }
                }
            }
        }
        whole
    }

    fn box_of(&self, traces: Traces) -> u64 {
        (0..3).fold(0, |key, k| key << 16 | (traces[k] * self.bands[k] / self.prime as i32) as u64)
    }

    fn sum(&self, x: Traces, y: Traces) -> Traces {
        [0, 1, 2].map(|k| (x[k] + y[k]) % self.prime as i32)
    }

    /// Extends `chosen` in every way by later factors whose degrees add up to `left`. The `traces` are
    /// those so far, each shifted by its bound. A product is tried if they end at most at `widths`.
    fn choose(&mut self, endings: &[Endings], left: usize, traces: Traces, widths: Traces) {
        let (first, depth) = (self.chosen.last().copied().unwrap_or(0), self.chosen.len());
        // An ending that fits lies in the box of one of the window's corners.
        let corner = |bits: usize| {
            [0, 1, 2].map(|k| {
                (widths[k] * (bits >> k & 1) as i32 - traces[k]).rem_euclid(self.prime as i32)
            })
        };
        let boxes: [u64; 8] = std::array::from_fn(|bits| self.box_of(corner(bits)));
        let distinct = (0..8).filter(|&i| !boxes[..i].contains(&boxes[i]));
        for ending in distinct.filter_map(|i| endings[left].get(&boxes[i])).flatten() {
            let fits = |sum: Traces| (0..3).all(|k| sum[k] <= widths[k]);
            if usize::from(ending.indices[0]) >= first && fits(self.sum(traces, ending.traces)) {
                self.chosen
                    .extend(ending.indices[..ending.count.into()].iter().map(|&i| usize::from(i)));
                self.try_chosen();
                self.chosen.truncate(depth);
            }
        }
        if left > LISTED {
            crate::resources::team::checkpoint();
            for i in first..self.factors.partition_point(|factor| 2 * factor.degree <= left) {
                let factor = &self.factors[i];
                if self.chosen.iter().filter(|&&j| j == i).count() < factor.copies {
                    self.chosen.push(i);
                    let (left, traces) = (left - factor.degree, self.sum(traces, factor.traces));
                    self.choose(endings, left, traces, widths);
                    self.chosen.pop();
                }
            }
        }
    }

    fn try_chosen(&mut self) {
        let runs = || self.chosen.chunk_by(|i, j| i == j);
        let exponent = runs().map(|run| self.factors[run[0]].copies / run.len()).min().unwrap_or(0);
        if exponent == 0 {
            return;
        }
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
        if !lifts.is_empty() {
            self.chosen.iter().for_each(|&i| self.factors[i].copies -= exponent);
            self.found.push(Candidate { lifts, exponent });
        }
    }

    /// Continues the coefficients `known`, from the leading one down, to the lifts of these `residues`.
    ///
    /// The kth coefficient enters the trace of the kth power as −k times itself.
    fn lifts(&self, residues: &[i64], known: &mut Vec<i128>) -> Vec<Vec<i64>> {
        let (degree, k, prime) = (residues.len() - 1, known.len(), i128::from(self.prime));
        let bound = |k: usize| trace_bound(self.p, degree, k);
        if k > degree {
            let is_weil =
                (k..=POWERS).all(|k| frobenius_trace(self.p, known, degree, k).abs() <= bound(k));
            let lift = is_weil.then(|| known.iter().rev().map(|&c| c as i64).collect());
            return Vec::from_iter(lift);
        }
        let without = frobenius_trace(self.p, known, degree, k);
        let [least, most] = [without - bound(k) + k as i128 - 1, without + bound(k)]
            .map(|x| x.div_euclid(k as i128));
        let first = least + (i128::from(residues[k]) - least).rem_euclid(prime);
        let mut lifts = Vec::new();
        for c in (first..=most).step_by(prime as usize) {
            known.push(c);
            lifts.extend(self.lifts(residues, known));
            known.pop();
        }
        lifts
    }
}

/// The most that a [`frobenius_trace`] can be in size: 2d·√pᵏ.
fn trace_bound(p: i128, degree: usize, k: usize) -> i128 {
    (4 * (degree * degree) as i128 * p.pow(k as u32)).isqrt()
}

/// Σ αᵏ + ᾱᵏ over the roots α + ᾱ, where αᾱ = p, of the polynomial of this degree with these first
/// coefficients, and the rest zero.
fn frobenius_trace(p: i128, known: &[i128], degree: usize, k: usize) -> i128 {
    let coefficient = |i: usize| known.get(i).copied().unwrap_or(0);
    let mut sums = [degree as i128; POWERS + 1];
    for n in 1..=k {
        sums[n] = -(n as i128) * coefficient(n)
            - (1..n).map(|i| coefficient(i) * sums[n - i]).sum::<i128>();
    }
    // Dickson's polynomial: αᵏ + ᾱᵏ = Σ k/(k − j)·C(k − j, j)·(−p)ʲ·(α + ᾱ)ᵏ⁻²ʲ.
    let (mut weight, mut trace) = (1, sums[k]);
    for j in 1..=k / 2 {
        weight = -weight * p * ((k + 2 - 2 * j) * (k + 1 - 2 * j)) as i128 / (j * (k - j)) as i128;
        trace += weight * sums[k - 2 * j];
    }
    trace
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

    #[test]
    fn a_sextic_is_found_among_many_linear_factors() {
        // That of 2·cos(2π/21), which splits modulo 10753 = 1 + 21·512.
        let (field, sextic) = (Field::all().nth(2).unwrap(), [1, -8, 8, 6, -6, -1, 1]);
        let mut diagonal = vec![sextic.to_vec()];
        diagonal.extend((1..60).map(|i| vec![field.residue(i * i * i * i + 100), 1]));
        let found = candidates(field, &diagonal, 2, 6);
        assert!(found.iter().any(|candidate| candidate.lifts == [sextic.map(i64::from)]));
    }
}
