//! A curve Q₁ + γ·D with Q₁ and D over F_p, as a fibre of a family over Z_p.
//!
//! One deformation over Z_p reaches Q₁. The next runs along D, and is evaluated at the Teichmüller lift of γ. Its
//! system is not triangular at Γ = 0, so it is solved once, and the circuit is a dense matrix.

use super::CabCurve;
use super::path::{CabPrecision, Path, Scaled};
use super::pencil::CabPencil;
use super::poles::LARGE_PRIME;
use super::system::System;
use crate::algebra::determinant::pencil_determinant;
use crate::algebra::zq::{Number, Zq};
use crate::algebra::{Fq, FqElement, MultiPoly, Poly};
use crate::error::{Error, ErrorKind, UNWATCHED};
use crate::kernel::Backend;
use crate::kernel::solver::circuit::{Edge, Weight};
use crate::method::ceiling::Bound;
use crate::method::deformation::{Deformation, Graph, Series, value_at};
use crate::runtime::{Context, Cost};

/// The most unknowns in a dense system.
const MAX_UNKNOWNS: usize = 150;
/// How many members over F_p are tried in search of a smooth one.
const STARTS: u32 = 200;
/// An estimate needs only to see which entries of the circuit vanish, and judges that by this many digits.
const ESTIMATE_DIGITS: usize = 8;

pub(super) struct CabFamily {
    prime_field: Fq,
    /// To Q₁, which is smooth.
    pub(super) approach: Path,
    /// γ.
    parameter: FqElement,
    /// The coefficients of Q₁ − Q₀ and of D, for each term of the system.
    terms: Vec<[u32; 2]>,
    system: System,
    pub(super) lost: u32,
    /// The singular fibres modulo p, and a bound on their number in characteristic 0.
    rho: Poly,
    pole_count: usize,
}

impl CabFamily {
    /// The family through a curve whose coefficients span a plane over F_p, if it has a smooth fibre over F_p.
    pub(super) fn through(field: &Fq, curve: &CabCurve) -> Result<Option<Self>, Error> {
        let prime_field = Fq::prime(field.p())?;
        let Some((gamma, [rest, direction])) = split(&curve.equation, field, &prime_field) else { return Ok(None) };
        let member = |shift: u32| {
            let moved = direction.scale(&prime_field.integer(shift.into()), &prime_field);
            (shift, CabCurve { equation: rest.add(&moved, &prime_field), ..*curve })
        };
        let mut members = (0..field.p().min(STARTS)).map(member);
        let Some((shift, start)) = members.find(|(_, start)| start.is_smooth(&prime_field)) else { return Ok(None) };
        let approach = Path::cheapest(&prime_field, &[start])?;
        let CabPencil { base, mut support, coefficients } = approach.pencil.clone();
        let mut terms: Vec<_> = coefficients.iter().map(|c| [c.coefficients()[0], 0]).collect();
        for (exponents, c) in direction.terms() {
            support.push([exponents[0], exponents[1]].map(i64::from));
            terms.push([0, c.coefficients()[0]]);
        }
        let (mut system, bezout) = (System::connection(&base, &support), System::bezout(&base, &support));
        if system.divisors.len() > MAX_UNKNOWNS {
            return Ok(None);
        }
        let lost = system.clear_denominators(field.p())?;
        let poles = |p| determinant(&bezout, &terms, p);
        let (Some(rho), Some(lifted)) = (poles(field.p())?, poles(LARGE_PRIME)?) else { return Ok(None) };
        let pole_count = rho.degree().max(lifted.degree()).unwrap_or(0);
        let parameter = field.sub(&gamma, &field.integer(shift.into()));
        Ok(Some(Self { prime_field, approach, parameter, terms, system, lost, rho, pole_count }))
    }

    /// The second deformation, and the precision of the first: an error in F(0) grows like one of rounding.
    fn stages<'a>(&self, circuit: &'a Graph, precision: CabPrecision) -> (Deformation<'a>, CabPrecision) {
        let (base, edges, guard) = (&self.approach.pencil.base, circuit.edges.len(), Bound::FamilyGuardDigits);
        let mut along = precision.deformation(base, circuit, edges, self.pole_count, self.lost, guard);
        along.poles.order = Bound::FamilyOrder.capped(along.poles.order);
        let digits = along.working_digits - precision.scale;
        (along, CabPrecision { digits, ..precision })
    }

    /// The circuit along D and its table.
    fn circuit(&self, zp: &Zq) -> Result<(Graph, Vec<Number>), Error> {
        let ports = self.approach.pencil.base.rank();
        let singular = || Error::new(ErrorKind::Check, "the system of a smooth fibre has no solution");
        let rows = solve(&self.system, ports, &self.terms, zp)?.ok_or_else(singular)?;
        let (mut edges, mut table, zero) = (Vec::new(), Vec::new(), zp.zero());
        for (row, to) in rows.iter().zip(ports..) {
            for (from, entry) in row.iter().enumerate().filter(|(_, entry)| **entry != zero) {
                edges.push(Edge {
                    from,
                    to,
                    delay: usize::from(from >= ports),
                    weight: Weight::Coefficient(table.len()),
                });
                table.push(entry.clone());
            }
        }
        // Only an unknown that is read again needs computing.
        let nodes = ports + rows.len();
        let mut is_read: Vec<bool> = (0..nodes).map(|node| node >= nodes - ports).collect();
        edges.iter().for_each(|edge| is_read[edge.from] = true);
        edges.retain(|edge| is_read[edge.to]);
        Ok((Graph { ports, divisors: vec![1; nodes], edges }.with_registers(), table))
    }

    pub(super) fn cost(&self, field: &Fq, precision: CabPrecision, context: &Context<'_>) -> Result<Cost, Error> {
        let (circuit, _) = self.circuit(&small_ring(precision.p, ESTIMATE_DIGITS)?)?;
        let (along, first) = self.stages(&circuit, precision);
        let approach = self.approach.deformation(first).cost(&self.prime_field, context)?;
        Ok(approach.then(along.cost_at_point(field, context)?))
    }

    /// p^scale·F for the curve.
    pub(super) fn frobenius(&self, field: &Fq, precision: CabPrecision, context: &Context) -> Result<Scaled, Error> {
        let empty = Graph::default();
        let (sizes, first) = self.stages(&empty, precision);
        let (zp, zq) = (sizes.ring(&self.prime_field, context)?, sizes.ring(field, context)?);
        let (_, start) = self.approach.frobenius(&self.prime_field, first, context)?;
        let initial: Vec<_> = start.iter().map(|entry| zp.convert(entry)).collect();
        let (circuit, table) = self.circuit(&zp)?;
        let along = Deformation { circuit: &circuit, ..sizes };
        let equation = along.equation(&zp, &table);
        let equation = equation.times_power(&zp, &zp.lift_polynomial(&self.rho), along.poles.order as i64);
        let point = zq.teichmuller(&zq.lift(self.parameter.coefficients()));
        let at_point = zq.evaluate(&zq.lift_polynomial(&self.rho), &point);
        let unit = zq.pow(&zq.invert(&at_point).ok_or_else(super::singular)?, along.poles.order as u64);
        // The left side of the equation is in Γ^p, so the tail that is checked spans two such gaps besides deg ρ.
        let tail = self.pole_count + 2 * precision.p as usize;
        let series = Series::new(&zp, &equation, &initial, context)?;
        let values = value_at(series, along.poles.terms(), tail, &zq, &point, along.accurate_digits, context)?;
        let matrix = values.iter().map(|value| zq.mul(value, &unit)).collect();
        Ok((zq, matrix))
    }
}

/// γ and polynomials A, D over F_p for which the equation is A + γ·D, with γ outside F_p.
fn split(equation: &MultiPoly, field: &Fq, prime_field: &Fq) -> Option<(FqElement, [MultiPoly; 2])> {
    let (_, gamma) = equation.terms().find(|(_, c)| c.in_prime_field().is_none())?;
    let top = gamma.coefficients().iter().rposition(|&digit| digit != 0)?;
    let digit = |c: &FqElement| prime_field.integer(c.coefficients()[top].into());
    let inverse = prime_field.inv(&digit(gamma))?;
    let mut parts = [MultiPoly::zero(2), MultiPoly::zero(2)];
    for (exponents, c) in equation.terms() {
        let slope = prime_field.mul(&digit(c), &inverse);
        let rest = field.sub(c, &field.mul_integer(gamma, slope.in_prime_field()?.into())).in_prime_field()?;
        parts[0].add_term(exponents.to_vec(), prime_field.integer(rest.into()), prime_field);
        parts[1].add_term(exponents.to_vec(), slope, prime_field);
    }
    Some((gamma.clone(), parts))
}

fn small_ring(p: u32, digits: usize) -> Result<Zq, Error> {
    Zq::new(p, &[0, 1], digits, Backend::Portable)
}

/// Each inner unknown and each output, as a combination of the inputs and of Γ times the inner unknowns.
/// `None` if the fibre at Γ = 0 is singular.
fn solve(system: &System, ports: usize, terms: &[[u32; 2]], zp: &Zq) -> Result<Option<Vec<Vec<Number>>>, Error> {
    let (size, place) = (system.divisors.len() + ports, system.places(ports));
    let (mut left, mut right) = (vec![zp.zero(); size * size], vec![zp.zero(); size * size]);
    for (row, divisor) in system.divisors.values().copied().chain(vec![1; ports]).enumerate() {
        left[row * size + row] = zp.integer(divisor);
    }
    for link in &system.links {
        let (from, row) = (place(link.from), (place(link.to) - ports) * size);
        let [fixed, moving] = link.term.map_or(if from < ports { [0, 1] } else { [1, 0] }, |term| terms[term]);
        let add = |entry: &mut Number, factor, c: u32| *entry = zp.combine([(1, &*entry), (factor, &zp.lift(&[c]))]);
        add(&mut right[row + from], link.factor, moving);
        if from >= ports {
            add(&mut left[row + from - ports], -link.factor, fixed);
        }
    }
    Ok(zp.divide_matrices(&left, &right)?.map(|matrix| matrix.chunks(size).map(<[_]>::to_vec).collect()))
}

/// The determinant of a system with one input, modulo a prime.
fn determinant(system: &System, terms: &[[u32; 2]], p: u32) -> Result<Option<Poly>, Error> {
    let (field, zp) = (Fq::prime(p)?, small_ring(p, 1)?);
    let negated = |row: &Vec<Number>| row[1..].iter().map(|x| field.neg(&field.element(&zp.residue(x)))).collect();
    let inner = |rows: Vec<Vec<Number>>| rows[..system.divisors.len()].iter().map(negated).collect();
    solve(system, 1, terms, &zp)?
        .map(|rows| pencil_determinant(&field, inner(rows), UNWATCHED).map(Poly::new))
        .transpose()
}
