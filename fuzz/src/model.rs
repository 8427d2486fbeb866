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
    /// p^0 up to p^digits.
    powers: Vec<BigInt>,
    /// The images of 1, t, …, t^n under σ, once [`Self::with_sigma`] has given them.
    conjugates: Vec<Value>,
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
    pub fn new(p: u32, digits: usize, modulus: Vec<u32>) -> Self {
        let powers = (0..=digits as u32).map(|exponent| BigInt::from(p).pow(exponent)).collect();
        Self { p, digits, modulus, powers, conjugates: Vec::new() }
    }

    pub fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    pub fn power_of_p(&self, exponent: usize) -> BigInt {
        self.powers.get(exponent).cloned().unwrap_or_else(|| BigInt::from(self.p).pow(exponent as u32))
    }

    pub fn truncate(&self, a: &Value, digits: usize) -> Value {
        a.iter().map(|c| c.mod_floor(&self.powers[digits.min(self.digits)])).collect()
    }

    /// The element that a polynomial of any degree stands for.
    pub fn reduce(&self, mut polynomial: Vec<BigInt>) -> Value {
        let degree = self.degree();
        while let Some(top) = (polynomial.len() > degree).then(|| polynomial.pop()).flatten() {
            let start = polynomial.len() - degree;
            let terms = polynomial[start..].iter_mut().zip(&self.modulus).filter(|(_, m)| **m != 0);
            terms.for_each(|(c, &m)| *c -= &top * m);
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
        let mut product = vec![BigInt::ZERO; a.len() + b.len() - 1];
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

    /// Panics unless `image` is σ(t). By Hensel's lemma only one root of the modulus is congruent to t^p.
    pub fn with_sigma(mut self, image: &Value) -> Self {
        let powers = std::iter::successors(Some(self.integer(1)), |power| Some(self.mul(power, image)));
        self.conjugates = powers.take(self.degree() + 1).collect();
        let modulus: Vec<BigInt> = self.modulus.iter().map(|&c| c.into()).collect();
        assert_eq!(self.sigma(&modulus), self.integer(0), "σ(t) is not a root of the modulus");
        assert_eq!(self.truncate(image, 1), self.truncate(&self.pow(&self.generator(), self.p.into()), 1));
        self
    }

    /// The image under σ of a polynomial in t of degree at most n.
    pub fn sigma(&self, polynomial: &[BigInt]) -> Value {
        assert!(polynomial.len() <= self.conjugates.len());
        let coefficient = |i: usize| polynomial.iter().zip(&self.conjugates).map(|(c, power)| c * &power[i]).sum();
        self.reduce((0..self.degree()).map(coefficient).collect())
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
