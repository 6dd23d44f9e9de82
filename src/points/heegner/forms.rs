//! The Heegner points of one discriminant, each moved as high as the Atkin–Lehner group takes it.

use std::collections::HashSet;
use std::iter::repeat_n;

use crate::analytic::form::CurveForm;
use crate::analytic::series::Tau;
use crate::analytic::unitary;
use crate::arith::definite_forms::{class_number, reduced};

/// The series λ at the root τ of a form (A, B, C), and at −τ̄, with their weights in a trace.
#[derive(Debug, Clone)]
pub(super) struct WeightedRoot {
    pub(super) tau: Tau,
    /// The weights of Re λ(τ) and of Im λ(τ).
    pub(super) weights: [i64; 2],
}

/// As an index of the `weights`.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Part {
    Real,
    Imaginary,
}

/// The sum of λ over the roots of the forms (A, B, C) of discriminant D with N | A and B ≡ β mod
/// 2N, modulo Γ0(N). Here β is the least root ≥ 0 of β² ≡ D mod 4N.
#[derive(Debug, Clone)]
pub(super) struct Orbit {
    pub(super) d: i64,
    /// From the highest point to the lowest.
    pub(super) terms: Vec<WeightedRoot>,
    /// Each Q, with the number of points that W_Q moved. As λ(W_Q·τ) = ε_Q·λ(τ) + λ(W_Q·∞), each of
    /// them adds the torsion point λ(W_Q·∞) to the `terms`.
    pub(super) moves: Vec<(u64, i64)>,
}

impl Orbit {
    /// Needs a fundamental discriminant D < 0 that is a square mod 4N, and N·|D| < 2⁵⁰.
    pub(super) fn new(form: &CurveForm, d: i64) -> Self {
        let n = form.level as i64;
        let roots = square_roots(form, d);
        let mut moves = vec![(1, 0)];
        for (q, exponent) in form.factors() {
            moves.extend(moves.clone().into_iter().map(|(width, _)| (width * q.pow(exponent), 0)));
        }
        let moves_to_beta = |&b: &i64| {
            // W_Q negates B mod 2Q, and keeps it mod 2N/Q.
            let leads_to_beta =
                |q: i64| (b + roots[0]) % (2 * q) == 0 && (b - roots[0]) % (2 * n / q) == 0;
            (0..moves.len()).filter(|&i| leads_to_beta(moves[i].0 as i64)).collect()
        };
        let leading: Vec<Vec<usize>> = roots.iter().map(moves_to_beta).collect();

        let (mut classes, mut terms, class_number) = (HashSet::new(), Vec::new(), class_number(d));
        for a in (1..).map(|k| k * n) {
            for b in roots.iter().flat_map(|&root| (root..=a).step_by(2 * n as usize)) {
                let four_ac = i128::from(b).pow(2) - i128::from(d);
                if four_ac % i128::from(4 * a) != 0 {
                    continue;
                }
                let (c, mut weights) = (four_ac / i128::from(4 * a), [0, 0]);
                for sign in [1, -1] {
                    let root = roots.partition_point(|&root| root < (sign * b).rem_euclid(2 * n));
                    for &i in &leading[root] {
                        // W_Q·τ is equivalent to Qτ under SL₂(ℤ).
                        let q = moves[i].0;
                        let class =
                            reduced((a / q as i64).into(), (sign * b).into(), c * q as i128);
                        if classes.insert(class) {
                            let epsilon = unitary::eigenvalue(&form.atkin_lehner, q);
                            weights = [weights[0] + epsilon, weights[1] + sign * epsilon];
                            moves[i].1 += 1;
                        }
                    }
                }
                if weights != [0, 0] {
                    terms.push(WeightedRoot { tau: Tau::root_of_form(a, b, d), weights });
                }
            }
            if classes.len() == class_number {
                break;
            }
        }
        Self { d, terms, moves }
    }

    /// The terms that count towards one part of the sum.
    pub(super) fn terms_of(&self, part: Part) -> impl Iterator<Item = &WeightedRoot> {
        self.terms.iter().filter(move |term| term.weights[part as usize] != 0)
    }
}

/// The B in 0..2N with B² ≡ D mod 4N, ascending, lifted one prime factor of N at a time.
fn square_roots(form: &CurveForm, d: i64) -> Vec<i64> {
    let (mut roots, mut modulus) = (vec![d & 1], 2);
    for q in form.factors().flat_map(|(q, exponent)| repeat_n(q as i64, exponent as usize)) {
        let lifts = roots.iter().flat_map(|root| (0..q).map(move |k| root + k * modulus));
        let is_root = |&b: &i64| match b.checked_mul(b) {
            Some(square) => (square - d) % (2 * modulus * q) == 0,
            None => (i128::from(b).pow(2) - i128::from(d)) % i128::from(2 * modulus * q) == 0,
        };
        roots = lifts.filter(is_root).collect();
        modulus *= q;
    }
    roots.sort_unstable();
    roots
}
