//! Which newforms of one level look like quadratic twists of one another.

use std::collections::HashMap;

use crate::Level;
use crate::arith::modular::{kronecker, prime_discriminant};
use crate::arith::primes::PRIMES_BELOW_100;
use crate::newform::eigenvalues::Eigenvalues;

/// Some forms of a level, each with a value, to be looked up by any of their twists.
///
/// The a_p below 100 are compared, so a match is a guess.
pub(super) struct Families<T> {
    /// The discriminants whose twists can keep the level, with their characters at those primes.
    twists: Vec<(i64, Traces)>,
    forms: HashMap<Traces, T>,
}

type Traces = [i32; PRIMES_BELOW_100.len()];

impl<T> Families<T> {
    pub(super) fn new(level: Level) -> Self {
        let mut discriminants = vec![1];
        for (q, exponent) in level.factors() {
            let factors = match (q, exponent) {
                (2, 6..) => vec![1, -4, 8, -8],
                (2, 4..) => vec![1, -4],
                (3.., 2..) => vec![1, prime_discriminant(q as i64)],
                _ => continue,
            };
            discriminants =
                factors.iter().flat_map(|f| discriminants.iter().map(move |d| d * f)).collect();
        }
        let twist = |&d: &i64| (d, PRIMES_BELOW_100.map(|p| kronecker(d, p)));
        Self { twists: discriminants[1..].iter().map(twist).collect(), forms: HashMap::new() }
    }

    /// Those other than 1 whose twists can keep the level.
    pub(super) fn discriminants(&self) -> impl Iterator<Item = i64> {
        self.twists.iter().map(|&(d, _)| d)
    }

    pub(super) fn insert(&mut self, form: &Eigenvalues, value: T) {
        if !self.twists.is_empty() {
            self.forms.insert(std::array::from_fn(|i| form.ap[i]), value);
        }
    }

    /// A discriminant other than 1, and the value of the form whose twist by it this one seems to be.
    pub(super) fn find(&self, form: &Eigenvalues) -> Option<(i64, &T)> {
        self.twists.iter().find_map(|(d, character)| {
            Some((*d, self.forms.get(&std::array::from_fn(|i| form.ap[i] * character[i]))?))
        })
    }
}
