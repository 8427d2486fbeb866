//! The reduction of forms along the pencil, as a sparse linear system over Z\[Γ·R\].
//!
//! The derivative of A/Q is −A·R/Q². The first stage splits A·R into u·Q + v·Q_x + w·Q_y, which lowers the pole:
//! A·R/Q² ≡ (u + v_x + w_y)/Q. The second stage rewrites that numerator on the basis. At Γ = 0 both are triangular.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::pencil::{PlaneMonomial, Trinomial};
use crate::error::{Error, ErrorKind};
use crate::kernel::integer::split_valuation;

/// An unknown. The order is that of evaluation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum CabUnknown {
    /// The coefficient of an element of the basis in A.
    Input(usize),
    /// The multiplier of the operator that splits this monomial. The powers of y come first.
    Split(Reverse<(bool, i64, i64)>, PlaneMonomial),
    /// The multiplier of the relation that removes this monomial.
    Relation(Reverse<(i64, i64)>, PlaneMonomial),
    /// The coefficient of an element of the basis in the derivative.
    Output(usize),
}

/// One term of the equation for `to`: `factor` times `from`, times a coefficient of R if `term` names one.
/// A coefficient of R comes with a factor Γ, unless `from` is an input.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub(super) from: CabUnknown,
    pub(super) to: CabUnknown,
    pub(super) factor: i64,
    pub(super) term: Option<usize>,
}

/// For each inner unknown: divisor·unknown = the sum of its links.
pub(super) struct System {
    pub(super) divisors: BTreeMap<CabUnknown, i64>,
    /// Sorted by `from`.
    pub(super) links: Vec<Link>,
}

impl System {
    /// The system that applies the connection.
    pub(super) fn connection(base: &Trinomial, support: &[PlaneMonomial]) -> Self {
        let mut links = Vec::new();
        for (index, [i, j]) in base.basis().enumerate() {
            for (term, [k, l]) in support.iter().enumerate() {
                let to = split(base, [i + k, j + l]);
                links.push(Link { from: CabUnknown::Input(index), to, factor: -1, term: Some(term) });
            }
        }
        Self::close(base, support, links, true)
    }

    /// The first stage alone, for u·Q + v·Q_x + w·Q_y = the only input.
    pub(super) fn bezout(base: &Trinomial, support: &[PlaneMonomial]) -> Self {
        let seed = Link { from: CabUnknown::Input(0), to: split(base, [0, 0]), factor: 1, term: None };
        Self::close(base, support, vec![seed], false)
    }

    /// Adds the unknowns that the links reach. No operator raises the weight above 3ab − 2a − 2b, so this ends.
    fn close(base: &Trinomial, support: &[PlaneMonomial], mut links: Vec<Link>, second_stage: bool) -> Self {
        let mut divisors = BTreeMap::new();
        let mut next = 0;
        while let Some(&Link { to: from, .. }) = links.get(next) {
            next += 1;
            let (monomial, operator, target): (_, _, fn(&Trinomial, PlaneMonomial) -> CabUnknown) = match from {
                _ if divisors.contains_key(&from) => continue,
                CabUnknown::Split(_, monomial) => (monomial, base.splitting(monomial), split),
                CabUnknown::Relation(_, monomial) => (monomial, base.relation(monomial), reduced),
                CabUnknown::Input(_) | CabUnknown::Output(_) => continue,
            };
            let fixed = base.monomials().map(|m| (m, None));
            let moving = support.iter().enumerate().map(|(term, &m)| (m, Some(term)));
            for (source, term) in fixed.into_iter().chain(moving) {
                match operator.apply(source) {
                    (_, 0) => {}
                    (image, factor) if term.is_none() && image == monomial => drop(divisors.insert(from, factor)),
                    (image, factor) => links.push(Link { from, to: target(base, image), factor: -factor, term }),
                }
            }
            if second_stage && matches!(from, CabUnknown::Split(..)) && operator.divergence() != 0 {
                links.push(Link { from, to: reduced(base, operator.shift), factor: operator.divergence(), term: None });
            }
        }
        links.sort_by_key(|link| link.from);
        Self { divisors, links }
    }

    /// Scales the unknowns by powers of p, so that no divisor is a multiple of p. Returns the exponent by which the
    /// outputs are scaled.
    ///
    /// Only the second stage has such divisors, and it is triangular for every Γ.
    pub(super) fn clear_denominators(&mut self, p: u32) -> Result<u32, Error> {
        let valuation = |x: i64| split_valuation(p, x.unsigned_abs()).0 as u32;
        let p = i64::from(p);
        let common = |to: CabUnknown| if matches!(to, CabUnknown::Output(_)) { CabUnknown::Output(0) } else { to };
        // The exponent of the denominator of the sum of the links into each unknown.
        let mut sums: BTreeMap<CabUnknown, u32> = BTreeMap::new();
        let scale = |sums: &BTreeMap<_, _>, unknown| {
            sums.get(&unknown).unwrap_or(&0) + self.divisors.get(&unknown).map_or(0, |&divisor| valuation(divisor))
        };
        for link in &self.links {
            let needed = scale(&sums, link.from).saturating_sub(valuation(link.factor));
            let sum = sums.entry(common(link.to)).or_default();
            *sum = needed.max(*sum);
        }
        // The solver multiplies the denominator by the number of a term, within 64 bits.
        if sums.values().any(|&sum| p.checked_pow(sum).is_none_or(|power| power >> 30 != 0)) {
            return Err(Error::new(
                ErrorKind::Limit,
                "the connection of this C_{a,b} curve has a denominator above 2^30",
            ));
        }
        for link in &mut self.links {
            link.factor = link.factor * p.pow(sums[&common(link.to)]) / p.pow(scale(&sums, link.from));
        }
        self.divisors.values_mut().for_each(|divisor| *divisor /= p.pow(valuation(*divisor)));
        Ok(sums.get(&CabUnknown::Output(0)).copied().unwrap_or(0))
    }

    /// Numbers the unknowns in order, with `ports` inputs and as many outputs.
    pub(super) fn places(&self, ports: usize) -> impl Fn(CabUnknown) -> usize {
        let inner: BTreeMap<CabUnknown, usize> = self.divisors.keys().copied().zip(ports..).collect();
        move |unknown| match unknown {
            CabUnknown::Input(index) => index,
            CabUnknown::Output(index) => ports + inner.len() + index,
            _ => inner[&unknown],
        }
    }
}

fn split(base: &Trinomial, monomial: PlaneMonomial) -> CabUnknown {
    CabUnknown::Split(Reverse((monomial[0] == 0, base.weight(monomial), monomial[1])), monomial)
}

/// The unknown that takes the coefficient of monomial/Q.
fn reduced(base: &Trinomial, monomial: PlaneMonomial) -> CabUnknown {
    base.index(monomial)
        .map_or(CabUnknown::Relation(Reverse((base.weight(monomial), monomial[1])), monomial), CabUnknown::Output)
}
