use super::*;
use crate::flint::ball::Ball;

fn graph(equation: &str) -> IsogenyGraph {
    IsogenyGraph::of(&Curve::from_list(equation), &[]).unwrap()
}

/// A curve of each kind of class, with the degrees of its isogenies.
const CLASSES: [(&str, &[u32]); 21] = [
    ("[0,-1,1,-10,-20]", &[1, 5, 5]),
    ("[0,-1,1,0,0]", &[1, 5, 25]),
    ("[1,0,1,4,-6]", &[1, 2, 3, 3, 6, 6]),
    ("[1,1,1,-10,-10]", &[1, 2, 2, 2, 4, 4, 4, 4]),
    ("[1,-1,1,-3,3]", &[1, 7]),
    ("[0,0,1,0,-7]", &[1, 3, 3, 9]),
    ("[1,0,1,1,2]", &[1, 2, 3, 4, 4, 6, 12, 12]),
    ("[0,0,0,4,0]", &[1, 2, 4, 4]),
    ("[0,0,0,0,1]", &[1, 2, 3, 6]),
    ("[1,-1,0,-2,-1]", &[1, 2, 7, 14]),
    ("[1,0,1,-1,-2]", &[1, 3, 5, 15]),
    ("[1,1,1,-30,-76]", &[1, 11]),
    ("[0,-1,1,-7,10]", &[1, 11]),
    ("[0,1,1,-114,473]", &[1, 13]),
    ("[1,-1,1,-5,5]", &[1, 3, 7, 21]),
    ("[0,0,1,-38,90]", &[1, 19]),
    ("[1,1,1,-8,6]", &[1, 37]),
    ("[0,0,1,-860,9707]", &[1, 43]),
    ("[0,0,1,-7370,243528]", &[1, 67]),
    ("[1,1,0,-660,-7600]", &[1, 17]),
    ("[0,0,1,-2174420,1234136692]", &[1, 163]),
];

#[test]
fn twists_have_the_same_degrees_and_the_lattices_are_the_curves_own() {
    for (equation, expected) in CLASSES {
        for d in [1, -4, -3, 1_000_000_007] {
            let twist = Curve::from_list(equation).quadratic_twist(d).unwrap();
            let graph = IsogenyGraph::of(&twist, &[]).unwrap();
            let mut degrees = graph.degrees[0].clone();
            degrees.sort();
            assert_eq!(degrees, expected, "{twist}");
            for (curve, lattice) in graph.curves.iter().zip(&graph.lattices) {
                assert_eq!(curve.minimal_model().as_ref(), Ok(curve));
                let own = curve.period_lattice(BITS);
                assert!(own.real.overlaps(&lattice.real));
                assert!(own.imaginary.overlaps(&lattice.imaginary));
                assert!((&lattice.area() / own.area() - Ball::from_i64(1, BITS)).radius() < 1e-25);
            }
        }
    }
}

#[test]
fn an_isogeny_modulo_every_prime_is_not_enough() {
    // Sutherland's j = 2268945/128 has a 7-isogeny locally everywhere, and none over ℚ.
    let curve = Curve::from_list("[1,-1,0,-107,-379]");
    assert_eq!(sieve::possible_degrees(&curve), [7]);
    assert_eq!(IsogenyGraph::of(&curve, &[]).unwrap().curves, [curve]);
}

#[test]
fn a_nearby_polynomial_is_no_kernel() {
    let graph = graph("[0,-1,1,-10,-20]");
    let mut kernel = graph.isogenies[0][0].kernel.clone();
    assert!(kernel.is_subgroup_of(&graph.curves[0]));
    kernel.polynomial[0] += 250;
    assert!(!kernel.is_subgroup_of(&graph.curves[0]));
}

#[test]
fn there_and_back_is_multiplication_by_the_degree() {
    for (equation, x, y) in [
        ("[1,0,0,-1,0]", 1, 0),
        ("[0,1,1,-7,5]", 3, 4),
        ("[0,-1,1,-7,10]", 4, 5),
        ("[0,1,1,-10,10]", 1, 1),
        ("[1,-1,1,4,6]", 0, 2),
        ("[1,1,0,-3,-3]", 2, 1),
        ("[0,-1,1,2,-2]", 2, 2),
    ] {
        let graph = graph(equation);
        let point = Point { x: BigInt::from(x).into(), y: BigInt::from(y).into() };
        assert!(graph.curves.len() > 1);
        for (i, image) in graph.carry(0, &point).into_iter().flatten().enumerate() {
            assert!(graph.curves[i].contains(&image));
            let mut multiples =
                std::iter::successors(Some(point.clone()), |sum| graph.curves[0].add(sum, &point));
            assert_eq!(graph.carry(i, &image)[0], multiples.nth(graph.degrees[0][i] as usize - 1));
        }
    }
}
