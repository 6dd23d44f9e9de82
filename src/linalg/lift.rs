//! Guessing a small integer vector from a multiple of it modulo ℓ. The caller checks the guess.

use super::field::Field;
use crate::arith::modular::inverse_mod;

/// Entries are sought up to this size.
const LARGEST_ENTRY: i64 = 1 << 20;

/// Coordinates on which a multiplier is tried. A wrong one leaves them all small by chance with
/// probability (size/modulus)⁴⁸.
const SAMPLE: usize = 48;
/// How often the largest entry is added to the sample before the guess is given up.
const MOST_REFINEMENTS: i32 = 8;

/// A nonzero vector up to a scalar, modulo one prime or the product of two.
#[derive(Debug, Clone)]
pub(crate) struct Line {
    modulus: i64,
    entries: Vec<i32>,
}

impl Line {
    pub(crate) fn new(field: &Field, entries: impl Iterator<Item = i16>) -> Self {
        Self { modulus: field.modulus().prime().into(), entries: entries.map(i32::from).collect() }
    }

    /// The line that reduces to both, if their moduli are different primes.
    pub(crate) fn combined(&self, other: &Self) -> Option<Self> {
        let pairs = || self.entries.iter().zip(&other.entries);
        let (&x, &y) = pairs().find(|&(&x, &y)| x != 0 && y != 0)?;
        let weight = |line: &Self, pivot: i32, cofactor: i64| {
            Some(cofactor * inverse_mod(cofactor * i64::from(pivot), line.modulus as u64)? as i64)
        };
        let (u, v) = (weight(self, x, other.modulus)?, weight(other, y, self.modulus)?);
        let modulus = self.modulus * other.modulus;
        let entries =
            pairs().map(|(&x, &y)| ((u * i64::from(x) + v * i64::from(y)) % modulus) as i32);
        Some(Self { modulus, entries: entries.collect() })
    }

    /// The multiple whose largest entry is least, or a good guess at it.
    pub(crate) fn smallest_multiple(&self) -> Option<Vec<i32>> {
        let nonzero: Vec<i32> = self.entries.iter().copied().filter(|&x| x != 0).collect();
        let mut sample: Vec<i32> =
            nonzero.iter().copied().step_by(nonzero.len().div_ceil(SAMPLE).max(1)).collect();
        let mut multiplier = self.best_multiplier(&sample)?;
        // A few entries may have a denominator that the rest lack, and then they stand out.
        for _ in 0..MOST_REFINEMENTS {
            let multiple: Vec<i32> =
                self.entries.iter().map(|&x| self.scale(x, multiplier)).collect();
            let (largest, _) = multiple.iter().enumerate().max_by_key(|(_, x)| x.abs())?;
            sample.push(self.entries[largest]);
            let better = self.best_multiplier(&sample)?;
            if std::mem::replace(&mut multiplier, better) == better {
                return Some(multiple);
            }
        }
        None
    }

    /// Tries 1, 2, 3, … as the first entry, until that alone exceeds the best largest entry.
    fn best_multiplier(&self, sample: &[i32]) -> Option<i64> {
        let unit = inverse_mod((*sample.first()?).into(), self.modulus as u64)? as i64;
        let (mut best, mut least) = (None, LARGEST_ENTRY.min(self.modulus / 2) as i32);
        let mut first = 1;
        while first < least {
            let multiplier = unit * i64::from(first) % self.modulus;
            let mut sizes = sample.iter().map(|&x| self.scale(x, multiplier).abs());
            let below = |largest: i32, size: i32| (size < least).then(|| largest.max(size));
            if let Some(largest) = sizes.try_fold(0, below) {
                (best, least) = (Some(multiplier), largest);
            }
            first += 1;
        }
        best
    }

    /// x·multiplier, centred. The product is below 2⁵⁶.
    fn scale(&self, x: i32, multiplier: i64) -> i32 {
        let half = self.modulus / 2;
        ((i64::from(x) * multiplier + half).rem_euclid(self.modulus) - half) as i32
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;

    fn reduced(field: &Field, vector: &[i32]) -> Line {
        Line::new(field, vector.iter().map(|&x| field.product(field.residue(x), 4321)))
    }

    fn is_recovered(line: &Line, vector: &[i32]) -> bool {
        let negated: Vec<i32> = vector.iter().map(|x| -x).collect();
        line.smallest_multiple().is_some_and(|guess| guess == vector || guess == negated)
    }

    #[test]
    fn small_vectors_need_one_prime_and_large_ones_two() {
        let mut random = Random::new(7);
        let fields: Vec<&Field> = Field::all().collect();
        let mut vector = |size: i32| -> Vec<i32> {
            (0..500).map(|_| random.below(2 * size as u64) as i32 - size).collect()
        };
        let (small, large) = (vector(4000), vector(100_000));
        assert!(is_recovered(&reduced(fields[0], &small), &small));
        assert!(!is_recovered(&reduced(fields[0], &large), &large));
        let both = reduced(fields[0], &large).combined(&reduced(fields[1], &large)).unwrap();
        assert!(is_recovered(&both, &large));
    }

    #[test]
    fn a_rare_denominator_is_noticed() {
        let mut vector: Vec<i32> = (0..1000).map(|i| 25 * (i % 7 - 3)).collect();
        vector[501] = 1;
        assert!(is_recovered(&reduced(Field::all().next().unwrap(), &vector), &vector));
    }
}
