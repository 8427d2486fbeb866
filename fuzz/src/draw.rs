//! Moduli and elements from a few bytes each, with a bias to the values that carry furthest.

use arbitrary::{Result, Unstructured};
use hyperzeta::BigInt;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::{Model, Value, field};

/// A monic polynomial, sparse or dense, and an irreducible one that differs from it only in low terms.
pub fn modulus(u: &mut Unstructured, p: u32, degree: usize) -> Result<[Vec<u32>; 2]> {
    let mut drawn = vec![u.int_in_range(0..=p - 1)? * u32::from(u.ratio(1, 3)?); degree];
    for _ in 0..u.int_in_range(0..=degree)? {
        drawn[u.choose_index(degree)?] = u.int_in_range(0..=p - 1)?;
    }
    drawn.push(1);
    let (mut irreducible, mut rng, mut tries) = (drawn.clone(), ChaCha8Rng::seed_from_u64(0), 0);
    while field(p, &irreducible).is_none() {
        irreducible[rng.next_u32() as usize % degree.min(2 + tries / 4)] = rng.next_u32() % p;
        tries += 1;
    }
    Ok([drawn, irreducible])
}

/// Nonnegative coefficients, which may be past p^ε.
pub fn element(u: &mut Unstructured, model: &Model) -> Result<Value> {
    let mut rng = ChaCha8Rng::seed_from_u64(u.arbitrary::<u8>()?.into());
    let words = model.power_of_p(model.digits).bits().div_ceil(64);
    let mut random = || (0..words).fold(BigInt::ZERO, |sum, _| (sum << 64) + rng.next_u64());
    let mut coefficient = |u: &mut Unstructured, kind: u8| -> Result<BigInt> {
        Ok(match kind {
            0 => random(),
            1 => BigInt::ZERO,
            2 => model.power_of_p(model.digits) - 1,
            3 => (BigInt::from(1) << (64 * words)) - 1,
            4 => u.arbitrary::<u64>()?.into(),
            5 => model.power_of_p(u.int_in_range(0..=model.digits)?) - u8::from(u.arbitrary::<bool>()?),
            _ => random() * model.power_of_p(u.int_in_range(0..=model.digits)?) % model.power_of_p(model.digits),
        })
    };
    let kind = u.int_in_range(0..=6)?;
    let mut value = (0..model.degree()).map(|_| coefficient(u, kind)).collect::<Result<Value>>()?;
    for _ in 0..u.int_in_range(0..=2)? {
        let kind = u.int_in_range(0..=6)?;
        value[u.choose_index(model.degree())?] = coefficient(u, kind)?;
    }
    Ok(value)
}
