//! Fields and varieties, and what is computed for one of them.

use hyperzeta::internal::Noticed;
use hyperzeta::{BigInt, Notation, Options};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::exit::Refusal;
use crate::records::{FieldText, basis};
use crate::report::{Report, add_matrix, add_zeta, only_counts, only_solutions};
use crate::resources::{Resources, unwatched};
use crate::values::{dictionary, wrong_argument};
use crate::{kloosterman, plan};

type Keys<'py> = PyResult<Bound<'py, PyDict>>;

/// The keywords that say how an equation is read.
#[derive(FromPyObject)]
pub struct Reading(Option<Vec<String>>, bool);

impl Reading {
    pub fn notation(&self) -> Notation {
        self.0.iter().fold(Notation::new().normalize(self.1), Notation::variables)
    }
}

/// The keywords that say what a result has: `counts`, `counts_only`, `verify` and `frobenius`.
#[derive(Clone, Copy, FromPyObject)]
pub struct Wishes(pub Option<u16>, bool, pub bool, Option<usize>);

impl Wishes {
    /// Counts, and adds all but the notices to the report.
    pub fn count(self, report: &mut Report, variety: &hyperzeta::Variety, options: &Options) -> Result<(), Refusal> {
        let Self(counts, counts_only, verify, digits) = self;
        let matrix = digits.map(|digits| hyperzeta::frobenius_matrix(variety, digits, options)).transpose()?;
        if counts_only {
            only_counts(report, variety, counts, options)?;
        } else {
            add_zeta(report, &hyperzeta::zeta(variety, options)?, counts, verify.then_some(options))?;
        }
        matrix.inspect(|matrix| add_matrix(report, matrix));
        Ok(())
    }
}

#[pyclass(frozen)]
pub struct Field(pub hyperzeta::Field);

#[pymethods]
impl Field {
    /// Without a size, the equation must name it.
    #[new]
    fn new(
        py: Python<'_>,
        size: Option<String>,
        modulus: Option<String>,
        basis_name: &str,
        equation: &str,
    ) -> PyResult<Self> {
        unwatched(py, || {
            let basis = basis(basis_name).map_err(wrong_argument)?;
            Ok::<_, Refusal>(Self(FieldText::new(size, modulus, Some(basis)).build(equation)?))
        })
    }

    #[staticmethod]
    fn from_modulus(py: Python<'_>, p: u32, modulus: Vec<BigInt>) -> PyResult<Self> {
        unwatched(py, || hyperzeta::Field::from_modulus(p, &modulus).map(Self))
    }

    /// The plan for a dense curve.
    fn plan<'py>(&self, py: Python<'py>, genus: usize, resources: &Resources) -> Keys<'py> {
        dictionary(py, &resources.watched(py, |options| Ok(plan::of_genus(&self.0, genus, options)?))?)
    }

    fn kloosterman<'py>(&self, py: Python<'py>, a: &str, resources: &Resources) -> Keys<'py> {
        let sum = resources.run(py, |options| Ok(hyperzeta::kloosterman(&self.0, a, options)?))?;
        dictionary(py, &kloosterman::of_sum(&sum, a))
    }

    /// The counts of an equation that is no variety, for the reason given.
    fn solutions<'py>(
        &self,
        py: Python<'py>,
        equation: &str,
        reading: Reading,
        reason: String,
        counts: Option<u16>,
        resources: &Resources,
    ) -> Keys<'py> {
        let count = |options: &Options| {
            let mut report = Report::default();
            only_solutions(&mut report, &self.0, equation, &reading.notation(), &reason, counts, options)?;
            Ok(report)
        };
        dictionary(py, &resources.run(py, count)?)
    }
}

#[pyclass(frozen)]
pub struct Variety(hyperzeta::Variety);

#[pymethods]
impl Variety {
    #[new]
    fn new(py: Python<'_>, field: &Field, equation: &str, reading: Reading) -> PyResult<Self> {
        unwatched(py, || hyperzeta::Variety::parse_with(&field.0, equation, &reading.notation()).map(Self))
    }

    /// Each term is the coordinates of a coefficient, and the exponents.
    #[staticmethod]
    fn from_terms(py: Python<'_>, field: &Field, terms: Vec<(Vec<u32>, Vec<u32>)>, normalize: bool) -> PyResult<Self> {
        let terms: Vec<_> = terms.into_iter().map(|(c, exponents)| (field.0.element(&c), exponents)).collect();
        let build = if normalize { hyperzeta::Variety::normalized_from_terms } else { hyperzeta::Variety::from_terms };
        unwatched(py, || build(&field.0, &terms).map(Self))
    }

    fn count<'py>(&self, py: Python<'py>, wishes: Wishes, resources: &Resources) -> Keys<'py> {
        let count = |options: &Options| {
            let mut report = Report::default();
            wishes.count(&mut report, &self.0, options)?;
            report.add_notices(&[], self.0.messages());
            Ok(report)
        };
        dictionary(py, &resources.run(py, count)?)
    }

    fn plan<'py>(&self, py: Python<'py>, resources: &Resources) -> Keys<'py> {
        dictionary(py, &resources.watched(py, |options| Ok(plan::of_variety(&self.0, options)?))?)
    }

    /// The keys of the matrix of Frobenius alone.
    fn frobenius<'py>(&self, py: Python<'py>, digits: usize, resources: &Resources) -> Keys<'py> {
        let (matrix, mut report) = (
            resources.run(py, |options| Ok(hyperzeta::frobenius_matrix(&self.0, digits, options)?))?,
            Report::default(),
        );
        add_matrix(&mut report, &matrix);
        dictionary(py, &report)
    }
}
