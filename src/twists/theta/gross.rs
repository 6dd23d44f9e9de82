//! From ideal classes to weighted ternary forms: Gross's series, with the weight functions of Mao,
//! Rodriguez-Villegas and Tornaría.
//!
//! Let S be the Gross lattice of the order O, and l* = ±l ≡ 1 mod 4 the auxiliary discriminant.
//!
//! - **At l.** Fix v₀ ∈ S, not 0 mod l, with l | Q(v₀). For l | Q(v) put w(v) = χ_l(2(v, v₀)), or
//!   χ_l(k) if v ≡ kv₀. Conjugation by a unit multiplies w by χ_l of its norm.
//! - **At p | N.** The form has rank 1 mod 2N, so u₀ ∈ S of norm prime to 2N gives an *orientation*
//!   r(v) = (v, u₀) mod 2N. The involution W_p negates r mod p (mod 4 if p = 2), and multiplies w by
//!   χ_l of the part of N at p. If with its eigenvalue that makes −1, the terms would cancel in pairs, so they are
//!   weighted by an odd function of r mod p.
//! - **Across classes.** If I = Oα locally at 2Nl, then v ↦ αvα⁻¹ takes the Gross lattice of I to S
//!   there. The weights are pulled back by it, times χ_l(norm α/norm I), which makes them
//!   independent of α.

use num_integer::Integer;
use rayon::prelude::*;

use super::form::{WeightedForm, lifts};
use super::genus::{binary_part, split_basis};
use super::series::ThetaSeries;
use crate::arith::modular::{inverse_mod, kronecker};
use crate::brandt::quaternion::classes::IdealClasses;
use crate::brandt::quaternion::ideal::Ideal;
use crate::brandt::quaternion::order::{LocalOrder, Order, Quaternion};

/// ½·Σ eᵢ·Σ weight(v)·q^(Q(v)/l), for a folded `eigenvector` with its `involution_signs`, and an
/// `auxiliary` discriminant that is 1 or ± an odd prime below 2¹⁶ that does not divide N.
pub(super) fn theta_series(
    classes: &IdealClasses,
    eigenvector: &[(usize, i64)],
    involution_signs: &[i32],
    auxiliary: i64,
) -> ThetaSeries {
    let weights = Weights::new(&classes.order, auxiliary);
    let is_odd =
        |(local, sign): &(&LocalOrder, &i32)| *sign * kronecker(auxiliary, local.level()) < 0;
    let signed_primes = classes.order.bad_primes.iter().zip(involution_signs);
    let odd_primes = signed_primes.filter(is_odd).map(|(local, _)| local.p as i64);
    let form = |&(i, e): &(usize, i64)| weights.form(&classes.ideals[i], e as i32);
    ThetaSeries {
        period: 4 * classes.order.level() as i64,
        known_below: 0,
        parity: auxiliary.signum() as i8,
        orientation_signs: weights.orientation_signs(odd_primes),
        forms: eigenvector.par_iter().map(form).collect(),
    }
}

/// The choices in S that fix the weights.
struct Weights<'a> {
    order: &'a Order,
    l: i64,
    /// l*.
    auxiliary: i64,
    /// u₀.
    oriented: Quaternion,
    /// v₀.
    isotropic: Quaternion,
    /// A vector with 2(v₀, this) ≡ 1 mod l, which reads k off kv₀.
    dual: Quaternion,
}

impl<'a> Weights<'a> {
    fn new(order: &'a Order, auxiliary: i64) -> Self {
        let l = auxiliary.abs();
        let lattice = Ideal::UNIT.gross_lattice(order);
        let (two_n, wide_l) = (2 * i128::from(order.level()), i128::from(l));
        let oriented = lattice.element(lattice.shortest_with(|norm| norm.gcd(&two_n) == 1));
        let cube =
            (1..wide_l.pow(3).max(2)).map(|k| [k % wide_l, k / wide_l % wide_l, k / wide_l.pow(2)]);
        let mut vectors = cube.map(|x| lattice.element(x));
        let isotropic = vectors.clone().find(|&v| order.norm(v) % wide_l == 0);
        let isotropic = isotropic.expect("a conic over a finite field has a point");
        let dual = vectors.find(|&v| (order.pairing(isotropic, v) - 1) % wide_l == 0);
        let dual = dual.expect("the form is non-degenerate at l");
        Self { order, l, auxiliary, oriented, isotropic, dual }
    }

    /// ∏ ψ_p(r) for r mod 2N, where ψ₂ = χ₋₄, and ψ_p is +1 on (0, p/2) and odd.
    ///
    /// At a vector of the discriminant d, r² ≡ −l*·Q(u₀)·d mod p. So that the signs do not depend on
    /// u₀, r is first scaled to make r²/d equal to 1 or the least non-residue.
    fn orientation_signs(&self, odd_primes: impl Iterator<Item = i64>) -> Vec<i8> {
        let mut signs = vec![1; 2 * self.order.level() as usize];
        let factor = -i128::from(self.auxiliary) * self.order.norm(self.oriented);
        for p in odd_primes {
            let period = if p == 2 { 4 } else { p };
            let scale = least_square_multiple(factor.rem_euclid(p.into()) as i64, p);
            for (r, sign) in (0..).zip(&mut signs) {
                *sign *= half(r * scale, period);
            }
        }
        signs
    }

    fn form(&self, ideal: &Ideal, multiplier: i32) -> WeightedForm {
        let (order, n, l) = (self.order, ideal.norm(), self.l);
        let two_n = 2 * order.level();
        let modulus = two_n * l as u64;
        let lattice = ideal.gross_lattice(order);
        let u = lattice.shortest_with(|norm| norm.gcd(&modulus.into()) == 1).map(|x| x as i64);
        let basis = split_basis(&lattice.gram.map(|row| row.map(|x| x as i64)), u);
        let basis = basis.map(|x| lattice.element(x.map(i128::from)));
        let gram = basis.map(|v| basis.map(|w| ideal.gross_pairing(order, v, w) as i64));
        let [a, s, t] = gram[0];
        let binary = binary_part(&gram);

        // The image αvᾱ/n is m times αvα⁻¹, and the factor χ_l(m) is the one wanted.
        let alpha = ideal.local_generator(order, modulus);
        let m = (order.norm(alpha) / n) as i64;
        let images =
            basis.map(|v| order.product(order.product(alpha, v), alpha.conjugate()) / (n * n));
        let inverse = inverse_mod(m * a, two_n).expect("both are prime to 2N");
        let orientation = order.pairing(images[0], self.oriented) / 2 * i128::from(inverse);
        let linear_forms = [self.isotropic, self.dual]
            .map(|w| images.map(|v| order.pairing(v, w).rem_euclid(l.into()) as i64));
        WeightedForm {
            multiplier,
            norm: a,
            auxiliary: l,
            binary: binary.map(|c| c / (2 * two_n as i64)),
            slope: [s, t],
            orientation: orientation.rem_euclid(two_n.into()) as i64,
            lifts: lifts(gram, linear_forms, self.auxiliary),
        }
    }
}

/// The odd function modulo p that is +1 on the lower half.
pub(super) fn half(r: i64, p: i64) -> i8 {
    if r % p == 0 { 0 } else { p.cmp(&(2 * (r % p))) as i8 }
}

/// A k for which k²n is least modulo p: 1, or the least non-residue.
pub(super) fn least_square_multiple(n: i64, p: i64) -> i64 {
    (1..p).min_by_key(|k| k * k % p * (n % p) % p).unwrap_or(1)
}
