//! The truncated number-theoretic transform (van der Hoeven), modulo one prime.
//!
//! Node k of a level splits a remainder modulo x^(2h) − w² into those modulo x^h − w and x^h + w, where w is
//! twiddle k. Only the first `points` leaves are computed, so the cost has no cliff at a power of two. The values
//! come out in an order of the back end's own, which products do not care about.
//!
//! Each level is done for a group of polynomials at once. One short transform alone would wait on its own results.

use crate::kernel::backend::{Lanes, Prime};
use crate::kernel::ring::Shape;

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

    /// For each level inside a vector, the twiddles of the descendants of `node`, repeated across the lanes.
    #[inline(always)]
    fn below<L: Lanes>(self, lanes: L, node: usize) -> [[L::Vector; 2]; 3] {
        let mut levels = [[lanes.splat(0); 2]; 3];
        for (level, twiddle) in levels[..L::WIDTH.ilog2() as usize].iter_mut().enumerate() {
            let count = 2 << level;
            *twiddle =
                [lanes.tile(&self.values[node * count..], count), lanes.tile(&self.ratios[node * count..], count)];
        }
        levels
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
    pub(super) shape: &'a Shape,
}

/// In each polynomial of a group, replaces each pair of vectors from a range in the two halves of a node by the pair
/// that the body gives.
macro_rules! pairwise {
    ($transform:ident, $group:ident, ($node:expr, $half:expr), $range:expr, |$a:ident, $b:ident| $body:expr) => {
        let (lanes, range) = ($transform.lanes, $range);
        let mut at = 2 * $half * $node + range.start;
        while let Some(block) = $group.get_mut(at..at + $half + range.len()) {
            let (low, high) = block.split_at_mut($half);
            for (low, high) in low.chunks_exact_mut(L::WIDTH).zip(high.chunks_exact_mut(L::WIDTH)) {
                let ($a, $b) = (lanes.load(low), lanes.load(high));
                let [a, b] = $body;
                lanes.store(low, a);
                lanes.store(high, b);
            }
            at += $transform.shape.pitch();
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

    /// Evaluates each polynomial of `group` at `points` points. It is given as narrow residues in the first half of its
    /// `length` words, and again in the second half, which is what the first level would make of it.
    #[inline(always)]
    pub(super) fn evaluate(self, group: &mut [u64]) {
        let (lanes, points, pitch) = (self.lanes, self.shape.points, self.shape.pitch());
        let mut half = self.shape.length / 4;
        while half > L::WIDTH {
            for node in 0..(points + 2 * half - 1) >> (half.ilog2() + 1) {
                let twiddle = self.forward.at(lanes, node);
                pairwise!(self, group, (node, half), 0..half, |a, b| self.split(a, b, twiddle));
            }
            half /= 2;
        }
        // Where a polynomial is two vectors long, the first level was the one between them.
        let has_level = half == L::WIDTH;
        for node in 0..points / (2 * L::WIDTH) {
            let (first, twiddles) = (self.forward.at(lanes, node), self.forward.below(lanes, node));
            let mut at = node * 2 * L::WIDTH;
            while let Some(block) = group.get_mut(at..at + 2 * L::WIDTH) {
                let (mut a, mut b) = (lanes.load(block), lanes.load(&block[L::WIDTH..]));
                if has_level {
                    [a, b] = self.split(a, b, first);
                }
                for &twiddle in &twiddles[..L::WIDTH.ilog2() as usize] {
                    [a, b] = lanes.zip(a, b);
                    [a, b] = self.split(a, b, twiddle);
                }
                lanes.store(block, a);
                lanes.store(&mut block[L::WIDTH..], b);
                at += pitch;
            }
        }
    }

    /// Turns narrow values at the first `points` points into `length` times the polynomial of degree below `points`
    /// that has them, for each member of `group`. Its other words are scratch space.
    #[inline(always)]
    pub(super) fn interpolate(self, group: &mut [u64]) {
        let (lanes, points, pitch) = (self.lanes, self.shape.points, self.shape.pitch());
        for node in 0..points / (2 * L::WIDTH) {
            let (last, inverses) = (self.backward.at(lanes, node), self.backward.below(lanes, node));
            let mut at = node * 2 * L::WIDTH;
            while let Some(block) = group.get_mut(at..at + 2 * L::WIDTH) {
                let (mut a, mut b) = (lanes.load(block), lanes.load(&block[L::WIDTH..]));
                for &inverse in inverses[..L::WIDTH.ilog2() as usize].iter().rev() {
                    [a, b] = self.merge(a, b, inverse);
                    [a, b] = lanes.unzip(a, b);
                }
                [a, b] = self.merge(a, b, last);
                lanes.store(block, a);
                lanes.store(&mut block[L::WIDTH..], b);
                at += pitch;
            }
        }
        // Every node whose leaves are all known.
        let mut half = 2 * L::WIDTH;
        while 2 * half <= points {
            for node in 0..points >> (half.ilog2() + 1) {
                let inverse = self.backward.at(lanes, node);
                pairwise!(self, group, (node, half), 0..half, |a, b| self.merge(a, b, inverse));
            }
            half *= 2;
        }
        if points < self.shape.length {
            self.push_down(group);
            self.pull_up(group);
        }
    }

    /// The nodes that hold leaf `points` have known high coefficients. Passes them from parent to child.
    #[inline(always)]
    fn push_down(self, group: &mut [u64]) {
        let (lanes, points, mut half) = (self.lanes, self.shape.points, self.shape.length / 2);
        // At the root they are zero.
        pairwise!(self, group, (0, half), points - half..half, |left, _top| [self.plus(left, left), left]);
        half /= 2;
        while points & (2 * half - 1) != 0 {
            let (node, known) = (points >> (half.ilog2() + 1), points & (half - 1));
            let twiddle = self.forward.at(lanes, node);
            if points & half != 0 {
                pairwise!(self, group, (node, half), known..half, |left, top| {
                    let right = self.minus(left, lanes.scale(top, twiddle, self.prime));
                    [self.plus(left, right), right]
                });
            } else {
                pairwise!(self, group, (node, half), known..half, |bottom, top| {
                    let twice_left = lanes.sum(bottom, lanes.scale(top, twiddle, self.prime));
                    [lanes.scale(twice_left, self.half, self.prime), top]
                });
            }
            half /= 2;
        }
    }

    /// Completes the low coefficients of the same nodes, from child to parent.
    #[inline(always)]
    fn pull_up(self, group: &mut [u64]) {
        let (lanes, points) = (self.lanes, self.shape.points);
        let mut half: usize = 2 << points.trailing_zeros();
        while half < self.shape.length {
            let (node, known) = (points >> (half.ilog2() + 1), points & (half - 1));
            if points & half != 0 {
                let inverse = self.backward.at(lanes, node);
                pairwise!(self, group, (node, half), 0..known, |left, right| self.merge(left, right, inverse));
            } else {
                let twiddle = self.forward.at(lanes, node);
                pairwise!(self, group, (node, half), 0..known, |left, top| {
                    [self.minus(self.plus(left, left), lanes.scale(top, twiddle, self.prime)), top]
                });
            }
            half *= 2;
        }
    }
}
