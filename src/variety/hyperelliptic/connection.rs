//! The Gauss–Manin connection as a circuit, and the polynomial of its poles.
//!
//! Both come from the Sylvester system S(Γ): (a, b) ↦ a·Q + b·P. Its constant term has a small explicit inverse, so
//! S⁻¹·Ṡ is streamed with a memory of one step (two if p = 2). A dot is a derivative in Γ.

use super::pencil::Pencil;
use crate::padic::arena::{item, item_mut, max, take, take_zeroed};
use crate::padic::{Ring, Shape};
use crate::solver::circuit::{Circuit, Edge, Weight};
use crate::solver::{Malformed, Network, NetworkSize};

/// The map (a, b) ↦ e·S⁻¹·Ṡ·(a, b), or the connection that is made from it. e is the power of p in the pencil's
/// denominator.
///
/// The inner nodes are, for each power of Γ, the operands that multiply that part of Q and P, and then the
/// coefficients of w = a·Q₀ + b·P₀, which are the state.
#[derive(Clone, Copy)]
pub(super) struct Sylvester {
    pub(super) pencil: Pencil,
    /// Whether it gives −2e·u·G instead. For u·Q̇ = a·Q + b·P that row is −(a + 2b')/2, or −(a + b')/2 if p = 2.
    pub(super) as_connection: bool,
}

impl Sylvester {
    const fn unknowns(&self) -> usize {
        2 * self.pencil.degree - 1
    }

    const fn port_count(&self) -> usize {
        if self.as_connection { self.pencil.dimension() } else { self.unknowns() }
    }

    const fn first_state(&self) -> usize {
        self.port_count() + self.pencil.order() * self.unknowns()
    }

    const fn states(&self) -> usize {
        self.pencil.dimension() + self.pencil.moving
    }

    /// A bound on its size.
    pub(super) const fn size(&self) -> NetworkSize {
        let (ports, order, states) = (self.port_count(), self.pencil.order(), self.states());
        let (operands, top) = (order * self.unknowns(), self.pencil.moving);
        NetworkSize {
            nodes: 2 * ports + operands + states,
            edges: order * ports + (order + 1) * (2 * states + 1) + operands * (top + 1),
            remembered: order * states + 2 * (order - 1) * ports,
            temporaries: 2 * ports + operands,
            operands,
            results: states,
            dot_terms: order * (2 * top + 1),
        }
    }

    /// A bound on the size of its pull-back by Frobenius.
    pub(super) const fn pulled_back_size(&self) -> NetworkSize {
        let (size, p, ports) = (self.size(), self.pencil.p as usize, self.port_count());
        let delays = if self.pencil.order() == 2 { 3 * p } else { p };
        NetworkSize {
            remembered: delays * self.unknowns(),
            temporaries: 2 * ports + self.states(),
            operands: size.results,
            results: size.operands,
            dot_terms: self.pencil.moving + 1,
            ..size
        }
    }
}

impl Circuit for Sylvester {
    fn ports(&self) -> usize {
        self.port_count()
    }

    fn nodes(&self) -> usize {
        self.size().nodes
    }

    fn divisor(&self, node: usize) -> u64 {
        let is_state = (self.first_state()..self.first_state() + self.states()).contains(&node);
        if is_state { self.pencil.split_denominator().1 } else { 1 }
    }

    fn edges(&self, visit: &mut dyn FnMut(Edge)) {
        let (pencil, dimension) = (&self.pencil, self.pencil.dimension());
        let mut integer = |from: usize, to: usize, delay: usize, weight: i64| {
            visit(Edge { from, to, delay, weight: Weight::Integer(weight) });
        };
        let operand = |power: usize, unknown: usize| self.port_count() + (power - 1) * self.unknowns() + unknown;
        let first_output = self.first_state() + self.states();
        for (power, port) in
            (1..=pencil.order()).flat_map(|power| (0..self.port_count()).map(move |port| (power, port)))
        {
            integer(port, operand(power, port), power - 1, (power as u64 * pencil.split_denominator().1) as i64);
        }
        for state in 0..self.states() {
            let node = self.first_state() + state;
            pencil.solve_base(state, &mut |unknown, weight| {
                (1..=pencil.order()).for_each(|power| integer(node, operand(power, unknown), power, -weight));
                if !self.as_connection || unknown < dimension {
                    integer(node, first_output + unknown, 0, weight);
                } else if let exponent @ 1.. = unknown - dimension {
                    integer(node, first_output + exponent - 1, 0, weight * (exponent * 2 / pencil.order()) as i64);
                }
            });
        }
        for (power, unknown) in (1..=pencil.order()).flat_map(|power| (0..self.unknowns()).map(move |at| (power, at))) {
            let in_derivative = unknown >= dimension;
            let shift = if in_derivative { unknown - dimension } else { unknown };
            for exponent in 0..=pencil.moving - usize::from(in_derivative) {
                let weight = Weight::Coefficient(pencil.index(power, in_derivative, exponent));
                visit(Edge {
                    from: operand(power, unknown),
                    to: self.first_state() + shift + exponent,
                    delay: 0,
                    weight,
                });
            }
        }
    }
}

/// The scratch space of [`write_poles`].
pub(super) const fn poles_words(pencil: Pencil, shape: &Shape) -> usize {
    let circuit = Sylvester { pencil, as_connection: false };
    let (network, size) = (circuit.size(), pencil.table_size(shape));
    let run =
        network.table_words() + pencil.coefficients() * shape.factor_words(size) + network.scratch_words(shape, size);
    (pencil.pole_degree() + network.remembered + 1) * shape.element_words() + max(run, shape.scratch_words())
}

/// Writes the coefficients of r = det S(Γ)/det S(0), from ṙ/r = tr(S⁻¹·Ṡ). The entries of S⁻¹·Ṡ have denominators up
/// to p^scale, and that many digits are lost, besides those of the divisions up to deg r. Constant-time in the table.
pub(super) fn write_poles(
    pencil: Pencil,
    (ring, scale): (&Ring<'_>, usize),
    table: &[u64],
    poles: &mut [u64],
    mut scratch: &mut [u64],
) -> Result<(), Malformed> {
    let circuit = Sylvester { pencil, as_connection: false };
    let (bound, size, words) = (circuit.size(), pencil.table_size(&ring.shape), ring.words());
    let traces = take_zeroed(&mut scratch, pencil.pole_degree() * words);
    let (window, term) = (take(&mut scratch, bound.remembered * words), take(&mut scratch, words));
    let (tables, rest) = scratch.split_at_mut(bound.table_words());
    let (factors, rest) = rest.split_at_mut(pencil.coefficients() * ring.shape.factor_words(size));
    let network = Network::compile_within(&circuit, &bound, tables)?;
    ring.write_factors(size, factors, table, rest);
    ring.set_integer(term, 1);
    ring.shift_up(term, scale, rest);
    for unknown in 0..circuit.unknowns() {
        window.fill(0);
        for (step, trace) in traces.chunks_exact_mut(words).enumerate() {
            let input = |port: usize, to: &mut [u64]| {
                if (port, step) == (unknown, 0) { to.copy_from_slice(term) } else { to.fill(0) }
            };
            let (outputs, rest) = network.step((ring, tables), (factors, size), (window, step), &input, rest);
            ring.sum(rest).add(trace, 1).add(item(outputs, words, unknown), 1).finish(trace);
        }
    }
    poles.fill(0);
    ring.set_integer(item_mut(poles, words, 0), 1);
    for k in 1..=pencil.pole_degree() {
        let (known, rest) = poles.split_at_mut(k * words);
        let next = &mut rest[..words];
        for (trace, lower) in traces.chunks_exact(words).zip(known.rchunks_exact(words)) {
            term.copy_from_slice(trace);
            ring.mul(term, lower, scratch);
            ring.sum(scratch).add(next, 1).add(term, 1).finish(next);
        }
        ring.shift_down(next, scale);
        ring.divide(next, k as u64 * pencil.split_denominator().1, scratch);
    }
    Ok(())
}
