//! Results and errors as Python's objects.

use findcurves::{Advice, BigInt, Error, Setting};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyOSError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PyString};
use serde_json::Value;

/// The library's advice, in Python's words.
pub(crate) fn as_keyword(Advice { setting, value, .. }: Advice) -> String {
    let name = setting.name();
    match (setting, value.as_deref()) {
        (Setting::CurveJob | Setting::NewformsJob | Setting::OrbitsJob, _) => {
            format!("`findcurves.{name}`")
        }
        (Setting::From | Setting::To, Some(end)) => format!("{name} {end}"),
        (Setting::Method, Some(word)) => format!("`{name}='{word}'`"),
        (_, Some("true")) => format!("`{name}=True`"),
        (_, Some("false")) => format!("`{name}=False`"),
        (_, Some(value)) => format!("`{name}={value}`"),
        (_, None) => format!("`{name}`"),
    }
}

pub(crate) fn exception(error: Error) -> PyErr {
    let error = error.reworded(as_keyword);
    match error {
        Error::Storage(message) => PyOSError::new_err(message),
        _ if error.is_refusal() => PyValueError::new_err(error.to_string()),
        _ => PyRuntimeError::new_err(error.to_string()),
    }
}

/// Dictionaries, lists and integers of any length, with the keys of the command's JSON.
pub(crate) fn object<'py>(py: Python<'py>, value: &Value) -> PyResult<Bound<'py, PyAny>> {
    match value {
        Value::Null => Ok(py.None().into_bound(py)),
        Value::Bool(truth) => truth.into_bound_py_any(py),
        Value::String(text) => text.into_bound_py_any(py),
        Value::Number(number) => match number.as_i64() {
            Some(small) => small.into_bound_py_any(py),
            None => match number.as_str().parse::<BigInt>() {
                Ok(large) => large.into_bound_py_any(py),
                Err(_) => number.as_f64().into_bound_py_any(py),
            },
        },
        Value::Array(items) => {
            let items = items.iter().map(|item| object(py, item)).collect::<PyResult<Vec<_>>>()?;
            Ok(PyList::new(py, items)?.into_any())
        }
        Value::Object(entries) => {
            let dictionary = PyDict::new(py);
            for (key, entry) in entries {
                dictionary.set_item(PyString::intern(py, key), object(py, entry)?)?;
            }
            Ok(dictionary.into_any())
        }
    }
}
