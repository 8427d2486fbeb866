//! Products of polynomials over F_p, packed into machine words.

use num_bigint::BigUint;

use super::prime::Prime;

/// From this many words on, big integers with their subquadratic products are faster.
const LONG: usize = 96;

/// The product of two nonempty polynomials, `short` being no longer than `long`.
pub(super) fn product(prime: Prime, short: &[u32], long: &[u32]) -> Vec<u32> {
    let length = short.len() + long.len() - 1;
    if prime.p == 2 {
        return unpack_bits(&carryless(&pack_bits(short), &pack_bits(long)), length);
    }
    // Kronecker substitution, in slots that hold any coefficient of the product over Z.
    let width = (short.len() as u64 * u64::from(prime.p - 1).pow(2)).ilog2() as usize + 1;
    let mut words = integer_product(&pack(short, width), &pack(long, width));
    words.resize(length * width / 64 + 2, 0);
    let mask = u64::MAX >> (64 - width);
    (0..length)
        .map(|i| {
            let (word, shift) = (i * width / 64, i * width % 64);
            let window = u128::from(words[word]) | u128::from(words[word + 1]) << 64;
            prime.reduce((window >> shift) as u64 & mask)
        })
        .collect()
}

fn pack(a: &[u32], width: usize) -> Vec<u64> {
    let mut words = Vec::with_capacity(a.len() * width / 64 + 1);
    let (mut word, mut filled) = (0, 0);
    for &c in a {
        word |= u64::from(c) << filled;
        filled += width;
        if filled >= 64 {
            words.push(word);
            filled -= 64;
            word = u64::from(c) >> (width - filled);
        }
    }
    words.extend((word != 0).then_some(word));
    words
}

fn integer_product(a: &[u64], b: &[u64]) -> Vec<u64> {
    if a.len() >= LONG {
        let integer = |a: &[u64]| BigUint::new(a.iter().flat_map(|&w| [w as u32, (w >> 32) as u32]).collect());
        return (integer(a) * integer(b)).to_u64_digits();
    }
    let mut product = Vec::with_capacity(a.len() + b.len() + 4);
    product.resize(a.len() + b.len(), 0);
    for (i, &x) in a.iter().enumerate() {
        let mut carry = 0;
        for (word, &y) in product[i..].iter_mut().zip(b) {
            let sum = (u128::from(x) * u128::from(y)).wrapping_add(u128::from(*word)).wrapping_add(u128::from(carry));
            (*word, carry) = (sum as u64, (sum >> 64) as u64);
        }
        product[i + b.len()] = carry;
    }
    product
}

fn pack_bits(a: &[u32]) -> Vec<u64> {
    a.chunks(64).map(|bits| bits.iter().rev().fold(0, |word, &bit| word << 1 | u64::from(bit))).collect()
}

fn unpack_bits(words: &[u64], length: usize) -> Vec<u32> {
    const NIBBLES: [[u32; 4]; 16] = {
        let (mut table, mut i) = ([[0; 4]; 16], 0);
        while i < 64 {
            table[i / 4][i % 4] = (i as u32 / 4) >> (i % 4) & 1;
            i += 1;
        }
        table
    };
    let mut bits = vec![0; length.next_multiple_of(4)];
    for (i, nibble) in bits.chunks_exact_mut(4).enumerate() {
        nibble.copy_from_slice(&NIBBLES[(words[i / 16] >> (i % 16 * 4) & 15) as usize]);
    }
    bits.truncate(length);
    bits
}

/// The product over F_2, by the comb method with a window of four bits.
fn carryless(a: &[u64], b: &[u64]) -> Vec<u64> {
    let stride = b.len() + 1;
    let mut multiples = vec![0; 16 * stride];
    multiples[stride..][..b.len()].copy_from_slice(b);
    for m in 2..16 {
        let (known, row) = multiples.split_at_mut(m * stride);
        let mut carry = 0;
        for (i, (word, &half)) in row.iter_mut().zip(&known[m / 2 * stride..][..stride]).enumerate() {
            *word = (half << 1 | carry) ^ known[m % 2 * stride + i];
            carry = half >> 63;
        }
    }
    let mut product = vec![0u64; a.len() + b.len()];
    for shift in (0..16).rev().map(|nibble| 4 * nibble) {
        let mut carry = 0;
        for word in &mut product {
            (*word, carry) = (*word << 4 | carry, *word >> 60);
        }
        for (i, &x) in a.iter().enumerate() {
            let row = &multiples[(x >> shift & 15) as usize * stride..][..stride];
            product[i..].iter_mut().zip(row).for_each(|(word, y)| *word ^= y);
        }
    }
    product
}
