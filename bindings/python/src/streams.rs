//! What gives many results: a family, a search, and an equation over the rationals.

use std::sync::Mutex;

use hyperzeta::internal::{Noticed, modulus_notice};
use hyperzeta::{Criteria, Options, RationalVariety};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::batch::lock;
use crate::exit::{Refusal, with_flag};
use crate::primes::{Primes, report_at};
use crate::report::{Report, Value, add_zeta};
use crate::resources::{Resources, unwatched};
use crate::search;
use crate::subjects::{Field, Reading, Wishes};
use crate::values::{dictionary, exception, wrong_argument};

#[pyclass(frozen)]
pub struct Family(Mutex<hyperzeta::Family>);

#[pymethods]
impl Family {
    #[new]
    fn new(py: Python<'_>, field: &Field, equation: &str, parameter: &str, reading: Reading) -> PyResult<Self> {
        let parse = || hyperzeta::Family::parse_with(&field.0, equation, parameter, &reading.notation());
        unwatched(py, parse).map(|family| Self(Mutex::new(family)))
    }

    /// For each value, its keys or its exception. The family is solved first, if that pays for `expected` values.
    fn count(
        &self,
        py: Python<'_>,
        values: Vec<String>,
        expected: u64,
        wishes: Wishes,
        resources: &Resources,
    ) -> PyResult<Vec<Py<PyAny>>> {
        let count = |options: &Options| {
            let mut family = lock(&self.0);
            family.prepare(expected, options)?;
            let report = |(zeta, value): (Result<hyperzeta::Zeta, _>, &String)| {
                let (zeta, mut report) = (zeta?, Report::default());
                report.for_programs("value", Value::text(value));
                add_zeta(&mut report, &zeta, wishes.0, wishes.2.then_some(options))?;
                report.add_notices(&[], zeta.variety().messages());
                Ok(report)
            };
            Ok(family.zetas(&values, options).into_iter().zip(&values).map(report).collect::<Vec<Result<_, Refusal>>>())
        };
        let object = |report: Result<Report, Refusal>| match report {
            Ok(report) => dictionary(py, &report).map(|keys| keys.into_any().unbind()),
            Err(refusal) => Ok(exception(py, refusal).into_value(py).into_any()),
        };
        resources.watched(py, count)?.into_iter().map(object).collect()
    }
}

#[pyclass(frozen)]
pub struct Search {
    search: hyperzeta::Search,
    field: hyperzeta::Field,
    seed: u64,
}

#[pymethods]
impl Search {
    #[new]
    fn new(
        py: Python<'_>,
        field: &Field,
        genus: usize,
        max_cofactor: Option<u32>,
        twist: bool,
        seed: u64,
        resources: &Resources,
    ) -> PyResult<Self> {
        let mut criteria = Criteria::new(genus, max_cofactor.unwrap_or(search::least_cofactor(&field.0, twist)));
        (criteria.twist, criteria.seed) = (twist, seed);
        let search = resources.watched(py, |options| Ok(hyperzeta::Search::new(&field.0, criteria, options)?))?;
        Ok(Self { search, field: field.0.clone(), seed })
    }

    fn warnings(&self) -> Vec<String> {
        self.search.warnings()
    }

    /// After so many rounds without a curve, there is most likely none.
    fn patience(&self) -> u64 {
        (search::PATIENCE * self.search.expected_rounds()) as u64
    }

    fn round<'py>(
        &self,
        py: Python<'py>,
        number: u64,
        counts: Option<u16>,
        resources: &Resources,
    ) -> PyResult<Option<Bound<'py, PyDict>>> {
        let Some(found) = resources.watched(py, |options| Ok(self.search.round(number, options)?))? else {
            return Ok(None);
        };
        let mut report =
            search::report(&found, (self.seed, number), counts).map_err(|refusal| exception(py, refusal))?;
        report.add_notices(&[], modulus_notice(&self.field).as_slice());
        dictionary(py, &report).map(Some)
    }
}

/// An equation over the rationals, and the primes that are still to do.
#[pyclass(frozen)]
pub struct Reductions {
    variety: RationalVariety,
    primes: Mutex<Box<dyn Iterator<Item = u64> + Send>>,
}

#[pymethods]
impl Reductions {
    #[new]
    fn new(py: Python<'_>, equation: &str, reading: Reading, primes: &str) -> PyResult<Self> {
        let primes = Primes::parse(primes).map_err(|cause| exception(py, wrong_argument(cause)))?;
        let variety = unwatched(py, || RationalVariety::parse(equation, &reading.notation()))?;
        Ok(Self { variety, primes: Mutex::new(Box::new(primes.iter())) })
    }

    fn notices(&self) -> Vec<String> {
        self.variety.messages().iter().map(with_flag).collect()
    }

    /// The keys for the next prime, if there is one.
    fn advance<'py>(
        &self,
        py: Python<'py>,
        wishes: Wishes,
        resources: &Resources,
    ) -> PyResult<Option<Bound<'py, PyDict>>> {
        let Some(p) = lock(&self.primes).next() else { return Ok(None) };
        let count = |options: &Options| {
            report_at(&self.variety, p, |report, reduction| wishes.count(report, reduction, options))
        };
        dictionary(py, &resources.run(py, count)?).map(Some)
    }
}
