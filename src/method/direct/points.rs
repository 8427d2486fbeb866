//! Direct point counts over small fields.

use super::characters;
use crate::algebra::logarithms::{Log, LogField, ZERO};
use crate::algebra::{Fp, Fq, MultiPoly, Poly};
use crate::error::{Error, ErrorKind, Poll};
use crate::runtime::{Context, Cost};

/// The largest field that a direct count runs over.
const MAX_ORDER: f64 = (1 << 26) as f64;
/// The largest number of field operations in a direct count.
const MAX_OPERATIONS: f64 = 1e12;
/// The points, or lines of points, from one poll to the next.
const POLLED_VISITS: u64 = 1 << 16;

/// A set of points. Nothing here asks that it be smooth.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Points<'a> {
    /// y² + h·y = f in the projective plane with weights 1, g + 1, 1; deg h ≤ g + 1 and deg f ≤ 2g + 2.
    Hyperelliptic { h: &'a Poly, f: &'a Poly, genus: usize },
    /// y^m = f, with the points at infinity that its smooth model has if m is prime to p.
    Cyclic { exponent: usize, f: &'a Poly },
    /// The zeros of a polynomial in affine space.
    Affine(&'a MultiPoly),
    /// The zeros of a homogeneous polynomial in projective space.
    Projective(&'a MultiPoly),
    /// w² = f over projective space, given by the form f, for an odd p.
    DoubleCover(&'a MultiPoly),
    /// The affine hypersurface z^p − z = f, given by f.
    ArtinSchreier(&'a MultiPoly),
}

/// What a direct count takes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Effort {
    pub seconds: f64,
    pub bytes: u64,
}

impl Points<'_> {
    /// The right side, if these are the points of y² = f over a prime field, which need no table of logarithms.
    fn square_over_prime_field(&self, field: &Fq, k: usize) -> Option<&Poly> {
        let Self::Hyperelliptic { h, f, .. } = *self else { return None };
        (k == 1 && field.degree() == 1 && h.is_zero() && (3..characters::P_LIMIT).contains(&field.p())).then_some(f)
    }

    /// An estimate for [`Self::count`], or the reason why it refuses.
    pub fn effort(&self, field: &Fq, k: usize) -> Result<Effort, Error> {
        if let Some(f) = self.square_over_prime_field(field, k) {
            let seconds = 2e-6 + characters::seconds(field.p(), f.coefficients().len());
            return Ok(Effort { seconds, bytes: u64::from(field.p()).div_ceil(8) });
        }
        let exponent = field.degree().saturating_mul(k);
        let order = f64::from(field.p()).powf(exponent as f64);
        let lines = |f: &MultiPoly, fixed: i32| order.powi(f.variables() as i32 - fixed) / k as f64;
        let roots = |f: &MultiPoly| {
            let degree = f64::from(f.degree_in(f.variables() - 1).unwrap_or(0));
            3.0 * f.terms().len() as f64 + degree * order.min(2.0 * degree * order.log2())
        };
        let operations = match *self {
            Self::Hyperelliptic { genus, .. } => order * (2.0 + 3.0 * (genus + 1) as f64 / k as f64),
            Self::Cyclic { f, .. } => order * (2.0 + 1.5 * f.coefficients().len() as f64 / k as f64),
            Self::Affine(f) => lines(f, 1) * roots(f),
            Self::Projective(f) => lines(f, 2) * roots(f),
            Self::DoubleCover(f) => {
                lines(f, 2) * (3.0 * f.terms().len() as f64 + order * 1.5 * f64::from(f.degree().unwrap_or(0)))
            }
            Self::ArtinSchreier(f) => lines(f, 0) * 2.0 * f.terms().len() as f64,
        };
        if order > MAX_ORDER || operations > MAX_OPERATIONS {
            let message = format!("a direct count over the field with {}^{exponent} elements is too large", field.p());
            return Err(Error::new(ErrorKind::Limit, message));
        }
        // Look-ups slow down once the tables leave the cache.
        let look_up = if order < 5e5 { 4e-9 } else { 15e-9 };
        Ok(Effort { seconds: 1e-4 + (operations + 6.0 * order) * look_up, bytes: 12 * order as u64 })
    }

    /// The cost of the counts over the first few extensions.
    pub fn cost_up_to(&self, field: &Fq, extensions: usize, context: &Context) -> Result<Cost, Error> {
        let mut cost = Cost::default();
        for k in (1..=extensions).rev() {
            let effort = self.effort(field, k)?;
            cost.seconds += effort.seconds;
            cost.workspace_bytes = cost.workspace_bytes.max(effort.bytes);
        }
        context.require_memory(cost.workspace_bytes)?;
        Ok(cost)
    }

    /// The number of points over the extension of degree k ≥ 1.
    pub fn count(&self, field: &Fq, k: usize, poll: Poll) -> Result<u64, Error> {
        self.effort(field, k)?;
        let logs = || LogField::new(field, k);
        Ok(match *self {
            Self::Hyperelliptic { f, genus, .. } if self.square_over_prime_field(field, k).is_some() => {
                let (residues, top) = (f.coefficients().iter().map(|c| c.coefficients()[0]), 2 * genus + 2);
                let at_infinity = f.coefficients().get(top).map_or(1, |c| 2 * u64::from(field.is_square(c)));
                at_infinity + characters::affine_points(Fp::new(field.p()), &residues.collect::<Vec<_>>(), poll)?
            }
            Self::Hyperelliptic { h, f, genus } => hyperelliptic(h, f, genus, field, &logs()?, poll)?,
            Self::Cyclic { exponent, f } => cyclic(exponent, f, &logs()?, poll)?,
            Self::Affine(f) => {
                let logs = logs()?;
                let is_zero = |value: Log| u64::from(value == ZERO);
                sum_over_lines(terms(f, &logs), f.variables(), &logs, is_zero, |line| logs.count_roots(line), poll)?
            }
            Self::Projective(f) => {
                let logs = logs()?;
                sum_over_charts(f, &logs, |value| u64::from(value == ZERO), |line| logs.count_roots(line), poll)?
            }
            Self::DoubleCover(f) => {
                let logs = logs()?;
                let roots = logs.radicals(2);
                sum_over_charts(
                    f,
                    &logs,
                    &roots,
                    |line| logs.elements().map(|x| roots(logs.evaluate(line, x))).sum(),
                    poll,
                )?
            }
            Self::ArtinSchreier(f) => u64::from(field.p()) * trace_counts(f, field, k, poll)?[0],
        })
    }
}

/// For c = 0 … p − 1, the number of affine points x over the extension of degree k with Tr f(x) = c.
///
/// `f` has at least one variable, and its exponents may be as large as the field.
pub(crate) fn trace_counts(f: &MultiPoly, field: &Fq, k: usize, poll: Poll) -> Result<Vec<u64>, Error> {
    Points::ArtinSchreier(f).effort(field, k)?;
    let logs = LogField::new(field, k)?;
    let (trace, mut counts) = (logs.trace_map(), vec![0; field.p() as usize]);
    let mut tick = ticker(poll);
    specialise(&terms(f, &logs), f.variables(), None, &logs, &mut |terms, weight| {
        counts[trace(constant(terms, &logs))] += weight;
        tick()
    })?;
    Ok(counts)
}

/// Polls at one of every [`POLLED_VISITS`] calls.
fn ticker(poll: Poll) -> impl FnMut() -> Result<(), Error> {
    let mut visits = 0u64;
    move || {
        visits += 1;
        if visits.is_multiple_of(POLLED_VISITS) { poll() } else { Ok(()) }
    }
}

fn hyperelliptic(h: &Poly, f: &Poly, genus: usize, field: &Fq, logs: &LogField, poll: Poll) -> Result<u64, Error> {
    let [h, f] = [h, f].map(|a| a.coefficients().iter().map(|c| logs.log(c)).collect::<Vec<_>>());
    let trace = (field.p() == 2).then(|| logs.trace_map());
    let four = logs.log(&field.integer(4));
    // The number of y with y² + b·y = c.
    let solutions = |b: Log, c: Log| match &trace {
        Some(_) if b == ZERO => 1,
        Some(trace) => 2 - 2 * trace(logs.div(c, logs.mul(b, b))) as u64,
        None => match logs.add(logs.mul(b, b), logs.mul(four, c)) {
            ZERO => 1,
            discriminant => 2 - 2 * u64::from(discriminant % 2),
        },
    };
    let at_infinity = solutions(*h.get(genus + 1).unwrap_or(&ZERO), *f.get(2 * genus + 2).unwrap_or(&ZERO));
    let mut tick = ticker(poll);
    logs.orbits().try_fold(at_infinity, |count, (x, size)| {
        tick().map(|()| count + size * solutions(logs.evaluate(&h, x), logs.evaluate(&f, x)))
    })
}

fn cyclic(exponent: usize, f: &Poly, logs: &LogField, poll: Poll) -> Result<u64, Error> {
    let f: Vec<_> = f.coefficients().iter().map(|c| logs.log(c)).collect();
    // With δ = gcd(m, deg f), the value of y^(m/δ)/x^(deg f/δ) at infinity is a δ-th root of the leading coefficient.
    let at_infinity = logs.radicals(num_integer::gcd(exponent, f.len() - 1))(f[f.len() - 1]);
    let (roots, mut tick) = (logs.radicals(exponent), ticker(poll));
    logs.orbits().try_fold(at_infinity, |count, (x, size)| tick().map(|()| count + size * roots(logs.evaluate(&f, x))))
}

/// The exponents of the variables that have no value yet, and a coefficient.
type Term<'a> = (&'a [u32], Log);

fn terms<'a>(f: &'a MultiPoly, logs: &LogField) -> Vec<Term<'a>> {
    f.terms().map(|(exponents, c)| (exponents, logs.log(c))).collect()
}

fn constant(terms: &[Term], logs: &LogField) -> Log {
    terms.iter().fold(ZERO, |sum, &(_, c)| logs.add(sum, c))
}

/// Gives the first `variables` variables every value, and visits what remains with the number of points it stands
/// for. With no `weight` yet, the coefficients lie in the base field, so conjugate values are visited once.
fn specialise(
    terms: &[Term],
    variables: usize,
    weight: Option<u64>,
    logs: &LogField,
    visit: &mut impl FnMut(&[Term], u64) -> Result<(), Error>,
) -> Result<(), Error> {
    if variables == 0 {
        return visit(terms, weight.unwrap_or(1));
    }
    let mut rest: Vec<Term> = Vec::new();
    let mut sorted = terms.to_vec();
    sorted.sort_by_key(|&(exponents, _)| &exponents[1..]);
    let groups: Vec<&[Term]> = sorted.chunk_by(|a, b| a.0[1..] == b.0[1..]).collect();
    let mut substitute = |(x, weight): (Log, u64)| {
        rest.clear();
        rest.extend(groups.iter().map(|group| {
            let values = group.iter().map(|&(exponents, c)| logs.mul(c, logs.pow(x, exponents[0].into())));
            (&group[0].0[1..], values.fold(ZERO, |sum, value| logs.add(sum, value)))
        }));
        specialise(&rest, variables - 1, Some(weight), logs, visit)
    };
    match weight {
        Some(weight) => logs.elements().try_for_each(|x| substitute((x, weight))),
        None => logs.orbits().try_for_each(substitute),
    }
}

/// [`sum_over_lines`] in each chart of projective space: the points whose first nonzero coordinate is a 1 in place i.
fn sum_over_charts(
    form: &MultiPoly,
    logs: &LogField,
    at_a_point: impl Fn(Log) -> u64,
    on_a_line: impl Fn(&[Log]) -> u64,
    poll: Poll,
) -> Result<u64, Error> {
    let (terms, variables) = (terms(form, logs), form.variables());
    let chart = |i: usize| {
        let kept = terms.iter().filter(|(exponents, _)| exponents[..i].iter().all(|&e| e == 0));
        let kept = kept.map(|&(exponents, c)| (&exponents[i + 1..], c)).collect();
        sum_over_lines(kept, variables - i - 1, logs, &at_a_point, &on_a_line, poll)
    };
    (0..variables).map(chart).sum()
}

/// The sum over affine space of a function of the value of a polynomial. `on_a_line` gives that sum for a polynomial in
/// the last variable.
fn sum_over_lines(
    terms: Vec<Term>,
    variables: usize,
    logs: &LogField,
    at_a_point: impl Fn(Log) -> u64,
    on_a_line: impl Fn(&[Log]) -> u64,
    poll: Poll,
) -> Result<u64, Error> {
    if variables == 0 {
        return Ok(at_a_point(constant(&terms, logs)));
    }
    let degree = terms.iter().map(|(exponents, _)| exponents[variables - 1]).max().unwrap_or(0);
    let (mut line, mut count, mut tick) = (vec![ZERO; degree as usize + 1], 0, ticker(poll));
    specialise(&terms, variables - 1, None, logs, &mut |terms, weight| {
        line.fill(ZERO);
        terms.iter().for_each(|&(exponents, c)| line[exponents[0] as usize] = c);
        count += weight * on_a_line(&line);
        tick()
    })?;
    Ok(count)
}
