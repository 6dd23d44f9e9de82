use super::form::TernaryForm;
use super::genus::Genus;
use super::graph::Graphs;
use super::local_types::LocalTypes;
use super::sign_space::SignSpace;
use crate::Level;
use crate::arith::primes::primes_not_dividing;
use crate::homology::genus::new_dimension;

fn genus(n: u64) -> Option<Genus> {
    LocalTypes::of(Level::new(n).unwrap()).map(|types| Genus::new(types).unwrap())
}

/// The dimensions of new spaces come from the formulas for X₀(N), which know nothing of lattices.
#[test]
fn the_module_has_one_eisenstein_series_and_the_stated_oldforms() {
    let of_eichler_orders = (2..700).chain([5 * 1024, 7 * 729 * 8]).flat_map(|n| {
        let level = Level::new(n).unwrap();
        let simple = level.factors().into_iter().filter(|&(_, exponent)| exponent == 1);
        simple.map(move |(p, _)| Genus::new(LocalTypes::ramified_at(level, p)).unwrap())
    });
    for genus in (2..1500).chain([6912, 19683, 235_200]).filter_map(genus).chain(of_eichler_orders)
    {
        let (types, level) = (&genus.types, genus.types.level);
        let spaces = (0..1 << types.factors.len())
            .map(|signs| SignSpace::new(&genus, signs).unwrap().dimension() as u64);
        let copies = |lower: Level| {
            let quotient = level.get() / lower.get();
            let at = |&q: &u64| u64::from(crate::arith::factor::valuation(quotient, q) + 1);
            new_dimension(lower) * types.split.iter().map(at).product::<u64>()
        };
        let lower = level.divisors().into_iter().filter(|&lower| types.has_oldforms_of(lower));
        assert_eq!(spaces.sum::<u64>(), 1 + lower.map(copies).sum::<u64>(), "{level}");
    }
}

#[test]
fn a_class_left_out_fails_the_mass_formula() {
    let mut genus = genus(5077).unwrap();
    assert_eq!(genus.require_whole_mass(), Ok(()));
    genus.weights.pop();
    assert!(genus.require_whole_mass().is_err());
}

#[test]
fn a_symmetry_left_out_fails_the_trace_formula() {
    let mut genus = genus(5077).unwrap();
    let class = genus.bits.class(genus.symmetries[0]);
    genus.symmetries.retain(|&site| genus.bits.class(site) != class);
    assert!(SignSpace::new(&genus, 0).is_err());
}

#[test]
fn a_radical_vector_has_signs_only_if_it_is_plus_or_minus_the_classes() {
    let genus = genus(2 * 5 * 7).unwrap();
    let signs = |factor: i64| {
        let radical = genus.form(0).radical.map(|x| x * factor);
        genus.locate(TernaryForm { radical, ..genus.form(0) }).map(|site| genus.bits.signs(site))
    };
    assert_eq!([1, -1, 71, 29].map(signs), [0b000, 0b111, 0b001, 0b010].map(Some));
    // These are wrong modulo 4, 5 and 7 alone.
    assert_eq!([36, 57, 61].map(signs), [None; 3]);
}

#[test]
fn a_neighbour_with_a_wrong_sign_is_caught() {
    let mut genus = genus(5077).unwrap();
    let is_accepted = |genus: &Genus| SignSpace::new(genus, 0).unwrap().hecke(genus).is_ok();
    assert!(is_accepted(&genus));
    genus.neighbours[100].0 ^= 1;
    assert!(!is_accepted(&genus));
    let graph = Graphs::new(&genus).at(genus.p).unwrap();
    assert!(SignSpace::new(&genus, 0).unwrap().check(&genus, &graph).is_err());
}

#[test]
fn hecke_operators_commute_in_every_sign_space() {
    for genus in [2310, 1728, 4998].into_iter().filter_map(genus) {
        let primes: Vec<u64> = primes_not_dividing(genus.types.level.get()).take(9).collect();
        for signs in 0..1 << genus.types.factors.len() {
            let space = SignSpace::new(&genus, signs).unwrap();
            let apply = |p: u64, vector: &[i32]| -> Vec<i32> {
                let sites =
                    genus.neighbours_at(p, space.classes.iter().map(|&c| c as usize)).unwrap();
                let rows = space.sums(sites.chunks(p as usize + 1));
                [0].into_iter().chain(rows.values_in(vector).map(|x| x as i32)).collect()
            };
            let vector: Vec<i32> = (0..=space.dimension() as i32).map(|i| i * i % 17).collect();
            let (p, q) = (primes[0], primes[1 + signs % 8]);
            assert_eq!(apply(p, &apply(q, &vector)), apply(q, &apply(p, &vector)));
        }
    }
}

#[test]
fn neighbours_are_exact_up_to_their_limit() {
    // Near the largest level, with nine primes and a small genus.
    let genus = genus(4 * 3 * 5 * 7 * 11 * 13 * 17 * 19 * 47).unwrap();
    let skewest = (0..genus.len()).max_by_key(|&i| genus.form(i).norms[2]).unwrap();
    let limit = genus.largest_prime_at(skewest);
    let p = *crate::arith::primes::primes_in(0..limit + 1).last().unwrap();
    assert!(p > 500 && genus.neighbours_at(p, [skewest]).is_ok());
    assert!(genus.neighbours_at(1_000_003, [skewest]).unwrap_err().is_refusal());
}
