//! Python's values as the fields of a request.

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::time::Duration;

use findcurves::{
    BigInt, BigRational, Columns, CurveName, Cusp, Level, Levels, Plot, Shard, parse,
};
use findcurves::{BrandtMethod, Engine, PadicMethod, Parity, PeriodMethod, PointMethod};
use findcurves::{SearchMethod, Sign, TwistMethod};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyInt};

use crate::objects::exception;

/// The arguments of one call. `None` and `False` stand for one that was not given.
#[derive(FromPyObject)]
pub(crate) struct Keywords<'py>(Bound<'py, PyDict>);

impl<'py> Keywords<'py> {
    pub(crate) fn put(&self, name: &str, value: impl IntoPyObject<'py>) -> PyResult<()> {
        self.0.set_item(name, value)
    }

    pub(crate) fn take<T: Argument>(&self, name: &str) -> PyResult<T> {
        let Some(value) = self.0.get_item(name)? else {
            return T::read(&self.0.py().None().into_bound(self.0.py()));
        };
        self.0.del_item(name)?;
        T::read(&value)
    }

    /// Changes a field, if its argument was given.
    pub(crate) fn set<T: Argument>(&self, name: &str, field: &mut T) -> PyResult<()> {
        if let Some(value) = self.take(name)? {
            *field = value;
        }
        Ok(())
    }

    /// So that no argument is ever passed over in silence.
    pub(crate) fn require_all_taken(&self) -> PyResult<()> {
        self.0.keys().iter().next().map_or(Ok(()), |name| {
            Err(PyTypeError::new_err(format!("unexpected keyword argument '{name}'")))
        })
    }
}

/// The type of a field.
pub(crate) trait Argument: Sized {
    fn read(value: &Bound<PyAny>) -> PyResult<Self>;
}

impl<T: Argument> Argument for Option<T> {
    fn read(value: &Bound<PyAny>) -> PyResult<Self> {
        let is_absent = value.is_none() || value.is(PyBool::new(value.py(), false));
        if is_absent { Ok(None) } else { T::read(value).map(Some) }
    }
}

impl<T: Argument> Argument for Vec<T> {
    fn read(value: &Bound<PyAny>) -> PyResult<Self> {
        value.try_iter()?.map(|item| T::read(&item?)).collect()
    }
}

impl Argument for bool {
    fn read(value: &Bound<PyAny>) -> PyResult<Self> {
        value.is_truthy()
    }
}

/// An integer in decimal too: Python's own `str` stops at 4300 digits.
impl Argument for String {
    fn read(value: &Bound<PyAny>) -> PyResult<Self> {
        match value.is_exact_instance_of::<PyInt>() {
            true => Ok(value.extract::<BigInt>()?.to_string()),
            false => Ok(value.str()?.to_string_lossy().into()),
        }
    }
}

impl Argument for PathBuf {
    fn read(value: &Bound<PyAny>) -> PyResult<Self> {
        value.extract()
    }
}

impl Argument for Plot {
    fn read(value: &Bound<PyAny>) -> PyResult<Self> {
        let (path, no_title): (PathBuf, bool) = value.extract()?;
        let plot = Self::new(path).map_err(exception)?;
        Ok(if no_title { plot.without_title() } else { plot })
    }
}

impl Argument for Duration {
    fn read(value: &Bound<PyAny>) -> PyResult<Self> {
        u64::read(value).map(Self::from_secs)
    }
}

/// The library's parsers read these, so that Python takes and refuses what the command does.
macro_rules! parsed {
    ($parse:expr => $($kind:ty),*) => {$(
        impl Argument for $kind {
            fn read(value: &Bound<PyAny>) -> PyResult<Self> {
                $parse(&String::read(value)?).map_err(exception)
            }
        }
    )*};
}

parsed!(parse::integer => i64, u32, u64, usize);
parsed!(parse::bounds => RangeInclusive<u64>);
parsed!(parse::rational => BigRational);
parsed!(str::parse => Columns, CurveName, Cusp, Level, Levels, Shard);
parsed!(str::parse => BrandtMethod, Engine, PadicMethod, Parity, PeriodMethod, PointMethod);
parsed!(str::parse => SearchMethod, Sign, TwistMethod);
