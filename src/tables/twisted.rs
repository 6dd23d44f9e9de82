//! Square levels whose newforms are all twists from lower levels, and so need no search of their own.
//!
//! Let χ be a character of conductor 2ᵐ, and M be odd. If e < 2m, twisting by χ takes a newform of level 2ᵉM to one
//! of level 4ᵐM (Atkin and Li). For m = 2 and m = 3, where χ is quadratic, the dimensions show that every newform
//! of that level arises once. The symbols of a twist are sums of the form's own, so they need no guess either.

use rayon::prelude::*;

use super::peeled::{Matched, symbols_along};
use super::recognition::signs_at;
use super::seeds::{Seeded, primitive};
use crate::arith::modular::kronecker;
use crate::arith::primes::primes_in;
use crate::homology::cusp::Cusp;
use crate::homology::edges::Edges;
use crate::homology::genus::new_dimension;
use crate::linalg::sparse::Term;
use crate::newform::eigenvalues::{Eigenvalues, eigenvalue_bound};
use crate::newform::method::may_have_forms;
use crate::{Error, Level, Result};

/// A lower level, and the discriminants by which its forms are twisted.
#[derive(Clone, Copy)]
pub(super) struct Source {
    pub(super) level: Level,
    discriminants: &'static [i64],
}

/// The sources whose twists fill the new space of a square level, if there are such.
pub(super) fn sources(level: Level) -> Option<Vec<Source>> {
    let (n, twos) = (level.get(), level.get().trailing_zeros());
    // Forms with 2⁴ are twists by −4 themselves, and those with 2⁵ are one another's.
    let by_exponent: &[(u32, &[i64])] = match twos {
        _ if n.isqrt().pow(2) != n => return None,
        4 => &[(0, &[-4]), (1, &[-4]), (2, &[-4]), (3, &[-4])],
        6 => &[(0, &[8, -8]), (1, &[8, -8]), (2, &[8, -8]), (3, &[8, -8]), (5, &[8])],
        _ => return None,
    };
    let source = |&(exponent, discriminants)| {
        Some(Source { level: Level::new(n >> twos << exponent).ok()?, discriminants })
    };
    let mut sources: Vec<Source> = by_exponent.iter().map(source).collect::<Option<_>>()?;
    let twists = |source: &Source| new_dimension(source.level) * source.discriminants.len() as u64;
    let is_filled = sources.iter().map(twists).sum::<u64>() == new_dimension(level);
    sources.retain(|source| may_have_forms(source.level));
    is_filled.then_some(sources)
}

/// All the rational newforms of a level's [`sources`]. Their twists come by source, then form, then discriminant.
pub(super) struct Untwisted(pub(super) Vec<(Source, Vec<Matched>)>);

impl Untwisted {
    /// The rational newforms of the level, with their curves.
    pub(super) fn twists(&self, level: Level) -> Result<Vec<Matched>> {
        let primes = primes_in(0..eigenvalue_bound(level) + 1);
        let twist = |(Matched { curve, .. }, d): (&Matched, i64)| {
            let twist = curve.quadratic_twist(d)?;
            let atkin_lehner = signs_at(&twist, level).ok_or_else(|| {
                Error::Unproved(format!("the twist of {curve} by {d} has not conductor {level}"))
            })?;
            let form = Eigenvalues { atkin_lehner, ap: twist.traces(&primes) };
            // Its symbols will be the true ones, so no T_p has to single it out.
            Ok(Matched { form, separating_prime: 0, curve: twist })
        };
        let pairs = self.0.iter().flat_map(|(source, forms)| {
            forms.iter().flat_map(|form| source.discriminants.iter().map(move |&d| (form, d)))
        });
        Vec::from_iter(pairs).into_par_iter().map(twist).collect()
    }

    /// The symbols at the cusps of the twists in some `places`, or `None` if peeling fails at a source.
    pub(super) fn symbols(&self, places: &[usize], cusps: &[Cusp]) -> Result<Option<Vec<Seeded>>> {
        let mut all = Vec::new();
        for (Source { level, discriminants }, forms) in &self.0 {
            let chains = |edges: &Edges| {
                let each = |&d| cusps.iter().map(move |&r| twisted_path(edges, d, r));
                discriminants.iter().flat_map(each).collect()
            };
            let of_twists = |sums: Vec<[i64; 2]>| -> Vec<_> {
                let of_twist = |(sums, &d): (&[[i64; 2]], &i64)| {
                    // The Gauss sum of a negative discriminant is imaginary.
                    let turned = sums.iter().map(|&[x, y]| if d < 0 { [y, x] } else { [x, y] });
                    let symbols = primitive(&Vec::from_iter(turned))?;
                    Some(Seeded { symbols, traces: Default::default() })
                };
                sums.chunks(cusps.len()).zip(*discriminants).map(of_twist).collect()
            };
            let Some(found) = symbols_along(*level, forms, chains, of_twists)? else {
                return Ok(None);
            };
            all.extend(found.into_iter().flatten());
        }
        Ok(places.iter().map(|&place| all[place].take()).collect())
    }

    pub(super) fn describe(&self) -> Vec<String> {
        let line = |(Source { level, discriminants }, forms): &(Source, Vec<Matched>)| {
            format!("level {level}, twisted by {discriminants:?}: {} rational", forms.len())
        };
        let last = "the dimensions of their new spaces add up to this one's, so no form is missed";
        self.0.iter().map(line).chain([last.into()]).collect()
    }
}

/// Σ χ(a)·{∞, r + a/|d|}. A form's integral along it is its twist's along {∞, r}, times the Gauss sum of χ.
fn twisted_path(edges: &Edges, d: i64, r: Cusp) -> Vec<Term> {
    let shifted = |a: i64| {
        let end =
            Cusp::new(r.numerator() * d.abs() + a * r.denominator(), r.denominator() * d.abs());
        let path = edges.path_to(end.expect("a seed is finite"));
        let is_negative = kronecker(d, a as u64) < 0;
        path.map(move |term| term.negated_if(is_negative))
    };
    (1..d.abs()).step_by(2).flat_map(shifted).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn twists_fill_just_the_squares_with_four_or_six_twos() {
        for level in (1..3000).map(|root| Level::new(root * root).unwrap()) {
            let is_twisted = [4, 6].contains(&level.get().trailing_zeros());
            assert_eq!(sources(level).is_some(), is_twisted, "{level}");
        }
        assert!(sources(Level::new(16 * 11).unwrap()).is_none());
    }
}
