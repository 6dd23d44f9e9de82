//! The primes ℓ modulo which two newforms are congruent, away from ℓ and their levels.
//!
//! The coordinates of the a_n on a basis over ℤ are cusp forms, and modulo ℓ they span a space that holds the
//! reductions of all the conjugates. Leave out the n that share a prime with ℓ or a level. Then two orbits are
//! congruent just when those spaces meet, since the intersection is a Hecke module and so has an eigenform.
//!
//! A few n prove that they do not. That they do takes Sturm's bound, at a level that holds both. Leaving out the
//! multiples of p raises that level, so they are kept where the forms agree there too (Kraus and Oesterlé).

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};
use rayon::prelude::*;
use serde::Serialize;

use super::expansion::spanned;
use super::lattice::beside;
use super::orbit::{Orbit, TRACES};
use super::selection::Choice;
use crate::arith::big::{gcd, split_power};
use crate::arith::factor::{factor, valuation};
use crate::arith::primes::primes_in;
use crate::arith::random::Random;
use crate::curve::coefficients;
use crate::flint::integer::Fmpz;
use crate::flint::matrix::IntegerMatrix;
use crate::json::exact;
use crate::{Curve, LocalData, Result};

/// The candidates come from so many coefficients more than twice the two dimensions.
const SPARE_ROWS: usize = 20;
/// The large ones divide so many random minors.
const MINORS: usize = 4;
/// A proof may take so many coefficients. If it would need more, the second number are compared.
const MOST_TERMS: usize = 20_000;
const UNPROVED_TERMS: usize = 1000;

/// An orbit of newforms that is congruent to a given one.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Congruence {
    /// Its label.
    pub label: String,
    /// Its dimension over ℚ.
    pub dimension: usize,
    /// Cremona's label of its isogeny class, if it has one.
    pub class: Option<String>,
    /// The primes ℓ, ascending. The a_p agree modulo a prime above ℓ, wherever p divides neither ℓ nor a level.
    #[serde(serialize_with = "exact")]
    pub primes: Vec<BigInt>,
    /// A number that was too hard to factor, whose primes belong among those too.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "exact")]
    pub unfactored: Option<BigInt>,
    /// Whether each was checked to Sturm's bound. That there is no other prime is always proved.
    pub proved: bool,
    /// The last n at which coefficients were compared.
    pub checked_to: usize,
}

/// A newform, with as many coefficients as have been needed.
#[derive(Clone)]
pub(crate) struct Comparand {
    source: Source,
    level: u64,
    weight: u32,
    /// The order and the conductor of its character.
    character: [u64; 2],
    /// The coordinates of a₁, a₂, …, a row for each.
    table: IntegerMatrix,
}

#[derive(Clone)]
enum Source {
    /// A minimal model.
    Curve(Curve),
    Orbit(Orbit),
}

/// Two of them, and their coordinates side by side.
struct Pair {
    forms: [Comparand; 2],
    rows: IntegerMatrix,
}

/// The rows that are compared: the n whose primes of ℓ and the levels are all `kept`.
struct Comparison<'a> {
    pair: &'a Pair,
    l: &'a BigInt,
    special: Vec<u64>,
    kept: Vec<u64>,
}

impl Comparand {
    /// For a minimal model whose conductor fits in a word.
    pub(crate) fn of_curve(curve: Curve, local_data: &[LocalData]) -> Option<Self> {
        let level = crate::curve::local_data::conductor(local_data).to_u64()?;
        Some(Self {
            source: Source::Curve(curve),
            level,
            weight: 2,
            character: [1, 1],
            table: IntegerMatrix::zero(0, 1),
        })
    }

    /// The one orbit of a choice, with its label.
    pub(crate) fn chosen(choice: &Choice) -> Result<(Self, String)> {
        let orbit = choice.orbits(TRACES, &())?.remove(0);
        let (label, mut form) = (orbit.label.clone(), Self::of_orbit(orbit));
        form.extend(UNPROVED_TERMS).map(|()| (form, label))
    }

    fn of_orbit(orbit: Orbit) -> Self {
        let (grading, table) = (orbit.grading().clone(), IntegerMatrix::zero(0, orbit.dimension()));
        let character = [grading.character.order(), grading.character.conductor()];
        Self {
            source: Source::Orbit(orbit),
            level: grading.level.get(),
            weight: grading.weight,
            character,
            table,
        }
    }

    pub(crate) fn level(&self) -> u64 {
        self.level
    }

    /// The congruent orbits of a choice. `own` is the label of this one, if it may be there.
    pub(crate) fn congruences(
        &self,
        choice: &Choice,
        own: Option<&str>,
    ) -> Result<Vec<Congruence>> {
        let others = choice
            .orbits(TRACES, &())?
            .into_par_iter()
            .filter(|orbit| Some(&orbit.label[..]) != own);
        let compared = |orbit: Orbit| {
            let (label, dimension) = (orbit.label.clone(), orbit.dimension());
            let start = Congruence {
                label,
                dimension,
                class: None,
                primes: Vec::new(),
                unfactored: None,
                proved: true,
                checked_to: 0,
            };
            let pair = Pair {
                forms: [self.clone(), Self::of_orbit(orbit)],
                rows: IntegerMatrix::zero(0, 0),
            };
            let found = pair.settled(start)?;
            Ok((!found.primes.is_empty() || found.unfactored.is_some()).then_some(found))
        };
        others.map(compared).filter_map(Result::transpose).collect()
    }

    fn extend(&mut self, count: usize) -> Result<()> {
        self.table = match &mut self.source {
            _ if count <= self.table.height() => return Ok(()),
            Source::Orbit(orbit) => spanned(orbit, count)?.1,
            Source::Curve(curve) => {
                let an = coefficients::of_curve(curve, count);
                IntegerMatrix::from_fn(count, 1, |n, _| Fmpz::from_i64(an[n + 1].into()))
            }
        };
        Ok(())
    }

    /// The exponent of p in a level that holds the form, with or without its terms at the multiples of p.
    fn exponent(&self, p: u64, is_kept: bool) -> u32 {
        match valuation(self.level, p) {
            v if is_kept => v,
            0 | 1 => 2,
            v => v + u32::from(v == valuation(self.character[1], p)),
        }
    }

    /// pᵏ⁻¹/a_p, if p divides the level just once and the character is trivial. It must have that coefficient.
    fn other_root(&self, p: u64) -> Option<BigInt> {
        (valuation(self.level, p) == 1 && self.character[0] == 1).then_some(())?;
        let one = self.table.row(0).iter().position(|c| !c.is_zero())?;
        Some(
            BigInt::from(p).pow(self.weight - 1) * self.table.entry(0, one)
                / self.table.entry(p as usize - 1, one),
        )
    }
}

impl Pair {
    fn settled(mut self, mut found: Congruence) -> Result<Congruence> {
        (found.primes, found.unfactored) = self.candidates()?;
        loop {
            let bound = |l: &BigInt| {
                Comparison::cheapest(&self, l).map(|comparison| comparison.sturm_bound())
            };
            let (primes, bounds): (Vec<_>, Vec<f64>) =
                found.primes.iter().filter_map(|l| Some((l.clone(), bound(l)?))).unzip();
            let terms = |&bound: &f64| {
                if bound <= MOST_TERMS as f64 { bound as usize } else { UNPROVED_TERMS }
            };
            let (wanted, known) =
                (bounds.iter().map(terms).fold(0, usize::max), self.rows.height());
            found.primes = primes;
            if wanted <= known {
                let proved =
                    found.unfactored.is_none() && bounds.iter().all(|&bound| bound <= known as f64);
                return Ok(Congruence { proved, checked_to: known, ..found });
            }
            self.extend(wanted)?;
        }
    }

    fn extend(&mut self, count: usize) -> Result<()> {
        self.forms.iter_mut().try_for_each(|form| form.extend(count))?;
        let [own, other] =
            self.forms.each_ref().map(|form| form.table.select_rows(&Vec::from_iter(0..count)));
        self.rows = beside(&own, &other);
        Ok(())
    }

    /// The primes up to the number of rows, and those of the index of the lattice that the good rows span.
    fn candidates(&mut self) -> Result<(Vec<BigInt>, Option<BigInt>)> {
        let (levels, width) = (
            self.forms.each_ref().map(|form| form.level),
            self.forms.iter().map(|form| form.table.width()).sum(),
        );
        let good = (0..)
            .filter(|&row: &usize| levels.iter().all(|level| level.gcd(&(row as u64 + 1)) == 1));
        let (mut count, mut index, mut random) =
            (width + SPARE_ROWS / 2, BigInt::zero(), Random::new(1));
        // Distinct orbits are independent over ℚ, so this ends.
        while index.is_zero() {
            count *= 2;
            let places = Vec::from_iter(good.clone().take(count));
            self.extend(places[count - 1] + 1)?;
            for _ in 0..MINORS {
                let mixture = IntegerMatrix::from_fn(width, count, |_, _| {
                    Fmpz::from_i64(random.below(1 << 10) as i64)
                });
                index = gcd(&index, &(&mixture * &self.rows.select_rows(&places)).determinant());
            }
        }
        let small = primes_in(2..self.rows.height() as u64 + 1).into_iter().map(BigInt::from);
        let rest = small.clone().fold(index, |rest, l| split_power(&rest, &l).1);
        Ok(match crate::flint::factor::factor(&rest) {
            Ok(large) => (small.chain(large.into_iter().map(|(l, _)| l)).collect(), None),
            Err(_) => (small.collect(), Some(rest)),
        })
    }
}

impl<'a> Comparison<'a> {
    /// The one that keeps the most primes, among those under which the two spaces meet.
    fn cheapest(pair: &'a Pair, l: &'a BigInt) -> Option<Self> {
        let levels = pair.forms.iter().flat_map(|form| factor(form.level)).map(|(p, _)| p);
        let mut special = Vec::from_iter(levels.chain(l.to_u64()));
        special.sort_unstable_by(|p, q| q.cmp(p));
        special.dedup();
        let mut comparison = Self { pair, l, special: special.clone(), kept: Vec::new() };
        comparison.meets().then_some(())?;
        for p in special {
            comparison.kept.push(p);
            if p <= pair.rows.height() as u64 && !comparison.meets() {
                comparison.kept.pop();
            }
        }
        Some(comparison)
    }

    /// Whether some form of the first space is one of the second, and is not 0 at the good n.
    fn meets(&self) -> bool {
        let (Pair { forms, rows }, d) = (self.pair, self.pair.forms[0].table.width());
        let (count, mut rows) = (rows.height(), rows.clone());
        // Where only one form has p in its level, the other is replaced by f(z) − β·f(pz), which has it too.
        for (side, &p) in (0..2).flat_map(|side| self.kept.iter().map(move |p| (side, p))) {
            let is_raised = p <= count as u64 && !forms[side].level.is_multiple_of(p);
            let Some(beta) = is_raised.then(|| forms[1 - side].other_root(p)).flatten() else {
                continue;
            };
            for n in (1..=count / p as usize).rev() {
                for j in if side == 0 { 0..d } else { d..rows.width() } {
                    let row = n * p as usize - 1;
                    rows.row_mut(row)[j] =
                        (&(rows.entry(row, j) - &beta * rows.entry(n - 1, j))).into();
                }
            }
        }
        let places = |kept: &[u64]| {
            let is_left_out = |row: usize| {
                self.special
                    .iter()
                    .any(|p| (row as u64 + 1).is_multiple_of(*p) && !kept.contains(p))
            };
            Vec::from_iter((0..count).filter(|&row| !is_left_out(row)))
        };
        let (compared, good) =
            (rows.select_rows(&places(&self.kept)), rows.select_rows(&places(&[])));
        let own = beside(
            &good.select_columns(&Vec::from_iter(0..d)),
            &IntegerMatrix::zero(good.height(), rows.width() - d),
        );
        self.rank(&IntegerMatrix::from_rows(rows.width(), compared.rows().chain(own.rows())))
            > self.rank(&compared)
    }

    fn rank(&self, matrix: &IntegerMatrix) -> usize {
        match self.l.to_u64() {
            Some(l) => matrix.pivots_modulo(l).len(),
            None => {
                let hermite = matrix.hermite_basis(self.l);
                (0..hermite.width()).filter(|&i| hermite.entry(i, i).is_one()).count()
            }
        }
    }

    /// That of the group on which the character is trivial, since the coordinates mix its conjugates.
    fn sturm_bound(&self) -> f64 {
        let [own, other] = &self.pair.forms;
        let index = |&p: &u64| {
            let is_kept = self.kept.contains(&p);
            match own.exponent(p, is_kept).max(other.exponent(p, is_kept)) {
                0 => 1.0,
                exponent => (p as f64).powi(exponent as i32 - 1) * (p as f64 + 1.0),
            }
        };
        let index = self.special.iter().map(index).product::<f64>() * own.character[0] as f64;
        (f64::from(own.weight) * index / 12.0).floor()
    }
}
