use super::*;
use crate::SearchMethod;
use crate::abelian::selection::Scope;
use crate::homology::manin::dimension::Grading;

fn search(level: u64) -> Search {
    let choice = Choice {
        grading: Grading::new(Level::new(level).unwrap(), 2, 1).unwrap(),
        scope: Scope { dimension: Some(2), search: SearchMethod::Auto },
        numbers: None,
    };
    let mut orbits = choice.orbits_for_maps(TRACES).unwrap();
    orbits.retain(|orbit| orbit.dimension() == 2);
    Search::new(hecke_rings(&orbits).unwrap().remove(0)).unwrap()
}

#[test]
fn a_wrong_curve_is_not_accepted() {
    let (frobenius, sextic) = (search(23).frobenius, [-7, 10, -11, 2, 2, -8, 1].map(BigInt::from));
    let curve = |f: [BigInt; 7]| GenusTwo::new(&[f.into(), Vec::new()]).unwrap();
    let minimal =
        |twist: i64| curve(sextic.each_ref().map(|c| c * twist)).minimal(frobenius.level).unwrap();
    assert_eq!(accepted(&minimal(1), &frobenius), Some(1009));

    // It has the right bad primes.
    assert_eq!(accepted(&minimal(-23), &frobenius), None);
    // It has the right Euler factors wherever it is good, but it is not minimal at 5.
    let scaled = curve(sextic.each_ref().map(|c| c * 25));
    assert_eq!(frobenius.agreement(&scaled, LAST_PRIME), Some(1009));
    assert_eq!(accepted(&scaled, &frobenius), None);
    // It is the same curve modulo each prime but the last.
    let mut near = sextic.clone();
    near[0] +=
        crate::arith::primes::primes_in(2..1009).into_iter().map(BigInt::from).product::<BigInt>();
    assert_eq!(
        [1000, LAST_PRIME].map(|p| frobenius.agreement(&curve(near.clone()), p)),
        [Some(997), None]
    );
}

/// J₀(23) has a point of order 11, and J₀(29) one of order 7.
#[test]
fn a_known_isogeny_is_among_the_possible_ones() {
    for (level, prime) in [(23, 11), (29, 7)] {
        let Search { frobenius, lattices, .. } = search(level);
        let primes = frobenius.isogeny_primes().unwrap();
        assert!(primes.contains(&prime) && !primes.contains(&13), "{primes:?}");
        assert!(!lattices.is_obstructed(&primes));
    }
}
