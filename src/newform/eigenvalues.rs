//! The numbers that identify a rational newform.

use serde::{Deserialize, Serialize};

use crate::arith::primes::{PRIMES_BELOW_100, primes};
use crate::{Error, Level, Result};

/// At every level, the a_p are computed at least up to here.
const LEAST_BOUND: u64 = 100;

/// The Hecke and Atkin–Lehner eigenvalues of a rational newform.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Eigenvalues {
    /// The eigenvalue ±1 of W_q at each bad prime q, ascending.
    pub(crate) atkin_lehner: Vec<i8>,
    /// a_p at 2, 3, 5, …, bad primes included. There are at least 25, and enough for the good
    /// primes among them to tell this form from every other of its level.
    pub(crate) ap: Vec<i32>,
}

impl Eigenvalues {
    /// Adds a_p for the next prime p, given the `factors` of the level, and the values at one place of
    /// the eigenvector and of its `image` under T_p. At a bad prime those are not read.
    pub(super) fn push(
        &mut self,
        factors: &[(u64, u32)],
        p: u64,
        image: i64,
        value: i64,
    ) -> Result<()> {
        self.ap.push(match factors.iter().position(|&(q, _)| q == p) {
            Some(bad) if factors[bad].1 == 1 => -i32::from(self.atkin_lehner[bad]),
            Some(_) => 0,
            None if image % value == 0 && (image / value).unsigned_abs() <= (4 * p).isqrt() => {
                (image / value) as i32
            }
            None => {
                let level: u64 = factors.iter().map(|&(q, e)| q.pow(e)).product();
                let cause = format!("a form of level {level} has no integer a_p at {p}");
                return Err(Error::Unproved(cause));
            }
        });
        Ok(())
    }

    /// Each bad prime q, with the eigenvalue of W_q.
    pub(crate) fn signs_at_primes(&self, level: Level) -> Vec<(u64, i8)> {
        level.factors().iter().map(|&(q, _)| q).zip(self.atkin_lehner.iter().copied()).collect()
    }

    pub(super) fn describe(&self) -> String {
        let (signs, ap) = (&self.atkin_lehner, &self.ap[..10]);
        format!("W = {signs:?}, a_p = {ap:?} for p < 30, checked over Z")
    }
}

/// Every form has its a_p up to here from the start: far more than tell two forms apart.
pub(crate) fn eigenvalue_bound(level: Level) -> u64 {
    (4 * level.get()).isqrt().max(LEAST_BOUND)
}

/// Cuts the a_p of all the forms of a level to as few as tell them apart, and fails if none do.
pub(crate) fn distinguish(level: Level, forms: &mut [Eigenvalues]) -> Result<()> {
    let known = forms.iter().map(|form| form.ap.len()).min().unwrap_or(0);
    let is_good: Vec<bool> = primes().take(known).map(|p| !level.get().is_multiple_of(p)).collect();
    let at_good_primes = |form: &Eigenvalues| -> Vec<i32> {
        form.ap.iter().zip(&is_good).map(|(&ap, &good)| if good { ap } else { 0 }).collect()
    };
    let mut sorted: Vec<Vec<i32>> = forms.iter().map(at_good_primes).collect();
    sorted.sort_unstable();
    let mut needed = PRIMES_BELOW_100.len();
    for pair in sorted.windows(2) {
        let Some(first) = pair[0].iter().zip(&pair[1]).position(|(x, y)| x != y) else {
            let cause = format!("two newforms of level {level} share their first {known} a_p");
            return Err(Error::Unproved(cause));
        };
        needed = needed.max(first + 1);
    }
    forms.iter_mut().for_each(|form| form.ap.truncate(needed));
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn forms_that_differ_only_at_a_bad_prime_are_not_told_apart() {
        let level = Level::new(14).unwrap();
        let form = |index: usize| {
            let ap = (0..40).map(|i| i32::from(i == index)).collect();
            Eigenvalues { atkin_lehner: vec![1, 1], ap }
        };
        let mut forms = [form(0), form(29)];
        distinguish(level, &mut forms).unwrap();
        assert_eq!(forms[0].ap.len(), 30);
        assert!(distinguish(level, &mut [form(0), form(3)]).is_err());
    }
}
