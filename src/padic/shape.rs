//! The sizes of a ring, as a `const fn` of its public parameters.

use super::arena::{LINE, lines, max};
use super::backend::PRIME_BITS;
use super::floating::{Floating, HAS_DOUBLES};
use super::integer::power_bits;
use super::radix::Radix;

/// The most terms in one dot product: the lazy sums of the back ends hold fewer than 2^12.
pub(crate) const MAX_DOT_TERMS: usize = 4000;
/// The most transform primes. That many lie within 2^38 below 2^50.
pub(crate) const MAX_PRIMES: usize = 400;
/// A modulus with more lower terms is cheaper to treat as dense.
const MAX_FOLD_TERMS: usize = 24;

/// How a product is reduced by the modulus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reduction {
    /// By folding the high half onto the low one, twice, before the residues are combined.
    /// `weight` is the sum of the coefficients of the modulus.
    Fold { terms: usize, top_exponent: usize, weight: u64 },
    /// By two more products (Barrett's method).
    Dense,
}

impl Reduction {
    /// The cheaper way for a monic modulus, constant term first.
    pub(crate) const fn of(modulus: &[u32]) -> Self {
        let degree = modulus.len().saturating_sub(1);
        let (mut terms, mut top_exponent, mut weight, mut exponent) = (0, 0, 1u64, 0);
        while exponent < degree {
            if modulus[exponent] != 0 {
                (terms, top_exponent, weight) = (terms + 1, exponent, weight + modulus[exponent] as u64);
            }
            exponent += 1;
        }
        if terms <= MAX_FOLD_TERMS && 2 * top_exponent <= degree {
            Self::Fold { terms, top_exponent, weight }
        } else {
            Self::Dense
        }
    }

    /// A bound on a coefficient of a product before its residues are combined, if those of its factors are at most 1.
    pub(crate) const fn terms(&self, degree: usize) -> u64 {
        match *self {
            // A coefficient has n terms, and one that is folded twice has fewer than `top_exponent`.
            Self::Fold { top_exponent, weight, .. } => weight * (degree as u64 + top_exponent as u64 * weight),
            Self::Dense => degree as u64,
        }
    }
}

/// How large the coefficients of the factors in a batch of products can be. Small ones need fewer primes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Size {
    Full,
    /// Within the bound of [`Shape::with_short_factors`].
    Short,
    /// Below the `small_bound` that the ring was made with, which is at most B/2. In a ring of degree above 1 whose
    /// numbers have several words, they may be negative too.
    Small,
}

impl Size {
    pub(super) const ALL: [Self; 3] = [Self::Full, Self::Short, Self::Small];
}

/// The layout of Z_q/p^ε.
///
/// An element is `radix.words` planes of `stride` slots. Plane i holds word i of each coefficient, so that one
/// vector instruction works on several coefficients. Slots from `degree` on are zero.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    pub(crate) radix: Radix,
    /// The degree of the field, n.
    pub(crate) degree: usize,
    pub(crate) stride: usize,
    pub(crate) reduction: Reduction,
    /// The most terms in a dot product.
    pub(crate) dot_terms: usize,
    /// The evaluation points of a transform: 2n, rounded up to a multiple of 16.
    pub(crate) points: usize,
    /// `points`, rounded up to a power of two.
    pub(crate) length: usize,
    /// For each [`Size`].
    primes: [usize; 3],
    floating: Option<Floating>,
}

impl Shape {
    pub(crate) const fn new(p: u32, degree: usize, digits: usize, reduction: Reduction) -> Self {
        let points = (2 * degree).next_multiple_of(16);
        let (radix, stride, length) = (Radix::new(p, digits), lines(degree), points.next_power_of_two());
        Self { radix, degree, stride, reduction, dot_terms: 0, points, length, primes: [0; 3], floating: None }
            .with_bounds(1, p as u64)
    }

    /// The same ring, for dot products of `dot_terms` terms and small factors with coefficients below `small_bound`.
    pub(crate) const fn with_bounds(mut self, dot_terms: usize, small_bound: u64) -> Self {
        (self.dot_terms, self.floating) = (max(dot_terms, 1), None);
        let full = self.primes_for(1, self.radix.digits);
        self.primes = [full, full, self.primes_for(small_bound, 0)];
        self
    }

    /// The same ring, for short factors with coefficients from 0 up to factor·p^digits. It follows `with_bounds`.
    pub(crate) const fn with_short_factors(mut self, factor: u64, digits: usize) -> Self {
        self.primes[Size::Short as usize] = self.primes_for(factor, digits);
        self
    }

    /// The same ring, with its small factors in floating point where that is exact. It follows `with_bounds`.
    /// Their dot products have at most `terms` terms, and the bounds on the factors of one add up to at most `mass`.
    pub(crate) const fn with_small_sums(mut self, terms: usize, mass: u64) -> Self {
        if self.degree > 1 && matches!(self.reduction, Reduction::Fold { .. }) {
            self.floating = Floating::new(&self.radix, (self.degree, self.reduction.terms(self.degree)), terms, mass);
        }
        self
    }

    /// The transform of its small factors, if they have one on this target. Other targets then link none of its code.
    pub(crate) const fn floating(&self) -> Option<Floating> {
        if HAS_DOUBLES { self.floating } else { None }
    }

    /// The transform of factors of this size, if it is in floating point.
    pub(crate) const fn floating_for(&self, size: Size) -> Option<Floating> {
        if matches!(size, Size::Small) { self.floating() } else { None }
    }

    /// Equal for rings whose small factors cost the same: their primes, or minus their planes in floating point.
    pub(crate) const fn small_cost(&self) -> isize {
        if let Some(floating) = self.floating() {
            -(floating.planes(&self.radix) as isize)
        } else {
            self.primes(Size::Small) as isize
        }
    }

    /// The primes for dot products whose factors have coefficients up to factor·p^digits.
    const fn primes_for(&self, factor: u64, digits: usize) -> usize {
        if self.degree == 1 {
            return 0;
        }
        // A coefficient must stay within 2/5 of 2^50 to the number of primes, so that its sign can be told.
        let count = (self.reduction.terms(self.degree) as u128 * self.dot_terms as u128 * 5).div_ceil(2);
        let (p, own) = (self.radix.p, self.radix.digits);
        let (bits, most) =
            (power_bits(count.saturating_mul(factor as u128), p, own + digits), power_bits(count, p, 2 * own));
        if bits < most { bits } else { most }.div_ceil(PRIME_BITS as usize)
    }

    /// Whether the back ends can hold its products.
    pub(crate) const fn is_supported(&self) -> bool {
        self.primes(Size::Full) <= MAX_PRIMES
            && (self.degree == 1 || self.dot_terms <= MAX_DOT_TERMS)
            && self.length <= 1 << 24
    }

    /// Z/p^ε with `count` numbers side by side in each element. They are multiplied by a common factor.
    pub(crate) const fn scalars(&self, count: usize) -> Self {
        // The solver asks for this at every term, so nothing is computed again.
        Self {
            degree: 1,
            stride: lines(count),
            reduction: Reduction::of(&[0, 1]),
            points: 16,
            length: 16,
            primes: [0; 3],
            floating: None,
            ..*self
        }
    }

    pub(crate) const fn primes(&self, size: Size) -> usize {
        self.primes[size as usize]
    }

    pub(crate) const fn element_words(&self) -> usize {
        self.radix.words * self.stride
    }

    /// The size of an element that is ready to multiply by: its transforms, or in degree 1 a scalar.
    pub(crate) const fn factor_words(&self, size: Size) -> usize {
        match self.floating_for(size) {
            Some(floating) => 2 * floating.points(),
            None if self.degree == 1 => lines(self.radix.scalar_words()),
            None => self.primes(size) * self.points,
        }
    }

    /// The distance between transforms in memory. The extra line keeps them in different sets of the cache.
    pub(super) const fn pitch(&self) -> usize {
        self.length + LINE
    }

    /// How many transforms are done side by side. Together they fit in the first-level cache.
    pub(super) const fn group(&self) -> usize {
        if self.length <= 64 { 8 } else { max(1, 512 / self.length) }
    }

    /// The residues of one product modulo one prime.
    pub(super) const fn span(&self) -> usize {
        match self.reduction {
            Reduction::Fold { .. } => self.stride,
            Reduction::Dense => self.points + LINE,
        }
    }
}
