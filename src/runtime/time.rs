//! An estimate of the time that a solver takes.

use crate::kernel::norm::Norm;
use crate::kernel::solver::{Layout, Multipoint, Side};
use crate::kernel::{Backend, FactorSize, Reduction, Shape};

/// The time of one vector operation on eight lanes, fitted on the processor of docs/performance.md.
pub(crate) fn seconds_per_operation(backend: Backend) -> f64 {
    match backend.resolve() {
        Some(Backend::Avx512) => 0.24e-9,
        Some(Backend::Avx2) => 0.55e-9,
        _ => 1.3e-9,
    }
}

/// Vector operations for `transforms` transforms and `products` terms of dot products.
pub(crate) fn product_operations(shape: &Shape, size: FactorSize, transforms: usize, products: usize) -> f64 {
    let (words, vectors) = (shape.radix.words as f64, shape.stride as f64 / 8.0);
    if shape.degree == 1 {
        return products as f64 * (60.0 + 2.5 * words * words * vectors);
    }
    if let Some(floating) = shape.floating_for(size) {
        let vectors = floating.points() as f64 / 8.0;
        let transform = 30.0 + vectors * (10.0 + 4.5 * (floating.points() as f64).log2());
        let dense = if shape.reduction == Reduction::Dense { 2.5 } else { 1.0 };
        let dots = floating.piece_products() as f64 * products as f64 * 3.0 * vectors;
        return dense * (floating.pieces as f64 * transforms as f64 * transform + dots);
    }
    let butterflies = shape.points as f64 / 16.0 * f64::from(shape.length.ilog2());
    let transform = 120.0 + 11.0 * butterflies + (12.0 + 3.5 * words) * vectors;
    let transforms = transforms as f64 * if shape.reduction == Reduction::Dense { 2.8 } else { 1.0 };
    shape.primes(size) as f64 * (transforms * transform + products as f64 * (8.0 + shape.points as f64 / 2.0))
}

impl Layout {
    /// The wall time of `terms` terms and their evaluation. It is usually right within a factor of two.
    pub(crate) fn seconds(&self, shape: &Shape, terms: usize, backend: Backend) -> f64 {
        self.seconds_in_blocks(shape, terms, 1, backend)
    }

    /// The same if each `block` terms share a weight.
    pub(crate) fn seconds_in_blocks(&self, shape: &Shape, terms: usize, block: usize, backend: Backend) -> f64 {
        let side = |side: &Side, lines: usize| {
            let (lanes, shape) = if shape.degree == 1 { (1, shape.scalars(lines)) } else { (lines, *shape) };
            let network = &side.network;
            let edges = network.integer_edges + network.ring_edges;
            let products = network.dot_terms.saturating_mul(network.results).min(edges);
            let linear = (edges - products + 6 * network.nodes) as f64 * (40.0 + shape.element_words() as f64 / 2.0);
            lanes as f64
                * (linear + product_operations(&shape, side.size, network.operands + network.results, products))
        };
        let entries = self.dimensions.elements();
        let evaluation = product_operations(shape, FactorSize::Full, 3 * entries / 2 + 8, 2 * entries) / block as f64;
        let step = side(&self.left, self.dimensions.columns) + side(&self.right, self.dimensions.rows) + evaluation;
        terms as f64 * step * seconds_per_operation(backend) / (0.15 + 0.85 * self.workers as f64)
    }
}

impl Shape {
    /// The time of `products` separate products, and of `scalings` products by an element of Z_p.
    pub(crate) fn seconds(&self, products: usize, scalings: usize, backend: Backend) -> f64 {
        let scaling = 60.0 + (self.radix.words * self.element_words()) as f64 / 2.0;
        (product_operations(self, FactorSize::Full, 3 * products, products) + scalings as f64 * scaling)
            * seconds_per_operation(backend)
    }
}

impl Multipoint {
    /// The time for one point of a full pass over `terms` terms, with its Teichmüller lift.
    pub(crate) fn seconds(&self, shape: &Shape, terms: usize, backend: Backend) -> f64 {
        let entries = terms.saturating_mul(self.entries());
        let lift = shape.radix.digits * shape.radix.p.ilog2() as usize * 3 / 2;
        let (scalings, products) = if self.scalars { (entries, 0) } else { (0, entries) };
        shape.seconds(lift + self.block + entries / self.block, scalings, backend)
            + product_operations(shape, FactorSize::Full, products / self.points, products)
                * seconds_per_operation(backend)
    }
}

impl Norm {
    pub(crate) fn seconds(&self, shape: &Shape, backend: Backend) -> f64 {
        let (steps, entries) = (3 * shape.degree.ilog2() as usize / 2, self.dimension * self.dimension + 1);
        shape.seconds(steps * (24 + entries * (2 + shape.degree / 32)), steps * entries * shape.degree, backend)
    }
}
