//! The exact engine for modular symbols: a curve's [r]± read from its eigenvectors.

use num_rational::BigRational;

use crate::analytic::form::CurveForm;
use crate::homology::cusp::Cusp;
use crate::homology::p1::{MSymbol, ProjectiveLine};
use crate::homology::path::convergents;
use crate::newform::database::OldformDatabase;
use crate::tables::known_curve::KnownCurve;
use crate::{Level, Result};

/// The symbols [r]⁺ = Re λ(r)/Ω⁺ and [r]⁻ = Im λ(r)/Ω⁻ of one curve, optimal or not. Nothing is
/// assumed of the Manin constant.
pub(crate) struct ExactSymbols {
    p1: ProjectiveLine,
    /// The two eigenvectors at each slot.
    values: Vec<[i32; 2]>,
    /// What 1 in each eigenvector is worth.
    pub(crate) units: [BigRational; 2],
}

impl ExactSymbols {
    pub(crate) fn new(form: &CurveForm, database: &dyn OldformDatabase) -> Result<Self> {
        let KnownCurve { edges, values, optimal } =
            KnownCurve::new(&form.curve, Level::for_symbols(form.level)?, database)?;
        let unit = |i: usize| {
            let (numerator, denominator) = optimal.graph.period_ratios[optimal.index][i].into_raw();
            let scale = i64::from(optimal.manin_constant) * optimal.lattice.periods[i];
            let sign = if optimal.is_negated[i] { -1 } else { 1 };
            BigRational::new((sign * numerator).into(), (scale * denominator).into())
        };
        let in_slot = |slot| values.of_form(0, [edges.in_slot(slot)]).map(|x| x as i32);
        let values = (0..edges.p1.slot_count()).map(in_slot).collect();
        Ok(Self { p1: edges.p1, values, units: [unit(0), unit(1)] })
    }

    /// The integrals along an M-symbol, as multiples of `units`.
    #[inline]
    pub(crate) fn on_symbol(&self, symbol: MSymbol) -> [i64; 2] {
        self.values[self.p1.slot(symbol)].map(i64::from)
    }

    /// [r]⁺ and [r]⁻ as multiples of `units`, in about 10 ns a digit of the denominator.
    #[inline]
    pub(crate) fn multiples_at(&self, r: Cusp) -> [i64; 2] {
        let steps = convergents(r).map(|g| self.on_symbol(MSymbol::of(g)));
        steps.fold([0; 2], |sum, step| [sum[0] + step[0], sum[1] + step[1]])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Curve;
    use crate::newform::database::MemoryDatabase;

    #[test]
    fn the_symbols_of_wuthrichs_paper() {
        let rows = [
            (11, [0, -1, 1, -10, -20], (0, 1), ["1/5", "0"]),
            (11, [0, -1, 1, -10, -20], (2, 3), ["-3/10", "-1/2"]),
            (11, [0, -1, 1, 0, 0], (0, 1), ["1/25", "0"]),
            (121, [0, -1, 1, -40, -221], (3, 11), ["-1/2", "27/50"]),
        ];
        for (n, ainvs, (a, m), expected) in rows {
            let form = CurveForm::new(&Curve::new(ainvs).unwrap()).unwrap();
            assert_eq!(form.level, n);
            let symbols = ExactSymbols::new(&form, &MemoryDatabase::default()).unwrap();
            assert_eq!(symbols.at(Cusp::new(a, m).unwrap()).map(|x| x.to_string()), expected);
        }
    }
}
