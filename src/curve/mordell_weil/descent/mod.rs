//! 2-descent: an upper bound on the rank, and coverings on which points are small.
//!
//! A curve with a point of order 2 takes the descent by `isogeny`, and any other that in its `cubic` field.
//! Either names the classes of the 2-Selmer group. Each class gives a `conic`, and then a `covering`
//! y² = g(u, v). A point of height h has u and v of size about exp(h/4) there, so a search reaches three
//! times as high as one on the curve. The `pairing` shows that some coverings have no point.

mod conic;
mod covering;
mod cubic;
mod cubic_local;
mod cubic_ring;
mod isogeny;
mod local;
mod pairing;
mod relations;
#[cfg(test)]
mod tests;

use num_bigint::{BigInt, BigUint};

use self::covering::Covering;
use self::cubic::CubicDescent;
use self::isogeny::IsogenyDescent;
use self::pairing::cassels_tate;
use crate::curve::binary_form::BinaryForm;
use crate::flint::integer_roots::integer_roots;
use crate::resources::deadline::Deadline;
use crate::{Curve, LocalData, Point};

/// Making a covering takes about as long as sieving so many values.
const COVERING_WORK: f64 = 2e7;
/// Coverings are made for a basis of the Selmer group, and then for at most this many sums of it.
const MOST_SUMS: usize = 255;

/// What a descent says of the rank.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct UpperBound {
    pub(crate) rank: usize,
    pub(crate) assumes_grh: bool,
}

/// A descent on a minimal model, with the search of its coverings so far.
pub(crate) struct Descent<'a> {
    curve: &'a Curve,
    /// 2 and the bad primes.
    primes: Vec<BigInt>,
    group: Group,
    /// The bound that the Cassels–Tate pairing leaves, once it is known.
    sharper_bound: Option<usize>,
    /// The coverings that have been made, and those of them that have given no point.
    made: usize,
    open: Vec<Covering>,
}

enum Group {
    /// One for each point of order 2.
    Isogenies(Vec<IsogenyDescent>),
    Cubic(Box<CubicDescent>),
}

impl<'a> Descent<'a> {
    /// `None` if the cubic field is out of reach, or time ran out.
    pub(crate) fn new(
        curve: &'a Curve,
        local_data: &[LocalData],
        deadline: Deadline,
    ) -> Option<Self> {
        let with_two = |is_kept: fn(&LocalData) -> bool| {
            let odd = local_data.iter().filter(|local| local.p.bit(0) && is_kept(local));
            Vec::from_iter([2.into()].into_iter().chain(odd.map(|local| local.p.clone())))
        };
        // With X = 4x the curve is Y² = X³ + b₂X² + 8b₄X + 16b₆.
        let (monic, primes) = (curve.monic_cubic(), with_two(|_| true));
        let at_root = |x: BigInt| {
            let (c, d) = (&x * 3 + &monic[2], (&x * 3 + &monic[2] * 2) * &x + &monic[1]);
            IsogenyDescent::new(c, d, &primes, deadline)
        };
        let isogenies: Vec<_> =
            integer_roots(&monic).into_iter().map(at_root).collect::<Option<_>>()?;
        let group = if isogenies.is_empty() {
            let cubic = BinaryForm(monic.into_iter().rev().collect());
            let special = with_two(|local| local.tamagawa % 2 == 0);
            Group::Cubic(CubicDescent::new(&cubic, &primes, special, deadline)?.into())
        } else {
            Group::Isogenies(isogenies)
        };
        Some(Self { curve, primes, group, sharper_bound: None, made: 0, open: Vec::new() })
    }

    /// The bound that [`Self::upper_bound`] would prove.
    pub(crate) fn expected_bound(&self) -> usize {
        let sharper = self.sharper_bound.unwrap_or(usize::MAX);
        match &self.group {
            Group::Isogenies(all) => {
                all.iter().map(IsogenyDescent::rank_bound).fold(sharper, usize::min)
            }
            Group::Cubic(descent) => descent.dimension().min(sharper),
        }
    }

    /// Lowers the bound by the Cassels–Tate pairing, unless that is out of reach.
    pub(crate) fn sharpen(&mut self, deadline: Deadline) {
        if self.sharper_bound.is_some() {
            return;
        }
        // The trivial class may have no covering. To leave one out can only lower the rank of the pairing.
        let dimension = self.dimension();
        let basis = (0..dimension).map(|i| BigUint::from(1u8) << i);
        let coverings: Vec<_> = basis.filter_map(|bits| self.covering(&bits, deadline)).collect();
        let Some(rows) = cassels_tate(self.curve, &coverings, &self.primes, deadline) else {
            return;
        };
        let is_cubic = matches!(self.group, Group::Cubic(_));
        self.sharper_bound = Some(dimension - rows.rank() - if is_cubic { 0 } else { 2 });
        // Only in a cubic field are the bits of a covering linear in its class.
        if let Group::Cubic(descent) = &mut self.group
            && coverings.len() == dimension
            && rows.rank() > 0
        {
            descent.restrict(&rows.kernel);
            (self.made, self.open) = (0, Vec::new());
        }
    }

    /// The number of bits that name a covering.
    fn dimension(&self) -> usize {
        match &self.group {
            Group::Isogenies(all) => all[0].dimension(),
            Group::Cubic(descent) => descent.dimension(),
        }
    }

    /// `None` if time ran out.
    pub(crate) fn upper_bound(&self, deadline: Deadline) -> Option<UpperBound> {
        let assumes_grh = match &self.group {
            Group::Isogenies(_) => false,
            Group::Cubic(descent) => descent.prove(deadline)?,
        };
        Some(UpperBound { rank: self.expected_bound(), assumes_grh })
    }

    /// Makes more coverings, and searches those that have given no point yet. Each of the two steps costs
    /// about as much as sieving `work` values. A covering gives one point at most.
    pub(crate) fn advance(&mut self, work: f64, deadline: Deadline) -> Vec<Point> {
        let dimension = self.dimension();
        let basis = (0..dimension).map(|i| BigUint::from(1u8) << i);
        let sums = (1..1u32 << dimension.min(20)).filter(|n| !n.is_power_of_two()).take(MOST_SUMS);
        let wanted = dimension + (work / COVERING_WORK) as usize;
        for bits in basis.chain(sums.map(BigUint::from)).take(wanted).skip(self.made) {
            let covering = self.covering(&bits, deadline);
            if deadline.has_passed() {
                break;
            }
            self.open.extend(covering);
            self.made += 1;
        }
        let (share, mut points) = (work / self.open.len() as f64, Vec::new());
        self.open.retain(|covering| {
            let solution = covering.search(share, deadline);
            points.extend(solution.and_then(|solution| covering.image(self.curve, solution)));
            solution.is_none()
        });
        points
    }

    fn covering(&self, bits: &BigUint, deadline: Deadline) -> Option<Covering> {
        let (quartic, primes) = match &self.group {
            Group::Isogenies(all) => (all[0].quartic(bits, deadline)?, self.primes.clone()),
            Group::Cubic(descent) => descent.quartic(bits, &self.primes, deadline)?,
        };
        Covering::new(self.curve, quartic, &primes, deadline)
    }
}
