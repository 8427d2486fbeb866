//! Z_q/p^ε by schoolbook arithmetic on big integers.

use hyperzeta::BigInt;
use hyperzeta::crypto_bigint::Uint;
use num_integer::Integer;

/// The coefficients of an element, constant term first.
pub type Value = Vec<BigInt>;
/// A square matrix, as its rows.
pub type Square = Vec<Vec<Value>>;

/// Z\[t\]/(modulus, p^digits).
pub struct Model {
    pub p: u32,
    pub digits: usize,
    pub modulus: Vec<u32>,
}

pub fn from_limbs<const LIMBS: usize>(element: &[Uint<LIMBS>]) -> Value {
    let integer = |x: &Uint<LIMBS>| x.as_words().iter().rfold(BigInt::ZERO, |sum, &word| (sum << 64) + word);
    element.iter().map(integer).collect()
}

/// The low limbs of each coefficient.
pub fn to_limbs<const N: usize, const LIMBS: usize>(value: &Value) -> [Uint<LIMBS>; N] {
    std::array::from_fn(|index| {
        let mut words = value[index].iter_u64_digits();
        Uint::from_words(std::array::from_fn(|_| words.next().unwrap_or(0)))
    })
}

impl Model {
    pub fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    pub fn power_of_p(&self, exponent: usize) -> BigInt {
        BigInt::from(self.p).pow(exponent as u32)
    }

    pub fn truncate(&self, a: &Value, digits: usize) -> Value {
        let power = self.power_of_p(digits.min(self.digits));
        a.iter().map(|c| c.mod_floor(&power)).collect()
    }

    /// The element that a polynomial of any degree stands for.
    pub fn reduce(&self, mut polynomial: Vec<BigInt>) -> Value {
        let degree = self.degree();
        while let Some(top) = (polynomial.len() > degree).then(|| polynomial.pop()).flatten() {
            let start = polynomial.len() - degree;
            polynomial[start..].iter_mut().zip(&self.modulus).for_each(|(c, &m)| *c -= &top * m);
        }
        polynomial.resize(degree, BigInt::ZERO);
        self.truncate(&polynomial, self.digits)
    }

    pub fn integer(&self, value: impl Into<BigInt>) -> Value {
        self.reduce(vec![value.into()])
    }

    pub fn generator(&self) -> Value {
        self.reduce(vec![0.into(), 1.into()])
    }

    pub fn is_unit(&self, a: &Value) -> bool {
        self.truncate(a, 1) != self.integer(0)
    }

    /// a + factor·b.
    pub fn add(&self, a: &Value, factor: i64, b: &Value) -> Value {
        self.reduce(a.iter().zip(b).map(|(a, b)| a + b * factor).collect())
    }

    pub fn mul(&self, a: &Value, b: &Value) -> Value {
        let mut product = vec![BigInt::ZERO; a.len() + b.len()];
        for (shift, a) in a.iter().enumerate() {
            product[shift..].iter_mut().zip(b).for_each(|(c, b)| *c += a * b);
        }
        self.reduce(product)
    }

    pub fn pow(&self, a: &Value, exponent: u64) -> Value {
        (0..u64::BITS - exponent.leading_zeros()).rfold(self.integer(1), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 { self.mul(&square, a) } else { square }
        })
    }

    /// A polynomial with integer coefficients, at `point`.
    pub fn evaluate(&self, polynomial: &[BigInt], point: &Value) -> Value {
        polynomial.iter().rfold(self.integer(0), |sum, c| self.add(&self.mul(&sum, point), 1, &self.integer(c.clone())))
    }

    /// Panics unless `image` is σ(t). By Hensel's lemma only one root of the modulus is congruent to t^p.
    pub fn assert_is_conjugate_generator(&self, image: &Value) {
        let modulus: Vec<BigInt> = self.modulus.iter().map(|&c| c.into()).collect();
        assert_eq!(self.evaluate(&modulus, image), self.integer(0), "σ(t) is not a root of the modulus");
        assert_eq!(self.truncate(image, 1), self.truncate(&self.pow(&self.generator(), self.p.into()), 1));
    }

    /// The diagonal matrix with this entry.
    pub fn scalar(&self, dimension: usize, entry: &Value) -> Square {
        let row = |i| (0..dimension).map(|j| if i == j { entry.clone() } else { self.integer(0) }).collect();
        (0..dimension).map(row).collect()
    }

    /// a + factor·b.
    pub fn matrix_add(&self, a: &Square, factor: i64, b: &Square) -> Square {
        a.iter().zip(b).map(|(a, b)| a.iter().zip(b).map(|(a, b)| self.add(a, factor, b)).collect()).collect()
    }

    pub fn matrix_mul(&self, a: &Square, b: &Square) -> Square {
        let entry = |row: &[Value], j: usize| {
            row.iter().zip(b).fold(self.integer(0), |sum, (a, b)| self.add(&sum, 1, &self.mul(a, &b[j])))
        };
        a.iter().map(|row| (0..b.len()).map(|j| entry(row, j)).collect()).collect()
    }

    /// By expansion along the first column.
    pub fn determinant(&self, a: &Square) -> Value {
        (0..a.len()).fold(self.integer(u8::from(a.is_empty())), |sum, i| {
            let minor = (0..a.len()).filter(|&row| row != i).map(|row| a[row][1..].to_vec()).collect();
            self.add(&sum, if i % 2 == 0 { 1 } else { -1 }, &self.mul(&a[i][0], &self.determinant(&minor)))
        })
    }
}
