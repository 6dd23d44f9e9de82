//! The homology of a level with the operators that split it, each built when first needed.

use std::sync::{Arc, OnceLock};

use super::cell::least_good_prime;
use super::projector::{Projector, is_projected};
use crate::Level;
use crate::homology::edges::Edges;
use crate::homology::genus::genus;
use crate::homology::heilbronn::heilbronn_matrices;
use crate::homology::operators::{AtkinLehner, Fibres};
use crate::homology::relations::{Homology, Sign};
use crate::homology::tessellation::Tessellation;
use crate::linalg::block::Block;
use crate::linalg::field::Field;
use crate::linalg::sparse::SparseRows;

/// The look-ups in one step of T_p, for each dimension: four to extend a vector, and one for each
/// Heilbronn matrix.
pub(crate) fn look_ups(level: Level) -> usize {
    4 + heilbronn_matrices(least_good_prime(level)).count()
}

/// H⁺(N) or H⁻(N), with its operators acting on functionals.
pub(crate) struct Side {
    pub(crate) homology: Homology,
    /// T_p at the least good prime.
    pub(crate) hecke: SparseRows,
    projectors: Vec<Projector>,
    /// W_q at each bad prime.
    involutions: Vec<OnceLock<SparseRows>>,
    /// Both sides share them.
    fibres: Arc<[OnceLock<Vec<Fibres>>; 2]>,
}

impl Side {
    fn new(surface: &Arc<Tessellation>, sign: Sign) -> Self {
        let homology = Homology::new(surface, sign);
        let hecke = homology.hecke_rows(least_good_prime(surface.level()), &homology.free_symbols);
        let projectors = Projector::all(&homology);
        let involutions = surface.level().factors().iter().map(|_| OnceLock::new()).collect();
        Self { homology, hecke, projectors, involutions, fibres: Arc::default() }
    }

    /// Projects onto the forms that the search sees.
    pub(super) fn project(&self, field: &Field, block: &mut Block) {
        for projector in &self.projectors {
            let involution = self.involution(projector.place);
            projector.apply(field, &self.homology.extension, involution, block);
        }
    }

    /// W_q at each bad prime.
    pub(super) fn involutions(&self) -> Vec<&SparseRows> {
        (0..self.involutions.len()).map(|place| self.involution(place)).collect()
    }

    fn involution(&self, place: usize) -> &SparseRows {
        self.involutions[place].get_or_init(|| {
            let w = AtkinLehner::at_bad_primes(self.homology.surface.level())[place];
            self.homology.atkin_lehner_rows(w)
        })
    }

    /// The fibres over each level N/q that has cusp forms, where oldforms remain in the search.
    pub(super) fn fibres(&self) -> &[Fibres] {
        self.fibres_where(false)
    }

    /// The same where they are projected away.
    pub(super) fn projected_fibres(&self) -> &[Fibres] {
        self.fibres_where(true)
    }

    fn fibres_where(&self, projected: bool) -> &[Fibres] {
        self.fibres[usize::from(projected)].get_or_init(|| {
            let level = self.homology.surface.level();
            let primes =
                level.factors().into_iter().filter(|&(q, _)| is_projected(level, q) == projected);
            let lower = primes.filter_map(|(q, _)| Level::new(level.get() / q).ok());
            let with_forms = lower.filter(|&lower| genus(lower) > 0);
            with_forms.map(|lower| Fibres::new(&self.homology.surface.p1, lower)).collect()
        })
    }
}

/// Both sides of a level.
pub(crate) struct HomologySpace {
    pub(crate) surface: Arc<Tessellation>,
    pub(crate) plus: Arc<Side>,
    minus: OnceLock<Arc<Side>>,
    edges: OnceLock<Edges>,
}

impl HomologySpace {
    pub(crate) fn new(level: Level) -> Self {
        let surface = Arc::new(Tessellation::new(level));
        let plus = Arc::new(Side::new(&surface, Sign::Plus));
        Self { surface, plus, minus: OnceLock::new(), edges: OnceLock::new() }
    }

    pub(crate) fn level(&self) -> Level {
        self.surface.level()
    }

    pub(crate) fn minus(&self) -> &Arc<Side> {
        let fibres = self.plus.fibres.clone();
        self.minus
            .get_or_init(|| Arc::new(Side { fibres, ..Side::new(&self.surface, Sign::Minus) }))
    }

    pub(crate) fn edges(&self) -> &Edges {
        self.edges.get_or_init(|| Edges::new(self.level()))
    }
}
