//! The coefficients a_n of a curve's newform, from the a_p.

use num_traits::Zero;

use crate::Curve;
use crate::arith::primes::primes_in;

/// a₀ = 0, a₁, …, a_bound, from `ap` at 2, 3, 5, …, which must reach `bound` < 2³¹.
pub(crate) fn from_primes(bound: usize, is_bad: impl Fn(u64) -> bool, ap: &[i32]) -> Vec<i32> {
    let mut an = vec![1; bound + 1];
    an[0] = 0;
    for (i, p) in primes_in(2..bound as u64 + 1).into_iter().enumerate() {
        let norm = if p * p > bound as u64 || is_bad(p) { 0 } else { p as i32 };
        let (p, mut power, mut previous, mut current) = (p as usize, p as usize, 1, ap[i]);
        loop {
            for k in (1..=bound / power).filter(|k| k % p != 0) {
                an[k * power] *= current;
            }
            power *= p;
            if power > bound {
                break;
            }
            (previous, current) = (current, ap[i] * current - norm * previous);
        }
    }
    an
}

/// a₀ = 0, a₁, …, a_bound of a minimal model.
pub(crate) fn of_curve(curve: &Curve, bound: usize) -> Vec<i32> {
    let ap: Vec<i32> = primes_in(2..bound as u64 + 1).iter().map(|&p| curve.ap(p) as i32).collect();
    let discriminant = curve.discriminant();
    from_primes(bound, |p| (&discriminant % p).is_zero(), &ap)
}
