//! A check of an L-polynomial against the group law. It shares no p-adic code with the count.

use num_bigint::BigInt;
use num_traits::One;
use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};

use super::HyperellipticCurve;
use super::jacobian::GroupLaw;
use crate::algebra::weil;
use crate::error::{Error, ErrorKind};

impl HyperellipticCurve {
    /// Checks the functional equation, that L(1) kills random divisors of the curve, and L(−1) those of its twist.
    pub(super) fn verify_by_group_law(&self, l_polynomial: &[BigInt], rng: &mut dyn Rng) -> Result<(), Error> {
        let fail = |cause: &str| Err(Error::new(ErrorKind::Check, format!("verification failed: {cause}")));
        let (genus, q) = (self.genus, BigInt::from(self.field.order()));
        if l_polynomial.len() != 2 * genus + 1 || !l_polynomial[0].is_one() {
            return fail(&format!("the L-polynomial must have degree {} and constant term 1", 2 * genus));
        }
        if (1..=genus).any(|i| l_polynomial[genus + i] != &l_polynomial[genus - i] * q.pow(i as u32)) {
            return fail("the L-polynomial breaks the functional equation");
        }
        if genus == 0 {
            return Ok(());
        }
        // The search for points ends whatever the caller's generator gives, because that is only a seed.
        let mut rng = ChaCha8Rng::from_rng(rng);
        // In a small group a random class often has a small order, and more trials cost little.
        let trials = (256 / (genus as u64 * q.bits())).clamp(2, 24);
        let twisted = weil::twist(l_polynomial);
        for (curve, l_polynomial, order_name, curve_name) in
            [(self, l_polynomial, "L(1)", "the curve"), (&self.twist(), &twisted, "L(-1)", "the quadratic twist")]
        {
            let Some(order) = l_polynomial.iter().sum::<BigInt>().to_biguint().filter(|order| order.bits() > 0) else {
                return fail(&format!("{order_name} is not positive"));
            };
            let jacobian = GroupLaw::new(curve);
            if !(0..trials).all(|_| jacobian.is_zero(&jacobian.multiple(&jacobian.random(&mut rng), &order))) {
                return fail(&format!("{order_name} does not kill a random divisor of {curve_name}"));
            }
        }
        Ok(())
    }
}
