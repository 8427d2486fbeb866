//! Small fields in Zech's logarithms, where each operation is an addition or a look-up.

use super::prime::prime_factors;
use super::{Embedding, Fq, FqElement};
use crate::error::Error;

/// An element as its logarithm to a primitive root, or [`ZERO`].
pub(crate) type Log = u32;

pub(crate) const ZERO: Log = u32::MAX;
pub(crate) const ONE: Log = 0;

/// An extension F_Q of a base field F_q.
pub(crate) struct LogField {
    /// Q − 1.
    pub units: u32,
    base_order: u64,
    /// Its generator is the primitive root.
    field: Fq,
    embedding: Embedding,
    /// The logarithm of each element, in the order of [`Fq::nth`].
    logarithms: Vec<Log>,
    /// The logarithm of 1 + g^i.
    successors: Vec<Log>,
}

fn index(coefficients: &[u32], p: u32) -> usize {
    coefficients.iter().rev().fold(0, |index, &c| index * p + c) as usize
}

impl LogField {
    /// The extension of degree k, which has fewer than 2^31 elements.
    pub fn new(base: &Fq, k: usize) -> Result<Self, Error> {
        let (p, n) = (base.p(), base.degree() * k);
        let units = p.pow(n as u32) - 1;
        let (plain, factors) = (Fq::with_degree(p, n)?, prime_factors(units.into()));
        let primitive = |a: &FqElement| factors.iter().all(|l| !plain.pow_u64(a, u64::from(units) / l).is_one());
        let root = plain.elements().skip(if n == 1 { 1 } else { p as usize }).find(primitive);
        let field = plain.generated_by(&root.expect("the units are cyclic"));

        let (prime, modulus) = (field.ring().prime, field.modulus());
        let mut logarithms = vec![ZERO; units as usize + 1];
        if p == 2 {
            let (mut power, modulus) = (1, index(modulus, 2));
            for log in 0..units {
                logarithms[power] = log;
                power = (power << 1) ^ ((power >> (n - 1)) * modulus);
            }
        } else {
            let mut power = field.one().0;
            for log in 0..units {
                logarithms[index(&power, p)] = log;
                power.rotate_right(1);
                let top = std::mem::take(&mut power[0]);
                prime.add_multiple(&mut power, prime.sub(0, top), modulus);
            }
        }
        let mut successors = vec![ZERO; units as usize];
        for coset in logarithms.chunks(p as usize) {
            for (&log, &next) in coset.iter().zip(coset[1..].iter().chain(coset)).filter(|(log, _)| **log != ZERO) {
                successors[log as usize] = next;
            }
        }
        let (base_order, embedding) = (u64::from(p).pow(base.degree() as u32), Embedding::new(base, &field));
        Ok(Self { units, base_order, field, embedding, logarithms, successors })
    }

    /// The logarithm of an element of the base field.
    pub fn log(&self, a: &FqElement) -> Log {
        self.logarithms[index(&self.embedding.apply(a).0, self.field.p())]
    }

    /// The trace to F_p, as a function backed by a table, for p below 2^16.
    pub fn trace_map(&self) -> impl Fn(Log) -> usize + use<> {
        let (prime, mut traces) = (self.field.ring().prime, vec![0u16]);
        for i in 0..self.field.degree() {
            let (block, step) = (traces.len(), self.field.trace(&self.field.nth(traces.len() as u64)));
            traces.reserve_exact(prime.p.pow(i as u32 + 1) as usize - block);
            (0..block * (prime.p as usize - 1)).for_each(|j| traces.push(prime.add(traces[j].into(), step) as u16));
        }
        let mut table = vec![0; self.units as usize];
        self.logarithms.iter().zip(traces).skip(1).for_each(|(&log, trace)| table[log as usize] = trace);
        move |a| table.get(a as usize).map_or(0, |&trace| trace.into())
    }

    pub fn elements(&self) -> impl Iterator<Item = Log> + use<> {
        std::iter::once(ZERO).chain(0..self.units)
    }

    /// One element of each class of conjugates over the base field, with the size of the class.
    pub fn orbits(&self) -> impl Iterator<Item = (Log, u64)> {
        let leaders = (0..self.units).filter_map(|a| {
            let (mut conjugate, mut size) = (a, 0);
            loop {
                (conjugate, size) = (self.pow(conjugate, self.base_order), size + 1);
                if conjugate <= a {
                    return (conjugate == a).then_some((a, size));
                }
            }
        });
        std::iter::once((ZERO, 1)).chain(leaders)
    }

    #[inline]
    fn fold(&self, log: u32) -> Log {
        log.min(log.wrapping_sub(self.units))
    }

    #[inline]
    pub fn mul(&self, a: Log, b: Log) -> Log {
        if a == ZERO || b == ZERO { ZERO } else { self.fold(a + b) }
    }

    /// a/b for a nonzero b.
    #[inline]
    pub fn div(&self, a: Log, b: Log) -> Log {
        if a == ZERO { ZERO } else { self.fold(a + self.units - b) }
    }

    #[inline]
    pub fn add(&self, a: Log, b: Log) -> Log {
        if a == ZERO || b == ZERO { a.min(b) } else { self.mul(a, self.successors[self.div(b, a) as usize]) }
    }

    pub fn neg(&self, a: Log) -> Log {
        self.mul(a, self.logarithms[self.field.p() as usize - 1])
    }

    /// A power with an exponent below 2^32.
    #[inline]
    pub fn pow(&self, a: Log, exponent: u64) -> Log {
        if a == ZERO && exponent > 0 { ZERO } else { (u64::from(a) * exponent % u64::from(self.units)) as Log }
    }

    /// The function that counts the roots of y^exponent = a.
    pub fn radicals(&self, exponent: usize) -> impl Fn(Log) -> u64 + use<> {
        let roots_of_unity = num_integer::gcd(exponent as u64, self.units.into());
        move |a| if a == ZERO { 1 } else { roots_of_unity * u64::from(a.is_multiple_of(roots_of_unity as Log)) }
    }

    /// The value of a polynomial given from the constant term up.
    #[inline]
    pub fn evaluate(&self, polynomial: &[Log], x: Log) -> Log {
        polynomial.iter().rev().fold(ZERO, |value, &c| self.add(self.mul(value, x), c))
    }

    /// Reduces `a` modulo `b`. Neither `b` nor the result has leading zeros.
    fn reduce(&self, a: &mut Vec<Log>, b: &[Log]) {
        let scale = self.neg(b[b.len() - 1]);
        while a.len() >= b.len() || a.last() == Some(&ZERO) {
            if let Some(top) = a.pop().filter(|&top| top != ZERO) {
                let (factor, start) = (self.div(top, scale), a.len() + 1 - b.len());
                a[start..].iter_mut().zip(b).for_each(|(a, &b)| *a = self.add(*a, self.mul(factor, b)));
            }
        }
    }

    /// The number of distinct roots of a polynomial: by trying each element, or as the degree of gcd(f, x^Q − x).
    pub fn count_roots(&self, polynomial: &[Log]) -> u64 {
        let order = self.units + 1;
        let Some(degree) = polynomial.iter().rposition(|&c| c != ZERO) else { return order.into() };
        let f = &polynomial[..=degree];
        if degree <= 1 {
            return degree as u64;
        }
        if order as usize <= 2 * degree * order.ilog2() as usize {
            return self.elements().filter(|&x| self.evaluate(f, x) == ZERO).count() as u64;
        }
        let (mut power, mut square) = (vec![ZERO, ONE], Vec::new());
        for bit in (0..order.ilog2()).rev() {
            let shift = (order >> bit & 1) as usize;
            square.clear();
            square.resize(2 * power.len() + 1, ZERO);
            let two = self.add(ONE, ONE);
            for (i, &a) in power.iter().enumerate() {
                let twice = self.mul(a, two);
                square[2 * i + shift] = self.mul(a, a);
                if twice != ZERO {
                    let cross_terms = square[i + shift..].iter_mut().zip(&power[..i]);
                    cross_terms.for_each(|(sum, &b)| *sum = self.add(*sum, self.mul(twice, b)));
                }
            }
            self.reduce(&mut square, f);
            std::mem::swap(&mut power, &mut square);
        }
        power.resize(degree, ZERO);
        power[1] = self.add(power[1], self.neg(ONE));
        let mut divisor = f.to_vec();
        loop {
            self.reduce(&mut power, &divisor);
            if power.is_empty() {
                return divisor.len() as u64 - 1;
            }
            std::mem::swap(&mut power, &mut divisor);
        }
    }
}
