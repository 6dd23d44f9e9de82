//! The curves and newforms of a level, with a store or without one.

use std::ops::RangeInclusive;
use std::path::Path;

use crate::SearchMethod;
use crate::store::catalogue::Catalogue;
use crate::store::entries::Entries;
use crate::tables::cost::Work;
use crate::tables::level_set::Levels;
use crate::{IsogenyClass, Level, Newform, Result};

/// A file of finished levels, the same that the command keeps. Threads and processes can share it.
///
/// ```
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("curves.db");
/// let store = findcurves::Store::open(path)?;
/// assert_eq!(store.curves(37)?.len(), 2); // Computed, and kept.
/// assert_eq!(store.finished()?, [37..=37]);
/// # Ok::<(), findcurves::Error>(())
/// ```
#[derive(Clone)]
pub struct Store(Catalogue);

impl Store {
    /// Opens the store at `path`, or makes one. A file that is damaged, is not a store, or comes
    /// from a newer version is refused and left untouched. A read-only store is only read.
    ///
    /// ```
    /// # let folder = tempfile::tempdir().unwrap();
    /// # let path = folder.path().join("notes.txt");
    /// std::fs::write(&path, "not a store").unwrap();
    /// assert!(findcurves::Store::open(&path).is_err());
    /// # Ok::<(), findcurves::Error>(())
    /// ```
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Catalogue::open(path.as_ref()).map(Self)
    }

    /// The isogeny classes of this conductor in Cremona's order, from the file if they are there.
    ///
    /// ```
    /// # let folder = tempfile::tempdir().unwrap();
    /// # let store = findcurves::Store::open(folder.path().join("curves.db"))?;
    /// assert_eq!(store.curves(11)?, findcurves::curves(11)?);
    /// # Ok::<(), findcurves::Error>(())
    /// ```
    pub fn curves(&self, conductor: u64) -> Result<Vec<IsogenyClass>> {
        self.0.classes(Level::new(conductor)?)
    }

    /// The isogeny classes of all these conductors, in order. Levels are computed in parallel, a
    /// bounded way ahead of the iterator. A level that fails gives one `Err` for all its classes.
    ///
    /// ```
    /// # let folder = tempfile::tempdir().unwrap();
    /// # let store = findcurves::Store::open(folder.path().join("curves.db"))?;
    /// let classes = store.curves_in(1..=100)?.collect::<findcurves::Result<Vec<_>>>()?;
    /// assert_eq!(classes.len(), 93);
    /// # Ok::<(), findcurves::Error>(())
    /// ```
    pub fn curves_in(
        &self,
        conductors: RangeInclusive<u64>,
    ) -> Result<impl Iterator<Item = Result<IsogenyClass>> + Send + use<>> {
        let range = Level::new(*conductors.start())?..=Level::new(*conductors.end())?;
        let levels =
            self.0.each(&Levels::from_ranges([range]), Work::default(), None, Catalogue::classes);
        Ok(levels.flat_map(|(_, outcome)| match outcome {
            Ok(classes) => classes.into_iter().map(Ok).collect(),
            Err(error) => vec![Err(error)],
        }))
    }

    /// As [`newforms`], from the file if they are there.
    ///
    /// ```
    /// # let folder = tempfile::tempdir().unwrap();
    /// # let store = findcurves::Store::open(folder.path().join("curves.db"))?;
    /// assert_eq!(store.newforms(11)?[0].class, "11a");
    /// # Ok::<(), findcurves::Error>(())
    /// ```
    pub fn newforms(&self, level: u64) -> Result<Vec<Newform>> {
        newforms_from(&self.0, level)
    }

    /// The longest ranges of conductors that need no more work, ascending.
    ///
    /// ```
    /// # let folder = tempfile::tempdir().unwrap();
    /// # let store = findcurves::Store::open(folder.path().join("curves.db"))?;
    /// store.curves(11)?;
    /// assert_eq!(store.finished()?, [1..=11]); // No conductor is below 11.
    /// # Ok::<(), findcurves::Error>(())
    /// ```
    pub fn finished(&self) -> Result<Vec<RangeInclusive<u64>>> {
        let levels = self.0.finished()?;
        Ok(levels.ranges().map(|range| range.start().get()..=range.end().get()).collect())
    }
}

impl std::fmt::Debug for Store {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Store").field(&self.0.entries().map(Entries::path)).finish()
    }
}

/// The isogeny classes of elliptic curves of this conductor, in Cremona's order.
///
/// Nothing is read from disk or written to it; a [`Store`] keeps results between calls.
///
/// ```
/// let classes = findcurves::curves(37)?;
/// assert_eq!(classes[0].optimal().curve.to_string(), "[0,0,1,-1,0]");
/// assert_eq!([classes[0].analytic_rank, classes[1].analytic_rank], [1, 0]);
/// assert!(findcurves::curves(22)?.is_empty());
/// # Ok::<(), findcurves::Error>(())
/// ```
pub fn curves(conductor: u64) -> Result<Vec<IsogenyClass>> {
    Catalogue::default().classes(Level::new(conductor)?)
}

/// The rational newforms of weight 2 on Γ0(N), in Cremona's order.
///
/// They come from H⁺(N) alone, which is less work than their [`curves`].
///
/// ```
/// let newforms = findcurves::newforms(37)?;
/// assert_eq!(newforms[0].ap[..4], [-2, -3, -2, -1]);
/// assert_eq!(newforms[1].lmfdb_class, "37.b");
/// # Ok::<(), findcurves::Error>(())
/// ```
pub fn newforms(level: u64) -> Result<Vec<Newform>> {
    newforms_from(&Catalogue::default(), level)
}

fn newforms_from(catalogue: &Catalogue, level: u64) -> Result<Vec<Newform>> {
    let newforms = catalogue.newforms(Level::new(level)?, SearchMethod::Auto, 0)?.items;
    Ok(newforms.into_iter().map(|(newform, _)| newform).collect())
}
