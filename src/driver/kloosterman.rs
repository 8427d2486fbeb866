//! Kloosterman sums: the public call, and its choice of method.

use std::f64::consts::TAU;

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::{Field, FieldElement, Options};
use crate::algebra::sparse_model;
use crate::error::{Error, ErrorKind, Message, Noticed};
use crate::kernel::integer::P_LIMIT;
use crate::method::route::fastest;
use crate::text::Interpretation;
use crate::variety::kloosterman::routes;

/// The sum K(a) of ζ^Tr(x + a/x) over the nonzero x of a finite field, where ζ is a primitive p-th root of unity.
#[derive(Clone, Debug)]
pub struct Kloosterman {
    a: FieldElement,
    trace_counts: Vec<BigInt>,
    notices: Vec<Message>,
}

/// Equality of the trace counts. Different elements can have the same sum.
impl PartialEq for Kloosterman {
    fn eq(&self, other: &Self) -> bool {
        self.trace_counts == other.trace_counts
    }
}

impl Eq for Kloosterman {}

impl Noticed for Kloosterman {
    fn messages(&self) -> &[Message] {
        &self.notices
    }
}

impl Kloosterman {
    /// The element a, in the field that it was read over.
    pub fn element(&self) -> &FieldElement {
        &self.a
    }

    /// What [`kloosterman`] assumed in reading a, as [`Variety::notices`](crate::Variety::notices) has it.
    pub fn notices(&self) -> Vec<String> {
        self.messages().iter().map(Message::to_string).collect()
    }

    /// For c = 0 … p − 1, the number of nonzero x with Tr(x + a/x) = c.
    pub fn trace_counts(&self) -> &[BigInt] {
        &self.trace_counts
    }

    /// The sum as an element of Z\[ζ\]: its coefficients on 1, ζ, …, ζ^(p−2).
    pub fn coefficients(&self) -> Vec<BigInt> {
        let (counts, last) = self.trace_counts.split_at(self.trace_counts.len() - 1);
        counts.iter().map(|count| count - &last[0]).collect()
    }

    /// K(a)/√q for ζ = exp(2πi/p). It is real and lies between −2 and 2, whereas K(a) can overflow an `f64`.
    /// The absolute error is about p·10⁻¹⁵ at most.
    pub fn normalized_value(&self) -> f64 {
        // With 64 more bits, the integer square root is as good as the real one.
        let root = ((self.trace_counts.iter().sum::<BigInt>() + 1u32) << 128u32).sqrt();
        let ratio = |c: &BigInt| ((c << 128u32) / &root).to_f64().unwrap_or(f64::NAN) / 2f64.powi(64);
        let angle = TAU / self.trace_counts.len() as f64;
        self.coefficients().iter().enumerate().map(|(j, c)| ratio(c) * (angle * j as f64).cos()).sum()
    }
}

/// Computes the Kloosterman sum of an element `a`, written as a polynomial in the generator of the field.
///
/// The generators of Sage and Magma are read as by [`Variety::parse`](crate::Variety::parse), so
/// [`Kloosterman::element`] may belong to a field with another modulus than `field`.
///
/// ```
/// use hyperzeta::{Field, Options};
///
/// let sum = hyperzeta::kloosterman(&Field::new(5, 1)?, "1", &Options::new())?;
/// assert_eq!(sum.trace_counts(), [2, 0, 1, 1, 0].map(Into::into));
/// assert!((sum.normalized_value() * 5f64.sqrt() - 0.381966).abs() < 1e-6);
/// # Ok::<(), hyperzeta::Error>(())
/// ```
///
/// # Errors
///
/// If `a` cannot be read, the sum is past a limit, a hook cancels it, or one of its checks fails.
pub fn kloosterman(field: &Field, a: &str, options: &Options) -> Result<Kloosterman, Error> {
    let Interpretation { field, notices } = Interpretation::of_element(field, a);
    Ok(Kloosterman { notices, ..kloosterman_at(&field.parse_element(a)?, options)? })
}

/// Computes the Kloosterman sum of an element, over the field of that element.
///
/// # Errors
///
/// If the sum is past a limit, a hook cancels it, or one of its checks fails.
pub fn kloosterman_at(a: &FieldElement, options: &Options) -> Result<Kloosterman, Error> {
    Ok(Kloosterman { a: a.clone(), trace_counts: counts_by_best_method(a, options)?, notices: Vec::new() })
}

fn counts_by_best_method(a: &FieldElement, options: &Options) -> Result<Vec<BigInt>, Error> {
    let (field, a, context) = (&a.field().arithmetic, a.field().admit(a)?, options.context());
    let p = field.p();
    if p >= P_LIMIT {
        let message = format!("p = {p} is past the limit p < {P_LIMIT} for Kloosterman sums, which have p counts");
        return Err(Error::new(ErrorKind::Limit, message));
    }
    if a.is_zero() {
        // The trace takes each value equally often, and x = 0 is left out.
        let each = BigInt::from(field.order() / p);
        return Ok((0..p).map(|c| &each - u32::from(c == 0)).collect());
    }
    let (field, map) = sparse_model(field);
    let a = map.apply(a);
    let routes = routes(&field, &a);
    let plans = routes.iter().filter(|route| route.serves(options.method)).map(|route| route.plan(&context));
    let plan = fastest(plans, |plan| plan.cost)?;
    options.admit(&plan.cost)?;
    plan.run(&context)
}
