//! The three stages of a product: words to transforms, dot products to residues, residues to words.

use super::backend::{Kernel, Lanes, PRIME_BITS, Prime};
use super::shape::{Reduction, Size};
use super::sum::Carrier;
use super::tables::Tables;

/// Evaluates an element modulo one prime. `out` has room for `length` words, of which `points` are the result.
pub(super) struct Evaluate<'a> {
    pub(super) tables: Tables<'a>,
    pub(super) prime: usize,
    pub(super) element: &'a [u64],
    pub(super) out: &'a mut [u64],
    /// Whether the result is to be the second operand of products.
    pub(super) as_factor: bool,
}

impl Kernel for Evaluate<'_> {
    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let shape = self.tables.shape;
        let (transform, powers) = (self.tables.transform(lanes, self.prime), self.tables.powers(self.prime));
        let (out, stride) = (&mut self.out[..shape.length], shape.stride);
        for (index, residue) in out[..stride].chunks_exact_mut(L::WIDTH).enumerate() {
            let (mut sum, mut at) = ([lanes.splat(0); 2], index * L::WIDTH);
            for (word, &power) in powers.iter().enumerate() {
                if word % L::DOT_RUN == L::DOT_RUN - 1 {
                    sum = lanes.dot_relax(sum, transform.prime);
                }
                sum = lanes.dot_add(sum, lanes.encode(lanes.load(&self.element[at..])), lanes.splat(power));
                at += stride;
            }
            lanes.store(residue, lanes.dot_finish(sum, transform.prime));
        }
        if stride < shape.length / 2 {
            out[stride..shape.length / 2].fill(0);
        }
        transform.evaluate(out, shape.points);
        if self.as_factor {
            for value in out[..shape.points].chunks_exact_mut(L::WIDTH) {
                lanes.store(value, lanes.canonical(lanes.load(value), transform.prime));
            }
        }
    }
}

/// Computes one dot product modulo one prime, as integers ready for [`Combine`].
pub(super) struct Multiply<'a> {
    pub(super) tables: Tables<'a>,
    pub(super) prime: usize,
    pub(super) size: Size,
    /// For each term, where its transforms start in `operands` and in `factors`.
    pub(super) terms: &'a [[u64; 2]],
    pub(super) operands: &'a [u64],
    pub(super) factors: &'a [u64],
    /// `length + 2·stride` words.
    pub(super) work: &'a mut [u64],
    /// At least `stride` words. Those beyond `points` are left alone.
    pub(super) out: &'a mut [u64],
}

impl Kernel for Multiply<'_> {
    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let (shape, transform) = (self.tables.shape, self.tables.transform(lanes, self.prime));
        let m = transform.prime;
        for (index, block) in self.work[..shape.points].chunks_exact_mut(2 * L::WIDTH).enumerate() {
            let (operands, factors) = (&self.operands[index * 2 * L::WIDTH..], &self.factors[index * 2 * L::WIDTH..]);
            let (mut first, mut second) = ([lanes.splat(0); 2], [lanes.splat(0); 2]);
            for (run, terms) in self.terms.chunks(L::DOT_RUN).enumerate() {
                if run > 0 {
                    (first, second) = (lanes.dot_relax(first, m), lanes.dot_relax(second, m));
                }
                for &[operand, factor] in terms {
                    let (a, b) = (operand as u32 as usize, factor as u32 as usize);
                    let (a, b) = (&operands[a..a + 2 * L::WIDTH], &factors[b..b + 2 * L::WIDTH]);
                    first = lanes.dot_add(first, lanes.load(a), lanes.load(b));
                    second = lanes.dot_add(second, lanes.load(&a[L::WIDTH..]), lanes.load(&b[L::WIDTH..]));
                }
            }
            lanes.store(block, lanes.dot_finish(first, m));
            lanes.store(&mut block[L::WIDTH..], lanes.dot_finish(second, m));
        }
        transform.interpolate(&mut self.work[..shape.length], shape.points);
        if let Reduction::Fold { top_exponent, .. } = shape.reduction {
            let (product, high) = self.work.split_at_mut(shape.length + shape.stride);
            product[shape.points..shape.points + shape.stride].fill(0);
            for count in [shape.degree - 1, top_exponent.saturating_sub(1)] {
                let high = &mut high[..count.next_multiple_of(L::WIDTH)];
                fold(lanes, m, self.tables.folds(self.prime), product, shape.degree, high);
            }
        }
        let scale = self.tables.scale(lanes, self.prime, self.size);
        for (out, residue) in self.out.chunks_exact_mut(L::WIDTH).zip(self.work[..shape.points].chunks_exact(L::WIDTH))
        {
            lanes.store(out, lanes.decode(lanes.scale(lanes.load(residue), scale, m), m));
        }
    }
}

/// Moves the coefficients from `degree` on into `high`, and adds them back times each lower term of the modulus.
#[inline(always)]
fn fold<L: Lanes>(lanes: L, m: Prime<L::Vector>, terms: &[u64], product: &mut [u64], degree: usize, high: &mut [u64]) {
    for (to, from) in high.chunks_exact_mut(L::WIDTH).zip(product[degree..].chunks_exact_mut(L::WIDTH)) {
        lanes.store(to, lanes.load(from));
        lanes.store(from, lanes.splat(0));
    }
    for term in terms.chunks_exact(3) {
        let constant = [lanes.splat(term[1]), lanes.splat(term[2])];
        for (from, to) in high.chunks_exact(L::WIDTH).zip(product[term[0] as usize..].chunks_exact_mut(L::WIDTH)) {
            let sum = lanes.sum(lanes.load(to), lanes.scale(lanes.load(from), constant, m));
            lanes.store(to, lanes.narrow(sum, m));
        }
    }
}

/// The Chinese remainder formula modulo p^ε: x = Σ yᵢ·Π/mᵢ − α·Π, where α is the integer nearest to Σ yᵢ/mᵢ.
pub(super) struct Combine<'a> {
    pub(super) tables: Tables<'a>,
    pub(super) size: Size,
    /// One row of `span` words for each prime.
    pub(super) residues: &'a [u64],
    /// The coefficient that goes to slot 0.
    pub(super) first: usize,
    pub(super) out: &'a mut [u64],
}

impl Kernel for Combine<'_> {
    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let shape = self.tables.shape;
        let (count, span, cofactors) = (shape.primes(self.size), shape.span(), self.tables.cofactors(self.size));
        for slot in (0..shape.stride).step_by(L::WIDTH) {
            let residues = &self.residues[self.first + slot..];
            // Each prime is so close to 2^50 that dividing by the latter moves the sum by less than 1/10.
            let mut total = lanes.splat(1 << (PRIME_BITS - 1));
            for prime in 0..count {
                total = lanes.add(total, lanes.load(&residues[prime * span..]));
            }
            let wraps = lanes.shift_right(total, PRIME_BITS);
            let mut carrier = Carrier::new(lanes, &shape.radix);
            for word in 0..shape.radix.words {
                let (pairs, last) = cofactors[2 * word * (count + 1)..][..2 * count + 2].split_at(2 * count);
                let (mut sum, mut at) = (carrier.mul_add([lanes.splat(0); 2], wraps, last), 0);
                for pair in pairs.chunks_exact(2) {
                    sum = carrier.mul_add(sum, lanes.load(&residues[at..]), pair);
                    at += span;
                }
                lanes.store(&mut self.out[word * shape.stride + slot..], carrier.settle_wide(sum, word));
            }
        }
        if shape.reduction == Reduction::Dense {
            self.out.chunks_exact_mut(shape.stride).for_each(|plane| plane[shape.degree..].fill(0));
        }
    }
}
