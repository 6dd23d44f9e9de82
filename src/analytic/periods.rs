//! The scale of a newform's period lattice, three ways (Cremona, §2.10–2.11; Wuthrich, §4).
//!
//! The eigenvectors give every integral exactly, up to one real factor for each sign. So a single
//! path on which an eigenvector does not vanish fixes that factor, and any such path will do.

use std::fmt;

use super::{transport, twisted, unitary};
use crate::Level;
use crate::arith::factor::{is_fundamental_discriminant, is_square};
use crate::arith::matrix::Matrix2;
use crate::arith::modular::kronecker;
use crate::curve::root_number::root_number;
use crate::flint::ball::Ball;
use crate::homology::cusp::Cusp;
use crate::homology::relations::Sign;

/// How periods are computed. All ways give the same curves.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum PeriodMethod {
    /// Whichever needs the fewest terms.
    #[default]
    Auto,
    /// Along a closed path: about N terms a digit.
    Direct,
    /// By the central value of a quadratic twist: about |D|·√N terms a digit.
    Twisted,
    /// To a unitary cusp a/m: at most m·√N terms a digit.
    Unitary,
}

/// Twists are sought up to this |D|.
const LARGEST_TWIST: u64 = 2000;

#[derive(Debug, Clone, Copy)]
enum Path {
    Closed(Matrix2),
    /// Σ χ_D(a)·{∞, a/|D|}.
    Twist(i64),
    ToCusp(Cusp),
}

/// A path, with the nonzero value on it of one eigenvector.
#[derive(Debug, Clone)]
pub(crate) struct Gauge {
    level: u64,
    atkin_lehner: Vec<(u64, i8)>,
    sign: Sign,
    path: Path,
    value: i64,
    /// Whether a twist was asked for, and none has the right sign.
    lacks_twist: bool,
}

impl Gauge {
    /// The cheapest path of the kind asked for. `symbol` is the eigenvector of this sign on {∞, r}.
    pub(crate) fn choose(
        method: PeriodMethod,
        level: Level,
        sign: Sign,
        symbol: &dyn Fn(Cusp) -> i64,
        signs: &[i8],
    ) -> Self {
        let primes = level.factors().into_iter().map(|(q, _)| q);
        let symbol = Symbol { at: symbol, sign, level };
        let twist = (method == PeriodMethod::Twisted).then(|| symbol.twist(signs)).flatten();
        // Closed paths and twists are sums of paths to unitary cusps that converge no slower, so
        // the best of those is never beaten.
        let (path, value) = match method {
            PeriodMethod::Direct => symbol.closed_path(),
            _ => twist.unwrap_or_else(|| symbol.unitary_cusp()),
        };
        Self {
            level: level.get(),
            atkin_lehner: primes.zip(signs.iter().copied()).collect(),
            sign,
            path,
            value,
            lacks_twist: method == PeriodMethod::Twisted && twist.is_none(),
        }
    }

    /// The last n whose a_n [`Self::unit`] reads.
    pub(crate) fn terms(&self, error: f64) -> usize {
        match self.path {
            Path::Closed(gamma) => transport::terms(gamma.c.unsigned_abs(), error),
            Path::Twist(d) => twisted::terms(self.level, d, error),
            Path::ToCusp(r) => {
                unitary::terms(self.level, r.denominator() as u64, error).unwrap_or(0)
            }
        }
    }

    /// The factor that turns the eigenvector into the real or imaginary part of 2πi ∫ f(z) dz, from
    /// an integral with an error of at most `error`.
    pub(crate) fn unit(&self, an: &[i32], error: f64) -> Ball {
        let integral = match self.path {
            Path::Twist(d) => {
                let value = twisted::central_value(an, self.level, d, error);
                return &value * Ball::from_i64(d.abs(), value.bits()).sqrt() / self.value;
            }
            Path::Closed(gamma) => transport::period(an, &gamma, error),
            Path::ToCusp(r) => {
                let (a, m) = (r.numerator(), r.denominator() as u64);
                unitary::integral_to(an, self.level, &self.atkin_lehner, a, m, error)
            }
        };
        (if self.sign == Sign::Plus { integral.re() } else { integral.im() }) / self.value
    }
}

impl fmt::Display for Gauge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.path {
            Path::Closed(Matrix2 { a, b, c, d }) => {
                write!(f, "the closed path of ({a} {b}; {c} {d})")
            }
            Path::Twist(1) => write!(f, "L(f,1)"),
            Path::Twist(d) => write!(f, "the twist by {d}"),
            Path::ToCusp(r) => write!(f, "the unitary cusp {r}"),
        }?;
        match (self.lacks_twist, is_square(self.level)) {
            (true, true) => {
                write!(f, " (the level is a square, so all twists of this sign vanish)")
            }
            (true, false) => write!(f, " (all twists of this sign up to {LARGEST_TWIST} vanish)"),
            (false, _) => Ok(()),
        }
    }
}

/// One eigenvector, as a function on the cusps.
struct Symbol<'a> {
    at: &'a dyn Fn(Cusp) -> i64,
    sign: Sign,
    level: Level,
}

impl Symbol<'_> {
    /// The cusps a/m in [0, 1) in lowest terms, with their values.
    fn with_denominator(&self, m: u64) -> impl Iterator<Item = (Cusp, i64)> {
        Cusp::with_denominator(m as i64).map(|r| (r, (self.at)(r)))
    }

    /// The closed paths {∞, a/kN} span the homology, so this ends.
    fn closed_path(&self) -> (Path, i64) {
        let mut cusps = (1..).flat_map(|k| self.with_denominator(k * self.level.get()));
        let (r, value) = cusps.find(|&(_, value)| value != 0).expect("the search is endless");
        let g = Matrix2::with_bottom_row(r.denominator(), r.numerator());
        (Path::Closed(Matrix2::new(g.d, g.b, g.c, g.a)), value)
    }

    fn twist(&self, signs: &[i8]) -> Option<(Path, i64)> {
        let root_number = i32::from(root_number(signs.iter().copied()));
        let parity = if self.sign == Sign::Plus { 1 } else { -1 };
        let is_even = |&d: &i64| root_number * parity * kronecker(d, self.level.get()) == 1;
        let discriminants = (1..=LARGEST_TWIST as i64).map(|m| i64::from(parity) * m);
        discriminants.filter(is_even).filter(|&d| is_fundamental_discriminant(d)).find_map(|d| {
            let term =
                |(r, value): (Cusp, i64)| i64::from(kronecker(d, r.numerator() as u64)) * value;
            let sum: i64 = self.with_denominator(d.unsigned_abs()).map(term).sum();
            (sum != 0).then_some((Path::Twist(d), sum))
        })
    }

    /// The cusps kN are unitary, so this ends as `closed_path` does.
    fn unitary_cusp(&self) -> (Path, i64) {
        let largest = |m| self.with_denominator(m).max_by_key(|&(r, x)| (x.abs(), -r.numerator()));
        let found = unitary::denominators(self.level).filter_map(largest).find(|&(_, x)| x != 0);
        found.map(|(r, value)| (Path::ToCusp(r), value)).expect("the search is endless")
    }
}
