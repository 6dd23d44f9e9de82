//! Bounds against PARI's `ellrank`, and coverings against Cremona's tables.

use super::*;
use crate::curve::mordell_weil::tests::{never, published};

fn bound(ainvs: &str) -> UpperBound {
    let curve = Curve::from_list(ainvs);
    let descent = Descent::new(&curve, &curve.local_data().unwrap(), never()).unwrap();
    descent.upper_bound(never()).unwrap()
}

/// Among them are 571a1 with Ш of order 4, a cyclic field, pure cubic fields, and a twist by a large prime.
#[test]
fn selmer_ranks_are_those_of_pari() {
    for (ainvs, rank) in [
        ("[0,-1,1,-10,-20]", 0),
        ("[0,0,1,-7,6]", 3),
        ("[1,-1,0,-79,289]", 4),
        ("[0,-1,1,-929,-10595]", 2),
        ("[0,0,1,0,-20178727]", 2),
        ("[1,0,0,-34,-135]", 2),
        ("[0,0,0,0,-89383]", 1),
        ("[0,0,0,-21,-35]", 1),
        ("[0,0,0,-7000042000063,7000063000189000189]", 1),
        ("[0,0,0,0,1358556]", 6),
    ] {
        assert_eq!(bound(ainvs), UpperBound { rank, assumes_grh: false }, "{ainvs}");
    }
}

#[test]
fn a_large_field_needs_the_riemann_hypothesis() {
    let found = bound("[1,-1,1,-1608154463,25555312501831]");
    assert_eq!(found, UpperBound { rank: 9, assumes_grh: true });
}

/// The first descent alone leaves 2 on y² = x³ + 17x, whose coverings are those of Lind and Reichardt.
#[test]
fn descent_by_isogeny_gives_the_ranks_of_pari() {
    for (ainvs, rank) in [
        ("[0,0,0,17,0]", 0),
        ("[1,0,1,-5334,-150368]", 0),
        ("[0,1,0,-2,-8]", 1),
        ("[0,0,0,877,0]", 1),
        ("[0,0,0,-44100,0]", 2),
        ("[0,0,0,-1572516,0]", 3),
        ("[0,-1,0,-24649,1355209]", 4),
    ] {
        assert_eq!(bound(ainvs).rank, rank, "{ainvs}");
    }
}

#[test]
fn coverings_alone_give_the_whole_rank() {
    for row in published().filter(|row| row.regulator < 20.0) {
        let mut descent = Descent::new(&row.curve, &row.local_data, never()).unwrap();
        let (mut basis, bound) = (row.basis([]), descent.upper_bound(never()).unwrap());
        assert!(bound.rank >= row.generators.len(), "{}", row.label);
        for point in descent.advance(3e8, never()) {
            assert!(row.curve.contains(&point));
            basis.extend(point);
        }
        assert_eq!(basis.points().len(), row.generators.len(), "{}", row.label);
    }
}

/// The pairs are the bound without the pairing, and PARI's with it. The first two curves are 571a1, and
/// 1309a1, where the pairing is 0 since Ш is (ℤ/4)².
#[test]
fn the_cassels_tate_pairing_gives_the_bounds_of_pari() {
    for (ainvs, bounds) in [
        ("[0,-1,1,-929,-10595]", (2, 0)),
        ("[0,0,1,-406957,-99924251]", (2, 2)),
        ("[0,0,1,-1016,37593]", (3, 1)),
        ("[0,0,0,2265722465761,3154189403034549278]", (3, 1)),
        ("[0,0,1,-7,6]", (3, 3)),
        ("[0,0,0,-1572516,0]", (3, 3)),
        ("[0,0,0,0,1358556]", (6, 6)),
    ] {
        let curve = Curve::from_list(ainvs);
        let mut descent = Descent::new(&curve, &curve.local_data().unwrap(), never()).unwrap();
        let plain = descent.expected_bound();
        descent.sharpen(never());
        assert_eq!((plain, descent.sharper_bound), (bounds.0, Some(bounds.1)), "{ainvs}");
    }
}

#[test]
fn the_pairing_never_cuts_off_a_rational_point() {
    for row in published().filter(|row| !row.generators.is_empty()) {
        let mut descent = Descent::new(&row.curve, &row.local_data, never()).unwrap();
        descent.sharpen(never());
        assert!(descent.sharper_bound >= Some(row.generators.len()), "{}", row.label);
    }
}
