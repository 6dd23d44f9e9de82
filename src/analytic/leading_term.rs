//! The analytic rank r and the leading term L^(r)(E,1)/r! (Cremona, §2.13).

use super::form::CurveForm;
use super::functional_equation::check_sign;
use super::{incomplete_gamma, taylor, twisted};
use crate::curve::coefficients::Traces;
use crate::flint::ball::Ball;
use crate::{Curve, Error, Result};

/// This truncation error gives 15 digits of a value above 0.01. A smaller value is summed again.
const ERROR: f64 = 4e-17;
/// The significant bits that the second sum aims at.
const RETRY_BITS: f64 = 56.0;

/// The first term of the Taylor series of L(E,s) at s = 1.
#[derive(Debug, Clone)]
pub(crate) struct LeadingTerm {
    pub(crate) rank: u32,
    /// Whether the lower derivatives are proved to vanish, and not merely seen to be tiny. The series
    /// proves ranks up to 2; rank 3 takes [`super::gross_zagier`] and the Manin constant.
    pub(crate) proved: bool,
    /// L^(r)(E,1)/r!, good for 15 significant digits.
    pub(crate) value: Ball,
}

/// The number of coefficients that [`leading_term`] takes: about 6√N.
pub(crate) fn terms(conductor: u64) -> usize {
    incomplete_gamma::terms(conductor, ERROR)
}

/// The leading term of a minimal model, given whether L(E,1) = 0. `traces` may know some a_p.
pub(crate) fn leading_term(
    curve: &Curve,
    conductor: u64,
    root_number: i8,
    central_value_vanishes: bool,
    mut traces: Traces,
) -> Result<LeadingTerm> {
    let least = if root_number < 0 { 1 } else { 2 * u32::from(central_value_vanishes) };
    let an = traces.coefficients_to(curve, terms(conductor));
    check_sign(&an, conductor, root_number)?;
    let last = if least == 0 { 0 } else { incomplete_gamma::MAX_ORDER };
    let mut sums = (least..=last).step_by(2).map(|r| match r {
        0 => (r, twisted::central_value(&an, conductor, 1, ERROR)),
        _ => (r, incomplete_gamma::sum(&an, conductor, r)),
    });
    let (rank, mut value) = sums.find(|(_, sum)| !sum.contains_zero()).ok_or_else(|| {
        Error::Unproved(format!("the leading term of the L-series of {curve} is too small to find"))
    })?;
    if !has_fifteen_digits(&value) {
        let bits = (RETRY_BITS - value.to_f64().abs().log2()).max(RETRY_BITS) as u32;
        value = taylor::coefficient(&mut CurveForm::new(curve)?, rank, bits, &())?;
    }
    Ok(LeadingTerm { rank, proved: rank == least, value })
}

fn has_fifteen_digits(value: &Ball) -> bool {
    let unit = 10f64.powf((0.999 * value.to_f64().abs()).log10().floor() - 14.0);
    value.radius() < 0.49 * unit
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranks_0_to_4_match_pari() {
        let cases = [
            ([0, -1, 1, -10, -20], 11, 0, "0.253841860855910684"),
            ([0, 0, 1, -1, 0], 37, 1, "0.305999773834052302"),
            ([0, 1, 1, -2, 0], 389, 2, "0.759316500288426770"),
            ([0, 0, 1, -7, 6], 5077, 3, "1.731849900119300690"),
            ([1, -1, 0, -79, 289], 234446, 4, "8.943847395900889046"),
        ];
        for (ainvs, conductor, rank, digits) in cases {
            let curve = Curve::new(ainvs).unwrap();
            let sign = (-1i8).pow(rank);
            let term = leading_term(&curve, conductor, sign, rank > 0, Traces::default()).unwrap();
            let expected = Ball::from_i64(digits.replace('.', "").parse().unwrap(), 128);
            let expected = expected.widened(&Ball::from_i64(1, 128)) / 10i64.pow(18);
            assert_eq!((term.rank, term.proved), (rank, rank < 3));
            assert!(term.value.overlaps(&expected), "{:?}", term.value);
        }
    }

    /// The value is from PARI/GP.
    #[test]
    fn a_conductor_of_eleven_digits_still_gets_fifteen() {
        let curve = Curve::new([0, 0, 1, -541, 9]).unwrap();
        let term = leading_term(&curve, 10_133_749_981, -1, true, Traces::default()).unwrap();
        assert!(term.value.radius() < 1e-16);
        assert!((term.value.to_f64() - 5.145_197_424_936_977).abs() < 2e-15);
    }

    #[test]
    fn a_wrong_root_number_gives_no_rank() {
        let curve = Curve::new([0, 0, 0, -4, 4]).unwrap();
        assert_eq!(leading_term(&curve, 88, -1, true, Traces::default()).unwrap().rank, 1);
        let wrong = leading_term(&curve, 88, 1, false, Traces::default());
        assert!(matches!(wrong, Err(Error::Unproved(_))));
    }
}
