//! Arithmetic on public machine integers. Nothing here is constant-time.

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

/// `Ord::max`, which a `const fn` cannot call.
pub(crate) const fn max(a: usize, b: usize) -> usize {
    if a > b { a } else { b }
}

/// `Ord::min`, which a `const fn` cannot call.
pub(crate) const fn min(a: usize, b: usize) -> usize {
    if a < b { a } else { b }
}
