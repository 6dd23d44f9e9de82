//! Elements of the Hecke algebra, and bounds on their eigenvalues.

use num_bigint::BigInt;

use crate::Result;
use crate::arith::primes::primes_not_dividing;
use crate::arith::random::Random;
use crate::flint::matrix::IntegerMatrix;
use crate::flint::rational_matrix::RationalMatrix;
use crate::homology::manin::chain::Chain;
use crate::homology::manin::cyclotomic::Phase;
use crate::homology::manin::dimension::Grading;
use crate::homology::manin::symbols::ManinSymbol;
use crate::newform::kernels::Kernel;

/// The phase of ζ, the generator of the character's values.
pub(super) const ZETA: Phase = 2;

/// An integer combination of ζ and some T_p.
#[derive(Debug, Clone, Default)]
pub(super) struct HeckeElement {
    zeta: i32,
    pub(super) terms: Vec<(u64, i32)>,
}

impl HeckeElement {
    pub(super) fn zeta() -> Self {
        Self { zeta: 1, terms: Vec::new() }
    }

    pub(super) fn prime(p: u64) -> Self {
        Self { zeta: 0, terms: vec![(p, 1)] }
    }

    /// A combination of ζ and of T_p for the first `count` primes that do not divide the level.
    pub(super) fn random(grading: &Grading, count: usize, random: &mut Random) -> Self {
        let mut draw = || 1 + random.below((count * count) as u64) as i32;
        let good = primes_not_dividing(grading.level.get()).take(count);
        let terms = good.map(|p| (p, draw())).collect();
        Self { zeta: if grading.character.order() > 2 { draw() } else { 0 }, terms }
    }

    /// Adds the image of a root of unity times a symbol.
    pub(super) fn add_image(&self, chain: &mut Chain, symbol: ManinSymbol, phase: Phase) {
        if self.zeta != 0 {
            chain.add_times(self.zeta, |chain| chain.add_symbol(symbol, phase + ZETA));
        }
        for &(p, c) in &self.terms {
            chain.add_times(c, |chain| chain.add_hecke_image(p, symbol, phase));
        }
    }

    /// Its matrix, if its primes are good and it has no ζ.
    pub(super) fn on_kernel(&self, kernel: &Kernel) -> Result<RationalMatrix> {
        let zero =
            RationalMatrix::from(IntegerMatrix::zero(kernel.dimension(), kernel.dimension()));
        self.terms.iter().try_fold(zero, |sum, &(p, c)| {
            Ok(&sum - &kernel.action(p)?.map(|x| x * &BigInt::from(-c)))
        })
    }

    /// A bound on the coefficients of a polynomial whose roots are its eigenvalues on so many cusp
    /// forms and Eisenstein series: T_p has size at most 2√(pᵏ⁻¹) (Deligne 1974, Théorème 8.2), and 1 + pᵏ⁻¹.
    pub(super) fn coefficient_bound(
        &self,
        weight: u32,
        cuspidal: usize,
        eisenstein: usize,
    ) -> BigInt {
        let bound = |size: fn(BigInt) -> BigInt, count: usize| {
            let term = |&(p, c): &(u64, i32)| size(BigInt::from(p).pow(weight - 1)) * c.abs();
            (self.terms.iter().map(term).sum::<BigInt>() + self.zeta.abs() + 1u32).pow(count as u32)
        };
        bound(|power| (power * 4u32).sqrt() + 1, cuspidal) * bound(|power| power + 1, eisenstein)
    }
}
