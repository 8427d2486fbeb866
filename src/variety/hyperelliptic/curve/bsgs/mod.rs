//! The route of baby and giant steps, for genus 1 and 2 over a field of odd characteristic and low degree.
//!
//! In genus 1 the L-polynomial is 1 + a₁·T + q·T², and the search finds a₁ in about q^(1/4) steps. In genus 2 it is
//! 1 + a₁·T + a₂·T² + q·a₁·T³ + q²·T⁴. A count of the rational points gives a₁, and the search a₂ in about √q steps.

mod genus_one;
mod genus_two;
#[cfg(test)]
mod tests;

use num_bigint::BigInt;

use super::HyperellipticCurve;
use crate::algebra::seeded_rng;
use crate::error::{Error, ErrorKind};
use crate::method::bsgs::{Candidates, single_out};
use crate::method::route::{Answer, RoutePlan};
use crate::runtime::{Context, Cost};

/// The groups are compiled for each degree up to this. Beyond it a p-adic method is faster.
const MAX_DEGREE: usize = 3;
/// In a smaller field most searches meet an exceptional addition, or leave several candidates.
const MIN_ORDER: i128 = 100;

/// The values of a₂ for which all eigenvalues of Frobenius have the absolute value √q.
fn second_coefficients(q: i128, a1: i128) -> Candidates {
    Candidates::between((4 * q * a1 * a1).isqrt() - 2 * q, a1 * a1 / 4 + 2 * q)
}

fn first_coefficients(q: i128) -> Candidates {
    Candidates::between(-(4 * q).isqrt(), (4 * q).isqrt())
}

impl HyperellipticCurve {
    pub(super) fn plan_bsgs(&self, context: &Context<'_>) -> Result<RoutePlan<'_>, Error> {
        let (p, degree) = (self.field.p(), self.field.degree());
        let refuse = |need: &str| Err(Error::new(ErrorKind::Unsupported, format!("baby and giant steps need {need}")));
        if !matches!(self.genus, 1 | 2) || p == 2 {
            return refuse("a curve of genus 1 or 2, and an odd characteristic");
        }
        let q = i128::from(p).pow(degree.min(MAX_DEGREE) as u32);
        if degree > MAX_DEGREE || q < MIN_ORDER {
            return refuse(&format!("a field of degree at most {MAX_DEGREE} with at least {MIN_ORDER} elements"));
        }
        // The time of a product in the field, and the products in an addition of the group.
        let product = 2e-9 * (degree * (2 * degree - 1)) as f64;
        let search = if self.genus == 1 {
            first_coefficients(q).cost(8.0 * product, context)?
        } else {
            let points = self.direct_count().cost_up_to(1, context)?;
            points.then(second_coefficients(q, 0).cost(45.0 * product, context)?)
        };
        // The multiples that start a search cannot share their inversions.
        let start = 1e-5 + f64::from(q.ilog2()) * (self.genus * degree * degree) as f64 * 0.5e-6;
        let cost = search.then(Cost { seconds: start, ..Cost::default() });
        Ok(RoutePlan::new(cost, move |context| match degree {
            1 => self.count_by_bsgs::<1>(q, context),
            2 => self.count_by_bsgs::<2>(q, context),
            _ => self.count_by_bsgs::<MAX_DEGREE>(q, context),
        }))
    }

    fn count_by_bsgs<const N: usize>(&self, q: i128, context: &Context<'_>) -> Answer {
        let (field, mut rng) = (&self.field, seeded_rng());
        context.poll()?;
        let coefficients = if self.genus == 1 {
            let cubic = genus_one::jacobian_cubic(&self.f, field);
            let draw = || genus_one::probe::<N>(&cubic, field, q, &mut rng);
            vec![1, single_out(first_coefficients(q), draw, context)?, q]
        } else {
            let a1 = i128::from(self.direct_count().points.count(field, 1, &|| context.poll())?) - q - 1;
            let draw = || genus_two::probe::<N>(&self.f, field, q, a1, &mut rng);
            vec![1, a1, single_out(second_coefficients(q, a1), draw, context)?, q * a1, q * q]
        };
        Ok(coefficients.into_iter().map(BigInt::from).collect())
    }
}
