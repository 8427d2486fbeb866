//! The polynomial of the poles of the connection: r(Γ) = det S(Γ)/det S(0), for the Sylvester system S.
//!
//! No determinant is formed. The circuit of the system gives the series tr(S⁻¹·Ṡ), which is ṙ/r, and so r.

use super::connection::{Output, Sylvester};
use super::pencil::{Pencil, PencilTable};
use crate::kernel::solver::{Compiled, Malformed, Window};
use crate::kernel::{Element, ElementsMut, FactorSize, Memory, Need, Ring, Shape};

/// The sizes of the computation. Constant-time in the curve.
#[derive(Clone, Copy, Debug)]
pub(super) struct Discriminant {
    pub(super) pencil: Pencil,
    /// The entries of S⁻¹·Ṡ have denominators up to p^scale. That many digits are lost, besides those of the divisions
    /// by the integers up to deg r.
    pub(super) scale: usize,
    /// How large the entries of the pencil's table are.
    pub(super) size: FactorSize,
}

impl Discriminant {
    const fn circuit(&self) -> Sylvester {
        Sylvester { pencil: self.pencil, output: Output::Solution }
    }

    /// The scratch space of [`write_traces`](Self::write_traces): the network's tables, its factors and its window, the
    /// input, and a step.
    const fn trace_parts(&self, shape: &Shape) -> [Need; 5] {
        let (network, size) = (self.circuit().size(), self.size);
        [
            network.table_need(),
            shape.factors(size, self.pencil.table_length()),
            shape.elements(network.remembered),
            shape.elements(1),
            network.scratch_need(shape, size),
        ]
    }

    pub(super) const fn scratch_need(&self, shape: &Shape) -> Need {
        shape.elements(self.pencil.pole_degree()).and(Need::all(&self.trace_parts(shape)))
    }

    /// Writes the coefficients of r.
    pub(super) fn write(
        &self,
        ring: &Ring<'_>,
        table: &PencilTable<'_>,
        mut poles: ElementsMut<'_>,
        scratch: &mut Memory,
    ) -> Result<(), Malformed> {
        let degree = self.pencil.pole_degree();
        debug_assert_eq!(poles.len(), degree + 1);
        let (mut traces, scratch) = scratch.within(|| self.scratch_need(&ring.shape)).elements(ring, degree);
        self.write_traces(ring, table, traces.reborrow(), scratch)?;
        // ṙ = r·tr(S⁻¹·Ṡ), term by term. The traces carry the scale, and the power of p in the denominator.
        poles.clear();
        ring.set_integer(&mut poles[0], 1);
        for k in 1..=degree {
            let (lower, next) = poles.before_and_at(k);
            for (trace, lower) in traces.view().iter().zip(lower.iter().rev()) {
                ring.add_product(next, 1, trace, lower, scratch);
            }
            ring.shift_down(next, self.scale);
            ring.divide(next, k as u64 * self.pencil.denominator().power_of_p, scratch);
        }
        Ok(())
    }

    /// Writes the first terms of p^scale times the trace of the circuit, by sending an impulse into each port in turn.
    fn write_traces(
        &self,
        ring: &Ring<'_>,
        table: &PencilTable<'_>,
        mut traces: ElementsMut<'_>,
        scratch: &mut Memory,
    ) -> Result<(), Malformed> {
        let ([tables, factors, window, impulse, scratch], _) = scratch.parts(self.trace_parts(&ring.shape));
        let compiled = Compiled::within(&self.circuit(), &self.circuit().size(), tables)?;
        let network = compiled.attach(tables);
        let (mut factors, _) = factors.factors(ring, self.size, self.pencil.table_length());
        factors.set_all(ring, table.entries(), scratch);
        let (mut slots, impulse) = (window.as_elements(ring), impulse.element(ring).0);
        ring.set_integer(impulse, 1);
        ring.shift_up(impulse, self.scale, scratch);
        traces.clear();
        for place in 0..self.pencil.unknowns() {
            slots.clear();
            for (step, trace) in traces.iter_mut().enumerate() {
                let input = |port: usize, value: &mut Element| {
                    if (port, step) == (place, 0) { value.copy_from(impulse) } else { value.clear() }
                };
                let window = Window { slots: slots.reborrow(), step };
                ring.add(trace, &network.step(ring, factors.view(), window, &input, scratch).0[place]);
            }
        }
        Ok(())
    }
}
