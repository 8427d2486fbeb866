//! The constants of the products modulo primes. All of them are public.
//!
//! The tables are a *block* for each prime, and then the *cofactors* for each [`FactorSize`]:
//!
//! ```text
//! block       Header │ twiddles, four rows │ powers of B │ FoldTerm for each lower term of a sparse modulus
//! cofactors   for each word of a number:  that word of Π/m₀, Π/m₁, …, Π/m_(k−1), −Π
//! ```
//!
//! A product by factors of some size uses the first k primes m₀ … m_(k−1), where k is [`Shape::primes`], and Π is their
//! product. So the blocks are shared, and only the Chinese remainder formula is kept once for each size:
//!
//! ```text
//! x = Σ yᵢ·Π/mᵢ − α·Π,    where yᵢ = x·(Π/mᵢ)⁻¹ modulo mᵢ, and α is the integer nearest to Σ yᵢ/mᵢ.
//! ```
//!
//! Residues in a block are in the encoding of one back end, so tables serve only the back end that wrote them.
//!
//! A constant that a prime has one of is a field of [`Header`]. A list is a part of the block. It is a field of
//! [`BlockParts`] with its size from [`Shape::block_parts`] and its place in [`BlockParts::in_order`], is written by
//! [`write_block`], and is a field of [`Block`], which [`Tables::block`] reads.

use bytemuck::{Pod, Zeroable};

use super::primes::{TWO_ADICITY, TransformPrime, primes};
use super::transform::{Transform, Twiddles};
use crate::kernel::backend::{Lanes, Prime, Routine};
use crate::kernel::integer::{inverse_mod, mul_mod, pow_mod};
use crate::kernel::memory::{Memory, Need};
use crate::kernel::ring::{Element, FactorSize, Reduction, Ring, ScalarWord, Shape};

/// A residue that is ready to multiply by, from [`Lanes::constant_words`]. Its first word alone is the residue in the
/// back end's encoding, as a dot product takes it. That need not be the integer: AVX2 stores a signed double.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
pub(super) struct Constant([u64; 2]);

impl Constant {
    fn new<L: Lanes>(value: u64, prime: u64) -> Self {
        Self(L::constant_words(value, prime))
    }

    /// The constant in every lane, as [`Lanes::scale`] takes it.
    #[inline(always)]
    pub(super) fn splat<L: Lanes>(self, lanes: L) -> [L::Vector; 2] {
        [lanes.splat(self.0[0]), lanes.splat(self.0[1])]
    }
}

/// The single constants of one prime.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Header {
    /// The prime as an integer.
    prime: u64,
    /// The prime as the back end reduces by it, from [`Lanes::prime_words`].
    encoded_prime: [u64; 2],
    /// 1/2, for the truncated inverse transform.
    half: Constant,
    /// For each [`FactorSize`], what turns an interpolated dot product into the yᵢ of the Chinese remainder formula.
    /// It is zero for a size that does not use this prime.
    scales: [Constant; FactorSize::ALL.len()],
}

/// A term c·t^exponent of a sparse modulus below its leading t^n, where n is [`Shape::degree`].
/// Modulo the modulus, t^n is the sum of the −c·t^exponent.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct FoldTerm {
    pub(super) exponent: u64,
    /// −c.
    pub(super) negated: Constant,
}

impl Shape {
    /// The lower terms of a sparse modulus. A dense one is not folded, and so has none.
    pub(crate) const fn fold_terms(&self) -> usize {
        match self.reduction {
            Reduction::Fold { terms, .. } => terms,
            Reduction::Dense => 0,
        }
    }

    /// The parts of a block, in order. Each starts on a cache line.
    #[inline(always)]
    const fn block_parts(&self) -> BlockParts {
        BlockParts {
            header: Need::records::<Header>(1),
            twiddles: Need::words(TWIDDLE_ROWS * self.twiddle_count()),
            powers: Need::words(self.radix.words),
            fold_terms: Need::records::<FoldTerm>(self.fold_terms()),
        }
    }

    /// The twiddles of one direction: one for each node in the widest level of the transform.
    const fn twiddle_count(&self) -> usize {
        self.points / 2
    }

    /// The memory of the cofactors of one size. Each has room for as many primes as full factors take.
    const fn cofactors_need(&self) -> Need {
        Need::records::<ScalarWord>((self.primes(FactorSize::Full) + 1) * self.radix.words)
    }

    /// The memory of all blocks, and of all cofactors.
    const fn prime_table_parts(&self) -> [Need; 2] {
        [
            self.block_parts().total().times(self.primes(FactorSize::Full)),
            self.cofactors_need().times(FactorSize::ALL.len()),
        ]
    }

    /// The memory of [`Tables`].
    pub(crate) const fn prime_tables_need(&self) -> Need {
        Need::all(&self.prime_table_parts())
    }
}

/// The two words of the forward twiddles and then those of their inverses, each in a row of its own so that a vector can
/// load neighbouring twiddles.
const TWIDDLE_ROWS: usize = 4;

/// The sizes of the parts of a block.
#[derive(Clone, Copy)]
struct BlockParts {
    header: Need,
    twiddles: Need,
    powers: Need,
    fold_terms: Need,
}

impl BlockParts {
    #[inline(always)]
    const fn in_order(self) -> [Need; 4] {
        [self.header, self.twiddles, self.powers, self.fold_terms]
    }

    #[inline(always)]
    const fn total(self) -> Need {
        Need::all(&self.in_order())
    }
}

/// A view of the tables of a ring.
#[derive(Clone, Copy)]
pub(crate) struct Tables<'a> {
    pub(super) shape: &'a Shape,
    memory: &'a Memory,
}

/// The constants of one prime.
#[derive(Clone, Copy)]
pub(super) struct Block<'a> {
    shape: &'a Shape,
    header: &'a Header,
    twiddles: &'a [u64],
    /// For each word of a number, that power of B as the first word of a [`Constant`].
    /// It is multiplied by 2^[`Lanes::DOT_SHIFT`],
    /// so that the dot product of the words with these is the residue of the number.
    pub(super) powers: &'a [u64],
    /// By increasing exponent.
    pub(super) fold_terms: &'a [FoldTerm],
}

impl<'a> Tables<'a> {
    pub(super) fn of(ring: &'a Ring<'a>) -> Self {
        Self { shape: &ring.shape, memory: ring.tables.primes }
    }

    /// The constants of the prime with this index.
    pub(super) fn block(self, prime: usize) -> Block<'a> {
        let shape = self.shape;
        debug_assert!(prime < shape.primes(FactorSize::Full));
        let parts = shape.block_parts();
        let (_, block) = self.memory.split_ref(parts.total().times(prime));
        let [header, twiddles, powers, fold_terms] = block.parts_ref(parts.in_order());
        Block {
            shape,
            header: &header.records_ref(1).0[0],
            twiddles: twiddles.records_ref(TWIDDLE_ROWS * shape.twiddle_count()).0,
            powers: powers.records_ref(shape.radix.words).0,
            fold_terms: fold_terms.records_ref(shape.fold_terms()).0,
        }
    }

    /// The cofactors for factors of this size: a row for each word, of k + 1 entries.
    #[inline(always)]
    pub(super) fn cofactors(self, size: FactorSize) -> &'a [ScalarWord] {
        let (shape, [blocks, _]) = (self.shape, self.shape.prime_table_parts());
        let (_, memory) = self.memory.split_ref(blocks.and(shape.cofactors_need().times(size as usize)));
        memory.records_ref((shape.primes(size) + 1) * shape.radix.words).0
    }
}

impl<'a> Block<'a> {
    #[inline(always)]
    pub(super) fn shape(self) -> &'a Shape {
        self.shape
    }

    #[inline(always)]
    pub(super) fn prime<L: Lanes>(self, lanes: L) -> Prime<L::Vector> {
        lanes.prime(self.header.encoded_prime)
    }

    #[inline(always)]
    pub(super) fn transform<L: Lanes>(self, lanes: L) -> Transform<'a, L> {
        let count = self.shape.twiddle_count();
        let row = |index: usize| &self.twiddles[index * count..][..count];
        Transform {
            lanes,
            shape: self.shape,
            prime: self.prime(lanes),
            half: self.header.half.splat(lanes),
            forward: Twiddles { values: row(0), ratios: row(1) },
            backward: Twiddles { values: row(2), ratios: row(3) },
        }
    }

    /// See [`Header::scales`].
    #[inline(always)]
    pub(super) fn scale(self, size: FactorSize) -> Constant {
        self.header.scales[size as usize]
    }
}

/// Writes the tables for the ring's back end. The ring needs only its modulus.
pub(crate) fn write_tables(ring: &Ring<'_>, memory: &mut Memory) {
    ring.engine.run(WriteTables { shape: &ring.shape, modulus: ring.modulus, memory });
}

/// It is a routine only to learn the back end's encoding, and uses no vector.
struct WriteTables<'a> {
    shape: &'a Shape,
    modulus: &'a Element,
    memory: &'a mut Memory,
}

impl Routine for WriteTables<'_> {
    #[inline(always)]
    fn run<L: Lanes>(self, _lanes: L) {
        let Self { shape, modulus, memory } = self;
        memory.clear();
        let ([blocks, mut rest], _) = memory.parts(shape.prime_table_parts());
        for (index, prime) in primes().take(shape.primes(FactorSize::Full)).enumerate() {
            write_block::<L>(shape, modulus, prime, block_mut(shape, blocks, index));
        }
        for size in FactorSize::ALL {
            let cofactors;
            (cofactors, rest) = rest.split(shape.cofactors_need());
            write_scales::<L>(shape, size, blocks);
            write_cofactors(shape, size, blocks, cofactors.records((shape.primes(size) + 1) * shape.radix.words).0);
        }
    }
}

fn block_mut<'m>(shape: &Shape, blocks: &'m mut Memory, index: usize) -> &'m mut Memory {
    blocks.split(shape.block_parts().total().times(index)).1
}

fn header_mut<'m>(shape: &Shape, blocks: &'m mut Memory, index: usize) -> &'m mut Header {
    &mut block_mut(shape, blocks, index).records(1).0[0]
}

/// Writes all of one prime's block but the scales, which depend on the other primes.
fn write_block<L: Lanes>(shape: &Shape, modulus: &Element, prime: TransformPrime, block: &mut Memory) {
    let (m, ([header, twiddles, powers, fold_terms], _)) = (prime.value, block.parts(shape.block_parts().in_order()));
    header.records(1).0[0] = Header {
        prime: m,
        encoded_prime: L::prime_words(m),
        half: Constant::new::<L>(m.div_ceil(2), m),
        scales: Zeroable::zeroed(),
    };

    let (twiddles, _) = twiddles.records(TWIDDLE_ROWS * shape.twiddle_count());
    let (forward, backward) = twiddles.split_at_mut(2 * shape.twiddle_count());
    write_twiddles::<L>(m, prime.root, forward);
    write_twiddles::<L>(m, inverse_mod(prime.root, m), backward);

    let mut power = pow_mod(2, L::DOT_SHIFT.into(), m);
    for out in powers.records(shape.radix.words).0 {
        *out = L::constant_words(power, m)[0];
        power = mul_mod(power, shape.radix.base, m);
    }

    // The coefficients of a sparse modulus are below p, so its first plane has all of them.
    let terms = modulus.plane(shape, 0).iter().zip(0..).filter(|&(&coefficient, _)| coefficient != 0);
    for (out, (coefficient, exponent)) in fold_terms.records(shape.fold_terms()).0.iter_mut().zip(terms) {
        *out = FoldTerm { exponent, negated: Constant::new::<L>(m - coefficient, m) };
    }
}

/// Writes two rows: the first and the second word of each twiddle as a [`Constant`].
///
/// The twiddles are the powers of a root of unity in bit-reversed order, which is the same for every length. Twiddle 0
/// is 1, and twiddle 2^j + k, for k below 2^j, is twiddle k times a root of order 2^(j+2).
fn write_twiddles<L: Lanes>(m: u64, root: u64, rows: &mut [u64]) {
    let (values, ratios) = rows.split_at_mut(rows.len() / 2);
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

/// Writes the scale for one size into the header of each prime that this size uses.
///
/// Besides (Π/mᵢ)⁻¹ it makes up for two things: the inverse transform multiplies by its length, and a dot product
/// divides by 2^[`Lanes::DOT_SHIFT`].
fn write_scales<L: Lanes>(shape: &Shape, size: FactorSize, blocks: &mut Memory) {
    for index in 0..shape.primes(size) {
        let m = header_mut(shape, blocks, index).prime;
        let others = (0..shape.primes(size)).filter(|&other| other != index);
        let divisor = others
            .fold(shape.length as u64, |product, other| mul_mod(product, header_mut(shape, blocks, other).prime, m));
        let scale = mul_mod(inverse_mod(divisor, m), pow_mod(2, L::DOT_SHIFT.into(), m), m);
        header_mut(shape, blocks, index).scales[size as usize] = Constant::new::<L>(scale, m);
    }
}

/// Writes the cofactors for one size. They are numbers of Z/p^ε, where each prime is a unit, so Π/mᵢ is a division.
fn write_cofactors(shape: &Shape, size: FactorSize, blocks: &mut Memory, table: &mut [ScalarWord]) {
    let (radix, count) = (&shape.radix, shape.primes(size));
    // The last column holds Π until the others have been divided out of it. The table starts as zeros.
    table[count].word = 1;
    for index in 0..count {
        let (m, mut carry) = (header_mut(shape, blocks, index).prime, 0);
        for row in table.chunks_exact_mut(count + 1) {
            carry += u128::from(row[count].word) * u128::from(m);
            row[count].word = (carry % u128::from(radix.base)) as u64;
            carry /= u128::from(radix.base);
        }
    }
    for index in 0..count {
        let mut next_word = radix.divide_words(header_mut(shape, blocks, index).prime);
        table.chunks_exact_mut(count + 1).for_each(|row| row[index] = radix.scalar_word(next_word(row[count].word)));
    }
    // −Π is the complement of each word, plus 1. Π is prime to p, so its lowest word is not zero, and the 1 has no carry.
    for (word, row) in table.chunks_exact_mut(count + 1).enumerate() {
        row[count] = radix.scalar_word(radix.base - 1 - row[count].word + u64::from(word == 0));
    }
}
