//! The Gauss–Manin connection as a circuit.
//!
//! It comes from the Sylvester system S(Γ): (a, b) ↦ a·Q + b·P. A dot is a derivative in Γ. To find v = S⁻¹·Ṡ·u, write
//! S = S₀ + Γ·S₁ + Γ²·S₂ and w = S₀·v. Then
//!
//! ```text
//! w = Σ S_k·(k·Γ^(k−1)·u − Γ^k·v),    over k = 1, 2,    and    v = S₀⁻¹·w.
//! ```
//!
//! S₀⁻¹ is small and explicit, so this is streamed with a memory of one step, or two if p = 2. The nodes are:
//!
//! ```text
//! inputs u │ for each k, the bracket that S_k multiplies: the operands │ the coefficients of w: the state │ outputs
//! ```

use super::pencil::{Entry, Pencil, Polynomial, Unknown};
use crate::kernel::solver::NetworkSize;
use crate::kernel::solver::circuit::{Circuit, Edge, Weight};

/// What a [`Sylvester`] circuit computes. e is the power of p in the pencil's denominator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Output {
    /// (a, b) ↦ e·S⁻¹·Ṡ·(a, b), whose trace gives the poles.
    Solution,
    /// u ↦ −2e·u·G, for the connection G on the forms u·Y^power dx. If u·Q̇ = a·Q + b·P, then
    /// −2·u·G = 2b'/κ − power·a.
    Connection { power: i64 },
}

/// The circuit of the Sylvester system of a pencil. Its coefficients are the [`PencilTable`](super::pencil::PencilTable).
#[derive(Clone, Copy)]
pub(super) struct Sylvester {
    pub(super) pencil: Pencil,
    pub(super) output: Output,
}

impl Sylvester {
    const fn port_count(&self) -> usize {
        match self.output {
            Output::Solution => self.pencil.unknowns(),
            Output::Connection { .. } => self.pencil.dimension(),
        }
    }

    const fn operands(&self) -> usize {
        self.pencil.order() * self.pencil.unknowns()
    }

    /// The coefficients of w. Its degree is that of a·Q₁.
    const fn states(&self) -> usize {
        self.pencil.dimension() + self.pencil.moving
    }

    /// The node that the part of S with this power of Γ multiplies, for the unknown in this place.
    const fn operand_node(&self, power: usize, place: usize) -> usize {
        self.port_count() + (power - 1) * self.pencil.unknowns() + place
    }

    /// The node of the coefficient of x^exponent in w.
    const fn state_node(&self, exponent: usize) -> usize {
        self.port_count() + self.operands() + exponent
    }

    const fn output_node(&self, port: usize) -> usize {
        self.state_node(self.states()) + port
    }

    /// A bound on its size.
    pub(super) const fn size(&self) -> NetworkSize {
        let (ports, order, operands, states) = (self.port_count(), self.pencil.order(), self.operands(), self.states());
        // Each coefficient of the base system's solution has an edge for each power of Γ, and one to an output.
        let base_coefficients = 2 * states + 1;
        NetworkSize {
            nodes: self.output_node(ports),
            integer_edges: order * ports + (order + 1) * base_coefficients,
            ring_edges: operands.saturating_mul(self.pencil.moving + 1),
            // The state is read up to `order` steps later. For p = 2 the inputs are read one step later, which takes two
            // slots, as they are written first.
            remembered: order * states + 2 * (order - 1) * ports,
            temporaries: 2 * ports + operands,
            operands,
            results: states,
            dot_terms: self.pencil.table_length(),
            has_lagging_outputs: false,
        }
    }

    /// A bound on the size of its pull-back by Frobenius, in which each edge is reversed and each delay is p times as long.
    pub(super) const fn pulled_back_size(&self) -> NetworkSize {
        let (size, p) = (self.size(), self.pencil.p as usize);
        // Now the operands are remembered: those of Γ for p steps, and those of Γ² for 2p.
        let delays = if self.pencil.order() == 2 { 3 * p } else { p };
        NetworkSize {
            remembered: delays.saturating_mul(self.pencil.unknowns()),
            temporaries: 2 * self.port_count() + self.states(),
            operands: size.results,
            results: size.operands,
            dot_terms: self.pencil.moving + 1,
            has_lagging_outputs: true,
            ..size
        }
    }

    /// The output that an unknown of the solution goes to, and what it is multiplied by on the way.
    fn output_of(&self, unknown: Unknown) -> Option<(usize, i64)> {
        match (self.output, unknown.multiplies) {
            (Output::Solution, _) => Some((self.pencil.place_of(unknown), 1)),
            (Output::Connection { power }, Polynomial::Curve) => Some((unknown.exponent, -power)),
            (Output::Connection { .. }, Polynomial::Derivative) => {
                let weight = 2 * unknown.exponent as u64 / self.pencil.derivative_divisor();
                Some((unknown.exponent.checked_sub(1)?, weight as i64))
            }
        }
    }
}

impl Circuit for Sylvester {
    fn ports(&self) -> usize {
        self.port_count()
    }

    fn nodes(&self) -> usize {
        self.output_node(self.port_count())
    }

    fn divisor(&self, node: usize) -> u64 {
        let is_state = (self.state_node(0)..self.output_node(0)).contains(&node);
        if is_state { self.pencil.denominator().power_of_p } else { 1 }
    }

    fn edges(&self, visit: &mut dyn FnMut(Edge)) {
        let (pencil, powers) = (&self.pencil, 1..=self.pencil.order());
        let mut integer = |from: usize, to: usize, delay: usize, weight: i64| {
            visit(Edge { from, to, delay, weight: Weight::Integer(weight) });
        };
        // The part k·Γ^(k−1)·u of each operand.
        for power in powers.clone() {
            let weight = (power as u64 * pencil.denominator().power_of_p) as i64;
            (0..self.port_count()).for_each(|port| integer(port, self.operand_node(power, port), power - 1, weight));
        }
        // v = S₀⁻¹·w goes back into the operands as −Γ^k·v, and to the outputs.
        for exponent in 0..self.states() {
            let state = self.state_node(exponent);
            pencil.solve_base(exponent, &mut |unknown, value| {
                for power in powers.clone() {
                    integer(state, self.operand_node(power, pencil.place_of(unknown)), power, -value);
                }
                if let Some((port, weight)) = self.output_of(unknown) {
                    integer(state, self.output_node(port), 0, weight * value);
                }
            });
        }
        // The products of the operands with Q_k and P_k.
        for (power, place) in powers.flat_map(|power| (0..pencil.unknowns()).map(move |place| (power, place))) {
            let Unknown { multiplies, exponent: shift } = pencil.unknown_at(place);
            for exponent in 0..pencil.moving_terms(multiplies) {
                visit(Edge {
                    from: self.operand_node(power, place),
                    to: self.state_node(shift + exponent),
                    delay: 0,
                    weight: Weight::Coefficient(pencil.table_index(Entry { power, of: multiplies, exponent })),
                });
            }
        }
    }
}
