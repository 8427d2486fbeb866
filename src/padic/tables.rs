//! The constants of the product path: for each prime its twiddles, and what takes words to residues and back.

use super::arena::{item, item_mut, lines};
use super::backend::{Kernel, Lanes, PRIME_BITS, Prime};
use super::integer::{inverse_mod, mul_mod, pow_mod};
use super::shape::{Reduction, Shape, Size};
use super::transform::{Transform, Twiddles};

/// Each transform prime is one more than a multiple of two to this power.
const TWO_ADICITY: u32 = 25;
/// Words before the twiddles: the prime, 1/2, and the scale of each [`Size`].
const HEADER: usize = 16;

/// The transform primes from the largest down, each with a root of unity of order 2^25.
fn primes() -> impl Iterator<Item = (u64, u64)> + Clone {
    const BASES: [u64; 12] = [3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41];
    (1..1u64 << (PRIME_BITS - TWO_ADICITY)).rev().filter_map(|k| {
        let m = (k << TWO_ADICITY) + 1;
        if BASES.iter().any(|&base| m.is_multiple_of(base)) {
            return None;
        }
        // Proth's theorem: m is prime if some base to the power (m − 1)/2 is −1.
        let (base, power) = BASES.iter().map(|&base| (base, pow_mod(base, m / 2, m))).find(|&(_, power)| power != 1)?;
        (power == m - 1).then(|| (m, pow_mod(base, k, m)))
    })
}

impl Shape {
    pub(super) const fn fold_terms(&self) -> usize {
        match self.reduction {
            Reduction::Fold { terms, .. } => terms,
            Reduction::Dense => 0,
        }
    }

    const fn prime_words(&self) -> usize {
        HEADER + 2 * self.points + lines(self.radix.words + 3 * self.fold_terms() + 1)
    }

    const fn cofactor_words(&self) -> usize {
        lines((self.primes(Size::Full) + 1) * self.radix.scalar_words())
    }

    /// The size of [`Tables`].
    pub(super) const fn transform_table_words(&self) -> usize {
        self.primes(Size::Full) * self.prime_words() + Size::ALL.len() * self.cofactor_words()
    }
}

/// The constants of all primes, in the encoding of one back end.
#[derive(Clone, Copy)]
pub(super) struct Tables<'a> {
    pub(super) shape: &'a Shape,
    pub(super) words: &'a [u64],
}

impl<'a> Tables<'a> {
    #[inline(always)]
    fn block(self, prime: usize) -> &'a [u64] {
        item(self.words, self.shape.prime_words(), prime)
    }

    #[inline(always)]
    pub(super) fn prime<L: Lanes>(self, lanes: L, prime: usize) -> Prime<L::Vector> {
        let header = self.block(prime);
        lanes.prime([header[0], header[1]])
    }

    #[inline(always)]
    pub(super) fn transform<L: Lanes>(self, lanes: L, prime: usize) -> Transform<'a, L> {
        let (header, rest) = self.block(prime).split_at(HEADER);
        let count = self.shape.points / 2;
        Transform {
            lanes,
            shape: self.shape,
            prime: self.prime(lanes, prime),
            half: [lanes.splat(header[2]), lanes.splat(header[3])],
            forward: Twiddles { values: item(rest, count, 0), ratios: item(rest, count, 1) },
            backward: Twiddles { values: item(rest, count, 2), ratios: item(rest, count, 3) },
        }
    }

    /// What turns an interpolated dot product into the multiple of its cofactor in the Chinese remainder formula.
    #[inline(always)]
    pub(super) fn scale<L: Lanes>(self, lanes: L, prime: usize, size: Size) -> [L::Vector; 2] {
        let words = item(self.block(prime), 2, 2 + size as usize);
        [lanes.splat(words[0]), lanes.splat(words[1])]
    }

    /// The powers of B.
    #[inline(always)]
    pub(super) fn powers(self, prime: usize) -> &'a [u64] {
        &self.block(prime)[HEADER + 2 * self.shape.points..][..self.shape.radix.words]
    }

    /// For each lower term of a sparse modulus: its exponent, and its negated coefficient as a constant.
    #[inline(always)]
    pub(super) fn folds(self, prime: usize) -> &'a [u64] {
        &self.block(prime)[HEADER + 2 * self.shape.points + self.shape.radix.words..][..3 * self.shape.fold_terms()]
    }

    /// For each word of the result, that word of each cofactor Π/mᵢ and of −Π, with its ratio.
    #[inline(always)]
    pub(super) fn cofactors(self, size: Size) -> &'a [u64] {
        let start = self.shape.primes(Size::Full) * self.shape.prime_words();
        item(&self.words[start..], self.shape.cofactor_words(), size as usize)
    }
}

/// Writes the [`Tables`]. All of it is public.
pub(super) struct Build<'a> {
    pub(super) shape: &'a Shape,
    /// The lower coefficients of the modulus. Only a sparse one is read.
    pub(super) modulus: &'a [u64],
    pub(super) words: &'a mut [u64],
}

impl Kernel for Build<'_> {
    #[inline(always)]
    fn run<L: Lanes>(self, _lanes: L) {
        let shape = self.shape;
        let (blocks, rest) = self.words.split_at_mut(shape.primes(Size::Full) * shape.prime_words());
        for (block, (m, root)) in blocks.chunks_exact_mut(shape.prime_words()).zip(primes()) {
            write_block::<L>(shape, self.modulus, block, m, root);
        }
        for (size, cofactors) in Size::ALL.into_iter().zip(rest.chunks_exact_mut(shape.cofactor_words())) {
            write_remainder_formula::<L>(
                shape,
                size,
                &mut blocks[..shape.primes(size) * shape.prime_words()],
                cofactors,
            );
        }
    }
}

/// Writes all of one prime's block but the scales. Its last word is the prime as an integer.
fn write_block<L: Lanes>(shape: &Shape, modulus: &[u64], block: &mut [u64], m: u64, root: u64) {
    block[..2].copy_from_slice(&L::prime_words(m));
    block[2..4].copy_from_slice(&L::constant_words(m.div_ceil(2), m));
    block[shape.prime_words() - 1] = m;
    let (twiddles, rest) = block[HEADER..].split_at_mut(2 * shape.points);
    for (rows, root) in twiddles.chunks_exact_mut(shape.points).zip([root, inverse_mod(root, m)]) {
        let (values, ratios) = rows.split_at_mut(shape.points / 2);
        values[0] = 1;
        let mut step = 1;
        for node in 1..values.len() {
            if node.is_power_of_two() {
                step = pow_mod(root, 1 << (TWO_ADICITY - 2 - node.ilog2()), m);
            }
            values[node] = mul_mod(values[node - (1 << node.ilog2())], step, m);
        }
        for (value, ratio) in values.iter_mut().zip(ratios) {
            [*value, *ratio] = L::constant_words(*value, m);
        }
    }
    let (powers, folds) = rest.split_at_mut(shape.radix.words);
    let mut power = pow_mod(2, L::DOT_SHIFT.into(), m);
    for word in powers {
        *word = L::constant_words(power, m)[0];
        power = mul_mod(power, shape.radix.base, m);
    }
    let terms = modulus[..shape.degree].iter().enumerate().filter(|&(_, &coefficient)| coefficient != 0);
    for (fold, (exponent, coefficient)) in folds[..3 * shape.fold_terms()].chunks_exact_mut(3).zip(terms) {
        fold[0] = exponent as u64;
        fold[1..].copy_from_slice(&L::constant_words(m - coefficient, m));
    }
}

/// Writes the scales and cofactors for the primes of `blocks`.
fn write_remainder_formula<L: Lanes>(shape: &Shape, size: Size, blocks: &mut [u64], cofactors: &mut [u64]) {
    let (radix, count, block_words) = (&shape.radix, shape.primes(size), shape.prime_words());
    let prime = |blocks: &[u64], index: usize| blocks[(index + 1) * block_words - 1];
    let cell = |word: usize, index: usize| 2 * (word * (count + 1) + index);
    // The product Π goes in the last column, and is negated once the cofactors have been divided out of it.
    for word in 0..radix.words {
        cofactors[cell(word, count)] = u64::from(word == 0);
    }
    for index in 0..count {
        let mut carry = 0;
        for word in 0..radix.words {
            carry += u128::from(cofactors[cell(word, count)]) * u128::from(prime(blocks, index));
            cofactors[cell(word, count)] = (carry % u128::from(radix.base)) as u64;
            carry /= u128::from(radix.base);
        }
    }
    let cells = core::cell::Cell::from_mut(cofactors).as_slice_of_cells();
    let write = |at: usize, word: u64| cells[at..].iter().zip(radix.with_ratio(word)).for_each(|(c, w)| c.set(w));
    for index in 0..count {
        let m = prime(blocks, index);
        let product = (0..radix.words).map(|word| cells[cell(word, count)].get());
        radix.quotient_words(product, m).enumerate().for_each(|(word, value)| write(cell(word, index), value));
        let others = (0..count).filter(|&other| other != index).map(|other| prime(blocks, other));
        let inverse = inverse_mod(others.fold(shape.length as u64, |product, other| mul_mod(product, other, m)), m);
        let scale = L::constant_words(mul_mod(inverse, pow_mod(2, L::DOT_SHIFT.into(), m), m), m);
        item_mut(item_mut(blocks, block_words, index), 2, 2 + size as usize).copy_from_slice(&scale);
    }
    // Π is prime to p, so its lowest word is not zero and the negation has no carry.
    for word in 0..radix.words {
        write(cell(word, count), radix.base - cells[cell(word, count)].get() - u64::from(word != 0));
    }
}
