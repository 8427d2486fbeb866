//! What a kind of variety gives the rest of the crate.

use std::any::Any;
use std::panic::RefUnwindSafe;

use num_bigint::BigInt;
use rand_core::Rng;

use crate::algebra::{Fq, MultiPoly, Subfield, sparse_model, weil};
use crate::error::{Error, ErrorKind, Setting};
use crate::method::direct::DirectCount;
use crate::method::route::Route;
use crate::runtime::Context;

/// One variety, in the form in which its kind counts it.
///
/// Its zeta function has one factor that must be computed, the L-polynomial, which belongs to the middle cohomology.
/// The other factors follow from [`Self::dimension`] and [`Self::is_affine`].
pub(crate) trait Model: Any + Send + Sync + RefUnwindSafe {
    /// 1 for a curve, 2 for a surface, and so on.
    fn dimension(&self) -> usize;

    /// The ways to the L-polynomial. Making the list must take no work: that belongs in the planner of each route.
    ///
    /// List first the routes that are quick to plan, and last the most general one. The driver stops planning once it has
    /// a route of negligible cost, and reports the refusal of the last route if none applies.
    fn routes(&self) -> Vec<Route<'_>>;

    /// The genus, if this is a curve.
    fn genus(&self) -> Option<usize> {
        None
    }

    /// Whether the only eigenvalue of Frobenius outside the L-polynomial is q^d, as on affine space of dimension d.
    /// Otherwise they are 1, q, …, q^d, as on projective space.
    fn is_affine(&self) -> bool {
        false
    }

    /// Its points, for checking an L-polynomial against their number.
    fn to_count_directly(&self) -> Option<DirectCount<'_>> {
        None
    }

    /// Refuses a singular variety, if making the model has not.
    fn require_smooth(&self, _context: &Context<'_>) -> Result<(), Error> {
        Ok(())
    }

    /// The same problem over a smaller field, if there is one.
    fn descend(&self) -> Option<Descent> {
        None
    }

    /// Rewords an error of a count in terms of the equation that the user gave.
    fn explain(&self, error: Error) -> Error {
        error
    }

    /// Checks an L-polynomial by means that share no code with the count.
    fn verify(&self, _l_polynomial: &[BigInt], _rng: &mut dyn Rng) -> Result<(), Error> {
        Err(Error::new(ErrorKind::Unsupported, "only hyperelliptic curves can be verified"))
    }

    /// For a projective surface, the bound on its Picard number that its L-polynomial gives.
    fn picard_bound(&self, _l_polynomial: &[BigInt]) -> Option<usize> {
        None
    }
}

impl dyn Model {
    /// The model as the type of one kind, for what only that kind can do.
    pub(crate) fn downcast<M: Model>(&self) -> Option<&M> {
        (self as &dyn Any).downcast_ref()
    }
}

/// The equation `polynomial = 0`, as each kind is asked about it.
#[derive(Clone, Copy)]
pub(crate) struct Candidate<'a> {
    pub(crate) field: &'a Fq,
    pub(crate) polynomial: &'a MultiPoly,
    /// The name of each variable. There are at least two.
    pub(crate) variables: &'a [String],
}

impl Candidate<'_> {
    /// An equation in two variables is affine, and means the smooth projective model of its curve.
    pub(crate) fn is_plane_curve(&self) -> bool {
        self.polynomial.variables() == 2
    }
}

/// What a kind makes of an equation that it takes.
pub(crate) struct Recognized {
    pub(crate) model: Box<dyn Model>,
    /// The variable whose terms are printed on the left, as y is in y² = f. Without one, all terms are.
    pub(crate) subject: Option<usize>,
}

/// A variety over a proper subfield, from which another comes by base change and perhaps a quadratic twist.
pub(crate) struct Descent {
    pub(crate) model: Box<dyn Model>,
    /// The degree of the large field over the subfield.
    pub(crate) degree: usize,
    pub(crate) twisted: bool,
}

impl Descent {
    /// The L-polynomial of the original variety, from that of [`Self::model`].
    pub(crate) fn lift(&self, l_polynomial: &[BigInt]) -> Vec<BigInt> {
        twist_if(self.twisted, weil::base_change(l_polynomial, self.degree))
    }
}

/// The refusal of a singular plane curve, with its remedy. Any other error stays as it is.
pub(super) fn with_remedy_for_a_curve(error: Error) -> Error {
    if error.kind() != ErrorKind::Singular {
        return error;
    }
    Error::new(ErrorKind::Singular, format!("{error}; to count its smooth model, normalize it"))
        .with_setting(Setting::Normalize)
}

/// The L-polynomial of the quadratic twist if `twisted`, and otherwise the same one.
pub(super) fn twist_if(twisted: bool, l_polynomial: Vec<BigInt>) -> Vec<BigInt> {
    if twisted { weil::twist(&l_polynomial) } else { l_polynomial }
}

/// A polynomial with the field of its coefficients, which is all that most models hold.
#[derive(Clone, Debug)]
pub(super) struct FieldPolynomial {
    pub(super) field: Fq,
    pub(super) polynomial: MultiPoly,
}

impl FieldPolynomial {
    pub(super) fn new(field: &Fq, polynomial: MultiPoly) -> Self {
        Self { field: field.clone(), polynomial }
    }

    /// Its image over an isomorphic field whose modulus has few terms, where p-adic products are faster.
    pub(super) fn with_sparse_modulus(&self) -> Self {
        let (field, map) = sparse_model(&self.field);
        Self { field, polynomial: self.polynomial.map(|c| map.apply(c)) }
    }

    /// The descent to the field that the coefficients generate. `model` makes the model of the polynomial there.
    pub(super) fn descend<M: Model>(&self, model: impl FnOnce(Self) -> M) -> Option<Descent> {
        self.over_its_subfield().map(|(equation, degree)| Descent {
            model: Box::new(model(equation)),
            degree,
            twisted: false,
        })
    }

    /// The same polynomial over that field if it is smaller, and the degree of this one over it.
    pub(super) fn over_its_subfield(&self) -> Option<(Self, usize)> {
        let (subfield, degree) = Subfield::proper(self.polynomial.terms().map(|(_, c)| c), &self.field)?;
        let field = subfield.field();
        let terms = self.polynomial.terms().map(|(exponents, c)| Some((exponents.to_vec(), subfield.restrict(c)?)));
        let polynomial = MultiPoly::from_terms(self.polynomial.variables(), terms.collect::<Option<Vec<_>>>()?, field);
        Some((Self::new(field, polynomial), degree))
    }
}
