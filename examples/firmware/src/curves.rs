//! Dense random curves of genus 2, with their answers.

use hyperzeta::crypto_bigint::I128;
use hyperzeta::fixed::LPolynomial;

/// y² + h·y = x⁵ + f, over a field of degree N.
pub struct Curve<const N: usize> {
    pub h: &'static [[u32; N]],
    pub f: [[u32; N]; 5],
    /// The coefficients of T and T² in L, which determine the others.
    expected: [i128; 2],
}

impl<const N: usize> Curve<N> {
    /// Whether this is its L-polynomial.
    pub fn has<const LIMBS: usize>(&self, l: &LPolynomial<LIMBS, 5>) -> bool {
        l.coefficients()[1..3]
            .iter()
            .map(|coefficient| i128::from(coefficient.resize::<{ I128::LIMBS }>()))
            .eq(self.expected)
    }
}

/// The monic polynomial with these lower terms, each an exponent and a coefficient.
const fn modulus<const LENGTH: usize>([first, second]: [(usize, u32); 2]) -> [u32; LENGTH] {
    let mut modulus = [0; LENGTH];
    (modulus[first.0], modulus[second.0], modulus[LENGTH - 1]) = (first.1, second.1, 1);
    modulus
}

/// A polynomial in t, from its digits. The constant term comes first.
const fn element<const N: usize>(digits: &[u8; N]) -> [u32; N] {
    let (mut element, mut at) = ([0; N], 0);
    while at < N {
        element[at] = (digits[at] - b'0') as u32;
        at += 1;
    }
    element
}

pub const MODULUS_3_20: [u32; 21] = modulus([(0, 2), (5, 1)]);
pub const MODULUS_3_50: [u32; 51] = modulus([(0, 1), (6, 2)]);
pub const MODULUS_2_31: [u32; 32] = modulus([(0, 1), (3, 1)]);

/// The answer is that of PARI's hyperellcharpoly.
pub static OVER_3_20: Curve<20> = Curve {
    h: &[],
    f: [
        element(b"02122100200120112220"),
        element(b"01122211021202201221"),
        element(b"21220220201211000101"),
        element(b"22020220020121220000"),
        element(b"21021102220222022121"),
    ],
    expected: [2825, 3517726787],
};

/// The answer is that of PARI's hyperellcharpoly. The Jacobian has 159 bits.
pub static OVER_3_50: Curve<50> = Curve {
    h: &[],
    f: [
        element(b"02001001202012000021112020101101011200121120212110"),
        element(b"10001211112012220121101111002111202011221112200102"),
        element(b"01220001012001101220011121210020221021022002000122"),
        element(b"00021212210102202221211212120220101011020202202222"),
        element(b"11010010012110122001020001002001002112110002120010"),
    ],
    expected: [-1432981941531, 1399796691472518484578929],
};

/// PARI has no method for it. The answer is that of the deformation, and the group law of the Jacobian confirms it.
pub static OVER_2_31: Curve<31> = Curve {
    h: &[
        element(b"1110000101101000000110110110010"),
        element(b"1101000001001000001101111111001"),
        element(b"1010111011100111100000101001101"),
    ],
    f: [
        element(b"0110100001000100100111100000101"),
        element(b"1011010111111101110001001000011"),
        element(b"1011000001111101100010000100001"),
        element(b"1001110000001001111100001101101"),
        element(b"1000011111011100011011010110001"),
    ],
    expected: [26982, 4352215847],
};
