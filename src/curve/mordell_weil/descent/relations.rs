//! Numbers u − vθ of a cubic field whose ideals are products of small primes.
//!
//! Up to one fixed ideal, that of u − vθ has norm |F(u, v)|. Above each p it has at most one prime: that of
//! the root (u : v) of F modulo p.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::cubic_ring::CubicRing;
use crate::arith::big::{divides, residue};
use crate::arith::bits::Span;
use crate::arith::modular::kronecker;
use crate::arith::primes::{primes, primes_in};
use crate::curve::binary_form::Root;
use crate::resources::deadline::Deadline;

/// The quadratic characters that tell classes apart.
const CHARACTERS: usize = 48;
/// The search gives up after so many rounds that add nothing.
const IDLE_ROUNDS: u32 = 40;
/// The numbers that are tried for one relation.
const TRIES: usize = 2_000_000;
/// Each round that adds nothing halves the [`TRIES`], at most this many times.
const MOST_HALVINGS: u32 = 12;

/// A set T of rational primes, with the prime ideals above them.
pub(super) struct FactorBase<'a> {
    ring: &'a CubicRing,
    form: [i128; 4],
    /// The size of u over that of v that makes F(u, v) least.
    skew: f64,
    /// Every prime below this is in T.
    bound: u64,
    /// Those of T at which F has a root, ascending.
    pub(super) primes: Vec<BasePrime>,
    /// Primes outside T, each with a root of F.
    characters: Vec<(u64, u64)>,
}

pub(super) struct BasePrime {
    pub(super) p: u64,
    /// 1/p mod 2¹²⁸ and ⌊2¹²⁸/p⌋, for an odd p. It divides n just when n times the first, modulo 2¹²⁸, is
    /// at most the second.
    test: [u128; 2],
    roots: Vec<[i128; 2]>,
    /// The ramification index of each ideal. Those of the roots come first.
    indices: Vec<usize>,
    /// The bits for the valuations at all the ideals but the first, which a square norm settles.
    pub(super) columns: std::ops::Range<u64>,
}

/// A u − vθ whose primes are in T.
pub(super) struct Relation {
    pub(super) point: [BigInt; 2],
    /// The indices in the factor base of the primes that divide F(u, v).
    pub(super) primes: Vec<usize>,
    /// The characters and the valuations modulo 2 of its [balanced](CubicRing::balanced) element. The bit
    /// that follows the characters is always 1. So a product in which that bit cancels has an even number
    /// of factors, and holds the fixed ideal to an even power.
    pub(super) bits: BigUint,
}

/// The position of the bit of [`Relation::bits`] that is always 1.
pub(super) const PARITY: u64 = CHARACTERS as u64;

impl<'a> FactorBase<'a> {
    /// The primes below `bound`, and some `others`.
    pub(super) fn new(ring: &'a CubicRing, bound: u64, others: &[BigInt]) -> Option<Self> {
        let form: Vec<i128> =
            ring.form.0.iter().map(|f| f.to_i64().map(i128::from)).collect::<Option<_>>()?;
        let size = |i: usize| (form[i] as f64 / form[0] as f64).abs().powf(1.0 / i as f64);
        let mut all = primes_in(2..bound);
        for other in others {
            all.extend(Some(other.to_i64()? as u64).filter(|&p| p >= bound));
        }
        let (mut base, mut next) = (Vec::new(), PARITY + 1);
        for p in all.iter().copied() {
            let (big, roots) = (BigInt::from(p), ring.form.roots(&p.into()));
            let indices = match roots.len() {
                0 => continue,
                _ if divides(&big, &ring.discriminant) => {
                    roots.iter().map(|root| ring.form.multiplicity(root, &big)).collect()
                }
                count => vec![1; count.max(2)],
            };
            let columns = next..next + indices.len() as u64 - 1;
            next = columns.end;
            // Newton's iteration for 1/p mod 2¹²⁸, which doubles the right bits at each step.
            let inverse = (0..7)
                .fold(1u128, |x, _| x.wrapping_mul(2u128.wrapping_sub(x.wrapping_mul(p.into()))));
            let test = [inverse, u128::MAX / u128::from(p)];
            let roots = roots.iter().map(in_words).collect();
            base.push(BasePrime { p, test, roots, indices, columns });
        }
        let outside = primes().skip_while(|&q| q < bound).filter(|q| !all.contains(q));
        let with_roots = outside.flat_map(|q| {
            ring.form.roots(&q.into()).into_iter().flatten().map(move |r| (q, residue(&r, q)))
        });
        let (skew, characters) =
            ((1..4).map(size).fold(1.0, f64::max), with_roots.take(CHARACTERS).collect());
        Some(Self { ring, form: form.try_into().ok()?, skew, bound, primes: base, characters })
    }

    /// Relations whose even products are a basis of the T-units of square norm, modulo squares.
    ///
    /// That holds if T generates the class group, since Dirichlet's theorem then gives the dimension.
    pub(super) fn relations(&self, deadline: Deadline) -> Option<Vec<Relation>> {
        let units = if self.ring.discriminant > BigInt::ZERO { 2 } else { 1 };
        let dimension =
            units + 1 + self.primes.iter().map(|prime| prime.indices.len() - 1).sum::<usize>();
        let (mut span, mut relations, mut idle) = (Span::default(), Vec::new(), 0);
        let mut anywhere = self.points(1, [0, 1]);
        let sources_at = |prime: &BasePrime| {
            Vec::from_iter(prime.roots.iter().map(|&root| self.points(prime.p, root)))
        };
        let mut sources: Vec<_> = self.primes.iter().map(sources_at).collect();
        while idle < IDLE_ROUNDS {
            // Each round serves the primes whose valuations are not yet independent.
            let lacks = |prime: &BasePrime| {
                span.pivots_among(prime.columns.clone()) + 1 < prime.indices.len()
            };
            let wanted = self.primes.iter().zip(&mut sources).filter(|(prime, _)| lacks(prime));
            let mut next: Vec<_> = wanted.flat_map(|(_, sources)| sources).collect();
            next.push(&mut anywhere);
            idle += 1;
            for source in next {
                let tries = TRIES >> idle.min(MOST_HALVINGS);
                let mut tried = source.take(tries).take_while(|_| !deadline.has_passed());
                let found = tried.find_map(|(point, value)| self.relation(point, value));
                let Some(relation) = found else { continue };
                let [rest, _] = span.reduce(relation.bits.clone());
                if rest != BigUint::ZERO {
                    span.add(rest);
                    relations.push(relation);
                    idle = 0;
                }
                if relations.len() == dimension {
                    return Some(relations);
                }
            }
        }
        None
    }

    /// Proves that the primes of T generate all the ideals of norm up to `limit`, by writing each prime in
    /// terms of smaller ones. One of degree 2 is p over one of degree 1.
    pub(super) fn generates_up_to(&self, limit: u64, deadline: Deadline) -> bool {
        primes_in(self.bound..self.bound.max(limit + 1)).into_iter().all(|p| {
            self.ring.form.roots(&p.into()).iter().all(|root| {
                let is_smaller = |(_, value): ([i128; 2], i128)| {
                    let cofactor = value.unsigned_abs() / u128::from(p);
                    self.divide(cofactor, p.into(), |_, _| {}) < u128::from(p)
                };
                let tried = self.points(p, in_words(root)).take(TRIES);
                tried.take_while(|_| !deadline.has_passed()).any(is_smaller)
            })
        })
    }

    /// Takes primes of T out of n > 0, until it is below `enough`, and reports the index and exponent of each.
    fn divide(&self, mut n: u128, enough: u128, mut found: impl FnMut(usize, u32)) -> u128 {
        for (i, &BasePrime { p, test: [inverse, most], .. }) in self.primes.iter().enumerate() {
            let quotient = |n: u128| match p {
                2 => (n & 1 == 0).then_some(n >> 1),
                _ => Some(n.wrapping_mul(inverse)).filter(|&quotient| quotient <= most),
            };
            let mut exponent = 0;
            while let Some(smaller) = quotient(n) {
                (n, exponent) = (smaller, exponent + 1);
            }
            if exponent > 0 {
                found(i, exponent);
            }
            if n < enough {
                break;
            }
        }
        n
    }

    fn relation(&self, [u, v]: [i128; 2], value: i128) -> Option<Relation> {
        let mut factors = Vec::new();
        (self.divide(value.unsigned_abs(), 2, |i, exponent| factors.push((i, exponent))) == 1)
            .then_some(())?;
        let mut bits = BigUint::from(1u8) << PARITY;
        for &(i, _) in factors.iter().filter(|(_, exponent)| exponent % 2 == 1) {
            let prime = &self.primes[i];
            let p = i128::from(prime.p);
            let own = prime.roots.iter().position(|[r, s]| (u * s - v % p * r) % p == 0);
            for (ideal, column) in (1..).zip(prime.columns.clone()) {
                let valuation = prime.indices[ideal] + usize::from(own == Some(ideal));
                bits.set_bit(column, valuation % 2 == 1);
            }
        }
        for (&(q, r), column) in self.characters.iter().zip(0..) {
            let residue = (u - v * i128::from(r)) % i128::from(q) * (value % i128::from(q));
            bits.set_bit(column, kronecker(residue as i64, q) < 0);
        }
        let primes = factors.into_iter().map(|(i, _)| i).collect();
        Some(Relation { point: [u.into(), v.into()], primes, bits })
    }

    /// The coprime (u, v) that reduce to a root modulo p, with F(u, v), roughly by size.
    fn points(&self, p: u64, root: [i128; 2]) -> impl Iterator<Item = ([i128; 2], i128)> {
        let product = |x: [i128; 2], y: [i128; 2]| {
            x[0] as f64 * y[0] as f64 + self.skew.powi(2) * x[1] as f64 * y[1] as f64
        };
        let (mut short, mut long) =
            (root, if root[1] == 0 { [0, p.into()] } else { [p.into(), 0] });
        loop {
            let n = (product(short, long) / product(short, short)).round() as i128;
            long = [long[0] - n * short[0], long[1] - n * short[1]];
            if product(long, long) >= product(short, short) {
                break;
            }
            (short, long) = (long, short);
        }
        // Rectangles grow by 1 in the direction of the long vector, and by `ratio` in the other.
        let ratio = (product(long, long) / product(short, short)).sqrt() as i128;
        let row = move |n: i128, j| {
            (if j == n { 0 } else { ratio * (n - 1) + 1 }..=ratio * n).map(move |i| (i, j))
        };
        let pairs = (1..).flat_map(move |n| (1..=n).flat_map(move |j| row(n, j)));
        let signed =
            pairs.flat_map(|(i, j)| [(i, j), (-i, j)].into_iter().take(1 + usize::from(i > 0)));
        let with_value = move |(i, j): (i128, i128)| {
            let [u, v] = [0, 1].map(|k| i * short[k] + j * long[k]);
            let step = |(sum, power): (i128, i128), f: &i128| {
                let sum = sum.checked_mul(u)?.checked_add(f.checked_mul(power)?)?;
                Some((sum, power.checked_mul(v)?))
            };
            Some(([u, v], self.form.iter().try_fold((0, 1), step)?.0))
        };
        [(1, 0)].into_iter().chain(signed).map_while(with_value).filter(|([u, v], _)| u.gcd(v) == 1)
    }
}

fn in_words(root: &Root) -> [i128; 2] {
    root.as_ref().and_then(BigInt::to_i128).map_or([1, 0], |r| [r, 1])
}
