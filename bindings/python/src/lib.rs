//! `hyperzeta._native`: the library as the Python package calls it. Each result is the program's report, as a dictionary.

mod resources;
mod streams;
mod subjects;
mod values;

// The program. Its modules name each other from the root of the crate.
#[allow(dead_code)]
#[path = "../../../src/bin/hyperzeta/main.rs"]
mod program;

use std::ffi::OsString;
use std::io::Write;

use program::{batch, exit, fields, flags, kloosterman, plan, primes, records, report, search};
use pyo3::prelude::*;

/// Runs the command line, and returns its exit status.
#[pyfunction]
fn run_program(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    let status = py.detach(|| program::run(arguments));
    // Nothing else flushes it when the interpreter ends, and a failure has been reported.
    let _ = std::io::stdout().flush();
    status
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_function(wrap_pyfunction!(run_program, module)?)?;
    module.add_class::<resources::Resources>()?;
    module.add_class::<subjects::Field>()?;
    module.add_class::<subjects::Variety>()?;
    module.add_class::<streams::Family>()?;
    module.add_class::<streams::Reductions>()?;
    module.add_class::<streams::Search>()
}
