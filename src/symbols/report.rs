//! The invariants of a curve whose level is out of reach, from its L-series or its eigenvectors.

use num_rational::BigRational;

use super::{Engine, Symbols};
use crate::analytic::modular_degree::{Conjecture, Parametrisation, parametrisation};
use crate::curve::coefficients;
use crate::resources::deadline::{Deadline, until};
use crate::resources::estimates;
use crate::resources::meter::require_within;
use crate::tables::cost::Work;
use crate::tables::known_curve::KnownCurve;
use crate::tables::report::{CurveReport, manin_note};
use crate::{Error, Real, Result};

/// For the sums of a leading term, given their a_n.
const SECONDS_PER_TERM: f64 = 1e-7;

/// The most estimated seconds that `Auto` spends on eigenvectors, to avoid assuming a conjecture.
const WORTH_OF_A_PROOF: f64 = 3.0;
/// The share of a time limit that those eigenvectors may take, unless the exact engine was asked for.
const PROOF_SHARE: f64 = 0.5;

/// How long the invariants of one curve may take.
#[derive(Clone, Copy)]
pub(crate) enum Patience {
    /// The rank and the degree are each left out if they are estimated to take more seconds than these.
    Each([f64; 2]),
    /// Together they end by this time.
    Until(Deadline),
}

impl Patience {
    /// Runs the job for the rank (part 0) or the degree (part 1), and tells it how many seconds it has.
    fn run<T: Send>(self, part: usize, job: impl FnOnce(f64) -> Result<T> + Send) -> Result<T> {
        match self {
            Self::Each(seconds) => job(seconds[part]),
            Self::Until(deadline) => until(deadline, || job(deadline.seconds_left()))?
                .ok_or_else(|| Error::TooLarge("they were not found within the time limit".into())),
        }
    }
}

impl CurveReport {
    /// Fills in the L-ratio and rank, and the degree, each unless it is beyond the machine or would
    /// take too long. The notes say what is left out, and what is assumed. The degree is not sought
    /// without an `engine` for it.
    pub(crate) fn add_analytic_invariants(
        &mut self,
        symbols: Result<Symbols>,
        engine: Option<Engine>,
        patience: Patience,
    ) -> Result<()> {
        let mut symbols = match symbols {
            Ok(symbols) => symbols,
            Err(error) => {
                return self.leave_out("analytic rank, L-value, L-ratio and degree", error);
            }
        };
        let Some(engine) = engine else {
            return self.add_rank_or_note(&mut symbols, None, patience);
        };
        // The rank matters more, so a proof of the degree may not take all the time.
        let for_proof = match patience {
            Patience::Until(deadline) if engine != Engine::Exact => {
                Patience::Until(deadline.share(PROOF_SHARE))
            }
            other => other,
        };
        let exact = for_proof.run(1, |seconds| exact_invariants(&symbols, engine, seconds));
        let proved_ratio = exact.as_ref().ok().and_then(Option::as_ref).map(|(_, ratio)| ratio);
        let form = symbols.form().clone();
        self.add_rank_or_note(&mut symbols, proved_ratio, patience)?;
        // Work that was cut short may have left the symbols' own coefficients half made.
        let form = if self.analytic_rank.is_some() { symbols.form() } else { &form };
        let found = exact.and_then(|exact| match exact {
            Some((found, _)) => Ok(found),
            None => patience.run(1, |seconds| parametrisation(form, seconds, symbols.meter)),
        });
        found
            .map(|found| self.add_degree(found))
            .or_else(|error| self.leave_out("degree, optimality and Manin constant", error))
    }

    fn add_rank_or_note(
        &mut self,
        symbols: &mut Symbols,
        proved_ratio: Option<&BigRational>,
        patience: Patience,
    ) -> Result<()> {
        patience
            .run(0, |seconds| self.add_rank(symbols, proved_ratio, seconds))
            .or_else(|error| self.leave_out("analytic rank, L-value and L-ratio", error))
    }

    fn add_rank(
        &mut self,
        symbols: &mut Symbols,
        proved_ratio: Option<&BigRational>,
        patience: f64,
    ) -> Result<()> {
        let terms = Symbols::terms_for_rank(symbols.form());
        let seconds = coefficients::seconds(terms) + SECONDS_PER_TERM * terms;
        estimates::announce("the analytic rank", seconds);
        require_within("the L-series", seconds, patience)?;
        let (ratio, term) = symbols.analytic_rank()?;
        if proved_ratio.is_some_and(|proved| *proved != ratio.value) {
            return Err(Error::Unproved(format!(
                "the two engines give {} different L-ratios",
                self.curve
            )));
        }
        self.analytic_rank = Some(term.rank);
        self.analytic_rank_proved = Some(term.proved);
        self.l_value = Real::from_ball(&term.value, Real::DEFAULT_DIGITS);
        self.l_ratio = Some(ratio.value);
        if ratio.assumes_manin_constant && proved_ratio.is_none() {
            self.notes.push(manin_note(false));
        }
        Ok(())
    }

    fn add_degree(&mut self, found: Parametrisation) {
        self.degree = Some(found.degree);
        self.manin_constant = Some(found.manin_constant);
        self.optimal = Some(found.is_optimal);
        self.notes.extend(found.assumes.map(|conjecture| match conjecture {
            Conjecture::Manin => "The degree and Manin constant assume that the optimal curve has Manin constant 1.".into(),
            Conjecture::ManinAndStevens => "The degree, optimality and Manin constant assume the conjectures of Manin and Stevens.".into(),
        }));
    }

    /// Turns a refusal for size into a note.
    fn leave_out(&mut self, what: &str, error: Error) -> Result<()> {
        let Error::TooLarge(cause) = error else { return Err(error) };
        self.notes.push(format!("The {what} are left out: {cause}."));
        Ok(())
    }
}

/// The parametrisation and the L-ratio from the curve's eigenvectors, if the engine is to find those.
fn exact_invariants(
    symbols: &Symbols,
    engine: Engine,
    patience: f64,
) -> Result<Option<(Parametrisation, BigRational)>> {
    let form = symbols.form();
    let exact_work = Work::OneCurve.at_conductor(form.level);
    let seconds = exact_work.as_ref().map_or(f64::INFINITY, |&(_, seconds)| seconds);
    let is_cheap = seconds <= patience.min(WORTH_OF_A_PROOF);
    let is_wanted = match engine {
        Engine::Auto => {
            is_cheap && (!form.is_semistable() || form.isogeny_class()?.curves.len() > 1)
        }
        _ => engine == Engine::Exact,
    };
    if !is_wanted {
        return Ok(None);
    }
    let (level, _) = exact_work?;
    require_within("the exact engine", seconds, patience)?;
    let optimal = KnownCurve::new(&form.curve, level, symbols.database)?.optimal;
    let fault = || Error::Unproved(format!("the degree of {} could not be proved", form.curve));
    let (degree, manin_constant, l_ratio) =
        optimal.summary().carried_to(&optimal.graph, 0).ok_or_else(fault)?;
    let is_optimal = optimal.index == 0;
    Ok(Some((Parametrisation { degree, manin_constant, is_optimal, assumes: None }, l_ratio)))
}
