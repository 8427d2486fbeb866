//! The L-polynomial of a curve from approximate power sums of its roots, in two's complement limbs.

use crypto_bigint::{Choice, Limb, UintRef, Word};

use crate::padic::arena::{item, max};
use crate::padic::integer::power_bits;
use crate::padic::{Ring, mul_add_limbs};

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
        let range = (4 * genus as u128) << (3 + 16 / degree);
        // The least `digits` with p^(2·digits) ≥ range²·q^g.
        let (mut doubled, mut power) = (genus * degree, 1u128);
        while power < range * range {
            (doubled, power) = (doubled + 1, power * p as u128);
        }
        Self { p, degree, genus, digits: doubled.div_ceil(2) }
    }

    /// The bits that each number needs: a squared residue, or a coefficient, with a sign and room to see an overflow.
    pub(crate) const fn bits(&self) -> usize {
        max(power_bits(1, self.p, 2 * self.digits), power_bits(1, self.p, self.genus * self.degree) + 3 * self.genus)
            + 8
    }

    /// The numbers of scratch space that [`recover`](Self::recover) needs.
    #[cfg(feature = "std")]
    pub(crate) const fn scratch_numbers(&self) -> usize {
        self.genus + 2
    }

    /// Writes the 2g + 1 coefficients to `out`, constant term first, and tells whether they pass the Weil bounds and
    /// Newton's identities. `sums` is destroyed. The numbers in `out` and `scratch` have one width, of at least
    /// [`bits`](Self::bits).
    pub(crate) fn recover(&self, ring: &Ring<'_>, sums: &mut [u64], out: &mut [Limb], scratch: &mut [Limb]) -> Choice {
        let (genus, width) = (self.genus, out.len() / (2 * self.genus + 1));
        let (integers, rest) = scratch.split_at_mut(genus * width);
        let (first, second) = rest[..2 * width].split_at_mut(width);
        ring.truncate(sums, self.digits);
        let mut is_valid = Choice::TRUE;
        for (index, sum) in integers.chunks_exact_mut(width).enumerate() {
            ring.read_limbs(item(sums, ring.words(), index), 0, sum);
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

fn product(out: &mut [Limb], a: &[Limb], b: &[Limb]) {
    // For short numbers the product is added to the output.
    out.fill(Limb::ZERO);
    let _ = UintRef::new(a).wrapping_mul(UintRef::new(b), UintRef::new_mut(out));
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
