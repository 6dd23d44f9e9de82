//! The symbols from which peeling starts, guessed from the curve.

use num_integer::Integer;
use num_traits::ToPrimitive;
use rayon::prelude::*;

use crate::Level;
use crate::analytic::numerical::denominators::units;
use crate::analytic::rough::{Table, fold, half_the_cusps};
use crate::analytic::unitary;
use crate::arith::factor::divisors;
use crate::arith::lanes::nearest;
use crate::arith::modular::quadratic_character;
use crate::curve::coefficients::Traces;
use crate::curve::isogeny::IsogenyGraph;
use crate::homology::cusp::Cusp;

/// Peeling has stalled if it needs unitary cusps whose m·√Q is over this many times the level.
const SLOWEST: f64 = 2.0;
/// A window of sharpness β errs by about e^(−β). That is made this many times smaller than the least
/// distance between two values that a symbol can have.
const SHARPNESS_FACTOR: f64 = 25.0;
/// Added to β at a cusp that is not unitary.
const OTHER_CUSPS: f64 = 1.5;
/// Added to β when the first sums could not be rounded.
const SECOND_TRY: f64 = 4.0;
/// The farthest that a sum may be from the value that it is rounded to, in steps between values.
const MOST_DOUBT: f64 = 0.35;
/// The a_p up to this times √N are kept, for the periods and the L-value.
const KEPT_TERMS: usize = 32;

/// The cusps that may be seeds, a denominator at a time, the cheapest first.
///
/// The a/d with d² | N are costly but come first, since paths between unitary cusps do not determine their
/// values.
pub(super) fn candidates(level: Level) -> impl Iterator<Item = Vec<Cusp>> {
    let n = level.get();
    let halves: Vec<(u64, u32)> = level.factors().iter().map(|&(q, e)| (q, e / 2)).collect();
    // d = 2 is not needed: the trace relations make the value at ½ minus that at 0.
    let others = divisors(&halves).into_iter().filter(|&d| d > 2);
    let slowness = move |m: u64| m as f64 * ((n / n.gcd(&m)) as f64).sqrt();
    let unitary =
        unitary::denominators(level).take_while(move |&m| slowness(m) <= SLOWEST * n as f64);
    others.chain(unitary).map(half_the_cusps)
}

/// One of some forms that are quadratic twists of one another.
pub(super) struct Member<'a> {
    pub(super) class: &'a IsogenyGraph,
    pub(super) atkin_lehner: Vec<(u64, i8)>,
    /// The discriminant that twists the first of them into it.
    pub(super) twist: i64,
}

/// What the seeds give for one form.
pub(super) struct Seeded {
    /// The symbols at the seeds, in units of the form's own.
    pub(super) symbols: Vec<[i32; 2]>,
    /// The first a_p, if they were counted on the way.
    pub(super) traces: Traces,
}

/// The seeds of a level, by denominator.
pub(super) struct Seeds {
    level: Level,
    tables: Vec<Table>,
}

impl Seeds {
    /// The cusps of each denominator must be consecutive.
    pub(super) fn new(level: Level, cusps: &[Cusp]) -> Self {
        let runs = cusps.chunk_by(|r, s| r.denominator() == s.denominator());
        Self { level, tables: runs.map(|run| Table::new(level.get(), run.to_vec())).collect() }
    }

    /// The symbols of each form at the seeds; unless some sum is far from every
    /// value that Manin's conjecture allows. The forms share their point counts.
    pub(super) fn symbols(&self, family: &[Member]) -> Option<Vec<Seeded>> {
        let spacing = |member: &Member| {
            let (lattice, level) = (&member.class.lattices[0], self.level);
            units(member.class, level.get(), level.factors().into_iter()).map(|[plus, minus]| {
                let length = |unit: num_rational::Ratio<i64>| unit.to_f64().unwrap_or(1.0);
                [lattice.real.to_f64() * length(plus), lattice.imaginary.to_f64() * length(minus)]
            })
        };
        let spacings: Vec<_> = family.iter().map(spacing).collect();
        let mut traces = Traces::default();
        let mut tries = [0.0, SECOND_TRY].into_iter();
        let symbols =
            tries.find_map(|extra| self.rounded(family, &spacings, extra, &mut traces))?;
        // The counts are the first member's.
        let mut kept = traces.up_to(KEPT_TERMS * self.level.get().isqrt() as usize);
        let seeded = |symbols| Seeded { symbols, traces: std::mem::take(&mut kept) };
        Some(symbols.into_iter().map(seeded).collect())
    }

    /// One try at [`Self::symbols`], with `extra` added to β. For each member, `spacings` has the steps
    /// between possible values, real and imaginary: first at unitary cusps, and then at all cusps.
    fn rounded(
        &self,
        family: &[Member],
        spacings: &[[[f64; 2]; 2]],
        extra: f64,
        traces: &mut Traces,
    ) -> Option<Vec<Vec<[i32; 2]>>> {
        let kind = |table: &Table| usize::from(!table.is_unitary());
        let sharpness = [0, 1].map(|kind| {
            let least = spacings.iter().flat_map(|spacing| spacing[kind]).fold(1.0, f64::min);
            (SHARPNESS_FACTOR / least).ln() + extra + OTHER_CUSPS * kind as f64
        });
        let terms = |table: &Table| table.terms(sharpness[kind(table)]) as usize;
        let an = traces
            .coefficients_to(&family[0].class.curves[0], self.tables.iter().map(terms).max()?);
        let characters: Vec<Vec<i8>> =
            family.iter().map(|member| quadratic_character(member.twist)).collect();
        let period = characters.iter().fold(1, |period, character| character.len().lcm(&period));

        // The cusps that are not unitary all have the same window.
        let other = self.tables.iter().find(|table| !table.is_unitary());
        let shared = other.map(|table| table.window(sharpness[1]));
        let round = |table: &Table| -> Option<Vec<[i64; 2]>> {
            crate::resources::team::checkpoint();
            let own = table.is_unitary().then(|| table.window(sharpness[0]));
            let window = own.as_ref().or(shared.as_ref())?;
            let sums = fold(window, &an, period.lcm(&(table.denominator() as usize)));
            let (mut multiples, mut doubt) =
                (Vec::with_capacity(family.len() * table.cusps.len()), 0f64);
            for ((member, character), spacing) in family.iter().zip(&characters).zip(spacings) {
                let (own, finest) = (spacing[kind(table)], spacing[1]);
                let coarseness = [0, 1].map(|part| nearest(own[part] / finest[part]));
                for z in table.symbols(&sums, character, &member.atkin_lehner) {
                    let quotients = [z.re / own[0], z.im / own[1]];
                    doubt =
                        quotients.iter().fold(doubt, |doubt, &x| doubt.max((x - nearest(x)).abs()));
                    let multiple = |part: usize| nearest(quotients[part]) * coarseness[part];
                    multiples.push([0, 1].map(|part| multiple(part) as i64));
                }
            }
            (doubt < MOST_DOUBT).then_some(multiples)
        };
        let rounded: Vec<Vec<[i64; 2]>> =
            self.tables.par_iter().map(round).collect::<Option<_>>()?;
        let of_member = |member: usize| {
            let own =
                rounded.iter().flat_map(|all| all.chunks(all.len() / family.len()).nth(member));
            primitive(&own.flatten().copied().collect::<Vec<_>>())
        };
        (0..family.len()).map(of_member).collect()
    }
}

/// Divides the real parts by their gcd, and the imaginary parts by theirs. `None` if a gcd is 0, or a
/// quotient does not fit in an `i32`.
pub(super) fn primitive(symbols: &[[i64; 2]]) -> Option<Vec<[i32; 2]>> {
    let gcd = |part: usize| {
        let next =
            |gcd: i64, x: i64| if gcd == 1 || gcd > 0 && x % gcd == 0 { gcd } else { gcd.gcd(&x) };
        symbols.iter().map(|symbol| symbol[part]).fold(0, next)
    };
    let divisors = [gcd(0), gcd(1)];
    let part =
        |symbol: &[i64; 2], part: usize| symbol[part].checked_div(divisors[part])?.try_into().ok();
    symbols.iter().map(|symbol| Some([part(symbol, 0)?, part(symbol, 1)?])).collect()
}
