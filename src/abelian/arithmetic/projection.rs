//! The congruence number of an orbit.
//!
//! It is the index in O of the elements that the Hecke algebra has with 0 on all other forms. Unless p² divides N,
//! that algebra is saturated at p among the endomorphisms of J₀(N) (Agashe, Ribet and Stein), so these are the
//! elements that kill the modular kernel. The other primes take the definition.

use num_bigint::BigInt;

use super::lattices::Lattices;
use crate::Result;
use crate::abelian::reduced_field::integer_rows;
use crate::flint::rational_matrix::RationalMatrix;
use crate::homology::cusp::Cusp;
use crate::symbols::congruence::{self, Projection};

/// Of some orbits of one level.
pub(super) fn congruence_numbers(all: &[Lattices], patience: f64) -> Result<Vec<BigInt>> {
    let mut numbers = Vec::from_iter(all.iter().map(Lattices::index_of_annihilator));
    congruence::complete(all[0].ring.grading().level, &mut numbers, || Ok(all), patience)?;
    Ok(numbers)
}

impl Projection for Lattices<'_> {
    fn forms(&self, count: usize) -> Vec<Vec<BigInt>> {
        integer_rows(&self.ring.first(count).transpose())
    }

    fn parts(&self, v: Cusp, gammas: &[Cusp]) -> Vec<Vec<BigInt>> {
        let values = |sign: usize, ends: &[Cusp]| {
            let map = &self.ring.maps[sign];
            let values = map.values(ends, |chain, &end| chain.add_path(0, Cusp::INFINITY, end));
            RationalMatrix::new(values, map.denominator().clone())
                .into_integers()
                .expect("they are loops")
        };
        let paired = &self.ring.multiples(0, &values(0, &[v])) * &self.cup.intersections();
        integer_rows(&(&values(1, gammas) * &paired.transpose()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Level;
    use crate::abelian::both_signs::hecke_rings;
    use crate::abelian::selection::{Choice, Scope};
    use crate::abelian::variety::Variety;
    use crate::arith::big::split_power;
    use crate::homology::manin::dimension::Grading;

    /// At 431 multiplicity one fails at 2, and the number is not the modular degree.
    #[test]
    fn at_other_primes_the_definition_gives_the_index_of_the_annihilator() {
        for n in [65, 69, 142, 175, 195, 431] {
            let grading = Grading::new(Level::new(n).unwrap(), 2, 1).unwrap();
            let choice = Choice { grading, scope: Scope::WHOLE, numbers: None };
            let rings = hecke_rings(&choice.orbits_for_maps(100).unwrap()).unwrap();
            let varieties = Vec::from_iter(rings.iter().map(|ring| Variety::new(ring).unwrap()));
            let all = Vec::from_iter(
                rings.iter().zip(&varieties).map(|(r, v)| Lattices::new(r, v).unwrap()),
            );
            for p in [2, 3, 5, 7, 11].into_iter().filter(|p| n % (p * p) != 0) {
                let expected =
                    all.iter().map(|one| split_power(&one.index_of_annihilator(), &p.into()).0);
                let found = congruence::exponents_at(choice.grading.level, &[p], &all).unwrap();
                assert_eq!(found, [Vec::from_iter(expected)], "{n} {p}");
            }
        }
    }
}
