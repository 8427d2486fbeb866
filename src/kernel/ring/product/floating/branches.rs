//! The first stage of the complex transform, from t^N − i to its R factors t^block − ω, and the way back.
//!
//! It is a small dense matrix, so that lengths other than powers of two cost no more than they must.

use super::fourier::{Complex, Fourier};
use super::sizes::MIN_BLOCK;
use crate::kernel::backend::Floats;

/// Calls a method with R as its constant and the block as its first argument. Where the compiler knows the block too, no
/// address needs a check. A longer one is taken only with more than three branches.
macro_rules! with_branches {
    ($self:ident.$method:ident($($argument:expr),*)) => {
        match ($self.sizes.branches, $self.sizes.block) {
            (1, _) => $self.$method::<1>(MIN_BLOCK, $($argument),*),
            (2, _) => $self.$method::<2>(MIN_BLOCK, $($argument),*),
            (3, _) => $self.$method::<3>(MIN_BLOCK, $($argument),*),
            (4, MIN_BLOCK) => $self.$method::<4>(MIN_BLOCK, $($argument),*),
            (4, block) => $self.$method::<4>(block, $($argument),*),
            (5, block) => $self.$method::<5>(block, $($argument),*),
            (6, block) => $self.$method::<6>(block, $($argument),*),
            (_, block) => $self.$method::<7>(block, $($argument),*),
        }
    };
}

impl<F: Floats, const H: usize> Fourier<'_, F, H> {
    #[inline(always)]
    pub(super) fn branch_out(self, planes: &[u64], values: &mut [u64]) {
        with_branches!(self.spread(planes, values));
    }

    #[inline(always)]
    pub(super) fn branch_in(self, values: &[u64], span: usize, out: &mut [u64]) {
        with_branches!(self.collect(values, span, out));
    }

    #[inline(always)]
    fn spread<const R: usize>(self, block: usize, planes: &[u64], values: &mut [u64]) {
        let (f, powers, values) = (self.floats, &self.constants.powers[..R * R], &mut values[..2 * H * R * block]);
        let planes = &planes[..H * R * block];
        for slot in (0..block / F::WIDTH).map(|vector| vector * F::WIDTH) {
            let mut inputs = [[f.splat(0.0); H]; R];
            for (index, input) in inputs.iter_mut().enumerate() {
                for (piece, input) in input.iter_mut().enumerate() {
                    let at = (piece * R + index) * block + slot;
                    *input = f.load(&planes[at..at + F::WIDTH]);
                }
            }
            for branch in 0..R {
                let mut cell = self.zero();
                for (piece, sum) in cell.iter_mut().enumerate() {
                    sum[0] = inputs[0][piece];
                    for index in 1..R {
                        let (x, w) = (inputs[index][piece], self.constant(powers[branch * R + index]));
                        let imaginary = if index == 1 { f.mul(x, w[1]) } else { f.add_mul(sum[1], x, w[1]) };
                        *sum = [f.add_mul(sum[0], x, w[0]), imaginary];
                    }
                }
                self.store(&mut values[2 * H * (branch * block + slot)..], cell);
            }
        }
    }

    /// The inverse transform of length R, from the sums and differences of terms j and R − j.
    #[inline(always)]
    fn invert<const R: usize>(self, mut x: [Complex<F>; R]) -> [Complex<F>; R] {
        let (f, roots) = (self.floats, &self.constants.powers[R * R..R * R + R]);
        for j in 1..R.div_ceil(2) {
            let (a, b) = (x[j], x[R - j]);
            (x[j], x[R - j]) = ([f.add(a[0], b[0]), f.add(a[1], b[1])], [f.sub(a[0], b[0]), f.sub(a[1], b[1])]);
        }
        let mut out = x;
        for k in 0..R / 2 + 1 {
            let (mut even, mut odd) = (x[0], [f.splat(0.0); 2]);
            for j in 1..R / 2 + 1 {
                let ([cosine, sine], is_real) = (self.constant(roots[j * k % R]), (2 * j * k).is_multiple_of(R));
                for part in 0..2 {
                    even[part] = match (is_real, j * k % R) {
                        (true, 0) => f.add(even[part], x[j][part]),
                        (true, _) => f.sub(even[part], x[j][part]),
                        _ if (4 * j * k).is_multiple_of(R) => even[part],
                        _ => f.add_mul(even[part], x[j][part], cosine),
                    };
                    if !is_real {
                        let term = x[R - j][part];
                        odd[part] = if j == 1 { f.mul(term, sine) } else { f.add_mul(odd[part], term, sine) };
                    }
                }
            }
            out[k] = even;
            if !(2 * k).is_multiple_of(R) {
                out[k] = [f.add(even[0], odd[1]), f.sub(even[1], odd[0])];
                out[R - k] = [f.sub(even[0], odd[1]), f.add(even[1], odd[0])];
            }
        }
        out
    }

    #[inline(always)]
    fn collect<const R: usize>(self, block: usize, values: &[u64], span: usize, out: &mut [u64]) {
        let (f, twists, values) = (self.floats, &self.constants.powers[..R], &values[..2 * H * R * block]);
        for piece in 0..H {
            let (low, high) = out[piece * span..][..2 * R * block].split_at_mut(R * block);
            for slot in (0..block / F::WIDTH).map(|vector| vector * F::WIDTH) {
                let mut inputs = [[f.splat(0.0); 2]; R];
                for (branch, input) in inputs.iter_mut().enumerate() {
                    let at = 2 * H * (branch * block + slot) + 2 * piece * F::WIDTH;
                    let words = &values[at..at + 2 * F::WIDTH];
                    *input = [f.load(words), f.load(&words[F::WIDTH..])];
                }
                // Each ω is that of the first branch times a root of unity.
                for (index, mut x) in self.invert(inputs).into_iter().enumerate() {
                    if index > 0 {
                        x = self.mul_conjugate(x, self.constant(twists[index]));
                    }
                    let at = index * block + slot;
                    f.store(&mut low[at..at + F::WIDTH], f.round(x[0]));
                    f.store(&mut high[at..at + F::WIDTH], f.round(x[1]));
                }
            }
        }
    }
}
