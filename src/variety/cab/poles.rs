//! Where the pencil is singular modulo p.

use super::pencil::CabPencil;
use super::system::System;
use crate::algebra::determinant::pencil_determinant;
use crate::algebra::{Fq, FqElement, Poly, seeded_rng};
use crate::error::{Error, ErrorKind, Poll, UNWATCHED};

/// A prime that stands in for characteristic 0. It divides no divisor of a curve within the limits.
pub(super) const LARGE_PRIME: u32 = 65521;
/// The size of the largest determinant, which takes seconds.
const MAX_UNKNOWNS: usize = 400;

impl CabPencil {
    /// A polynomial ρ(Γ) whose roots are the singular fibres, and which lifts to the ideal (Q, Q_x, Q_y).
    ///
    /// The first stage solves u·Q + v·Q_x + w·Q_y = 1 in a square system, and ρ is its determinant. That divides the
    /// resultant of the three: there is no extraneous factor.
    pub(super) fn poles(&self, field: &Fq, poll: Poll) -> Result<Poly, Error> {
        self.determinant(field, &self.coefficients, poll)
    }

    /// The degree of ρ for a general R with these monomials in characteristic 0. It counts the poles of the lifted
    /// pencil that reduce to infinity.
    pub(super) fn general_pole_count(&self) -> Result<usize, Error> {
        let unknowns = System::bezout(&self.base, &self.support).divisors.len();
        if unknowns > MAX_UNKNOWNS {
            let message =
                format!("the pencil of this C_{{a,b}} curve has {unknowns} unknowns, and the limit is {MAX_UNKNOWNS}");
            return Err(Error::new(ErrorKind::Limit, message));
        }
        let field = Fq::prime(LARGE_PRIME)?;
        let mut rng = seeded_rng();
        let coefficients: Vec<_> = self.support.iter().map(|_| field.random(&mut rng)).collect();
        Ok(self.determinant(&field, &coefficients, UNWATCHED)?.degree().unwrap_or(0))
    }

    fn determinant(&self, field: &Fq, coefficients: &[FqElement], poll: Poll) -> Result<Poly, Error> {
        let system = System::bezout(&self.base, &self.support);
        let (size, place) = (system.divisors.len(), system.places(0));
        // The system is (1 + Γ·rows)·unknowns = constants.
        let mut rows = vec![vec![field.zero(); size]; size];
        let mut links: Vec<_> = system.links.iter().filter(|link| system.divisors.contains_key(&link.from)).collect();
        links.sort_by_key(|link| link.to);
        for link in links {
            let factor = field.div(&field.integer(link.factor), &field.integer(system.divisors[&link.to]));
            let factor = i64::from(factor.expect("the base fibre is smooth").coefficients()[0]);
            let (from, (earlier, later)) = (place(link.from), rows.split_at_mut(place(link.to)));
            match link.term {
                Some(term) => field.add_multiple(&mut later[0][from], -factor, &coefficients[term]),
                None => later[0].iter_mut().zip(&earlier[from]).for_each(|(x, y)| field.add_multiple(x, factor, y)),
            }
        }
        pencil_determinant(field, rows, poll).map(Poly::new)
    }
}
