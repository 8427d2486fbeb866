//! The truncated number-theoretic transform (van der Hoeven), modulo one prime.
//!
//! Node k of a level splits a remainder modulo x^(2h) − w² into those modulo x^h − w and x^h + w, where w is
//! twiddle k. Only the first `points` leaves are computed, so the cost has no cliff at a power of two. The values
//! come out in an order of the back end's own, which products do not care about.

use super::backend::{Lanes, Prime};

/// Twiddles, as the two words of a back-end constant in two rows.
#[derive(Clone, Copy)]
pub(super) struct Twiddles<'a> {
    pub(super) values: &'a [u64],
    pub(super) ratios: &'a [u64],
}

impl Twiddles<'_> {
    #[inline(always)]
    fn at<L: Lanes>(self, lanes: L, node: usize) -> [L::Vector; 2] {
        [lanes.splat(self.values[node]), lanes.splat(self.ratios[node])]
    }

    /// The twiddles of the `count` descendants of `node`, repeated across the lanes.
    #[inline(always)]
    fn below<L: Lanes>(self, lanes: L, node: usize, count: usize) -> [L::Vector; 2] {
        [lanes.tile(&self.values[node * count..], count), lanes.tile(&self.ratios[node * count..], count)]
    }
}

/// The transform modulo one prime.
#[derive(Clone, Copy)]
pub(super) struct Transform<'a, L: Lanes> {
    pub(super) lanes: L,
    pub(super) prime: Prime<L::Vector>,
    pub(super) half: [L::Vector; 2],
    pub(super) forward: Twiddles<'a>,
    pub(super) backward: Twiddles<'a>,
}

/// Replaces each pair of vectors from two slices by the pair that the body gives.
macro_rules! pairwise {
    ($lanes:expr, $low:expr, $high:expr, |$a:ident, $b:ident| $body:expr) => {
        for (low, high) in $low.chunks_exact_mut(L::WIDTH).zip($high.chunks_exact_mut(L::WIDTH)) {
            let ($a, $b) = ($lanes.load(low), $lanes.load(high));
            let [a, b] = $body;
            $lanes.store(low, a);
            $lanes.store(high, b);
        }
    };
}

impl<L: Lanes> Transform<'_, L> {
    /// Wide to wide.
    #[inline(always)]
    fn split(self, a: L::Vector, b: L::Vector, twiddle: [L::Vector; 2]) -> [L::Vector; 2] {
        let (a, b) = (self.lanes.narrow(a, self.prime), self.lanes.scale(b, twiddle, self.prime));
        [self.lanes.sum(a, b), self.lanes.difference(a, b, self.prime)]
    }

    /// Narrow to narrow. Twice the inverse of `split`.
    #[inline(always)]
    fn merge(self, a: L::Vector, b: L::Vector, inverse: [L::Vector; 2]) -> [L::Vector; 2] {
        [self.plus(a, b), self.lanes.scale(self.lanes.difference(a, b, self.prime), inverse, self.prime)]
    }

    #[inline(always)]
    fn plus(self, a: L::Vector, b: L::Vector) -> L::Vector {
        self.lanes.narrow(self.lanes.sum(a, b), self.prime)
    }

    #[inline(always)]
    fn minus(self, a: L::Vector, b: L::Vector) -> L::Vector {
        self.lanes.narrow(self.lanes.difference(a, b, self.prime), self.prime)
    }

    /// Evaluates a polynomial, given as narrow residues in the first half of `data`, at `points` points.
    /// `data` is a power of two long, less than twice `points`.
    #[inline(always)]
    pub(super) fn evaluate(self, data: &mut [u64], points: usize) {
        let lanes = self.lanes;
        let (low, high) = data.split_at_mut(data.len() / 2);
        pairwise!(lanes, low, high, |a, _b| [a, a]);
        let mut half = data.len() / 4;
        while half > L::WIDTH {
            for (node, block) in data.chunks_exact_mut(2 * half).enumerate() {
                if 2 * half * node >= points {
                    break;
                }
                let ((low, high), twiddle) = (block.split_at_mut(half), self.forward.at(lanes, node));
                pairwise!(lanes, low, high, |a, b| self.split(a, b, twiddle));
            }
            half /= 2;
        }
        // Where the data is two vectors long, the copy above was the first level of the last block.
        let first_is_done = data.len() == 2 * L::WIDTH;
        for (node, block) in data[..points].chunks_exact_mut(2 * L::WIDTH).enumerate() {
            let (mut a, mut b) = (lanes.load(block), lanes.load(&block[L::WIDTH..]));
            if !first_is_done {
                [a, b] = self.split(a, b, self.forward.at(lanes, node));
            }
            for level in 1..=L::WIDTH.ilog2() {
                [a, b] = lanes.zip(a, b);
                [a, b] = self.split(a, b, self.forward.below(lanes, node, 1 << level));
            }
            lanes.store(block, a);
            lanes.store(&mut block[L::WIDTH..], b);
        }
    }

    /// Turns narrow values at the first `points` points into `data.len()` times the polynomial of degree below
    /// `points` that has them. The rest of `data` is scratch space.
    #[inline(always)]
    pub(super) fn interpolate(self, data: &mut [u64], points: usize) {
        let lanes = self.lanes;
        for (node, block) in data[..points].chunks_exact_mut(2 * L::WIDTH).enumerate() {
            let (mut a, mut b) = (lanes.load(block), lanes.load(&block[L::WIDTH..]));
            for step in 0..L::WIDTH.ilog2() {
                [a, b] = self.merge(a, b, self.backward.below(lanes, node, L::WIDTH >> step));
                [a, b] = lanes.unzip(a, b);
            }
            [a, b] = self.merge(a, b, self.backward.at(lanes, node));
            lanes.store(block, a);
            lanes.store(&mut block[L::WIDTH..], b);
        }
        // Every node whose leaves are all known.
        let mut half = 2 * L::WIDTH;
        while 2 * half <= points {
            for (node, block) in data[..points].chunks_exact_mut(2 * half).enumerate() {
                let ((low, high), inverse) = (block.split_at_mut(half), self.backward.at(lanes, node));
                pairwise!(lanes, low, high, |a, b| self.merge(a, b, inverse));
            }
            half *= 2;
        }
        if points < data.len() {
            data[points..].fill(0);
            self.push_down(data, points);
            self.pull_up(data, points);
        }
    }

    /// The nodes that hold leaf `points` have known high coefficients. Passes them from parent to child.
    #[inline(always)]
    fn push_down(self, data: &mut [u64], points: usize) {
        let (lanes, mut half) = (self.lanes, data.len() / 2);
        while !points.is_multiple_of(2 * half) {
            let (node, known) = (points / (2 * half), points % half);
            let (low, high) = data[node * 2 * half..][..2 * half].split_at_mut(half);
            let twiddle = self.forward.at(lanes, node);
            if points & half != 0 {
                pairwise!(lanes, low[known..], high[known..], |left, top| {
                    let right = self.minus(left, lanes.scale(top, twiddle, self.prime));
                    [self.plus(left, right), right]
                });
            } else {
                pairwise!(lanes, low[known..], high[known..], |bottom, top| {
                    let twice_left = lanes.sum(bottom, lanes.scale(top, twiddle, self.prime));
                    [lanes.scale(twice_left, self.half, self.prime), top]
                });
            }
            half /= 2;
        }
    }

    /// Completes the low coefficients of the same nodes, from child to parent.
    #[inline(always)]
    fn pull_up(self, data: &mut [u64], points: usize) {
        let (lanes, mut half) = (self.lanes, 2 << points.trailing_zeros());
        while half < data.len() {
            let (node, known) = (points / (2 * half), points % half);
            let (low, high) = data[node * 2 * half..][..2 * half].split_at_mut(half);
            if points & half != 0 {
                let inverse = self.backward.at(lanes, node);
                pairwise!(lanes, low[..known], high[..known], |left, right| self.merge(left, right, inverse));
            } else {
                let twiddle = self.forward.at(lanes, node);
                pairwise!(lanes, low[..known], high[..known], |left, top| {
                    [self.minus(self.plus(left, left), lanes.scale(top, twiddle, self.prime)), top]
                });
            }
            half *= 2;
        }
    }
}
