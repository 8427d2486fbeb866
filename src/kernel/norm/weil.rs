//! The L-polynomial of a curve from approximate power sums of its roots, in two's complement limbs.

use crypto_bigint::{Choice, Limb, UintRef, Word};

use crate::kernel::integer::{max, power_bits};
use crate::kernel::memory::Memory;
use crate::kernel::ring::{ElementsMut, Ring, mul_add_limbs};

/// Signed integers in two's complement, one after another, each of the same number of limbs.
pub(crate) struct Integers<'a> {
    limbs: &'a mut [Limb],
    width: usize,
}

impl<'a> Integers<'a> {
    pub(crate) fn new(limbs: &'a mut [Limb], width: usize) -> Self {
        debug_assert!(width > 0 && limbs.len().is_multiple_of(width), "not a whole number of integers");
        Self { limbs, width }
    }
}

/// Recovers a Weil polynomial of degree 2g from s₁ … s_g modulo p^digits. Constant-time in the sums.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Weil {
    pub(crate) p: u32,
    pub(crate) degree: usize,
    pub(crate) genus: usize,
    pub(crate) digits: usize,
}

impl Weil {
    /// With enough digits to fix each sum, since |sᵢ| ≤ 2g·q^(i/2), and spare ones, so that a wrong sum is likely to
    /// break that bound. Small fields get more of them: the solver's own check has few coordinates there.
    pub(crate) const fn new(p: u32, degree: usize, genus: usize) -> Self {
        // A wrong sum lands within its bound with a chance of 2^−3 at most, and of 2^−19 over a prime field.
        let range = (4 * genus as u128) << (3 + 16 / degree);
        // The least `digits` with p^(2·digits) ≥ range²·q^g.
        let (mut doubled, mut power) = (genus * degree, 1u128);
        while power < range * range {
            (doubled, power) = (doubled + 1, power * p as u128);
        }
        Self { p, degree, genus, digits: doubled.div_ceil(2) }
    }

    /// The bits that each number needs: a squared residue, or a coefficient, with a sign and room to see an overflow.
    /// A coefficient is at most binom(2g, g)·q^g, and Newton's identities add up g times that.
    pub(crate) const fn bits(&self) -> usize {
        max(power_bits(1, self.p, 2 * self.digits), power_bits(1, self.p, self.genus * self.degree) + 3 * self.genus)
            + 8
    }

    /// The limbs that hold [`bits`](Self::bits) on this target.
    pub(crate) const fn limbs(&self) -> usize {
        self.bits().div_ceil(Limb::BITS as usize)
    }

    /// The integers of scratch space that [`recover`](Self::recover) needs: the sums, and two to work in.
    pub(crate) const fn scratch_integers(&self) -> usize {
        self.genus + 2
    }

    /// Takes the eigenvalue q out of the power sums, which a curve with two rational points at infinity has beside the
    /// roots of L. It takes one element more than the basic need.
    pub(crate) fn remove_eigenvalue_q(&self, ring: &Ring<'_>, mut sums: ElementsMut<'_>, scratch: &mut Memory) {
        let (power, scratch) = scratch.element(ring);
        ring.set_integer(power, 1);
        for sum in sums.iter_mut() {
            ring.shift_up(power, self.degree, scratch);
            ring.sub(sum, power);
        }
    }

    /// Writes the 2g + 1 coefficients to `out`, constant term first, and tells whether they pass the Weil bounds and
    /// Newton's identities. `sums` is destroyed. The integers in `out` and `scratch` have one width, of at least
    /// [`limbs`](Self::limbs).
    pub(crate) fn recover(
        &self,
        ring: &Ring<'_>,
        mut sums: ElementsMut<'_>,
        out: Integers<'_>,
        scratch: Integers<'_>,
    ) -> Choice {
        let (genus, Integers { limbs: out, width }) = (self.genus, out);
        debug_assert!(width >= self.limbs() && scratch.width == width, "the integers are too narrow");
        debug_assert!(sums.len() == genus && out.len() == (2 * genus + 1) * width);
        debug_assert!(self.digits <= ring.shape.radix.digits, "the ring has too few digits");
        let (integers, rest) = scratch.limbs[..self.scratch_integers() * width].split_at_mut(genus * width);
        let (first, second) = rest.split_at_mut(width);
        let mut is_valid = Choice::TRUE;
        for (index, sum) in integers.chunks_exact_mut(width).enumerate() {
            ring.truncate(&mut sums[index], self.digits);
            ring.read_limbs(&sums[index], 0, sum);
            is_valid &= self.centre(sum, index + 1, first, second);
        }
        set(&mut out[..width], 1);
        for k in 1..=genus {
            // k·a_k = −Σ sᵢ·a_(k−i)
            let (known, rest) = out.split_at_mut(k * width);
            let coefficient = &mut rest[..width];
            set(coefficient, 0);
            for (sum, lower) in integers.chunks_exact(width).zip(known.rchunks_exact(width)) {
                product(first, sum, lower);
                subtract(coefficient, first);
            }
            is_valid &= divide_exactly(coefficient, k as Word, first);
        }
        // The functional equation: a_(g+k) = q^k·a_(g−k).
        for k in 1..=genus {
            out.copy_within((genus - k) * width..(genus - k + 1) * width, (genus + k) * width);
            self.scale(&mut out[(genus + k) * width..][..width], k * self.degree);
        }
        is_valid
    }

    /// x ← x·p^exponent.
    fn scale(&self, x: &mut [Limb], exponent: usize) {
        (0..exponent).for_each(|_| mul_add_limbs(x, self.p.into(), 0));
    }

    /// Moves the residue of sᵢ to the interval around zero, and tells whether sᵢ² ≤ 4g²·qⁱ.
    fn centre(&self, sum: &mut [Limb], power: usize, first: &mut [Limb], second: &mut [Limb]) -> Choice {
        set(first, 1);
        self.scale(first, self.digits);
        second.copy_from_slice(sum);
        subtract(second, first);
        subtract(first, sum);
        subtract(first, sum);
        UintRef::new_mut(sum).conditional_copy_from_slice(second, is_negative(first));
        product(first, sum, sum);
        set(second, 4 * (self.genus * self.genus) as u64);
        self.scale(second, power * self.degree);
        subtract(second, first);
        !is_negative(second)
    }
}

fn set(x: &mut [Limb], value: u64) {
    mul_add_limbs(x, 0, value);
}

fn subtract(x: &mut [Limb], y: &[Limb]) {
    let _ = UintRef::new_mut(x).borrowing_sub_assign_slice(y, Limb::ZERO);
}

/// out ← a·b, wrapping. The product of `UintRef` would link its Karatsuba code, which takes 28 KB of flash.
fn product(out: &mut [Limb], a: &[Limb], b: &[Limb]) {
    out.fill(Limb::ZERO);
    for (shift, &factor) in a.iter().enumerate() {
        let mut carry = Limb::ZERO;
        for (out, &limb) in out[shift..].iter_mut().zip(b) {
            (*out, carry) = factor.carrying_mul_add(limb, *out, carry);
        }
    }
}

fn is_negative(x: &[Limb]) -> Choice {
    Choice::from_u8_lsb(x.last().map_or(0, |top| (top.0 >> (Limb::BITS - 1)) as u8))
}

/// x ← x/divisor for a small public divisor, and whether that was exact.
fn divide_exactly(x: &mut [Limb], divisor: Word, spare: &mut [Limb]) -> Choice {
    let negative = is_negative(x);
    let negate = |x: &mut [Limb], spare: &mut [Limb]| {
        set(spare, 0);
        subtract(spare, x);
        UintRef::new_mut(x).conditional_copy_from_slice(spare, negative);
    };
    negate(x, spare);
    let reciprocal = crypto_bigint::Reciprocal::new(crypto_bigint::NonZero::<Limb>::new_unwrap(Limb(divisor.max(1))));
    let mut rest = Limb::ZERO;
    for limb in x.iter_mut().rev() {
        let (quotient, remainder) = crypto_bigint::Uint::new([*limb, rest]).div_rem_limb_with_reciprocal(&reciprocal);
        (*limb, rest) = (quotient.as_limbs()[0], remainder);
    }
    negate(x, spare);
    UintRef::new(&[rest]).is_zero()
}
