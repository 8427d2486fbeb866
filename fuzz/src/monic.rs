//! The oracle for the curves of the fixed front and of the C interface.

use hyperzeta::{BigInt, ErrorKind, Method, Options, Variety};

use crate::field;

/// The L-polynomial of y² + h·y = f, unless it is singular. The coefficients lie one after another, and f is given without
/// its leading 1.
pub fn direct_count(p: u32, modulus: &[u32], h: &[u32], f: &[u32]) -> Option<Vec<BigInt>> {
    if p == 2 && h.iter().all(|c| c % 2 == 0) {
        return None;
    }
    let field = field(p, modulus).expect("the modulus is irreducible");
    let elements = |polynomial: &[u32]| Vec::from_iter(polynomial.chunks(modulus.len() - 1).map(|c| field.element(c)));
    match Variety::hyperelliptic(&field, &elements(h), &[elements(f), vec![field.one()]].concat()) {
        Err(error) if error.kind() == ErrorKind::Singular => None,
        curve => {
            let zeta = hyperzeta::zeta(&curve.unwrap(), &Options::new().method(Method::Naive).threads(1));
            Some(zeta.unwrap().l_polynomial().to_vec())
        }
    }
}

/// An integer in two's complement, from its lowest word up.
pub fn signed<Word: Copy + Into<u64>>(words: &[Word]) -> BigInt {
    let bytes = |&word: &Word| word.into().to_le_bytes().into_iter().take(size_of::<Word>());
    BigInt::from_signed_bytes_le(&words.iter().flat_map(bytes).collect::<Vec<_>>())
}
