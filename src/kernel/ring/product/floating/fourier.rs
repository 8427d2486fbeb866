//! The complex transform, of `H` real polynomials side by side.
//!
//! After the [first stage](super::branches) come butterflies, as in [`modular`](crate::kernel::ring::product::modular). A *cell* is
//! one vector of points: the real and the imaginary parts of each polynomial in turn. A *leaf* is two cells.

use super::constants::Constants;
use super::sizes::Floating;
use crate::kernel::backend::Floats;
use crate::kernel::memory::LINE;

pub(super) type Complex<F> = [<F as Floats>::Vector; 2];
pub(super) type Cell<F, const H: usize> = [Complex<F>; H];
pub(super) type Leaf<F, const H: usize> = [Cell<F, H>; 2];

#[derive(Clone, Copy)]
pub(super) struct Fourier<'a, F, const H: usize> {
    pub(super) floats: F,
    pub(super) sizes: Floating,
    pub(super) constants: Constants<'a>,
}

impl<'a, F: Floats, const H: usize> Fourier<'a, F, H> {
    /// The words in a cell.
    pub(super) const CELL: usize = 2 * H * F::WIDTH;
    /// The levels inside a vector.
    const INNER: usize = F::WIDTH.ilog2() as usize;

    /// The words of a transform.
    #[inline(always)]
    pub(super) fn words(self) -> usize {
        2 * H * self.sizes.points()
    }

    #[inline(always)]
    pub(super) fn zero(self) -> Cell<F, H> {
        [[self.floats.splat(0.0); 2]; H]
    }

    #[inline(always)]
    pub(super) fn load(self, words: &[u64]) -> Cell<F, H> {
        let (words, mut cell) = (&words[..Self::CELL], self.zero());
        for (index, part) in cell.as_flattened_mut().iter_mut().enumerate() {
            *part = self.floats.load(&words[index * F::WIDTH..]);
        }
        cell
    }

    #[inline(always)]
    pub(super) fn store(self, words: &mut [u64], cell: Cell<F, H>) {
        let words = &mut words[..Self::CELL];
        for (index, &part) in cell.as_flattened().iter().enumerate() {
            self.floats.store(&mut words[index * F::WIDTH..], part);
        }
    }

    #[inline(always)]
    pub(super) fn constant(self, [real, imaginary]: [u64; 2]) -> Complex<F> {
        [self.floats.splat(f64::from_bits(real)), self.floats.splat(f64::from_bits(imaginary))]
    }

    #[inline(always)]
    fn rows<const FORWARD: bool>(self) -> [&'a [u64]; 2] {
        let [cosines, sines, tangents] = self.constants.twiddles;
        [cosines, if FORWARD { tangents } else { sines }]
    }

    #[inline(always)]
    fn twiddle<const FORWARD: bool>(self, node: usize) -> Complex<F> {
        self.constant([self.rows::<FORWARD>()[0][node], self.rows::<FORWARD>()[1][node]])
    }

    /// The twiddles of a leaf, and of its descendants.
    #[inline(always)]
    pub(super) fn leaf_twiddles<const FORWARD: bool>(self, index: usize) -> [Complex<F>; 4] {
        let node = self.sizes.points() / (2 * F::WIDTH) + index;
        let mut twiddles = [self.twiddle::<FORWARD>(node); 4];
        for (level, twiddle) in (1..Self::INNER + 1).zip(&mut twiddles[1..]) {
            for (part, row) in twiddle.iter_mut().zip(self.rows::<FORWARD>()) {
                let (row, mut lanes) = (&row[node << level..][..1 << level], [0; LINE]);
                for (lane, word) in lanes[..F::WIDTH].iter_mut().enumerate() {
                    *word = row[lane >> (Self::INNER - level)];
                }
                *part = self.floats.load(&lanes);
            }
        }
        twiddles
    }

    /// sum + a·b.
    #[inline(always)]
    pub(super) fn add_mul(self, sum: Complex<F>, a: Complex<F>, b: Complex<F>) -> Complex<F> {
        let f = self.floats;
        [f.sub_mul(f.add_mul(sum[0], a[0], b[0]), a[1], b[1]), f.add_mul(f.add_mul(sum[1], a[0], b[1]), a[1], b[0])]
    }

    /// a times the conjugate of b.
    #[inline(always)]
    pub(super) fn mul_conjugate(self, a: Complex<F>, b: Complex<F>) -> Complex<F> {
        let f = self.floats;
        [f.add_mul(f.mul(a[0], b[0]), a[1], b[1]), f.sub_mul(f.mul(a[1], b[0]), a[0], b[1])]
    }

    /// a ± w·b, given the cosine and the tangent of w.
    #[inline(always)]
    fn split(self, [mut a, mut b]: Leaf<F, H>, [cosine, tangent]: Complex<F>) -> Leaf<F, H> {
        let f = self.floats;
        for (a, b) in a.iter_mut().zip(&mut b) {
            let turned = [f.sub_mul(b[0], b[1], tangent), f.add_mul(b[1], b[0], tangent)];
            *b = [f.sub_mul(a[0], turned[0], cosine), f.sub_mul(a[1], turned[1], cosine)];
            *a = [f.add_mul(a[0], turned[0], cosine), f.add_mul(a[1], turned[1], cosine)];
        }
        [a, b]
    }

    /// Twice the inverse of `split`, given w itself.
    #[inline(always)]
    fn merge(self, [mut a, mut b]: Leaf<F, H>, w: Complex<F>) -> Leaf<F, H> {
        let f = self.floats;
        for (a, b) in a.iter_mut().zip(&mut b) {
            let difference = [f.sub(a[0], b[0]), f.sub(a[1], b[1])];
            (*a, *b) = ([f.add(a[0], b[0]), f.add(a[1], b[1])], self.mul_conjugate(difference, w));
        }
        [a, b]
    }

    #[inline(always)]
    fn exchange(self, [mut a, mut b]: Leaf<F, H>, level: usize) -> Leaf<F, H> {
        for (a, b) in a.as_flattened_mut().iter_mut().zip(b.as_flattened_mut()) {
            [*a, *b] = self.floats.exchange(*a, *b, F::WIDTH >> level);
        }
        [a, b]
    }

    /// One level of butterflies, on nodes of 2·half cells, the first of which has index `first`.
    #[inline(always)]
    fn level<const FORWARD: bool>(self, values: &mut [u64], first: usize, half: usize) {
        for node in 0..first {
            let (w, values) = (self.twiddle::<FORWARD>(first + node), &mut values[node * 2 * half * Self::CELL..]);
            let (low, high) = values[..2 * half * Self::CELL].split_at_mut(half * Self::CELL);
            for (low, high) in low.chunks_exact_mut(Self::CELL).zip(high.chunks_exact_mut(Self::CELL)) {
                let cells = [self.load(low), self.load(high)];
                let [a, b] = if FORWARD { self.split(cells, w) } else { self.merge(cells, w) };
                self.store(low, a);
                self.store(high, b);
            }
        }
    }

    /// All of the forward transform but the leaves. `planes` has the N coefficients of each polynomial.
    #[inline(always)]
    pub(super) fn descend(self, planes: &[u64], values: &mut [u64]) {
        self.branch_out(planes, values);
        let (mut first, mut half) = (self.sizes.branches, self.sizes.block / (2 * F::WIDTH));
        while half > 1 {
            self.level::<true>(values, first, half);
            (first, half) = (2 * first, half / 2);
        }
    }

    #[inline(always)]
    fn store_leaves<const COUNT: usize>(self, leaves: [Leaf<F, H>; COUNT], values: &mut [u64], pitch: usize) {
        for (index, [a, b]) in leaves.into_iter().enumerate() {
            let (low, high) = values[index * pitch..index * pitch + 2 * Self::CELL].split_at_mut(Self::CELL);
            self.store(low, a);
            self.store(high, b);
        }
    }

    /// Completes the forward transform in leaves that are `pitch` words apart. One alone would wait on its own results.
    #[inline(always)]
    pub(super) fn split_leaves<const COUNT: usize>(self, twiddles: &[Complex<F>; 4], values: &mut [u64], pitch: usize) {
        let mut leaves = [[self.zero(); 2]; COUNT];
        for (index, leaf) in leaves.iter_mut().enumerate() {
            let (low, high) = values[index * pitch..index * pitch + 2 * Self::CELL].split_at(Self::CELL);
            *leaf = self.split([self.load(low), self.load(high)], twiddles[0]);
        }
        for (level, &twiddle) in twiddles[1..Self::INNER + 1].iter().enumerate() {
            for leaf in &mut leaves {
                *leaf = self.split(self.exchange(*leaf, level + 1), twiddle);
            }
        }
        self.store_leaves(leaves, values, pitch);
    }

    /// Starts the inverse transform in such leaves.
    #[inline(always)]
    pub(super) fn merge_leaves<const COUNT: usize>(
        self,
        twiddles: &[Complex<F>; 4],
        mut leaves: [Leaf<F, H>; COUNT],
        values: &mut [u64],
        pitch: usize,
    ) {
        for (level, &twiddle) in twiddles[1..Self::INNER + 1].iter().enumerate().rev() {
            for leaf in &mut leaves {
                *leaf = self.exchange(self.merge(*leaf, twiddle), level + 1);
            }
        }
        for leaf in &mut leaves {
            *leaf = self.merge(*leaf, twiddles[0]);
        }
        self.store_leaves(leaves, values, pitch);
    }

    /// The inverse transform after the leaves. Writes N times the 2N coefficients of each polynomial, rounded to integers,
    /// `span` words apart.
    #[inline(always)]
    pub(super) fn ascend(self, values: &mut [u64], span: usize, out: &mut [u64]) {
        let (mut first, mut half) = (self.sizes.points() / (4 * F::WIDTH), 2);
        while 2 * half * F::WIDTH <= self.sizes.block {
            self.level::<false>(values, first, half);
            (first, half) = (first / 2, 2 * half);
        }
        self.branch_in(values, span, out);
    }
}
