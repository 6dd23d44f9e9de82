//! A combination of weighted ternary theta series.

use super::form::WeightedForm;

/// Σ multiplier·½·Σ w_l(v)·ψ(r(v))·q^(Q(v)/l), over the forms and their vectors v ≠ 0.
///
/// Sums are taken mod 2³², so a caller must know a coefficient to be below 2³¹ in size.
#[derive(Debug, Clone)]
pub(crate) struct ThetaSeries {
    /// The factor of F in each form: 4N, for Gross lattices of level N.
    pub(super) period: i64,
    /// w_l(−v)/w_l(v), which is also ψ(−r)/ψ(r).
    pub(super) parity: i8,
    /// ψ(r), for the orientations r modulo its length.
    pub(super) orientation_signs: Vec<i8>,
    pub(super) forms: Vec<WeightedForm>,
    /// Below this exponent, the coefficients that are used are known to fit in 24 bits.
    pub(super) known_below: i64,
}

impl ThetaSeries {
    /// ψ(r(v)), for a vector of `form` with (v, u) = t.
    pub(super) fn sign_at(&self, form: &WeightedForm, t: i64) -> i8 {
        self.orientation_signs
            [(form.orientation * t).rem_euclid(self.orientation_signs.len() as i64) as usize]
    }

    /// Multiplies the series by −1.
    pub(super) fn negate(&mut self) {
        self.forms.iter_mut().for_each(|form| form.multiplier = form.multiplier.wrapping_neg());
    }

    /// A bound on the coefficients up to qⁿ, from the number of lattice points.
    pub(super) fn crude_bound(&self, n: i64) -> f64 {
        if n < self.known_below {
            return f64::from(1 << 24);
        }
        let of_form = |form: &WeightedForm| {
            // Each (y, z) with F ≤ this has at most two vectors of a given norm, which count half.
            let most = form.modulus() as f64 * n as f64 / self.period as f64;
            let (first, a) = (form.binary[0] as f64, form.discriminant() as f64);
            let points =
                (4.0 * (first * most / a).sqrt() + 2.0) * (2.0 * (most / first).sqrt() + 2.0);
            f64::from(form.multiplier.unsigned_abs()) * points
        };
        self.forms.iter().map(of_form).sum()
    }

    /// The largest exponent that the word arithmetic allows.
    pub(super) fn reach(&self) -> i64 {
        (1 << 60) / self.forms.iter().map(WeightedForm::modulus).max().unwrap_or(1)
    }
}
