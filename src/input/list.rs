//! Several curves, from a file or from words.

use std::io::Read;
use std::path::Path;

use super::curve::Pair;
use super::file::{self, Origin, require_size, unreadable};
use super::row::Row;
use super::text::harmless;
use crate::{CurveName, Result};

/// Curves in order. Those of a file know their lines, so that an error can name one.
///
/// A file has one curve a line: a plain list, a file of Cremona's tables, CSV, TSV or JSON, in any
/// usual encoding; a download from the LMFDB; or, with the feature `workbooks`, an `.xlsx` workbook.
/// One bad line refuses it, and so does having no curve.
///
/// ```
/// let list = findcurves::CurveList::from_reader("mine.csv", "a4,a6\n-1,0\n0,1".as_bytes())?;
/// assert_eq!(list.iter().last().unwrap().to_string(), "[0,0,0,0,1]");
/// # Ok::<(), findcurves::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct CurveList {
    pub(crate) origin: Origin,
    pub(crate) rows: Vec<Row>,
    /// How the file was read, for the notes of the job.
    pub(crate) remarks: Vec<String>,
}

/// How curves are read. This is the option `--c4c6`.
///
/// ```
/// let mut reader = findcurves::CurveReader::new();
/// reader.c4c6 = true;
/// let list = reader.from_reader("mine.txt", "496 20008".as_bytes())?;
/// assert_eq!(list.iter().next().unwrap().to_string(), "[0,-1,1,-10,-20]");
/// # Ok::<(), findcurves::Error>(())
/// ```
#[derive(Debug, Clone, Copy, Default)]
#[non_exhaustive]
pub struct CurveReader {
    /// Two numbers are the invariants c₄ and c₆, and not a₄ and a₆.
    pub c4c6: bool,
}

impl CurveReader {
    /// Two numbers are a₄ and a₆, unless their file says otherwise.
    pub fn new() -> Self {
        Self::default()
    }

    /// The curves of a file.
    pub fn read(self, path: impl AsRef<Path>) -> Result<CurveList> {
        let name = printable(&path.as_ref().to_string_lossy());
        let failure = |error| unreadable(&name, error);
        require_size(&name, std::fs::metadata(&path).map_err(failure)?.len())?;
        self.from_reader(&name, std::fs::File::open(&path).map_err(failure)?)
    }

    /// The same from any source, which messages call by this name.
    pub fn from_reader(self, name: &str, source: impl Read) -> Result<CurveList> {
        file::read(&printable(name), source, self.pair())
    }

    /// The curves in words that were split at spaces, so that `[0,` and `1]` make one curve.
    #[doc(hidden)]
    pub fn from_words(self, words: &[String]) -> Result<CurveList> {
        CurveName::from_words(words, self.pair()).map(CurveList::from_iter)
    }

    fn pair(self) -> Pair {
        if self.c4c6 { Pair::C4C6 } else { Pair::A4A6 }
    }
}

impl CurveList {
    /// The curves of a file.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        CurveReader::new().read(path)
    }

    /// The same from any source, which messages call by this name.
    pub fn from_reader(name: &str, source: impl Read) -> Result<Self> {
        CurveReader::new().from_reader(name, source)
    }

    /// The curves, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &CurveName> {
        self.rows.iter().map(|row| &row.curve)
    }

    /// Whether the file gives any curve a [name](crate::CurveReport::name) of its own.
    #[doc(hidden)]
    pub fn has_names(&self) -> bool {
        self.rows.iter().any(|row| row.name.is_some())
    }
}

fn printable(name: &str) -> String {
    name.chars().map(harmless).collect()
}

impl<T: Into<CurveName>> FromIterator<T> for CurveList {
    fn from_iter<I: IntoIterator<Item = T>>(curves: I) -> Self {
        let rows = curves.into_iter().map(|curve| Row::from(curve.into())).collect();
        Self { origin: Origin::default(), rows, remarks: Vec::new() }
    }
}

impl<T: Into<CurveName>> From<T> for CurveList {
    fn from(curve: T) -> Self {
        Self::from_iter([curve])
    }
}
