//! Arithmetic on public machine integers. Nothing here is constant-time, except for [`mul_wide`].

/// The solver and the fixed front take a characteristic below this. The ring and the norm take any below 2^32.
pub(crate) const P_LIMIT: u32 = 1 << 16;

pub(crate) const fn is_prime(p: u32) -> bool {
    let mut divisor = 2;
    while divisor <= p / divisor {
        if p.is_multiple_of(divisor) {
            return false;
        }
        divisor += 1;
    }
    p >= 2
}

/// ⌊log_p x⌋, and 0 for x = 0.
pub(crate) const fn floor_log(p: u32, x: usize) -> usize {
    if x == 0 { 0 } else { (x as u64).ilog(p as u64) as usize }
}

/// ⌈log_p x⌉, and 0 for x = 0.
pub(crate) const fn ceil_log(p: u32, x: usize) -> usize {
    if x <= 1 { 0 } else { floor_log(p, x - 1) + 1 }
}

/// A number of bits b with factor·p^exponent ≤ 2^b. It is the least one, or very rarely one more.
pub(crate) const fn power_bits(factor: u128, p: u32, exponent: usize) -> usize {
    let (mut mantissa, mut shift, mut done) = (factor, 0, 0);
    while done < exponent {
        if mantissa >> 96 != 0 {
            mantissa = mantissa.div_ceil(1 << 32);
            shift += 32;
        }
        mantissa *= p as u128;
        done += 1;
    }
    shift + (u128::BITS - mantissa.saturating_sub(1).leading_zeros()) as usize
}

/// Splits a nonzero `x` into its valuation and its part prime to p.
pub(crate) const fn split_valuation(p: u32, mut x: u64) -> (usize, u64) {
    let mut valuation = 0;
    while x != 0 && x.is_multiple_of(p as u64) {
        x /= p as u64;
        valuation += 1;
    }
    (valuation, x)
}

// On a 32-bit processor each inlined copy of the long division costs kilobytes of flash and a larger stack frame.
#[inline(never)]
pub(crate) const fn mul_mod(a: u64, b: u64, modulus: u64) -> u64 {
    (a as u128 * b as u128 % modulus as u128) as u64
}

pub(crate) const fn pow_mod(mut base: u64, mut exponent: u64, modulus: u64) -> u64 {
    let mut power = 1;
    while exponent != 0 {
        if exponent & 1 == 1 {
            power = mul_mod(power, base, modulus);
        }
        base = mul_mod(base, base, modulus);
        exponent >>= 1;
    }
    power
}

/// The inverse of a unit, for a modulus below 2^63.
pub(crate) const fn inverse_mod(unit: u64, modulus: u64) -> u64 {
    let (mut a, mut b, mut x, mut y) = (modulus, unit % modulus, 0i64, 1i64);
    while b > 1 {
        (a, b, x, y) = (b, a % b, y, x - (a / b) as i64 * y);
    }
    if y < 0 { (y + modulus as i64) as u64 } else { y as u64 }
}

/// The low and the high half of a·b. Constant-time.
///
/// A 32-bit processor without flags, such as RISC-V, finds the carries of a `u128` by comparisons that branch. So there
/// the product is put together from four, in sums that cannot overflow.
#[inline(always)]
pub(crate) const fn mul_wide(a: u64, b: u64) -> [u64; 2] {
    if cfg!(target_pointer_width = "64") {
        let product = (a as u128).wrapping_mul(b as u128);
        return [product as u64, (product >> 64) as u64];
    }
    let [a_low, a_high, b_low, b_high] = [a as u32 as u64, a >> 32, b as u32 as u64, b >> 32];
    let lowest = a_low.wrapping_mul(b_low);
    let first = a_high.wrapping_mul(b_low).wrapping_add(lowest >> 32);
    let second = a_low.wrapping_mul(b_high).wrapping_add(first as u32 as u64);
    [
        second << 32 | lowest as u32 as u64,
        a_high.wrapping_mul(b_high).wrapping_add(first >> 32).wrapping_add(second >> 32),
    ]
}

/// A count that was computed in 64 bits. Where `usize` is too narrow it saturates, and so is past every limit.
pub(crate) const fn saturated(count: u64) -> usize {
    if count > usize::MAX as u64 { usize::MAX } else { count as usize }
}

/// `Ord::max`, which a `const fn` cannot call.
pub(crate) const fn max(a: usize, b: usize) -> usize {
    if a > b { a } else { b }
}

/// `Ord::min`, which a `const fn` cannot call.
pub(crate) const fn min(a: usize, b: usize) -> usize {
    if a < b { a } else { b }
}
