//! Which overconvergent symbol is wanted, what it will cost, and where it may be kept.

use serde::Serialize;

use super::distribution::Distribution;
use crate::analytic::form::CurveForm;
use crate::arith::factor::factor;
use crate::padic::residues::product_seconds;
use crate::resources::machine::require_memory;
use crate::resources::meter::require_time;
use crate::{Error, Result};

/// A matrix acts on n moments of b bits in this time, with n² sums of b bits each.
const SECONDS_PER_ACTION: f64 = 4e-7;
const SECONDS_PER_SUM: f64 = 5e-9;
const SECONDS_PER_SUM_BIT: f64 = 4e-12;
/// A path to a cusp of denominator b is a sum of about this times ln b M-symbols.
const SYMBOLS_PER_LOG: f64 = 0.58;
/// A supersingular lift takes about this many times as long as an ordinary one.
const SUPERSINGULAR_SLOWDOWN: f64 = 3.0;

/// The sign at infinity: which of a curve's two symbols is meant.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Parity {
    /// The even symbol.
    #[default]
    Plus,
    /// The odd symbol.
    Minus,
}

impl Parity {
    pub(crate) fn sign(self) -> i8 {
        if self == Self::Plus { 1 } else { -1 }
    }
}

/// Which lift is wanted: p is not additive, and the moments are modulo Fil^digits.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub(crate) form: &'a CurveForm,
    pub(crate) p: u64,
    pub(crate) parity: Parity,
    pub(crate) digits: usize,
}

/// Keeps the values of lifts on their generators; `()` keeps nothing.
pub(crate) trait MomentStore {
    /// A lift with at least the digits of the request.
    fn load(&self, _: Request) -> Result<Option<Vec<Distribution>>> {
        Ok(None)
    }

    fn save(&self, _: Request, _: &[Distribution]) -> Result<()> {
        Ok(())
    }
}

impl MomentStore for () {}

impl Request<'_> {
    /// The level of the p-stabilised form.
    pub(super) fn level(self) -> f64 {
        self.form.level as f64
            * if self.form.level.is_multiple_of(self.p) { 1.0 } else { self.p as f64 }
    }

    pub(super) fn is_supersingular(self) -> bool {
        self.p < 1 << 32 && self.form.curve.ap(self.p) % self.p as i64 == 0
    }

    /// About how many edges there are, and how many terms in U_p.
    fn size(self) -> (f64, f64) {
        let p = self.p as f64;
        let others = factor(self.form.level).into_iter().filter(|&(q, _)| q != self.p);
        let index = others.fold(self.level() * (1.0 + 1.0 / p), |x, (q, _)| x + x / q as f64);
        (index / 4.0 + 1.0, (index / 12.0 + 1.0) * p * (1.0 + SYMBOLS_PER_LOG * p.ln()))
    }

    /// About how long one matrix takes to act on n moments.
    fn action_seconds(self, n: usize) -> f64 {
        let (n, bits) = (n as f64, n as f64 * (self.p as f64).log2());
        SECONDS_PER_ACTION
            + 2.0 * n * product_seconds(bits / 2.0)
            + n * n * (SECONDS_PER_SUM + SECONDS_PER_SUM_BIT * bits)
    }

    /// About how long A takes on n moments.
    pub(super) fn step_seconds(self, n: usize) -> f64 {
        let (edges, terms) = self.size();
        (terms + 2.0 * edges) * self.action_seconds(n)
    }

    /// About how long the lift takes, on one thread.
    pub(crate) fn seconds(self) -> f64 {
        let sizes = std::iter::successors(Some(self.digits), |&n| (n > 2).then(|| n.div_ceil(2)));
        let slowdown = if self.is_supersingular() { SUPERSINGULAR_SLOWDOWN } else { 1.0 };
        sizes.map(|n| 2.0 * slowdown * self.step_seconds(n) * self.digits as f64 / n as f64).sum()
    }

    /// The same for the moments on the discs of the twist by d.
    pub(crate) fn disc_seconds(self, d: i64) -> f64 {
        let paths = self.p as f64 * d.unsigned_abs() as f64;
        2.0 * paths * (1.0 + SYMBOLS_PER_LOG * paths.ln()) * self.action_seconds(self.digits)
    }

    /// Refuses a lift that, with the discs of its twist by d, is beyond the machine.
    pub(crate) fn require_room(self, d: i64) -> Result<()> {
        let (p, n) = (self.p as f64, self.digits as f64);
        let job = format!("an overconvergent symbol to {} digits at {}", self.digits, self.p);
        require_time(&job, self.seconds() + self.disc_seconds(d))?;
        let (edges, terms) = self.size();
        require_memory(&job, 64.0 * terms + (6.0 * edges + p) * n * (48.0 + n * p.log2() / 4.0))?;
        // This bounds the entries of every matrix in a term, with room to spare.
        let span = self.level() * p;
        if span * span.max((d as f64).powi(2)) > 2f64.powi(56) {
            return Err(Error::TooLarge(format!("{job} needs matrices of over 64 bits")));
        }
        Ok(())
    }
}
