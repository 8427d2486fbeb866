//! The pencil Q(x, Γ) = Q₀ + Γ·Q₁ + Γ²·Q₂, which runs from a base curve at Γ = 0 to the given curve at Γ = 1.
//!
//! The curve is Y² = Q(x), with Q of degree N. For odd p, Q = f moves linearly, and Q₂ = 0. For p = 2, Q = h² + 4f, and
//! both h and f move linearly. The base curve has two terms, so that its Frobenius is known in closed form:
//!
//! | p | p divides N | Base curve | Q₀ |
//! | --- | --- | --- | --- |
//! | Odd | No | y² = x^N + 1 | x^N + 1 |
//! | Odd | Yes | y² = x^N + x | x^N + x |
//! | 2 | No | y² + y = x^N | 4·x^N + 1 |
//! | 2 | Yes | y² + x^(N/2)·y = x | x^N + 4·x |
//!
//! Beside Q stands P = (∂Q/∂x)/κ, where κ is 2 for p = 2, because that derivative is even, and 1 otherwise. The
//! connection comes from solving a·Q + b·P = w for polynomials a and b. That is the *Sylvester system*.
//!
//! This file has the public shape of a pencil. [`base_system`] solves the system at Γ = 0, and [`table`] holds the secret
//! coefficients of the parts that move. A base curve is fixed in three places: those two files, and
//! [`base`](super::base), which has its Frobenius.

mod base_system;
mod table;

pub(crate) use table::{CurveCoefficients, Lift};
pub(super) use table::{Entry, PencilTable};

use crate::kernel::integer::max;

/// The public shape of a pencil.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pencil {
    pub(crate) p: u32,
    /// The degree of Q in x, N. At least 3.
    pub(crate) degree: usize,
    /// A bound on the degree of Q₁ and Q₂ in x: at least 1, and below N. For p = 2 it is N − 1.
    pub(crate) moving: usize,
}

/// One of the two polynomials of the Sylvester system.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Polynomial {
    /// Q, which a multiplies.
    Curve,
    /// P, which b multiplies.
    Derivative,
}

/// An unknown of the Sylvester system: the coefficient of x^exponent in a or in b.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Unknown {
    pub(super) multiplies: Polynomial,
    pub(super) exponent: usize,
}

impl Pencil {
    /// For curves in which no term between x^moving and x^degree occurs.
    pub(crate) const fn new(p: u32, degree: usize, moving: usize) -> Self {
        debug_assert!(degree >= 3, "the genus must be positive");
        let moving = if p == 2 || moving >= degree { degree - 1 } else { max(moving, 1) };
        Self { p, degree, moving }
    }

    pub(crate) const fn genus(&self) -> usize {
        (self.degree - 1) / 2
    }

    /// The number of basis elements xⁱ dx/Y of the cohomology.
    pub(crate) const fn dimension(&self) -> usize {
        self.degree - 1
    }

    /// The degree of Q in Γ.
    pub(super) const fn order(&self) -> usize {
        if self.p == 2 { 2 } else { 1 }
    }

    /// κ, which the derivative of Q is divided by.
    pub(super) const fn derivative_divisor(&self) -> u64 {
        if self.p == 2 { 2 } else { 1 }
    }

    /// The multiple of f that is in Q.
    const fn weight_of_f(&self) -> i64 {
        if self.p == 2 { 4 } else { 1 }
    }

    /// The exponent of the lower term of Q₀. It is 0, unless p divides N: then x^N + 1 would be singular.
    pub(super) const fn base_exponent(&self) -> usize {
        self.degree.is_multiple_of(self.p as usize) as usize
    }

    /// A bound on the degree of the discriminant r(Γ), whose roots are the poles of the connection.
    ///
    /// For odd p, r is the determinant of the Sylvester system, whose part in Γ has rank N − 1 + `moving`. For p = 2 the
    /// bound counts how the roots of Q part as Γ grows, as docs/algorithm.md explains.
    pub(super) const fn pole_degree(&self) -> usize {
        if self.p == 2 { 7 * self.genus() + 2 * self.base_exponent() } else { self.degree - 1 + self.moving }
    }

    /// The number of unknowns: a has degree below N − 1, and b below N.
    pub(super) const fn unknowns(&self) -> usize {
        2 * self.degree - 1
    }

    /// The place of an unknown in a vector of them, which has those of a and then those of b.
    pub(super) const fn place_of(&self, unknown: Unknown) -> usize {
        let place = match unknown.multiplies {
            Polynomial::Curve => unknown.exponent,
            Polynomial::Derivative => self.dimension() + unknown.exponent,
        };
        debug_assert!(place < self.unknowns());
        place
    }

    /// The inverse of [`place_of`](Self::place_of).
    pub(super) const fn unknown_at(&self, place: usize) -> Unknown {
        match place.checked_sub(self.dimension()) {
            None => Unknown { multiplies: Polynomial::Curve, exponent: place },
            Some(exponent) => Unknown { multiplies: Polynomial::Derivative, exponent },
        }
    }
}
