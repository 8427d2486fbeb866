//! The circuit of a quotient of two matrix polynomials, which puts the paper's equation in the solver's form.

use super::circuit::{Circuit, Edge, Weight};
use super::network::NetworkSize;

/// Applies X·B⁻¹ to rows: v = u·X·B₀⁻¹ − v·(B − B₀)·B₀⁻¹. On the transposes of Y and A, it applies A⁻¹·Y to columns.
///
/// The table holds the matrices Xᵢ·B₀⁻¹ and then −Bᵢ·B₀⁻¹ for i ≥ 1, all times `divisor`.
/// The nodes are the inputs u, the quotient v, and the outputs, which are a copy of v.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Quotient {
    pub(crate) dimension: usize,
    /// The numbers of coefficients of X and of B. The second is positive.
    pub(crate) lengths: [usize; 2],
    pub(crate) divisor: u64,
}

impl Quotient {
    /// The number of matrices in the table.
    pub(crate) const fn matrices(&self) -> usize {
        self.lengths[0].saturating_add(self.lengths[1]) - 1
    }

    /// A bound on its size.
    pub(crate) const fn size(&self) -> NetworkSize {
        let (dimension, terms) = (self.dimension, self.dimension.saturating_mul(self.matrices()));
        NetworkSize {
            nodes: dimension.saturating_mul(3),
            integer_edges: dimension,
            ring_edges: terms.saturating_mul(dimension),
            remembered: terms.saturating_add(dimension),
            temporaries: dimension.saturating_mul(3),
            operands: terms,
            results: dimension,
            dot_terms: terms,
            has_lagging_outputs: false,
        }
    }
}

impl Circuit for Quotient {
    fn ports(&self) -> usize {
        self.dimension
    }

    fn nodes(&self) -> usize {
        3 * self.dimension
    }

    fn divisor(&self, node: usize) -> u64 {
        if node / self.dimension == 1 { self.divisor } else { 1 }
    }

    fn edges(&self, visit: &mut dyn FnMut(Edge)) {
        let dimension = self.dimension;
        for index in 0..self.matrices() * dimension * dimension {
            let (matrix, row, column) =
                (index / (dimension * dimension), index / dimension % dimension, index % dimension);
            let (from, delay) =
                matrix.checked_sub(self.lengths[0]).map_or((row, matrix), |past| (dimension + row, past + 1));
            visit(Edge { from, to: dimension + column, delay, weight: Weight::Coefficient(index) });
        }
        for from in dimension..2 * dimension {
            visit(Edge { from, to: from + dimension, delay: 0, weight: Weight::Integer(1) });
        }
    }
}
