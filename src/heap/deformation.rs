//! One deformation from Γ = 0 to 1 whose circuit is built at run time: its cost, its run, and further tries.

use std::collections::HashMap;
use std::hash::Hash;

use super::{Connection, Context, Cost, Equation, Graph, Number, Poles, Zq, value_at_one};
use crate::algebra::Field;
use crate::ceiling::Trial;
use crate::error::{Error, ErrorKind};
use crate::padic::{Reduction, Shape};
use crate::solver::circuit::{Edge, PulledBack, Weight};

/// The extra digits of each try. The first one is expected to pass.
const MARGINS: [usize; 3] = [0, 2, 8];

/// The seconds to divide a term by its index: once, and for each word of a number. This is much of a tiny circuit's time.
const DIVISION: [f64; 2] = [5e-7, 1e-7];

/// Runs `attempt` with growing margins, until no self-check fails.
pub(crate) fn with_margins<T>(mut attempt: impl FnMut(usize) -> Result<T, Error>) -> Result<T, Error> {
    let mut cause = String::new();
    for margin in MARGINS.into_iter().skip(Trial::current().failures) {
        match attempt(margin) {
            Err(error) if error.kind() == ErrorKind::Check && Trial::current().retries => cause = error.to_string(),
            result => return result,
        }
    }
    Err(Error::new(ErrorKind::Check, format!("the count failed its self-check, also at a higher precision: {cause}")))
}

/// `None` for a route that does not apply to the input, or not within the limits, so that another may be taken.
/// Any other error, such as a failed check or a cancellation, is passed on.
pub(crate) fn if_applicable<T>(route: Result<T, Error>) -> Result<Option<T>, Error> {
    match route {
        Err(error) if matches!(error.kind(), ErrorKind::Limit | ErrorKind::Unsupported) => Ok(None),
        route => route.map(Some),
    }
}

/// The faster of two routes, of which the second may not exist. If neither is possible, the first one says why.
pub(crate) fn faster<R>(
    first: R,
    second: Option<R>,
    cost: impl Fn(&R) -> Result<Cost, Error>,
) -> Result<(R, Cost), Error> {
    let priced = |route: R| cost(&route).map(|cost| (route, cost));
    let first = priced(first);
    let Some(second) = if_applicable(second.map(priced).transpose())?.flatten() else { return first };
    Ok(if_applicable(first)?.filter(|first| first.1.seconds < second.1.seconds).unwrap_or(second))
}

/// Gives each distinct description of a coefficient one place in a circuit's table.
pub(crate) struct Table<K> {
    pub(crate) keys: Vec<K>,
    places: HashMap<K, usize>,
}

impl<K: Clone + Eq + Hash> Table<K> {
    pub(crate) fn new() -> Self {
        Self { keys: Vec::new(), places: HashMap::new() }
    }

    pub(crate) fn weight(&mut self, key: K) -> Weight {
        Weight::Coefficient(*self.places.entry(key).or_insert_with_key(|key| {
            self.keys.push(key.clone());
            self.keys.len() - 1
        }))
    }
}

impl Graph {
    /// The same map, where each delayed ring product reads a new node just after the inputs. That keeps the products
    /// in one batch on both sides, if those without delay read only inputs.
    pub(crate) fn with_registers(self) -> Self {
        let Self { ports, mut divisors, mut edges } = self;
        let is_late = |edge: &Edge| edge.delay > 0 && matches!(edge.weight, Weight::Coefficient(_));
        let mut sources: Vec<_> = edges.iter().filter(|edge| is_late(edge)).map(|e| (e.from, e.delay)).collect();
        sources.sort_unstable();
        sources.dedup();
        let moved = |node: usize| if node < ports { node } else { node + sources.len() };
        for edge in &mut edges {
            *edge = match sources.binary_search(&(edge.from, edge.delay)) {
                Ok(register) if is_late(edge) => Edge { from: ports + register, to: moved(edge.to), delay: 0, ..*edge },
                _ => Edge { from: moved(edge.from), to: moved(edge.to), ..*edge },
            };
        }
        let load = |(&(from, delay), to)| Edge { from: moved(from), to, delay, weight: Weight::Integer(1) };
        edges.extend(sources.iter().zip(ports..).map(load));
        divisors.splice(ports..ports, vec![1; sources.len()]);
        Self { ports, divisors, edges }
    }
}

/// All about a deformation that is known before any p-adic number is.
pub(crate) struct Deformation<'a> {
    /// The circuit of a [`Connection`], and the length of its table.
    pub(crate) circuit: &'a Graph,
    pub(crate) coefficients: usize,
    pub(crate) denominator: u64,
    pub(crate) components: usize,
    pub(crate) poles: Poles,
    /// The digits of F(1) that must be right, with the scale of F(0).
    pub(crate) accurate_digits: usize,
    pub(crate) working_digits: usize,
}

impl Deformation<'_> {
    pub(crate) fn cost(&self, field: &Field, context: &Context<'_>) -> Result<Cost, Error> {
        let (terms, working_digits) = (self.poles.terms(), self.working_digits);
        if terms >> 31 != 0 {
            return Err(Error::new(ErrorKind::Limit, "the series has more than 2^31 terms"));
        }
        let shape = Shape::new(field.p(), field.degree(), working_digits, Reduction::of(field.modulus()));
        let pulled_back = PulledBack { circuit: self.circuit, p: field.p() as usize, components: self.components };
        let outline = Equation {
            circuits: [Graph::widened(&pulled_back, 0), self.circuit.clone()],
            coefficients: [(); 2].map(|()| vec![Number(Vec::new()); self.coefficients]),
            weights: [1; 2],
            denominator: self.denominator,
            components: self.components,
        };
        let layout = outline.layout(&shape, context.threads)?;
        let shape = shape.with_bounds(layout.dot_terms(), 1);
        shape.require_supported()?;
        let workspace_bytes = self.poles.workspace_bytes(&shape, &outline, context)?;
        let divisions = terms as f64 * (DIVISION[0] + DIVISION[1] * shape.radix.words as f64);
        Ok(Cost {
            terms,
            working_digits,
            workspace_bytes,
            seconds: layout.seconds(&shape, terms, context.backend) + divisions,
        })
    }

    /// The cost of the series over Z_p, and of its value at a Teichmüller point of Z_q by [`value_at`](super::value_at).
    pub(crate) fn cost_at_point(&self, field: &Field, context: &Context<'_>) -> Result<Cost, Error> {
        let series = self.cost(&Field::prime(field.p())?, context)?;
        let shape = Shape::new(field.p(), field.degree(), self.working_digits, Reduction::of(field.modulus()));
        let (entries, block) = (self.circuit.ports.pow(2) / self.components, series.terms.isqrt().clamp(1, 64));
        let kept = (2 * entries + block) * shape.element_words() + entries * block * shape.radix.scalar_words();
        let bytes = series.workspace_bytes + 8 * (shape.table_words() + shape.power_words() + kept);
        let workspace_bytes = context.fit(1, |_, _| bytes, |bytes| *bytes)?;
        // The Teichmüller lift takes some products for each bit of precision.
        let products = entries * series.terms / block + 3 * self.working_digits * field.p().ilog2() as usize;
        let seconds = series.seconds + shape.seconds(products, entries * series.terms, context.backend);
        Ok(Cost { workspace_bytes, seconds, ..series })
    }

    /// The ring to work in.
    pub(crate) fn ring(&self, field: &Field, context: &Context<'_>) -> Result<Zq, Error> {
        Zq::above(field, self.working_digits, context)
    }

    /// The equation of Frobenius.
    pub(crate) fn equation(&self, zq: &Zq, coefficients: &[Number]) -> Equation {
        let Self { circuit, denominator, components, .. } = *self;
        Equation::frobenius(zq, Connection { circuit, coefficients, denominator, components })
    }

    /// F(1), from the table of the circuit, F(0) and the pole polynomial modulo p.
    pub(crate) fn solve(
        &self,
        zq: &Zq,
        [coefficients, initial, rho]: [&[Number]; 3],
        context: &Context<'_>,
    ) -> Result<Vec<Number>, Error> {
        value_at_one(zq, (&self.equation(zq, coefficients), initial), (rho, self.poles), self.accurate_digits, context)
    }
}

impl Cost {
    /// The cost of this and then `next`, in memory that the first has freed.
    pub(crate) fn then(self, next: Self) -> Self {
        Self {
            terms: self.terms + next.terms,
            working_digits: self.working_digits.max(next.working_digits),
            workspace_bytes: self.workspace_bytes.max(next.workspace_bytes),
            seconds: self.seconds + next.seconds,
        }
    }
}
