//! A rational newform as an integer-valued modular symbol, and its a_p (Cremona, §2.9).

use num_integer::Integer;
use rayon::prelude::*;

use super::eigenvalues::Eigenvalues;
use crate::Result;
use crate::arith::primes::primes_in;
use crate::homology::p1::MSymbol;
use crate::homology::relations::Homology;
use crate::linalg::sparse::SparseRows;

/// Primes whose T_p are written out together, so that each form's vector is read while cached.
const PRIMES_AT_ONCE: usize = 16;
/// Symbols (c : d) with 0 ≤ c ≤ d up to this are tried as the one that many forms share.
const LARGEST_SMALL_ENTRY: i64 = 9;
/// So many free symbols at which the first form is nonzero are tried as well.
const NONZERO_CANDIDATES: usize = 4;

/// A proved rational newform.
#[derive(Debug, Clone)]
pub(crate) struct Eigenform {
    /// The W eigenvalues, and the a_p that have been computed.
    pub(crate) eigenvalues: Eigenvalues,
    /// The a_p up to this prime single it out among all the newforms of its level, rational or not.
    pub(crate) separating_prime: u64,
    /// The values on the generators of H⁺(N), proportional to Re 2πi ∫ f(z) dz. Empty for a twist.
    pub(crate) plus: Vec<i32>,
    /// The same for H⁻(N) and the imaginary part. Empty if it was not asked for.
    pub(crate) minus: Vec<i32>,
    /// Newforms of the same level that whoever receives this one has derived from it. The search will give
    /// those without their vectors.
    pub(crate) twists: Vec<Eigenvalues>,
}

impl Eigenform {
    pub(super) fn new(eigenvalues: Eigenvalues, separating_prime: u64, plus: Vec<i32>) -> Self {
        Self { eigenvalues, separating_prime, plus, minus: Vec::new(), twists: Vec::new() }
    }
}

impl AsRef<Eigenvalues> for Eigenform {
    fn as_ref(&self) -> &Eigenvalues {
        &self.eigenvalues
    }
}

/// Gives each form its a_p for all p up to the bound beside it, at a cost of about 0.3·bound².
///
/// Nearly all of that goes on writing T_p(x) in generators, so forms share the symbol x.
pub(crate) fn extend_eigenvalues<'a>(
    homology: &Homology,
    forms: impl IntoIterator<Item = (&'a mut Eigenform, u64)>,
) -> Result<()> {
    let forms: Vec<(&mut Eigenform, u64)> = forms.into_iter().collect();
    let primes = primes_in(0..forms.iter().map(|&(_, bound)| bound + 1).max().unwrap_or(0));
    let mut pending: Vec<(&mut Eigenform, usize)> = (forms.into_iter())
        .map(|(form, bound)| (form, primes.partition_point(|&p| p <= bound)))
        .filter(|(form, count)| form.eigenvalues.ap.len() < *count)
        .collect();
    while !pending.is_empty() {
        let symbol = common_symbol(homology, &pending);
        let is_served = |(form, _): &(&mut Eigenform, usize)| {
            homology.generator(symbol).value_in(&form.plus) != 0
        };
        let (mut served, rest): (Vec<_>, Vec<_>) = pending.into_iter().partition(is_served);
        read_eigenvalues(homology, symbol, &primes, &mut served)?;
        pending = rest;
    }
    Ok(())
}

/// A symbol at which as few of the forms as possible vanish, among some candidates. At least one
/// form is nonzero there.
fn common_symbol(homology: &Homology, forms: &[(&mut Eigenform, usize)]) -> MSymbol {
    // Small entries keep the look-ups in P¹ close together.
    let pairs = (1..=LARGEST_SMALL_ENTRY).flat_map(|d| (0..=d).map(move |c| MSymbol { c, d }));
    let small = pairs.filter(|symbol| symbol.c.gcd(&symbol.d) == 1);
    let free = homology.free_symbols.iter().zip(&forms[0].0.plus[1..]);
    let nonzero =
        free.filter(|&(_, &value)| value != 0).map(|(&symbol, _)| symbol).take(NONZERO_CANDIDATES);
    let vanishing = |&symbol: &MSymbol| {
        let term = homology.generator(symbol);
        forms.iter().filter(|(form, _)| term.value_in(&form.plus) == 0).count()
    };
    small.chain(nonzero).min_by_key(vanishing).expect("there are small symbols")
}

/// Extends each form's list to the count of primes beside it, by a_p = φ(T_p·x)/φ(x).
fn read_eigenvalues(
    homology: &Homology,
    symbol: MSymbol,
    primes: &[u64],
    forms: &mut [(&mut Eigenform, usize)],
) -> Result<()> {
    let factors = homology.surface.level().factors();
    let first = forms.iter().map(|(form, _)| form.eigenvalues.ap.len()).min().unwrap_or(0);
    let last = forms.iter().map(|&(_, count)| count).max().unwrap_or(0);
    let sums_in_chunk = |(number, chunk): (usize, &[u64])| -> Vec<Vec<i64>> {
        crate::resources::team::checkpoint();
        let start = first + number * PRIMES_AT_ONCE;
        let rows: SparseRows = homology.hecke_images(chunk, symbol);
        let sums = |(form, count): &(&mut Eigenform, usize)| {
            let clamp = |index: usize| index.saturating_sub(start).min(chunk.len());
            rows.some_values_in(clamp(form.eigenvalues.ap.len())..clamp(*count), &form.plus)
                .collect()
        };
        forms.iter().map(sums).collect()
    };
    let chunks = primes[first..last].par_chunks(PRIMES_AT_ONCE).enumerate();
    let sums: Vec<Vec<Vec<i64>>> = chunks.map(sums_in_chunk).collect();

    for (i, (form, _)) in forms.iter_mut().enumerate() {
        let value = homology.generator(symbol).value_in(&form.plus);
        let known = form.eigenvalues.ap.len();
        for (&sum, &p) in sums.iter().flat_map(|chunk| &chunk[i]).zip(&primes[known..]) {
            form.eigenvalues.push(&factors, p, sum, value)?;
        }
    }
    Ok(())
}
