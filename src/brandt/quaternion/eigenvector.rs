//! The eigenvector of the Brandt matrices that Jacquet and Langlands attach to a curve.
//!
//! The matrices are sparse and self-adjoint, so conjugate gradients find the common kernel of the
//! B(p) − a_p in a few hundred products. The vector is then rounded, and checked in integers. A
//! rank modulo ℓ shows that no other vector has its eigenvalues, so it is the curve's.

use num_integer::Integer;

use super::classes::IdealClasses;
use super::order::LocalOrder;
use crate::arith::primes::primes_not_dividing;
use crate::arith::random::Random;
use crate::linalg::eigenspace::joint_dimension;
use crate::linalg::sparse::{SparseRows, Term};
use crate::{Curve, Error, Result};

/// The numbers of primes at which a solution is attempted.
const ATTEMPTS: [usize; 8] = [3, 4, 6, 8, 12, 18, 27, 40];
/// The most steps of conjugate gradients in one attempt.
const MAX_STEPS: usize = 3000;
/// They stop when the gradient's squared length is this share of the starting vector's.
const SQUARED_TOLERANCE: f64 = 1e-24;
/// An entry below this share of the largest is taken for 0.
const NEGLIGIBLE_SHARE: f64 = 1e-5;
/// The least non-zero entry of the integer vector is sought below this.
const LEAST_ENTRY_BOUND: i32 = 1000;
/// An entry this near to an integer is rounded to it.
const ROUNDING_TOLERANCE: f64 = 1e-4;

/// The eigenvector e = Σ eᵢ[Iᵢ] of a curve.
pub(crate) struct Eigenvector {
    /// The eigenvalue of the involution at each prime of the level.
    pub(crate) involution_signs: Vec<i32>,
    types: Types,
    /// wᵢeᵢ, in the coordinates of `types`.
    function: Vec<i32>,
}

impl Eigenvector {
    /// For a minimal model whose conductor is the level, with its eigenvalues of W_p.
    pub(crate) fn new(
        classes: &IdealClasses,
        curve: &Curve,
        atkin_lehner: &[(u64, i8)],
    ) -> Result<Self> {
        let level = classes.order.level();
        let sign = |(local, &(_, sign)): (&LocalOrder, &(u64, i8))| {
            i32::from(if local.is_ramified() { -sign } else { sign })
        };
        let involution_signs: Vec<i32> =
            classes.order.bad_primes.iter().zip(atkin_lehner).map(sign).collect();
        let types = Types::new(classes, &involution_signs);
        let mut operators = Vec::new();
        for p in primes_not_dividing(level).take(ATTEMPTS[ATTEMPTS.len() - 1]) {
            let neighbours = classes.neighbours(p, &types.representatives);
            let rows = neighbours.iter().map(|row| row.iter().map(|&i| types.values[i]));
            operators.push((rows.collect(), curve.ap(p)));
            if !ATTEMPTS.contains(&operators.len()) {
                continue;
            }
            let system = System { operators: &operators, measure: &types.measure };
            if let Some(function) = system.solve()
                && joint_dimension(&operators)? == Some(1)
            {
                return Ok(Self { involution_signs, types, function });
            }
        }
        Err(Error::Unproved(format!("no Brandt eigenvector of level {level} has the curve's a_p")))
    }

    /// The eᵢ of all the classes, which have these weights, scaled to be coprime.
    pub(crate) fn entries(&self, weights: &[u32]) -> Vec<i64> {
        let entry = |(term, &weight): (&Term, &u32)| {
            i64::from(term.sign()) * i64::from(self.function[term.index()]) * 12 / i64::from(weight)
        };
        coprime(self.types.values.iter().zip(weights).map(entry).collect())
    }

    /// The vector folded by the involutions. Their orbits are the *types*: the classes with isomorphic
    /// right orders. For each type on which e is not zero, this gives one class i and eᵢ times the size
    /// of the orbit, scaled to be coprime.
    pub(crate) fn folded(&self) -> Vec<(usize, i64)> {
        let sums = self.function.iter().zip(&self.types.measure).map(|(&x, m)| i64::from(x) * m);
        let classes = self.types.representatives.iter().copied();
        classes.zip(coprime(sums.skip(1).collect())).filter(|&(_, e)| e != 0).collect()
    }
}

fn coprime(entries: Vec<i64>) -> Vec<i64> {
    let content = entries.iter().fold(0, |gcd, entry| entry.gcd(&gcd));
    entries.into_iter().map(|entry| entry / content).collect()
}

/// Coordinates on the functions of a class that have given signs under the involutions.
/// As in [`Term`], coordinate 0 is always zero.
struct Types {
    /// Coordinate k ≥ 1 is the value at the class `representatives[k - 1]`.
    representatives: Vec<usize>,
    /// The value at each class.
    values: Vec<Term>,
    /// 12·Σ 1/wᵢ over each orbit. The Hecke operators are self-adjoint for this measure.
    measure: Vec<i64>,
}

impl Types {
    fn new(classes: &IdealClasses, involution_signs: &[i32]) -> Self {
        let all: Vec<usize> = (0..classes.len()).collect();
        let involution = |(local, &sign): (&LocalOrder, &i32)| {
            (classes.neighbours(local.level(), &all), sign < 0)
        };
        let involutions: Vec<_> =
            classes.order.bad_primes.iter().zip(involution_signs).map(involution).collect();
        let mut types =
            Self { representatives: vec![], values: vec![Term::ZERO; all.len()], measure: vec![0] };
        for i in all {
            if types.values[i] != Term::ZERO {
                continue;
            }
            let mut orbit = vec![(i, Term::new(types.measure.len()))];
            for (images, negate) in &involutions {
                let image = |&(j, term): &(usize, Term)| (images[j][0], term.negated_if(*negate));
                orbit.extend(orbit.iter().map(image).collect::<Vec<_>>());
            }
            let stabiliser = orbit.iter().filter(|(j, _)| *j == i);
            if stabiliser.clone().all(|(_, term)| !term.is_negative()) {
                let size = orbit.len() / stabiliser.count();
                orbit.iter().for_each(|&(j, term)| types.values[j] = term);
                types.representatives.push(i);
                types.measure.push(size as i64 * 12 / i64::from(classes.weights[i]));
            }
        }
        types
    }
}

/// The equations T_p·x = a_p·x.
struct System<'a> {
    operators: &'a [(SparseRows, i64)],
    measure: &'a [i64],
}

impl System<'_> {
    /// The integer solution on the line of a random vector's projection, if it is a rational line.
    fn solve(&self) -> Option<Vec<i32>> {
        let mut random = Random::new(1);
        let mut start: Vec<f64> =
            self.measure.iter().map(|_| random.below(1 << 53) as f64 - 2f64.powi(52)).collect();
        start[0] = 0.0;
        let x = rounded(&self.projection(start)?)?;
        let holds = |(rows, ap): &(SparseRows, i64)| {
            rows.values_in(&x).eq(x[1..].iter().map(|&entry| ap * i64::from(entry)))
        };
        self.operators.iter().all(holds).then_some(x)
    }

    /// The projection of x on the kernel of A = Σ (T_p − a_p)², by conjugate gradients.
    fn projection(&self, mut x: Vec<f64>) -> Option<Vec<f64>> {
        let dot = |x: &[f64], y: &[f64]| -> f64 {
            x.iter().zip(y).zip(self.measure).map(|((x, y), &m)| x * y * m as f64).sum()
        };
        let mut gradient = self.apply(&x);
        let mut direction = gradient.clone();
        let mut size = dot(&gradient, &gradient);
        let target = SQUARED_TOLERANCE * dot(&x, &x);
        for _ in 0..MAX_STEPS {
            if size <= target {
                return Some(x);
            }
            let image = self.apply(&direction);
            let step = size / dot(&direction, &image);
            x.iter_mut().zip(&direction).for_each(|(x, d)| *x -= step * d);
            gradient.iter_mut().zip(&image).for_each(|(g, y)| *g -= step * y);
            let previous = std::mem::replace(&mut size, dot(&gradient, &gradient));
            direction.iter_mut().zip(&gradient).for_each(|(d, g)| *d = g + *d * size / previous);
        }
        None
    }

    fn apply(&self, x: &[f64]) -> Vec<f64> {
        let mut sum = vec![0.0; x.len()];
        for (rows, ap) in self.operators {
            let shifted = |x: &[f64]| -> Vec<f64> {
                let value = |term: &Term| f64::from(term.sign()) * x[term.index()];
                let images = rows.rows(0..rows.len()).map(|row| row.iter().map(value).sum());
                [0.0].into_iter().chain(images).zip(x).map(|(y, x)| y - *ap as f64 * x).collect()
            };
            sum.iter_mut().zip(shifted(&shifted(x))).for_each(|(sum, y)| *sum += y);
        }
        sum
    }
}

/// The least integer vector that is nearly proportional to x, with its first non-zero entry positive.
fn rounded(x: &[f64]) -> Option<Vec<i32>> {
    let largest = x.iter().fold(0.0, |largest: f64, x| largest.max(x.abs()));
    let non_zero = x.iter().filter(|x| x.abs() > NEGLIGIBLE_SHARE * largest);
    let unit =
        non_zero.clone().map(|x| x.abs()).reduce(f64::min)?.copysign(*non_zero.clone().next()?);
    let multiple = |k: i32| x.iter().map(move |x| x / unit * f64::from(k));
    let k = (1..LEAST_ENTRY_BOUND)
        .find(|&k| multiple(k).all(|x| (x - x.round()).abs() < ROUNDING_TOLERANCE))?;
    Some(multiple(k).map(|x| x.round() as i32).collect())
}

#[cfg(test)]
mod tests {
    use super::super::order::Order;
    use super::*;

    #[test]
    fn the_eigenvector_of_11a_is_the_papers() {
        let curve = Curve::new([0, -1, 1, -10, -20]).unwrap();
        let classes = IdealClasses::new(Order::new(11, 11)).unwrap();
        let vector = Eigenvector::new(&classes, &curve, &[(11, -1)]).unwrap();
        assert_eq!(vector.folded(), [(0, 1), (1, -1)]);
    }

    #[test]
    fn eigenvalues_of_no_form_are_an_error() {
        let classes = IdealClasses::new(Order::new(11, 11)).unwrap();
        let other = Curve::new([0, 0, 1, -1, 0]).unwrap();
        assert!(matches!(Eigenvector::new(&classes, &other, &[(11, -1)]), Err(Error::Unproved(_))));
    }
}
