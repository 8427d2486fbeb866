//! Reports and refusals, as Python has them.

use hyperzeta::{BigInt, ErrorKind};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};

use crate::exit::Refusal;
use crate::report::{Report, Value};

/// The exception `hyperzeta.Error`, with the program's message.
pub fn exception(py: Python<'_>, refusal: impl Into<Refusal>) -> PyErr {
    let Refusal { kind, cause } = refusal.into();
    let class = py.import("hyperzeta._errors").and_then(|module| module.getattr("Error"));
    class
        .and_then(|class| class.call1((cause, format!("{kind:?}").to_lowercase())))
        .map_or_else(|error| error, PyErr::from_value)
}

/// The refusal of a keyword's value, in the words of the parser of its flag.
pub fn wrong_argument(cause: String) -> Refusal {
    Refusal { kind: ErrorKind::Argument, cause }
}

/// The keys of the JSON output. Every integer is an `int`.
pub fn dictionary<'py>(py: Python<'py>, report: &Report) -> PyResult<Bound<'py, PyDict>> {
    let dictionary = PyDict::new(py);
    for (key, value) in report.keyed() {
        dictionary.set_item(key, object(py, value)?)?;
    }
    Ok(dictionary)
}

fn object<'py>(py: Python<'py>, value: &Value) -> PyResult<Bound<'py, PyAny>> {
    match value {
        Value::Text(text) | Value::Verbatim(text) => text.into_bound_py_any(py),
        Value::Flag(flag) => flag.into_bound_py_any(py),
        Value::Number(text) | Value::Exact(text) => match (text.parse::<i64>(), value) {
            (Ok(small), _) => small.into_bound_py_any(py),
            (_, Value::Number(_)) => text.parse::<f64>()?.into_bound_py_any(py),
            // A fraction, or a real number that may be too large for a float, stays text.
            _ => {
                text.parse::<BigInt>().map_or_else(|_| text.into_bound_py_any(py), |large| large.into_bound_py_any(py))
            }
        },
        Value::Polynomial(coefficients) => coefficients.into_bound_py_any(py),
        Value::List(values) => {
            let members = values.iter().map(|value| object(py, value)).collect::<PyResult<Vec<_>>>()?;
            PyList::new(py, members).map(Bound::into_any)
        }
    }
}
