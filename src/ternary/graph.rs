//! The p-neighbours of all the classes of a genus.

use std::sync::{Arc, Mutex, PoisonError};

use rayon::prelude::*;

use super::genus::{Genus, SignBits, Site};
use crate::Result;
use crate::linalg::lanes::prefetch_early;
use crate::resources::machine;

/// The classes whose neighbours one task finds.
const CLASSES_AT_ONCE: usize = 1024;
/// How many neighbours ahead an entry is fetched.
const AHEAD: usize = 80;
/// The part of the machine's memory in which graphs are kept for later.
const KEPT_SHARE: f64 = 0.2;

/// The p + 1 neighbours of each class.
pub(crate) struct Graph {
    pub(crate) p: u64,
    /// One class after another.
    sites: Vec<Site>,
    bits: SignBits,
}

impl Graph {
    fn new(genus: &Genus, p: u64) -> Result<Self> {
        if p == genus.p {
            return Ok(Self { p, bits: genus.bits, sites: genus.neighbours.clone() });
        }
        let width = p as usize + 1;
        let mut sites = vec![Site::default(); genus.len() * width];
        let fill = |(number, part): (usize, &mut [Site])| {
            let first = number * CLASSES_AT_ONCE;
            part.copy_from_slice(&genus.neighbours_at(p, first..first + part.len() / width)?);
            Ok(())
        };
        sites.par_chunks_mut(CLASSES_AT_ONCE * width).enumerate().try_for_each(fill)?;
        Ok(Self { p, sites, bits: genus.bits })
    }

    #[inline(always)]
    pub(crate) fn width(&self) -> usize {
        self.p as usize + 1
    }

    #[inline(always)]
    pub(crate) fn row(&self, class: usize) -> &[Site] {
        &self.sites[class * self.width()..][..self.width()]
    }

    /// Visits the entry of each neighbour of a class, with its signs. It starts fetching the entries
    /// that later classes will want, and so is for a run of consecutive classes.
    #[inline(always)]
    pub(crate) fn gather<T>(&self, class: usize, entries: &[T], mut visit: impl FnMut(&T, usize)) {
        let (row, bits) = (self.row(class), self.bits);
        let later =
            self.sites.get(class * self.width() + AHEAD..).and_then(|all| all.get(..row.len()));
        for (&site, &later) in row.iter().zip(later.unwrap_or(row)) {
            prefetch_early(entries.as_ptr().wrapping_add(bits.class(later)));
            visit(&entries[bits.class(site)], bits.signs(site));
        }
    }
}

/// The graphs of a genus, of which the first are kept as far as there is room.
pub(crate) struct Graphs<'a> {
    pub(crate) genus: &'a Genus,
    kept: Mutex<Vec<Arc<Graph>>>,
}

impl<'a> Graphs<'a> {
    pub(crate) fn new(genus: &'a Genus) -> Self {
        Self { genus, kept: Mutex::default() }
    }

    /// The most bytes that are kept.
    pub(crate) fn room() -> f64 {
        KEPT_SHARE * machine::memory() as f64
    }

    /// No lock is held while a graph is found: a thread that waits for its helpers may take up
    /// another task that wants the same one.
    pub(crate) fn at(&self, p: u64) -> Result<Arc<Graph>> {
        let kept = || self.kept.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(graph) = kept().iter().find(|graph| graph.p == p) {
            return Ok(graph.clone());
        }
        let (graph, mut kept) = (Arc::new(Graph::new(self.genus, p)?), kept());
        let bytes: usize = kept.iter().chain([&graph]).map(|all| size_of_val(&all.sites[..])).sum();
        if bytes as f64 <= Self::room() && kept.iter().all(|other| other.p != p) {
            kept.push(graph.clone());
        }
        Ok(graph)
    }
}
