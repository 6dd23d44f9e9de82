//! The functions on a genus that have given Atkin–Lehner signs.

use std::num::Wrapping;

use rayon::prelude::*;

use super::dimensions::is_odd;
use super::genus::{Genus, SignBits, Site};
use super::graph::Graph;
use crate::linalg::regular::Regular;
use crate::linalg::sparse::{SparseRows, Term};
use crate::{Error, Result};

const ROWS_OF_A_TASK: usize = 1 << 15;

/// The functions of a form and its radical vector that are multiplied by a character of the signs
/// when the vector is negated at some primes.
///
/// Such a function vanishes on a class that has an automorphism of character −1. The other classes
/// are its coordinates, from 1 on.
pub(crate) struct SignSpace {
    /// The primes at which the character is −1, as bits.
    pub(crate) character: usize,
    bits: SignBits,
    /// The coordinate of each class, or zero.
    terms: Vec<Term>,
    /// The class of each coordinate.
    pub(crate) classes: Vec<u32>,
}

impl SignSpace {
    /// Bit i of `signs` is set if W_q is −1 at the ith prime of the level. Its dimension is checked
    /// against the trace formula.
    pub(crate) fn new(genus: &Genus, signs: usize) -> Result<Self> {
        let (character, bits) = (signs ^ genus.types.ramified(), genus.bits);
        let mut terms = vec![Term::new(1); genus.len()];
        for class in vanishing_classes(genus, character) {
            terms[class] = Term::ZERO;
        }
        let mut classes = Vec::with_capacity(terms.len());
        for (class, term) in (0..).zip(&mut terms).filter(|(_, term)| **term != Term::ZERO) {
            classes.push(class);
            *term = Term::new(classes.len());
        }
        let (found, expected) = (classes.len(), genus.dimensions[signs]);
        if found != expected {
            return Err(Error::Unproved(format!(
                "a sign space of level {} has dimension {found}, not {expected}",
                genus.types.level
            )));
        }
        Ok(Self { character, bits, terms, classes })
    }

    pub(crate) fn dimension(&self) -> usize {
        self.classes.len()
    }

    /// The value at a site.
    #[inline]
    pub(crate) fn term(&self, site: Site) -> Term {
        self.terms[self.bits.class(site)].negated_if(is_odd(self.bits.signs(site) & self.character))
    }

    /// T_p at the least good prime.
    pub(crate) fn hecke(&self, genus: &Genus) -> Result<Regular> {
        let width = genus.p as usize + 1;
        let row = |&class: &u32| &genus.neighbours[class as usize * width..][..width];
        let terms: Vec<Term> =
            self.classes.iter().flat_map(row).map(|&site| self.term(site)).collect();
        self.require_self_adjoint(genus, genus.p, |i| terms[i * width..][..width].iter().copied())?;
        Ok(Regular::new(width, terms.into_iter()))
    }

    /// Checks that T_p is self-adjoint for the weights of the classes.
    pub(crate) fn check(&self, genus: &Genus, graph: &Graph) -> Result<()> {
        let row =
            |i: usize| graph.row(self.classes[i] as usize).iter().map(|&site| self.term(site));
        self.require_self_adjoint(genus, graph.p, row)
    }

    fn require_self_adjoint<Row: Iterator<Item = Term>>(
        &self,
        genus: &Genus,
        p: u64,
        row: impl Fn(usize) -> Row + Sync,
    ) -> Result<()> {
        // ⟨Tx, y⟩ − ⟨x, Ty⟩ modulo 2⁶⁴, for the vectors xᵢ = i and yᵢ = i².
        let defect = |(place, &class): (usize, &u32)| {
            let (i, weight) = (place as i64 + 1, i64::from(genus.weights[class as usize]));
            let skew = |term: Term| {
                let j = term.index() as i64;
                Wrapping(weight * i64::from(term.sign()) * i * j) * Wrapping(i - j)
            };
            row(place).map(skew).sum::<Wrapping<i64>>()
        };
        let rows = self.classes.par_iter().enumerate().with_min_len(ROWS_OF_A_TASK);
        if rows.map(defect).sum::<Wrapping<i64>>() != Wrapping(0) {
            let level = genus.types.level;
            return Err(Error::Unproved(format!("T_{p} at level {level} is not self-adjoint")));
        }
        Ok(())
    }

    /// A row for each list of neighbours.
    pub(crate) fn sums<'a>(&self, lists: impl Iterator<Item = &'a [Site]>) -> SparseRows {
        SparseRows::written(lists, |sites, terms| {
            terms.extend(sites.iter().map(|&site| self.term(site)))
        })
    }
}

/// The classes that have an automorphism at which a character is −1. One may come more than once.
pub(crate) fn vanishing_classes(genus: &Genus, character: usize) -> impl Iterator<Item = usize> {
    let is_negative = move |&&site: &&Site| is_odd(genus.bits.signs(site) & character);
    genus.symmetries.iter().filter(is_negative).map(|&site| genus.bits.class(site))
}
