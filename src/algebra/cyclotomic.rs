//! Integers of Q(ζ_p), recovered from their images in Z_p\[π\], where π^(p−1) = −p and ζ ≡ 1 + π modulo π².

use num_bigint::BigInt;
use num_traits::{One, Signed};

use super::local_ring::centred;
use super::zq::{Number, Zq};
use crate::error::{Error, ErrorKind};

/// A wrong number passes for one within its bound with a chance of about 2 to minus this power, at most.
const SPARE_BITS: f64 = 20.0;

/// An element z of Z\[ζ\].
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Cyclotomic {
    /// The trace of ζ^(−c)·z to Q, for c = 0 … p − 1. Then p·z = Σ traces\[c\]·ζ^c.
    pub(crate) traces: Vec<BigInt>,
}

/// The digits that fix an element whose conjugates have at most 2^`bits` in absolute value, with some to spare.
pub(crate) fn digits_for(p: u32, bits: f64) -> usize {
    ((bits + 1.0 + SPARE_BITS) / f64::from(p).log2()).ceil() as usize + 1
}

/// The embedding of Z\[ζ\] in Z_p\[π\].
pub(crate) struct CyclotomicEmbedding {
    zp: Zq,
    /// Γ_p(j/(p − 1)) for j = 1 … p − 2. By Gross and Koblitz, (1 − p)·ζ = 1 + Σ Γ_p(j/(p − 1))·π^j.
    gammas: Vec<Number>,
    /// The Teichmüller lift of −c, for c = 1 … p − 1. The conjugate ζ^(−c) has π multiplied by it.
    roots: Vec<Number>,
}

impl CyclotomicEmbedding {
    /// To the precision of `zp`, a ring of degree 1.
    pub(crate) fn new(zp: &Zq) -> Self {
        let p = i64::from(zp.ring().p());
        let gammas = zp.gammas(&(1..p - 1).collect::<Vec<_>>(), p as u64 - 1);
        Self { zp: zp.clone(), gammas, roots: (1..p).map(|c| zp.teichmuller(&zp.integer(-c))).collect() }
    }

    /// The element with these p − 1 components, whose conjugates have at most 2^`bits` in absolute value.
    /// It reads [`digits_for`] digits and `margin` more, and fails if they fit no such element.
    pub(crate) fn recover(&self, components: &[Number], bits: f64, margin: usize) -> Result<Cyclotomic, Error> {
        let (zp, p) = (&self.zp, self.zp.ring().p());
        let terms: Vec<_> = self.gammas.iter().zip(components.iter().rev()).map(|(g, z)| zp.mul(g, z)).collect();
        let twisted = self.roots.iter().map(|root| {
            let sum = zp.mul(&zp.evaluate(&terms, root), root);
            zp.combine([(p.into(), &sum), (-1, &components[0])])
        });
        let modulus = BigInt::from(p).pow((digits_for(p, bits) + margin) as u32);
        let plain = zp.combine([(i64::from(p) - 1, &components[0])]);
        let traces: Vec<_> =
            [plain].into_iter().chain(twisted).map(|t| centred(&zp.coefficients(&t)[0], &modulus)).collect();
        let bound = BigInt::from(p) << bits.ceil() as usize;
        if traces.iter().any(|trace| trace.abs() > bound) {
            return Err(Error::new(ErrorKind::Check, "an exponential sum breaks its bound"));
        }
        Ok(Cyclotomic { traces })
    }
}

/// The product of the p − 1 conjugates of a polynomial over Z\[ζ\] with constant term 1, whose inverse roots have at
/// most 2^`root_bits` in absolute value.
///
/// It is computed in Z\[ζ\]/(ζ − B) = Z/Φ_p(B), for a power of two B that makes this ring hold the answer.
pub(crate) fn norm(p: u32, polynomial: &[Cyclotomic], root_bits: f64) -> Vec<BigInt> {
    let (p, degree) = (p as usize, polynomial.len() - 1);
    let width = (degree as f64 * (root_bits + 1.0)).ceil() as usize + 2;
    let modulus: BigInt = ((BigInt::one() << (width * p)) - 1) / ((BigInt::one() << width) - 1);
    (1..p).fold(vec![BigInt::one()], |product, twist| {
        let conjugate = polynomial.iter().map(|Cyclotomic { traces }| {
            let terms =
                traces.iter().enumerate().map(|(c, trace)| ((trace - &traces[0]) / p) << (width * (c * twist % p)));
            terms.sum::<BigInt>() % &modulus
        });
        let mut next = vec![BigInt::ZERO; product.len() + degree];
        for (shift, factor) in conjugate.enumerate() {
            next[shift..].iter_mut().zip(&product).for_each(|(sum, c)| *sum += c * &factor);
        }
        next.iter().map(|c| centred(c, &modulus)).collect()
    })
}
