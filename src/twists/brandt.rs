//! Brandt matrices, from quaternion ideals or from supersingular curves.

use num_integer::Integer;
use rayon::prelude::*;

use super::quaternion::classes::IdealClasses;
use super::quaternion::order::{MAX_LEVEL, Order};
use super::supersingular::graph::{MAX_DEGREE, SupersingularGraph};
use crate::arith::factor::factor;
use crate::arith::machine::require_memory;
use crate::arith::primes::is_prime;
use crate::{Error, Level, Result};

/// A dense matrix at a greater level would take over 50 GB.
const MAX_GRAPH_LEVEL: u64 = 1 << 20;
/// Keeps σ(m), which bounds the entries, far below 2⁶³.
const MAX_INDEX: u64 = 1_000_000_000_000;
/// The largest prime of m, other than those of the level. Each class has p + 1 neighbours to reduce.
const MAX_PRIME: u64 = 100_000;
/// The largest part of m at the primes of an Eichler level, where lattice points are counted.
const MAX_COUNTED: u64 = 10_000;

/// The Brandt matrix B(m) of a definite Eichler order, with ideal classes I₁, …, Iₕ.
///
/// Entry (i, j) counts the subideals of Iⱼ of index m² that are in the class of Iᵢ. So the columns
/// sum to σ(m) if m is prime to the level, wᵢBᵢⱼ = wⱼBⱼᵢ, and (1/wᵢ) is the Eisenstein eigenvector.
///
/// ```
/// use findcurves::{BrandtMatrix, Level};
///
/// let brandt = BrandtMatrix::from_quaternions(Level::new(11)?, 11, 2)?;
/// assert_eq!(brandt.matrix, [[1, 3], [2, 0]]);
/// assert_eq!(brandt.weights, [2, 3]);
/// assert_eq!(brandt, BrandtMatrix::from_supersingular_graph(Level::new(11)?, 2)?);
/// # Ok::<(), findcurves::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct BrandtMatrix {
    /// The rows.
    pub matrix: Vec<Vec<i64>>,
    /// wᵢ, half the number of units in the right order of Iᵢ. They ascend.
    pub weights: Vec<u32>,
}

impl BrandtMatrix {
    /// B(m) at a square-free level, in the algebra ramified at ∞ and the primes of `discriminant`.
    pub fn from_quaternions(level: Level, discriminant: u64, m: u64) -> Result<Self> {
        let order = eichler_order(level, discriminant)?;
        let eichler_level = level.get() / discriminant;
        let (counted, factors): (Vec<_>, Vec<_>) =
            index_factors(m)?.into_iter().partition(|(p, _)| eichler_level % p == 0);
        let counted: u64 = counted.iter().map(|&(p, exponent)| p.pow(exponent)).product();
        if counted > MAX_COUNTED
            || factors.iter().any(|&(p, _)| p > MAX_PRIME && level.get() % p > 0)
        {
            return Err(Error::TooLarge(format!(
                "B({m}) is out of reach: the index may have primes up to {MAX_PRIME}, and a factor \
                 up to {MAX_COUNTED} at the unramified primes of the level"
            )));
        }
        require_room(order.twelve_times_mass(), &factors)?;

        let classes = IdealClasses::new(order)?;
        let all: Vec<usize> = (0..classes.len()).collect();
        let entry = |i, j| match counted {
            1 => i64::from(i == j),
            _ => classes.theta_coefficient(i, j, counted) as i64,
        };
        let start = all.par_iter().map(|&i| all.iter().map(|&j| entry(i, j)).collect()).collect();
        let matrix = times_hecke(start, level, &factors, |p| classes.neighbours(p, &all));
        Ok(Self::sorted(&matrix, &classes.weights))
    }

    /// B(m) at a prime level p, from the isogenies between supersingular curves mod p.
    pub fn from_supersingular_graph(level: Level, m: u64) -> Result<Self> {
        let (p, factors) = (level.get(), index_factors(m)?);
        if !is_prime(p) {
            return Err(Error::Input(format!(
                "the graph method needs a prime level, such as 11, and {p} is not prime; \
                 the quaternion method covers square-free levels"
            )));
        }
        if p >= MAX_GRAPH_LEVEL || factors.iter().any(|&(l, _)| l > MAX_DEGREE && l != p) {
            return Err(Error::TooLarge(format!(
                "the graph method reaches levels below 2^20 and isogenies of prime degree below \
                 {MAX_DEGREE}; the quaternion method goes further"
            )));
        }
        require_room(p - 1, &factors)?;
        if p <= 3 {
            // The one curve has j = 0.
            let neighbours = |l| vec![vec![0; if l == p { 1 } else { l as usize + 1 }]];
            let matrix = times_hecke(vec![vec![1]], level, &factors, neighbours);
            return Ok(Self { matrix, weights: vec![12 / (p as u32 - 1)] });
        }
        let graph = SupersingularGraph::new(p)?;
        let weights = graph.weights();
        let unit_row = |i| (0..weights.len()).map(|j| i64::from(i == j)).collect();
        let identity = (0..weights.len()).map(unit_row).collect();
        Ok(Self::sorted(&times_hecke(identity, level, &factors, |l| graph.neighbours(l)), &weights))
    }

    fn sorted(matrix: &[Vec<i64>], weights: &[u32]) -> Self {
        let mut order: Vec<usize> = (0..weights.len()).collect();
        order.sort_by_key(|&i| weights[i]);
        Self {
            matrix: order.iter().map(|&i| order.iter().map(|&j| matrix[i][j]).collect()).collect(),
            weights: order.iter().map(|&i| weights[i]).collect(),
        }
    }
}

/// The product of the primes of a square-free level, less the largest if they are even in number.
pub(crate) fn default_discriminant(level: Level) -> u64 {
    let primes = level.factors();
    primes.iter().take(primes.len().saturating_sub(1) | 1).map(|&(p, _)| p).product()
}

fn eichler_order(level: Level, discriminant: u64) -> Result<Order> {
    let (n, factors) = (level.get(), level.factors());
    if n == 1 || factors.iter().any(|&(_, exponent)| exponent > 1) {
        return Err(Error::Input(format!(
            "Brandt matrices need a square-free level above 1, such as 11 or 30, and {n} is not one"
        )));
    }
    if n > MAX_LEVEL {
        return Err(Error::TooLarge(format!(
            "level {n} is above the limit of 10^7 for quaternions"
        )));
    }
    let (ramified, split): (Vec<u64>, _) =
        factors.iter().map(|&(p, _)| p).partition(|p| discriminant % p == 0);
    if ramified.len().is_even() || ramified.iter().product::<u64>() != discriminant {
        return Err(Error::Input(format!(
            "the discriminant must be a product of an odd number of the primes of {n}, such as {}",
            default_discriminant(level)
        )));
    }
    Ok(Order::new(ramified, split))
}

fn index_factors(m: u64) -> Result<Vec<(u64, u32)>> {
    match m {
        0 => Err(Error::Input("the index of a Brandt matrix is at least 1, as in B(2)".into())),
        1..=MAX_INDEX => Ok(factor(m)),
        _ => Err(Error::TooLarge(format!("the index {m} is above the limit of 10^12"))),
    }
}

/// Room for three dense matrices, a printed one, and the neighbours.
fn require_room(twelve_times_mass: u64, factors: &[(u64, u32)]) -> Result<()> {
    let size = twelve_times_mass as f64 / 12.0;
    let neighbours = factors.iter().map(|&(p, _)| p.min(MAX_PRIME)).max().unwrap_or(0) as f64;
    let job = format!("a Brandt matrix of about {size:.0} rows");
    require_memory(&job, size * (100.0 * size + 8.0 * neighbours))
}

/// `matrix`·B(m), by B(pᵏ⁺¹) = B(pᵏ)·B(p) − p·B(pᵏ⁻¹), whose last term is absent if p ramifies.
fn times_hecke(
    mut matrix: Vec<Vec<i64>>,
    level: Level,
    factors: &[(u64, u32)],
    neighbours: impl Fn(u64) -> Vec<Vec<usize>>,
) -> Vec<Vec<i64>> {
    for &(p, exponent) in factors {
        let neighbours = neighbours(p);
        let norm = if level.get() % p == 0 { 0 } else { p as i64 };
        matrix.par_iter_mut().for_each(|row| {
            let mut previous = vec![0; row.len()];
            for _ in 0..exponent {
                let sums = neighbours.iter().map(|list| list.iter().map(|&k| row[k]).sum::<i64>());
                let next = sums.zip(&previous).map(|(sum, before)| sum - norm * before).collect();
                previous = std::mem::replace(row, next);
            }
        });
    }
    matrix
}
