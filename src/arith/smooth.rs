//! The products of a few primes whose logarithm is near a target, by meeting in the middle.

/// The work of one partial product, in about nanoseconds.
const PRODUCT_WORK: f64 = 40.0;
/// That of trying a pair of them.
const PAIR_WORK: f64 = 3.0;

/// The exponents of at most 8 primes.
pub(crate) type Exponents = [u16; 8];

/// The products of the primes, ascending, whose logarithm is within `slack` of `target`. `None` if that
/// would take over `budget` nanoseconds, where each product that is found counts as `work`.
pub(crate) fn smooth_numbers(
    primes: &[u64],
    target: f64,
    slack: f64,
    work: f64,
    mut budget: f64,
) -> Option<Vec<Exponents>> {
    // Logarithms are to the base of the least prime, whose powers then change only their integer parts.
    // So the products of the other primes are matched by their fractional parts.
    let unit = (primes[0] as f64).ln();
    let steps: Vec<f64> = primes.iter().map(|&q| (q as f64).ln() / unit).collect();
    let (least, most, middle) =
        ((target - slack) / unit, (target + slack) / unit, primes.len().div_ceil(2));
    let mut small = products(&steps, 1..middle, most, &mut budget)?;
    let large = products(&steps, middle..primes.len(), most, &mut budget)?;
    small
        .iter_mut()
        .for_each(|(size, exponents)| (*size, exponents[0]) = (size.fract(), *size as u16));
    small.sort_unstable_by(|x, y| x.0.total_cmp(&y.0));

    let mut found = Vec::new();
    for (size, own) in large {
        for whole in (least - size).max(0.0) as u16..=(most - size) as u16 {
            let [from, to] = [least, most].map(|end| end - size - f64::from(whole));
            let first = small.partition_point(|&(fraction, _)| fraction < from);
            for (_, other) in small[first..].iter().take_while(|&&(fraction, _)| fraction <= to) {
                budget -= PAIR_WORK;
                if let Some(rest) = whole.checked_sub(other[0]) {
                    let exponent = |i: usize| if i == 0 { rest } else { own[i] + other[i] };
                    found.push(std::array::from_fn(exponent));
                    budget -= work;
                }
            }
            if budget < 0.0 {
                return None;
            }
        }
    }
    Some(found)
}

/// The sums of multiples of the steps at these places, up to `most`, each with its multiples.
fn products(
    steps: &[f64],
    places: std::ops::Range<usize>,
    most: f64,
    budget: &mut f64,
) -> Option<Vec<(f64, Exponents)>> {
    let mut products = Vec::from_iter((most >= 0.0).then_some((0.0, [0; 8])));
    for place in places {
        let mut next = 0;
        while let Some(&(size, mut exponents)) = products.get(next) {
            next += 1;
            if size + steps[place] <= most {
                exponents[place] += 1;
                products.push((size + steps[place], exponents));
                *budget -= PRODUCT_WORK;
            }
            if *budget < 0.0 {
                return None;
            }
        }
    }
    Some(products)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::factor::factor;

    #[test]
    fn the_products_are_those_that_trial_division_finds() {
        for primes in [&[7][..], &[2, 3], &[3, 5, 11], &[2, 3, 5, 7, 13, 17]] {
            for (from, to) in [(1, 9), (40, 41), (5000, 5400), (100, 20_000)] {
                let [low, high] = [from as f64 - 0.5, to as f64 + 0.5].map(f64::ln);
                let near = |budget| {
                    smooth_numbers(primes, (low + high) / 2.0, (high - low) / 2.0, 1.0, budget)
                };
                let value = |exponents: Exponents| {
                    primes.iter().zip(exponents).map(|(q, e)| q.pow(e.into())).product()
                };
                let mut found: Vec<u64> = near(1e9).unwrap().into_iter().map(value).collect();
                found.sort_unstable();
                let is_smooth = |&n: &u64| factor(n).iter().all(|(q, _)| primes.contains(q));
                assert_eq!(found, Vec::from_iter((from..=to).filter(is_smooth)));
                assert!(found.is_empty() || near(1.0).is_none());
            }
        }
    }
}
