//! Products of polynomials over F_p, and Euclid's algorithm over F_2, packed into machine words.

use num_bigint::BigUint;

/// From this many words on, big integers with their subquadratic products are faster.
const LONG: usize = 96;

/// Σ a·b over pairs of nonempty polynomials, the first of each pair being no longer than the second.
pub(super) fn dot(p: u32, reduce: impl Fn(u64) -> u32, pairs: &[(&[u32], &[u32])]) -> Vec<u32> {
    let Some(length) = pairs.iter().map(|(a, b)| a.len() + b.len() - 1).max() else { return Vec::new() };
    let (mut x, mut y) = (Vec::new(), Vec::new());
    if p == 2 {
        let mut words = vec![0; length / 64 + 2];
        for (a, b) in pairs {
            pack_bits(a, &mut x);
            pack_bits(b, &mut y);
            add_carryless(&mut words, &x, &y);
        }
        return unpack_bits(&words, length);
    }
    // Kronecker substitution, in slots that hold any coefficient of the sum over Z.
    let products: usize = pairs.iter().map(|(a, _)| a.len()).sum();
    let width = (products as u128 * u128::from(p - 1).pow(2)).ilog2() as usize + 1;
    let mut words = vec![0; (length + 1) * width / 64 + 3];
    for (a, b) in pairs {
        pack(a, width, &mut x);
        pack(b, width, &mut y);
        add_product(&mut words, &x, &y);
    }
    let bits = |start: usize, count: usize| {
        let window = u128::from(words[start / 64]) | u128::from(words[start / 64 + 1]) << 64;
        (window >> (start % 64)) as u64 & u64::MAX >> (64 - count)
    };
    if width <= 64 {
        return (0..length).map(|i| reduce(bits(i * width, width))).collect();
    }
    // A slot that is longer than a word is reduced in two steps, its low 32 bits last.
    let high = |i: usize| u64::from(reduce(bits(i * width + 32, width - 32)));
    (0..length).map(|i| reduce(high(i) << 32 | bits(i * width, 32))).collect()
}

fn pack(a: &[u32], width: usize, words: &mut Vec<u64>) {
    words.clear();
    words.reserve(a.len() * width / 64 + 1);
    let (mut word, mut filled) = (0, 0);
    for &c in a {
        word |= u64::from(c) << filled;
        filled += width;
        while filled >= 64 {
            words.push(word);
            filled -= 64;
            word = u64::from(c).unbounded_shr((width - filled) as u32);
        }
    }
    words.extend((word != 0).then_some(word));
}

/// `sum += a·b` for integers; `sum` is long enough for the result.
fn add_product(sum: &mut [u64], a: &[u64], b: &[u64]) {
    if a.len() >= LONG {
        let integer = |a: &[u64]| BigUint::new(a.iter().flat_map(|&w| [w as u32, (w >> 32) as u32]).collect());
        return add_product(sum, &[1], &(integer(a) * integer(b)).to_u64_digits());
    }
    for (i, &x) in a.iter().enumerate() {
        let mut carry = 0;
        for (word, &y) in sum[i..].iter_mut().zip(b) {
            let total = (u128::from(x) * u128::from(y)).wrapping_add(u128::from(*word)).wrapping_add(u128::from(carry));
            (*word, carry) = (total as u64, (total >> 64) as u64);
        }
        for word in &mut sum[i + b.len()..] {
            let (total, overflow) = word.overflowing_add(carry);
            (*word, carry) = (total, 1);
            if !overflow {
                break;
            }
        }
    }
}

fn pack_bits(a: &[u32], words: &mut Vec<u64>) {
    // The product gathers the low bits of eight bytes in its top byte.
    let byte =
        |bits: &[u32; 8]| u64::from_le_bytes(bits.map(|bit| bit as u8)).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    words.clear();
    words.extend(a.chunks(64).map(|bits| {
        let (whole, rest) = bits.as_chunks();
        let top = rest.iter().rev().fold(0, |word, &bit| word << 1 | u64::from(bit));
        whole.iter().rev().fold(top, |word, bits| word << 8 | byte(bits))
    }));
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

/// The product of two words over F_2. Integer products of every fifth bit leave room for their carries.
fn carryless_words(a: u64, b: u64) -> u128 {
    const FIFTHS: u128 = (((u128::MAX >> 3) / 31) << 5) | 1;
    let [a, b] = [a, b].map(|word| [0, 1, 2, 3, 4].map(|i| u128::from(word & (FIFTHS as u64) << i)));
    (0..5).fold(0, |product, i| product | (0..5).fold(0, |sum, j| sum ^ (a[j] * b[(i + 5 - j) % 5])) & FIFTHS << i)
}

/// `sum += a·b` over F_2: word by word, or by the comb method with a window of four bits.
fn add_carryless(sum: &mut [u64], a: &[u64], b: &[u64]) {
    if a.len() <= 5 {
        for (i, &x) in a.iter().enumerate() {
            for (j, &y) in b.iter().enumerate() {
                let product = carryless_words(x, y);
                sum[i + j] ^= product as u64;
                sum[i + j + 1] ^= (product >> 64) as u64;
            }
        }
        return;
    }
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
    sum.iter_mut().zip(product).for_each(|(word, y)| *word ^= y);
}

/// The number of coefficients of a polynomial over F_2, up to its leading one.
fn bit_length(words: &[u64]) -> usize {
    words.iter().rposition(|&word| word != 0).map_or(0, |top| 64 * top + words[top].ilog2() as usize + 1)
}

/// `sum += a·t^shift` over F_2; `sum` is long enough for the result.
fn add_shifted(sum: &mut [u64], a: &[u64], shift: usize) {
    let (bits, mut below) = ((shift % 64) as u32, 0u64);
    for (word, &x) in sum[shift / 64..].iter_mut().zip(a) {
        *word ^= x << bits | std::mem::replace(&mut below, x).unbounded_shr(64 - bits);
    }
}

/// The gcd d of `modulus` and `a` over F_2, and the u with u·a ≡ d.
pub(super) fn binary_euclid(modulus: &[u32], a: &[u32]) -> (Vec<u32>, Vec<u32>) {
    let [mut r, mut s, mut u, mut v] = [modulus, a, &[], &[1]].map(|bits| {
        let mut words = Vec::new();
        pack_bits(bits, &mut words);
        words.resize(modulus.len().max(a.len()) / 64 + 1, 0);
        words
    });
    while let length @ 1.. = bit_length(&s) {
        while let Some(shift) = bit_length(&r).checked_sub(length) {
            add_shifted(&mut r, &s, shift);
            add_shifted(&mut u, &v, shift);
        }
        (r, s, u, v) = (s, r, v, u);
    }
    (unpack_bits(&r, bit_length(&r)), unpack_bits(&u, bit_length(&u)))
}
