//! Rough values of λ(a/m), from about half the a_n that the plain series needs. They prove nothing.
//!
//! The series may be cut off by any mixture of the weights e^(−hnt) that is the same under t ↦ 1/t. The
//! best one for T terms is Kaiser's window I₀(β·√(1 − n/T))/I₀(β), and its error is about e^(−β). At a
//! unitary cusp the *sharpness* β is 4πT/(m√Q). At any other the expansion there is not known, so the
//! window must leave out all its terms: then β = 4π·√(T/lcm(m², N)).

use std::cell::RefCell;
use std::f64::consts::PI;
use std::sync::Arc;

use multiversion::multiversion;
use num_complex::Complex64;
use num_integer::Integer;
use rustfft::{Fft, FftPlanner};

use super::unitary::{eigenvalue, partner, width};
use crate::homology::cusp::Cusp;

/// Each thread keeps its transforms up to this length.
const KEPT_TRANSFORMS: u64 = 512;
/// [`fold`] aims at rows of this many times the square root of the number of terms.
const ROW_FACTOR: usize = 4;
/// The limit on that length, before it is rounded up to a multiple of the period.
const LONGEST_ROW: usize = 512;

/// Some cusps of one denominator, which share a pass over the series.
pub(crate) struct Table {
    pub(crate) cusps: Vec<Cusp>,
    level: u64,
    m: u64,
    /// At unitary cusps, their width and the partner of each.
    unitary: Option<(u64, Vec<u32>)>,
    transform: Arc<dyn Fft<f64>>,
}

/// The cusps a/m from 0 to ½. The others are their mirror images.
pub(crate) fn half_the_cusps(m: u64) -> Vec<Cusp> {
    Cusp::with_denominator(m as i64).take_while(|r| 2 * r.numerator() <= m as i64).collect()
}

impl Table {
    /// For at least one cusp, all in [0, 1).
    pub(crate) fn new(level: u64, cusps: Vec<Cusp>) -> Self {
        thread_local!(static PLANNER: RefCell<FftPlanner<f64>> = RefCell::new(FftPlanner::new()));
        let m = cusps[0].denominator() as u64;
        let partners =
            |q| cusps.iter().map(|r| partner(q, r.numerator() as u64, m) as u32).collect();
        let transform = match m <= KEPT_TRANSFORMS {
            true => PLANNER.with_borrow_mut(|planner| planner.plan_fft_inverse(m as usize)),
            false => FftPlanner::new().plan_fft_inverse(m as usize),
        };
        Self { unitary: width(level, m).map(|q| (q, partners(q))), cusps, level, m, transform }
    }

    pub(crate) fn denominator(&self) -> u64 {
        self.m
    }

    pub(crate) fn is_unitary(&self) -> bool {
        self.unitary.is_some()
    }

    /// Kaiser's weight at n, divided by n, for n = 0, 1, …. The entry at 0 is 0.
    pub(crate) fn window(&self, sharpness: f64) -> Vec<f64> {
        window(sharpness, self.terms(sharpness))
    }

    /// The number of terms T in a window of this sharpness.
    pub(crate) fn terms(&self, sharpness: f64) -> f64 {
        let (m, x) = (self.m, sharpness / (4.0 * PI));
        match self.unitary {
            Some((width, _)) => x * m as f64 * (width as f64).sqrt(),
            None => x * x * m as f64 * m as f64 * (self.level / self.level.gcd(&(m * m))) as f64,
        }
    }

    /// λ at each cusp, for the twist by `character` of the form whose [`fold`] is `sums`. The length of
    /// that must be a multiple of m and of the character's, or cover the window.
    pub(crate) fn symbols(
        &self,
        sums: &[f64],
        character: &[i8],
        atkin_lehner: &[(u64, i8)],
    ) -> Vec<Complex64> {
        let (mut halves, mut signs) =
            (vec![Complex64::ZERO; self.m as usize], character.iter().cycle());
        for row in sums.chunks(self.m as usize) {
            for ((half, sum), &sign) in halves.iter_mut().zip(row).zip(&mut signs) {
                half.re += sum * f64::from(sign);
            }
        }
        self.transform.process(&mut halves);
        let mut symbols: Vec<_> =
            self.cusps.iter().map(|r| halves[r.numerator() as usize]).collect();
        if let Some((width, partners)) = &self.unitary {
            let sign = eigenvalue(atkin_lehner, *width) as f64;
            for (x, &u) in symbols.iter_mut().zip(partners) {
                *x -= halves[u as usize].conj() * sign;
            }
        }
        symbols
    }
}

#[multiversion(targets("x86_64+avx2+fma"))]
fn window(sharpness: f64, end: f64) -> Vec<f64> {
    const RUN: usize = 32;
    // I₀(β√u) = Σ (β²u/4)ᵏ/k!², whose terms below this are lost in the window's own error.
    const NEGLIGIBLE: f64 = 0.02;
    let next = |&(k, c): &(f64, f64)| Some((k + 1.0, c * (sharpness / (2.0 * k + 2.0)).powi(2)));
    let series = std::iter::successors(Some((0.0, 1.0)), next).map(|(_, c)| c);
    let series: Vec<f64> = series.take_while(|&c| c > NEGLIGIBLE).collect();
    let (scale, step, terms) = (1.0 / series.iter().sum::<f64>(), 1.0 / end, end as usize);
    let mut weights = Vec::with_capacity(terms + RUN + 1);
    let mut n: [f64; RUN] = std::array::from_fn(|i| i as f64);
    while weights.len() <= terms {
        let (mut u, mut value) = ([0.0; RUN], [0f64; RUN]);
        (0..RUN).for_each(|i| u[i] = 1.0 - n[i] * step);
        for &c in series.iter().rev() {
            for i in 0..RUN {
                value[i] = match multiversion::target::target_cfg_f!(target_feature = "fma") {
                    true => value[i].mul_add(u[i], c),
                    false => value[i] * u[i] + c,
                };
            }
        }
        (0..RUN).for_each(|i| (value[i], n[i]) = (value[i] * scale / n[i], n[i] + RUN as f64));
        weights.extend_from_slice(&value);
    }
    weights[0] = 0.0;
    weights.truncate(terms + 1);
    weights
}

/// The sums of weight × a_n over the residues of n modulo some multiple of `period`.
#[multiversion(targets("x86_64+avx2+fma"))]
pub(crate) fn fold(window: &[f64], an: &[i32], period: usize) -> Vec<f64> {
    // Longer rows are summed in whole vectors, and shorter ones leave less to add up afterwards.
    let length = (ROW_FACTOR * window.len().isqrt())
        .min(LONGEST_ROW)
        .next_multiple_of(period)
        .min(window.len());
    let mut sums = vec![0.0; length];
    for (weights, an) in window.chunks(length).zip(an[..window.len()].chunks(length)) {
        for ((sum, weight), &a) in sums.iter_mut().zip(weights).zip(an) {
            *sum += weight * f64::from(a);
        }
    }
    sums
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Curve;
    use crate::analytic::form::CurveForm;
    use crate::analytic::numerical::NumericalSymbols;
    use num_traits::ToPrimitive;

    /// 5077a and 720a, at unitary cusps and at others.
    #[test]
    fn the_error_falls_as_the_sharpness_says() {
        for (ainvs, denominators) in
            [([0, 0, 1, -7, 6], [5, 7, 12, 13]), ([0, 0, 0, -3, 18], [7, 16, 12, 8])]
        {
            let mut form = CurveForm::new(&Curve::new(ainvs).unwrap()).unwrap();
            form.extend(20_000, &());
            let (lattice, mut exact) =
                (form.curve.period_lattice(64), NumericalSymbols::new(form.clone()).unwrap());
            for (m, sharpness) in denominators.into_iter().flat_map(|m| [(m, 8.0), (m, 25.0)]) {
                let table = Table::new(form.level, half_the_cusps(m));
                let window = table.window(sharpness);
                let symbols =
                    table.symbols(&fold(&window, form.an(), m as usize), &[1], &form.atkin_lehner);
                for (&r, found) in table.cusps.iter().zip(symbols) {
                    let [plus, minus] = exact.at(r, &()).unwrap().map(|x| x.to_f64().unwrap());
                    let (real, imaginary) = (lattice.real.to_f64(), lattice.imaginary.to_f64());
                    let truth = Complex64::new(plus * real, minus * imaginary);
                    let error = (found - truth).norm();
                    assert!(error < 30.0 * (-sharpness).exp(), "{r} {found} {truth}");
                }
            }
        }
    }
}
