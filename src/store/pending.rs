//! The signatures of the pipeline, standing in for it until `tables::level` exists.

use crate::newform::database::OldformDatabase;
use crate::newform::eigenvalues::Eigenvalues;
use crate::{Error, IsogenyClass, Level, Newform, Result};

#[derive(Clone, Copy)]
pub(crate) enum PeriodMethod {
    Auto,
    Direct,
    Twisted,
    Unitary,
}
pub(crate) struct Step {
    pub(crate) title: String,
    pub(crate) lines: Vec<String>,
    pub(crate) seconds: f64,
}
pub(crate) struct Explanation;
impl Explanation {
    pub(crate) fn new(_: bool) -> Self {
        Self
    }
    pub(crate) fn steps(&self) -> &[Step] {
        &[]
    }
}
#[derive(Default)]
pub(crate) struct MemoryDatabase;
impl OldformDatabase for MemoryDatabase {
    fn load(&self, _: Level) -> Result<Option<Vec<Eigenvalues>>> {
        Ok(None)
    }
    fn save(&self, _: Level, _: &[Eigenvalues]) -> Result<()> {
        Ok(())
    }
}
pub(crate) mod cost {
    pub(crate) fn seconds(_: crate::Level) -> f64 {
        0.0
    }
    pub(crate) fn bytes(_: crate::Level) -> f64 {
        0.0
    }
}
pub(crate) fn isogeny_classes(
    _: Level,
    _: &dyn OldformDatabase,
    _: PeriodMethod,
    _: &mut Explanation,
) -> Result<Vec<IsogenyClass>> {
    Err(Error::Unproved("levels cannot be computed yet".into()))
}
pub(crate) fn newforms(
    _: Level,
    _: &dyn OldformDatabase,
    _: usize,
) -> Result<Vec<(Newform, Vec<i32>)>> {
    Err(Error::Unproved("levels cannot be computed yet".into()))
}
