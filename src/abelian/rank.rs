//! The order of vanishing of a newform's L-function at the centre.

use super::centre::Series;
use super::orbit::Orbit;
use super::root::root_near;
use crate::flint::ball::Ball;
use crate::flint::complex_ball::ComplexBall;
use crate::flint::complex_matrix::ComplexMatrix;
use crate::homology::manin::dimension::Grading;
use crate::{Error, Result};

/// The errors of the two tries, as shares of the first term. The first tests only the least order that
/// the sign allows. In the second, a Taylor coefficient whose ball contains 0 is taken to vanish.
const ERRORS: [f64; 2] = [0.05, 1e-9];
/// Orders of vanishing below this are tried.
const ORDERS: usize = 10;
/// Above this dimension, the L-function is evaluated at only one embedding.
const ALL_EMBEDDINGS: usize = 24;
/// The working precisions that are tried, each twice the last.
const PRECISIONS: u32 = 3;
/// A ball around 0 counts as a zero only if it lies within this multiple of `Series::error`.
const ZERO_TOLERANCE: i64 = 1000;

/// The sums of one space, which its orbits share.
pub(super) struct Ranks<'a> {
    grading: &'a Grading,
    tries: [Series; 2],
}

impl<'a> Ranks<'a> {
    pub(super) fn new(grading: &'a Grading) -> Self {
        Self { grading, tries: ERRORS.map(|error| Series::new(grading, error.ln(), ORDERS)) }
    }

    /// The coefficients that most orbits need.
    pub(super) fn terms(&self) -> usize {
        self.tries[0].terms
    }

    /// The analytic rank, and whether it is proved to be that of every form of the orbit.
    pub(super) fn of(&self, orbit: &mut Orbit) -> Result<(u32, bool)> {
        let (grading, k) = (self.grading, self.grading.weight);
        let sign = orbit.sign();
        let least = usize::from(sign == Some(-1));
        // Conjugates vanish together at a critical point (Shimura 1977, Theorem 1), as do their derivatives in weight 2
        // (Gross and Zagier, Corollary V.1.3).
        let is_shared = if least == 0 { k % 2 == 0 } else { k == 2 };
        for (series, last) in self.tries.iter().zip([least, ORDERS - 1]) {
            orbit.extend(series.terms)?;
            let orders: Vec<usize> =
                (least..=last).step_by(1 + usize::from(sign.is_some())).collect();
            let attempt =
                |doublings: u32| first_orders(series, orbit, &orders, doublings).transpose();
            let Some(found) = (0..PRECISIONS).find_map(attempt).transpose()? else { continue };
            let is_everywhere = found.len() == orbit.system.dimension()
                && found.iter().all(|&order| order == Some(least));
            match found.into_iter().flatten().min() {
                Some(rank) if rank == least && (is_shared || is_everywhere) => {
                    return Ok((rank as u32, true));
                }
                Some(rank) if last > least || orbit.system.dimension() > ALL_EMBEDDINGS => {
                    return Ok((rank as u32, false));
                }
                _ => {}
            }
        }
        Err(Error::Unproved(format!("an analytic rank at {grading} could not be found")))
    }
}

/// At each embedding, the first of `orders` whose Taylor coefficient of Λ is proved not to be zero.
/// `Ok(None)` asks for more precision.
fn first_orders(
    series: &Series,
    orbit: &Orbit,
    orders: &[usize],
    doublings: u32,
) -> Result<Option<Vec<Option<usize>>>> {
    let (h, bits) = (&orbit.system.polynomial, (128 + orbit.system.lost_bits()) << doublings);
    let roots = if orbit.dimension() <= ALL_EMBEDDINGS {
        Some(ComplexMatrix::roots(h, bits).row(0))
    } else {
        let start = ComplexBall::new(&Ball::from_f64(0.3, bits), &Ball::from_f64(0.2, bits));
        root_near(h, &start, bits).map(|root| vec![root])
    };
    let Some(roots) = roots else { return Ok(None) };
    let (sums, mut found) = (series.sums(orbit, &roots, bits)?, vec![None; roots.len()]);
    for &r in orders {
        if found.iter().all(Option::is_some) {
            break;
        }
        for (order, value) in found.iter_mut().zip(sums.completed(r)) {
            let is_too_wide = || {
                orders.len() > 1 && !(&series.error * ZERO_TOLERANCE - value.abs()).is_positive()
            };
            if order.is_none() && !value.contains_zero() {
                *order = Some(r);
            } else if order.is_none() && is_too_wide() {
                return Ok(None);
            }
        }
    }
    Ok(Some(found))
}
