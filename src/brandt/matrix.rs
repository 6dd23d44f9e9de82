//! Brandt matrices, from quaternion ideals or from supersingular curves.

use num_integer::Integer;
use rayon::prelude::*;
use serde::Serialize;

use super::quaternion::classes::IdealClasses;
use super::quaternion::order::{LocalOrder, MAX_LEVEL, Order};
use super::supersingular::graph::{MAX_DEGREE, SupersingularGraph};
use crate::arith::factor::{factor, is_square};
use crate::arith::primes::is_prime;
use crate::resources::machine::require_memory;
use crate::{Error, Level, Result};

/// A dense matrix at a greater level would take over 50 GB.
const MAX_GRAPH_LEVEL: u64 = 1 << 20;
/// Keeps σ(m), which bounds the entries, far below 2⁶³.
const MAX_INDEX: u64 = 1_000_000_000_000;
/// The largest prime of m, other than those of the level. Each class has p + 1 neighbours to reduce.
const MAX_PRIME: u64 = 100_000;
/// The largest part of m at the primes where the order is not maximal. Lattice points are counted there.
const MAX_COUNTED: u64 = 10_000;
/// For an entry of the three dense matrices and of the printed one.
const BYTES_PER_ENTRY: f64 = 100.0;

/// The Brandt matrix B(m) of an order in a definite quaternion algebra, with ideal classes I₁, …, Iₕ.
///
/// Entry (i, j) counts the subideals of Iⱼ of index m² that are in the class of Iᵢ. So the columns
/// sum to σ(m) if m is prime to the level, wᵢBᵢⱼ = wⱼBⱼᵢ, and (1/wᵢ) is the Eisenstein eigenvector.
///
/// ```
/// use findcurves::BrandtMatrix;
///
/// let brandt = BrandtMatrix::from_quaternions(11, 11, 2)?;
/// assert_eq!(brandt.matrix, [[1, 3], [2, 0]]);
/// assert_eq!(brandt.weights, [2, 3]);
/// assert_eq!(brandt, BrandtMatrix::from_supersingular_graph(11, 2)?);
/// # Ok::<(), findcurves::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct BrandtMatrix {
    /// The rows.
    pub matrix: Vec<Vec<i64>>,
    /// wᵢ, half the number of units in the right order of Iᵢ. They ascend.
    pub weights: Vec<u32>,
}

impl BrandtMatrix {
    /// B(m) at a level that is not a square, in the algebra ramified at ∞ and the primes of `discriminant`.
    ///
    /// ```
    /// use findcurves::BrandtMatrix;
    ///
    /// assert_eq!(BrandtMatrix::from_quaternions(37, 37, 2)?.weights, [1, 1, 1]);
    /// assert!(BrandtMatrix::from_quaternions(15, 15, 2).is_err()); // This algebra is indefinite.
    /// # Ok::<(), findcurves::Error>(())
    /// ```
    pub fn from_quaternions(level: u64, discriminant: u64, m: u64) -> Result<Self> {
        let level = Level::for_symbols(level)?;
        let order = order_of(level, discriminant)?;
        let index = level.get() / discriminant;
        let (counted, factors): (Vec<_>, Vec<_>) =
            index_factors(m)?.into_iter().partition(|(p, _)| index.is_multiple_of(*p));
        let counted: u64 = counted.iter().map(|&(p, exponent)| p.pow(exponent)).product();
        if counted > MAX_COUNTED
            || factors.iter().any(|&(p, _)| p > MAX_PRIME && !level.get().is_multiple_of(p))
        {
            return Err(Error::TooLarge(format!(
                "B({m}) is out of reach: the index may have primes up to {MAX_PRIME}, and a factor \
                 up to {MAX_COUNTED} at the primes where the order is not maximal"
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
    ///
    /// ```
    /// let brandt = findcurves::BrandtMatrix::from_supersingular_graph(11, 3)?;
    /// assert_eq!(brandt.matrix, [[2, 3], [2, 1]]);
    /// # Ok::<(), findcurves::Error>(())
    /// ```
    pub fn from_supersingular_graph(p: u64, m: u64) -> Result<Self> {
        let (level, factors) = (Level::for_symbols(p)?, index_factors(m)?);
        if !is_prime(p) {
            return Err(Error::Input(format!(
                "the graph method needs a prime level, such as 11, and {p} is not prime; \
                 the quaternion method covers every level that is not a square"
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
        let order = IdealClasses::by_weight(weights);
        Self {
            matrix: order.iter().map(|&i| order.iter().map(|&j| matrix[i][j]).collect()).collect(),
            weights: order.iter().map(|&i| weights[i]).collect(),
        }
    }
}

/// The product of the primes with an odd exponent in the level. If their number is even, the largest
/// is left out, so that the algebra is definite.
pub(crate) fn default_discriminant(level: Level) -> u64 {
    let primes: Vec<u64> =
        level.factors().iter().filter(|(_, e)| e.is_odd()).map(|&(p, _)| p).collect();
    primes.iter().take(primes.len().saturating_sub(1) | 1).product()
}

/// Pizer's order of this level: Eichler's, unless a prime of the discriminant is repeated in it.
pub(crate) fn order_of(level: Level, discriminant: u64) -> Result<Order> {
    let n = level.get();
    if is_square(n) {
        return Err(Error::Input(format!(
            "we give Brandt matrices only at a level that is not a square, such as 11 or 32, and {n} is one"
        )));
    }
    if n > MAX_LEVEL {
        return Err(Error::TooLarge(format!(
            "level {n} is above our limit of 10^7 for quaternions"
        )));
    }
    let local = |&(p, exponent): &(u64, u32)| LocalOrder {
        p,
        exponent,
        is_inert: discriminant.is_multiple_of(p),
    };
    let ramified: Vec<u64> =
        level.factors().iter().map(local).filter(|at| at.is_ramified()).map(|at| at.p).collect();
    if ramified.len().is_even() || ramified.iter().product::<u64>() != discriminant {
        return Err(Error::Input(format!(
            "the discriminant must be a product of an odd number of the primes with an odd exponent in {n}, such as {}",
            default_discriminant(level)
        )));
    }
    Ok(Order::new(n, discriminant))
}

fn index_factors(m: u64) -> Result<Vec<(u64, u32)>> {
    match m {
        0 => Err(Error::Input("the index of a Brandt matrix is at least 1, as in B(2)".into())),
        1..=MAX_INDEX => Ok(factor(m)),
        _ => Err(Error::TooLarge(format!("the index {m} is above our limit of 10^12"))),
    }
}

/// Room for three dense matrices, a printed one, and the neighbours.
fn require_room(twelve_times_mass: u64, factors: &[(u64, u32)]) -> Result<()> {
    let size = twelve_times_mass as f64 / 12.0;
    let neighbours = factors.iter().map(|&(p, _)| p.min(MAX_PRIME)).max().unwrap_or(0) as f64;
    let job = format!("a Brandt matrix of about {size:.0} rows");
    require_memory(&job, size * (BYTES_PER_ENTRY * size + 8.0 * neighbours))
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
        let norm = if level.get().is_multiple_of(p) { 0 } else { p as i64 };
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

#[cfg(test)]
mod tests {
    use num_bigint::BigInt;

    use super::*;
    use crate::arith::primes::primes_in;
    use crate::flint::matrix::IntegerMatrix;
    use crate::flint::rational_matrix::RationalMatrix;
    use crate::homology::manin::cuspidal::Cuspidal;
    use crate::homology::manin::dimension::Grading;
    use crate::homology::manin::operator::Operator;
    use crate::homology::manin::space::SymbolSpace;
    use crate::homology::manin::symbols::ManinSymbols;
    use crate::homology::relations::Sign;

    fn by_both_methods(p: u64, m: u64) -> [BrandtMatrix; 2] {
        [BrandtMatrix::from_quaternions(p, p, m), BrandtMatrix::from_supersingular_graph(p, m)]
            .map(Result::unwrap)
    }

    /// For a monic polynomial of at most this degree, whose roots are at most `root_bound`.
    fn coefficient_bound(root_bound: u64, degree: usize) -> BigInt {
        BigInt::from(root_bound + 1).pow(degree as u32)
    }

    fn polynomial(brandt: &BrandtMatrix, bound: u64) -> Vec<BigInt> {
        let size = brandt.weights.len();
        let matrix =
            IntegerMatrix::from_fn(size, size, |i, j| (&BigInt::from(brandt.matrix[i][j])).into());
        RationalMatrix::new(matrix, 1.into())
            .characteristic_polynomial(&coefficient_bound(bound, size))
            .coefficients()
    }

    #[test]
    fn level_11_is_as_in_the_paper() {
        for (m, matrix) in [(2, [[1, 3], [2, 0]]), (3, [[2, 3], [2, 1]])] {
            for brandt in by_both_methods(11, m) {
                assert_eq!(brandt.matrix, matrix);
                assert_eq!(brandt.weights, [2, 3]);
            }
        }
    }

    #[test]
    fn quaternions_graphs_and_modular_symbols_have_the_same_eigenvalues() {
        for n in primes_in(2..500) {
            let symbols = ManinSymbols::new(Grading::new(Level::new(n).unwrap(), 2, 1).unwrap());
            let space = SymbolSpace::new(&symbols, Sign::Plus).unwrap();
            let cuspidal = Cuspidal::new(&space).unwrap();
            for p in [2, 3, 5, 7, 13, n] {
                let hecke = cuspidal.restrict(&space.matrix(Operator::Hecke(p)));
                let eisenstein = if p == n { 1 } else { p + 1 };
                let cusp = hecke
                    .characteristic_polynomial(&coefficient_bound(eisenstein, n as usize / 12 + 1))
                    .coefficients();
                let mut expected = [&[0.into()], &cusp[..]].concat();
                expected.iter_mut().zip(&cusp).for_each(|(sum, c)| *sum -= c * eisenstein);
                for brandt in by_both_methods(n, p) {
                    assert_eq!(polynomial(&brandt, eisenstein), expected, "B({p}) at {n}");
                }
            }
        }
    }

    #[test]
    fn composite_indices_count_the_vectors_of_that_norm() {
        for (n, discriminant) in
            [(2, 2), (37, 37), (30, 5), (42, 42), (33, 3), (27, 3), (44, 11), (72, 2)]
        {
            let level = Level::new(n).unwrap();
            let classes = IdealClasses::new(order_of(level, discriminant).unwrap()).unwrap();
            for m in 1..=40 {
                let row = |i| {
                    (0..classes.len()).map(|j| classes.theta_coefficient(i, j, m) as i64).collect()
                };
                let counts: Vec<_> = (0..classes.len()).map(row).collect();
                let expected = BrandtMatrix::sorted(&counts, &classes.weights);
                let brandt = BrandtMatrix::from_quaternions(n, discriminant, m);
                assert_eq!(brandt, Ok(expected), "B({m}) at {n}");
            }
        }
    }

    #[test]
    fn what_has_no_brandt_matrix_is_refused() {
        for (n, discriminant, m) in
            [(1, 1, 2), (12, 2, 5), (36, 3, 5), (15, 15, 2), (11, 7, 2), (11, 0, 2), (11, 11, 0)]
        {
            let outcome = BrandtMatrix::from_quaternions(n, discriminant, m);
            assert!(matches!(outcome, Err(Error::Input(_))));
        }
        for (n, m) in [(15, 2), (11, 101), (11, u64::MAX), (99_999_989, 2)] {
            assert!(BrandtMatrix::from_supersingular_graph(n, m).unwrap_err().is_refusal());
        }
    }
}
