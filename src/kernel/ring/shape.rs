//! The sizes of a ring, as a `const fn` of its public parameters, and the limits of its arithmetic.
//!
//! A [`Shape`] starts from p, n and ε, which fix the layout of an element. The `with_…` methods then tell it which
//! products will be asked for. They change the tables and the way of multiplying, but never the elements.

use super::product::floating::Floating;
use super::product::modular::{MAX_DOT_TERMS, MAX_LENGTH, MAX_PRIMES};
use super::product::schoolbook;
use super::{Packing, Radix};
use crate::kernel::backend::{HAS_DOUBLES, PRIME_BITS};
use crate::kernel::integer::{max, power_bits};
use crate::kernel::memory::{LINE, lines};

/// The points of a transform come in multiples of this: two of the widest vectors, which one butterfly takes.
const POINT_STEP: usize = 2 * LINE;
/// A modulus with more lower terms is cheaper to treat as dense.
const MAX_FOLD_TERMS: usize = 24;
/// So is one whose coefficients add up to more: two folds multiply by the square of that sum, which must fit in a word.
const MAX_FOLD_WEIGHT: u64 = 1 << 24;
/// A transform modulo a prime takes as long as this many in floating point.
const PRIME_COST: usize = 3;
/// In floating point each term of a dot product is quadratic in the pieces, and modulo primes it is linear. The two take
/// the same time when the pieces times one more than the terms come to about this.
const MAX_PIECE_TERMS: usize = 128;

/// How a product is reduced by the modulus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reduction {
    /// By folding the high half onto the low one, twice, before the residues are combined.
    Fold {
        /// The nonzero terms of the modulus below t^n.
        terms: usize,
        /// The highest of their exponents. It is at most n/2, so that two folds are enough.
        top_exponent: usize,
        /// The sum of all coefficients of the modulus.
        weight: u64,
    },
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
        if terms <= MAX_FOLD_TERMS && weight <= MAX_FOLD_WEIGHT && 2 * top_exponent <= degree {
            Self::Fold { terms, top_exponent, weight }
        } else {
            Self::Dense
        }
    }

    /// A bound on a coefficient of a product before its residues are combined, if those of its factors are at most 1.
    pub(crate) const fn terms(&self, degree: usize) -> u64 {
        match *self {
            // A coefficient has n terms, and one that is folded twice has fewer than `top_exponent`.
            Self::Fold { top_exponent, weight, .. } => {
                weight.saturating_mul((degree as u64).saturating_add(weight.saturating_mul(top_exponent as u64)))
            }
            Self::Dense => degree as u64,
        }
    }
}

/// How large the coefficients of the factors in a batch of products can be. Small ones need fewer primes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FactorSize {
    /// Any element.
    Full,
    /// Within the bound of [`Shape::with_short_factors`].
    Short,
    /// Below the `small_bound` that the ring was made with, which is at most B/2. In a ring of degree above 1 whose
    /// numbers have several words, they may be negative too: a first word above B/2 is read as that word less B.
    /// With one word a negative number wraps at p^ε and not at B, and in degree 1 the word is taken as it stands.
    /// In limbs the bound may be larger, and such factors are then treated as full.
    Small,
}

impl FactorSize {
    pub(super) const ALL: [Self; 3] = [Self::Full, Self::Short, Self::Small];
}

/// A limit of the arithmetic that a [`Shape`] is past.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Excess {
    /// The transform primes have no root of unity for so large a degree, or in limbs a column would overflow.
    Degree,
    /// There are not enough transform primes for so many digits.
    Digits,
    /// A dot product would overflow the lazy sums of a back end.
    DotTerms,
    /// A small factor would not fit in half a word.
    SmallBound,
}

/// The sizes of Z_q/p^ε. The [`element`](super::element) module draws the layout of an element.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    pub(crate) radix: Radix,
    /// The degree of the field, n.
    pub(crate) degree: usize,
    /// The slots in a plane: n, which in lanes is rounded up to whole vectors.
    pub(crate) stride: usize,
    pub(crate) reduction: Reduction,
    /// The most terms in a dot product.
    pub(crate) dot_terms: usize,
    /// A bound on the absolute values of the coefficients of a [`FactorSize::Small`] factor.
    pub(crate) small_bound: u64,
    /// The evaluation points of a transform modulo a prime: 2n, rounded up to a multiple of [`POINT_STEP`].
    pub(crate) points: usize,
    /// `points`, rounded up to a power of two.
    pub(crate) length: usize,
    /// How many transform primes a product takes, for each [`FactorSize`].
    primes: [usize; 3],
    /// The complex transform that small factors take instead, if it is exact for them.
    floating: Option<Floating>,
    /// The same for all other factors.
    full_floating: Option<Floating>,
}

const fn stride(packing: Packing, slots: usize) -> usize {
    if packing.is_limbs() { slots } else { lines(slots) }
}

impl Shape {
    /// [`packed`](Self::packed), in the lanes that the driver takes.
    #[cfg(any(feature = "std", test))]
    pub(crate) const fn new(p: u32, degree: usize, digits: usize, reduction: Reduction) -> Self {
        Self::packed(Packing::Lanes, p, degree, digits, reduction)
    }

    /// For single products, and small factors with coefficients below p, or below p/2 if p is above 2^24.
    /// Ask [`excess`](Self::excess) before using it.
    pub(crate) const fn packed(packing: Packing, p: u32, degree: usize, digits: usize, reduction: Reduction) -> Self {
        let points = (2 * degree).next_multiple_of(POINT_STEP);
        let (radix, stride, length) =
            (Radix::new(packing, p, digits), stride(packing, degree), points.next_power_of_two());
        Self {
            radix,
            degree,
            stride,
            reduction,
            dot_terms: 0,
            small_bound: 0,
            points,
            length,
            primes: [0; 3],
            floating: None,
            full_floating: None,
        }
        .with_bounds(1, if radix.digits_per_word > 1 || packing.is_limbs() { p as u64 } else { p as u64 / 2 })
    }

    /// Whether its elements are in [limbs](Packing::Limbs).
    #[inline(always)]
    pub(crate) const fn has_limbs(&self) -> bool {
        self.radix.packing.is_limbs()
    }

    /// Whether the first word of each coefficient is all that a factor of this size keeps.
    pub(super) const fn is_one_word(&self, size: FactorSize) -> bool {
        matches!(size, FactorSize::Small) && self.small_bound <= self.radix.base / 2
    }

    /// The same ring, for dot products of `dot_terms` terms and small factors with coefficients below `small_bound`.
    pub(crate) const fn with_bounds(mut self, dot_terms: usize, small_bound: u64) -> Self {
        (self.dot_terms, self.small_bound, self.floating) = (max(dot_terms, 1), small_bound, None);
        self.full_floating = None;
        let full = self.primes_for(1, self.radix.digits);
        self.primes = [full, full, self.primes_for(small_bound, 0)];
        self
    }

    /// The same ring, for short factors with coefficients from 0 up to factor·p^digits. It follows `with_bounds`.
    pub(crate) const fn with_short_factors(mut self, factor: u64, digits: usize) -> Self {
        self.primes[FactorSize::Short as usize] = self.primes_for(factor, digits);
        self
    }

    /// The same ring, with its small factors in floating point where that is exact. It follows `with_bounds`.
    /// Their dot products have at most `terms` terms, and the bounds on the factors of one add up to at most `mass`.
    pub(crate) const fn with_small_sums(mut self, terms: usize, mass: u64) -> Self {
        if self.degree > 1 && !self.has_limbs() && matches!(self.reduction, Reduction::Fold { .. }) {
            self.floating = Floating::new(&self, terms, Some(mass));
        }
        self
    }

    /// The same ring, with its full and short factors in floating point where that is exact, and faster for dot products
    /// that mostly have `usual_terms` terms. Such factors and their batches take more memory. It follows all other `with_…`.
    pub(crate) const fn with_floating_products(mut self, usual_terms: usize) -> Self {
        if HAS_DOUBLES
            && self.degree > 1
            && !self.has_limbs()
            && let Some(floating) = Floating::new(&self, self.dot_terms, None)
            && floating.pieces * (usual_terms + 1) <= MAX_PIECE_TERMS
        {
            self.full_floating = Some(floating);
            self.primes = [self.primes(FactorSize::Small); 3];
        }
        self
    }

    /// The transform of its small factors, if they have one on this target. Other targets then link none of its code.
    pub(crate) const fn floating(&self) -> Option<Floating> {
        if HAS_DOUBLES && !self.has_limbs() { self.floating } else { None }
    }

    /// The transform of factors of this size, if it is in floating point.
    pub(crate) const fn floating_for(&self, size: FactorSize) -> Option<Floating> {
        if matches!(size, FactorSize::Small) {
            self.floating()
        } else if HAS_DOUBLES && !self.has_limbs() {
            self.full_floating
        } else {
            None
        }
    }

    /// About what a product by a factor of this size costs, in transforms in floating point of one operand. In limbs the
    /// unit is a piece of the factor.
    pub(crate) const fn product_cost(&self, size: FactorSize) -> usize {
        match self.floating_for(size) {
            Some(floating) => floating.pieces,
            None if self.has_limbs() => self.pieces(size),
            None => PRIME_COST * self.primes(size),
        }
    }

    /// The primes for dot products whose factors have coefficients up to factor·p^digits.
    const fn primes_for(&self, factor: u64, digits: usize) -> usize {
        if self.degree == 1 || self.has_limbs() {
            return 0;
        }
        // With k primes, a coefficient must stay within 2/5 of 2^(50k). The rest of the way to 1/2 is for the estimate
        // in the Chinese remainder formula: see `MAX_PRIMES`.
        let count = (self.reduction.terms(self.degree) as u128 * self.dot_terms as u128).saturating_mul(5).div_ceil(2);
        let (p, own) = (self.radix.p, self.radix.digits);
        let (bits, most) =
            (power_bits(count.saturating_mul(factor as u128), p, own + digits), power_bits(count, p, 2 * own));
        if bits < most { bits } else { most }.div_ceil(PRIME_BITS as usize)
    }

    /// The limit of the arithmetic that it is past, if any. Every front asks this before it builds a ring.
    ///
    /// These are all the limits of a ring. Those that depend on a batch make its [`Need`](crate::kernel::Need)
    /// impossible, and sums have none, since they carry whenever they must.
    pub(crate) const fn excess(&self) -> Option<Excess> {
        if self.has_limbs() {
            if self.degree > schoolbook::CAPACITY { Some(Excess::Degree) } else { None }
        } else if self.length > MAX_LENGTH {
            Some(Excess::Degree)
        } else if self.primes(FactorSize::Full) > MAX_PRIMES {
            Some(Excess::Digits)
        } else if self.degree > 1 && self.dot_terms > MAX_DOT_TERMS {
            Some(Excess::DotTerms)
        } else if self.small_bound > self.radix.base / 2 {
            Some(Excess::SmallBound)
        } else {
            None
        }
    }

    /// Whether it is within every limit.
    pub(crate) const fn is_supported(&self) -> bool {
        self.excess().is_none()
    }

    /// Z/p^ε with `count` numbers side by side in each element. They are multiplied by a common factor.
    pub(crate) const fn scalars(&self, count: usize) -> Self {
        // The solver asks for this at every term, so nothing is computed again.
        Self {
            degree: 1,
            stride: stride(self.radix.packing, count),
            reduction: Reduction::of(&[0, 1]),
            points: POINT_STEP,
            length: POINT_STEP,
            primes: [0; 3],
            floating: None,
            full_floating: None,
            ..*self
        }
    }

    /// How many transform primes a product by a factor of this size takes. It is 0 in degree 1, and in limbs.
    pub(crate) const fn primes(&self, size: FactorSize) -> usize {
        self.primes[size as usize]
    }
}
