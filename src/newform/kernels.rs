//! The subspaces over ℚ on which T_p, at the least good prime, has a minimal polynomial of small degree.
//! Every small Galois orbit of newforms lies in one.
//!
//! A generator's determinant is T_p's characteristic polynomial modulo ℓ, which leaves a few
//! [candidates](super::small_factors) h. The kernel of each h(T_p) is lifted, and checked over ℤ. If all
//! are as large as their exponents say, then none has been missed.

use std::collections::BTreeMap;
use std::sync::Arc;

use rayon::prelude::*;

use super::cell::{Cell, least_good_prime};
use super::eigenvectors::vectors_of;
use super::eisenstein::EisensteinKiller;
use super::hecke_module::{HeckeModule, Lift};
use super::method::Searched;
use super::oldclasses::Oldclasses;
use super::small_factors::{Candidate, candidates};
use super::space::{HomologySpace, Side};
use super::spectrum::{SequenceShape, Spectrum, TRIES};
use super::splitting::{Batch, Eigenspace};
use super::subspace_lift::Residues;
use super::ternary_search::Functions;
use crate::arith::random::Random;
use crate::flint::integer::Fmpz;
use crate::flint::matrix::IntegerMatrix;
use crate::flint::polynomial::Polynomial;
use crate::flint::rational_matrix::RationalMatrix;
use crate::homology::p1::MSymbol;
use crate::homology::relations::Sign;
use crate::linalg::dense::Matrix;
use crate::linalg::field::Field;
use crate::linalg::generator::Generator;
use crate::linalg::sparse::{ABREAST, SparseRows, Term};
use crate::ternary::genus::Genus;
use crate::ternary::local_types::LocalTypes;
use crate::{Error, Level, Result};

/// The largest degree that the searches look for.
pub(crate) const SMALL: usize = 6;

/// The kernel of h(T_p) among the vectors with given Atkin–Lehner signs. It holds oldforms too.
///
/// Its basis gives each coordinate a row of *values*, on which operators act from the right.
pub(crate) struct Kernel {
    pub(crate) atkin_lehner: Vec<i8>,
    /// Those signs as bits, as in a [`Cell`].
    pub(crate) signs: usize,
    /// The h, which is irreducible, and the basis. Both are `None` for a whole sign space of ternary forms.
    pub(crate) factor: Option<Polynomial>,
    basis: Option<Basis>,
    module: Arc<dyn HeckeModule>,
    /// The same module, if it is a side of the homology.
    side: Option<Arc<Side>>,
}

struct Basis {
    vectors: Vec<Vec<i32>>,
    /// Coordinates whose rows of values are independent, and the inverse of the matrix of those
    /// rows.
    pivots: Vec<usize>,
    inverse: RationalMatrix,
}

impl Basis {
    fn values(&self, rows: &SparseRows) -> IntegerMatrix {
        let columns: Vec<Vec<i64>> =
            self.vectors.iter().map(|vector| rows.values_in(vector).collect()).collect();
        IntegerMatrix::from_fn(rows.len(), columns.len(), |i, j| Fmpz::from_i64(columns[j][i]))
    }
}

impl Kernel {
    pub(crate) fn dimension(&self) -> usize {
        self.basis.as_ref().map_or(self.places(), |basis| basis.vectors.len())
    }

    /// The number of coordinates.
    pub(crate) fn places(&self) -> usize {
        self.module.dimension()
    }

    /// The values at these coordinates, or at their images under T_p for a good prime.
    pub(crate) fn values(&self, p: Option<u64>, places: &[usize]) -> Result<IntegerMatrix> {
        let rows = p.map_or_else(|| Ok(coordinates(places)), |p| self.module.hecke_rows(p, places));
        let rows = rows?;
        let Some(basis) = &self.basis else {
            let dense = |terms: &[Term]| {
                let mut sums = vec![0; 1 + self.places()];
                terms.iter().for_each(|term| sums[term.index()] += i64::from(term.sign()));
                Vec::from_iter(sums[1..].iter().map(|&sum| Fmpz::from_i64(sum)))
            };
            return Ok(IntegerMatrix::from_rows(
                self.places(),
                rows.rows(0..rows.len()).map(dense),
            ));
        };
        Ok(basis.values(&rows))
    }

    /// The matrix of T_p, for a good prime.
    pub(crate) fn action(&self, p: u64) -> Result<RationalMatrix> {
        Ok(match &self.basis {
            Some(basis) => &basis.inverse * &self.values(Some(p), &basis.pivots)?.into(),
            None => self.values(Some(p), &Vec::from_iter(0..self.places()))?.into(),
        })
    }

    /// The values on M-symbols, if the homology was searched.
    pub(crate) fn on_symbols(
        &self,
        symbols: impl Iterator<Item = MSymbol>,
    ) -> Option<IntegerMatrix> {
        let homology = &self.side.as_ref()?.homology;
        Some(
            self.basis
                .as_ref()?
                .values(&symbols.map(|symbol| [homology.generator(symbol)]).collect()),
        )
    }
}

fn coordinates(places: &[usize]) -> SparseRows {
    places.iter().map(|&i| [Term::new(1 + i)]).collect()
}

/// Every kernel whose h has at most this degree. The homology is searched in this sign, and only up to [`SMALL`].
pub(crate) fn kernels(searched: &Searched, sign: Sign, degree: usize) -> Result<Vec<Kernel>> {
    match searched {
        Searched::Ternary(types) => among_ternary_forms(types, degree),
        Searched::Homology(level) => in_the_homology(*level, sign, degree),
    }
}

fn among_ternary_forms(types: &LocalTypes, degree: usize) -> Result<Vec<Kernel>> {
    let genus = Arc::new(Genus::new(types.clone())?);
    let sign_spaces = (0..1 << types.factors.len()).into_par_iter().with_max_len(1);
    let kernels = sign_spaces.map(|signs| in_sign_space(&genus, signs, degree));
    Ok(kernels.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
}

/// Those of one sign space of a genus. Above [`SMALL`] there is no search, and the whole of it is given.
pub(crate) fn in_sign_space(
    genus: &Arc<Genus>,
    signs: usize,
    degree: usize,
) -> Result<Vec<Kernel>> {
    let level = genus.types.level;
    let module = Functions::new(genus, &Arc::new(Oldclasses::none(level)), signs)?;
    if degree > SMALL && module.dimension() > 0 {
        let (atkin_lehner, module) = (Cell { signs, ap: 0 }.atkin_lehner(level), Arc::new(module));
        return Ok(vec![Kernel {
            atkin_lehner,
            signs,
            factor: None,
            basis: None,
            module,
            side: None,
        }]);
    }
    let (mut search, mut random) =
        (KernelSearch::new(level, signs, degree), Random::new(signs as u64));
    let mut fields = Field::all();
    while module.dimension() > 0 && !search.is_settled {
        let field = fields.next().ok_or_else(|| incomplete(level))?;
        if let Some(presentation) = module.present(field, 0, &mut random)? {
            let vectors = |polynomials: Vec<Matrix>| Batch {
                field,
                blocks: presentation.vectors(&Vec::from_iter(&polynomials)),
            };
            search.try_field(&module, field, &presentation.generator, vectors)?;
        }
    }
    Ok(search.kernels(Arc::new(module), None))
}

fn in_the_homology(level: Level, sign: Sign, degree: usize) -> Result<Vec<Kernel>> {
    let space = HomologySpace::new(level);
    let side = if sign == Sign::Minus { space.minus() } else { &space.plus };
    let search = |signs| KernelSearch::new(level, signs, degree);
    let mut searches: Vec<_> = (0..1 << level.factors().len()).map(search).collect();
    let (mut shape, mut random, mut fields) =
        (SequenceShape::new(level, 0), Random::new(0), Field::all());
    while searches.iter().any(|search| !search.is_settled) {
        let field = fields.next().ok_or_else(|| incomplete(level))?;
        let tries = (0..TRIES).map(|_| Spectrum::new(&space, field, &mut shape, &mut random));
        let Some(spectrum) = tries.filter_map(Result::transpose).next().transpose()? else {
            continue;
        };
        let killer = EisensteinKiller::new(field, level, least_good_prime(level));
        searches.par_iter_mut().filter(|search| !search.is_settled).try_for_each(|search| {
            let cell = Cell { signs: search.signs, ap: 0 };
            let vectors = |polynomials: Vec<Matrix>| {
                let polynomials = polynomials.iter().map(|g| killer.times(g)).collect();
                let eigenspace = Eigenspace { cell, has_oldforms: false, polynomials };
                vectors_of(side, &spectrum, &[eigenspace])
            };
            let generator = match sign {
                Sign::Minus => spectrum.minus(cell.signs)?,
                _ => Some(&spectrum.plus[cell.signs]),
            };
            generator
                .map_or(Ok(()), |generator| search.try_field(&**side, field, generator, vectors))
        })?;
    }
    Ok(searches.into_iter().flat_map(|search| search.kernels(side.clone(), Some(side))).collect())
}

fn incomplete(level: Level) -> Error {
    Error::Unproved(format!("the small orbits of level {level} could not be proved complete"))
}

/// What is known of one sign space, from one prime ℓ to the next.
struct KernelSearch {
    level: Level,
    signs: usize,
    degree: usize,
    is_settled: bool,
    found: BTreeMap<Vec<i64>, Basis>,
    unlifted: BTreeMap<Vec<i64>, Residues>,
}

impl KernelSearch {
    fn new(level: Level, signs: usize, degree: usize) -> Self {
        let (found, unlifted) = (BTreeMap::new(), BTreeMap::new());
        Self { level, signs, degree, is_settled: false, found, unlifted }
    }

    fn kernels(self, module: Arc<dyn HeckeModule>, side: Option<&Arc<Side>>) -> Vec<Kernel> {
        let kernel = |(h, basis): (Vec<i64>, Basis)| Kernel {
            atkin_lehner: Cell { signs: self.signs, ap: 0 }.atkin_lehner(self.level),
            signs: self.signs,
            factor: Some(polynomial(&h)),
            basis: Some(basis),
            module: module.clone(),
            side: side.cloned(),
        };
        self.found.into_iter().map(kernel).collect()
    }

    /// `vectors` turns polynomials in T_p into the vectors that they stand for.
    fn try_field<'a>(
        &mut self,
        module: &impl HeckeModule,
        field: &'a Field,
        generator: &Generator,
        vectors: impl FnOnce(Vec<Matrix>) -> Batch<'a>,
    ) -> Result<()> {
        let p = least_good_prime(self.level);
        let candidates = candidates(field, &generator.determinant(field), p, self.degree);
        let (mut polynomials, mut wanted) = (Vec::new(), Vec::new());
        let is_open =
            |candidate: &&Candidate| !candidate.lifts.iter().any(|h| self.found.contains_key(h));
        for Candidate { lifts, exponent } in candidates.iter().filter(is_open) {
            let h = &lifts[0];
            let prime = i64::from(field.modulus().prime());
            let reduced: Vec<i16> = h.iter().map(|&c| field.residue((c % prime) as i32)).collect();
            let own = generator.kernel_polynomials(field, &reduced);
            if own.len() == exponent * (h.len() - 1) {
                let range = polynomials.len()..polynomials.len() + own.len();
                wanted.extend(lifts.iter().map(|h| (h, range.clone())));
                polynomials.extend(own);
            }
        }
        if !wanted.is_empty() {
            let rows = vectors(polynomials).coordinates(module.dimension());
            let hecke = module.hecke_rows(p, &Vec::from_iter(0..module.dimension()))?;
            for (h, range) in wanted {
                let Some(mut residues) = Residues::new(field, rows.slice(range)) else { continue };
                self.unlifted.get(h).inspect(|earlier| residues.combine(earlier));
                match residues.lift(|free| self.checked(module, &hecke, h, &residues.pivots, free))
                {
                    Some(basis) => drop(self.found.insert(h.clone(), basis)),
                    None => drop(self.unlifted.insert(h.clone(), residues)),
                }
            }
        }
        let is_whole = |Candidate { lifts, exponent }: &Candidate| {
            let fills =
                |(h, basis): (&Vec<i64>, &Basis)| basis.vectors.len() == exponent * (h.len() - 1);
            lifts.iter().filter_map(|h| self.found.get_key_value(h)).any(fills)
        };
        self.is_settled = candidates.iter().all(is_whole);
        Ok(())
    }

    /// The vectors with these free coordinates, if over ℤ they are independent, lie in the sign space, and
    /// span a space that T_p preserves and h(T_p) kills.
    fn checked(
        &self,
        module: &impl HeckeModule,
        hecke: &SparseRows,
        h: &[i64],
        pivots: &[usize],
        free: Vec<Vec<i32>>,
    ) -> Option<Basis> {
        let on_pivots = IntegerMatrix::from_fn(free.len(), free.len(), |i, j| {
            Fmpz::from_i64(free[j][pivots[i]].into())
        });
        let (inverse, cell) =
            (RationalMatrix::inverse(&on_pivots)?, Cell { signs: self.signs, ap: 0 });
        let lifts: Vec<Lift> =
            free.into_iter().map(|free| Lift { cell, has_oldforms: false, free }).collect();
        let whole = lifts.chunks(ABREAST).flat_map(|lifts| module.in_sign_spaces(lifts));
        let vectors = whole.collect::<Option<_>>()?;
        let basis = Basis { vectors, pivots: pivots.into(), inverse };
        let images = basis.values(hecke);
        let action = (&basis.inverse * &images.select_rows(pivots).into()).into_integers()?;
        let is_preserved =
            &basis.values(&coordinates(&Vec::from_iter(0..module.dimension()))) * &action == images;
        (is_preserved && RationalMatrix::from(action).evaluate(&polynomial(h)).numerators.is_zero())
            .then_some(basis)
    }
}

fn polynomial(coefficients: &[i64]) -> Polynomial {
    Polynomial::new(&Vec::from_iter(coefficients.iter().map(|&c| c.into())))
}
