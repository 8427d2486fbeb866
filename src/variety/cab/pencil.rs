//! The pencil Q₀ + Γ·R from a trinomial curve to the given one, and the monomials that its reductions rewrite.

use super::CabCurve;
use crate::algebra::{Fq, FqElement, MultiPoly};

/// The exponents of x and y.
pub(super) type PlaneMonomial = [i64; 2];

/// The base fibre Q₀ = y^a + x^b + x^e. It is smooth modulo p if p ∤ a·(b − e).
#[derive(Clone, Copy, Debug)]
pub(super) struct Trinomial {
    pub(super) a: i64,
    pub(super) b: i64,
    /// 0 or 1.
    pub(super) e: i64,
}

/// The operator m·(c + α·x·∂/∂x + β·y·∂/∂y) for a Laurent monomial m. It sends Q into the ideal (Q, Q_x, Q_y).
#[derive(Clone, Copy, Debug)]
pub(super) struct MonomialOperator {
    pub(super) shift: PlaneMonomial,
    /// c, α and β.
    factors: [i64; 3],
}

impl MonomialOperator {
    /// The image of a monomial, as a monomial and its factor.
    pub(super) fn apply(&self, [i, j]: PlaneMonomial) -> (PlaneMonomial, i64) {
        let [c, alpha, beta] = self.factors;
        ([self.shift[0] + i, self.shift[1] + j], c + alpha * i + beta * j)
    }

    /// The factor k for which (the image of Q)/Q² and k·m/Q differ by an exact form.
    pub(super) fn divergence(&self) -> i64 {
        self.apply(self.shift.map(|exponent| exponent + 1)).1
    }
}

impl Trinomial {
    pub(super) fn monomials(&self) -> [PlaneMonomial; 3] {
        [[0, self.a], [self.b, 0], [self.e, 0]]
    }

    pub(super) fn weight(&self, [i, j]: PlaneMonomial) -> i64 {
        self.a * i + self.b * j
    }

    /// The dimension of the cohomology, 2g.
    pub(super) fn rank(&self) -> usize {
        ((self.a - 1) * (self.b - 1)) as usize
    }

    /// The numerators of the basis x^i·y^j·dx·dy/Q.
    pub(super) fn basis(&self) -> impl Iterator<Item = PlaneMonomial> + '_ {
        (0..self.a - 1).flat_map(|j| (0..self.b - 1).map(move |i| [i, j]))
    }

    /// The place of a monomial in the basis.
    pub(super) fn index(&self, [i, j]: PlaneMonomial) -> Option<usize> {
        (i < self.b - 1 && j < self.a - 1).then(|| (j * (self.b - 1) + i) as usize)
    }

    /// An operator that sends Q₀ to a p-adic unit times this monomial, and at most one more term. That term has a
    /// lower weight, unless the monomial is a power of y.
    pub(super) fn splitting(&self, [i, j]: PlaneMonomial) -> MonomialOperator {
        let Self { a, b, e } = *self;
        let (shift, factors) = if j >= a - 1 {
            ([i, j - a], [0, 0, 1])
        } else if e == 0 && i >= b - 1 {
            ([i - b, j], [0, 1, 0])
        } else if i >= b {
            ([i - b, j], [a, 0, -1])
        } else if i >= e {
            ([i - e, j], [a * b, -a, -b])
        } else {
            ([-1, j], [0, 1, 0])
        };
        MonomialOperator { shift, factors }
    }

    /// For a monomial outside the basis: an operator whose image of Q, divided by Q, is exact or has no pole.
    /// It sends Q₀ to a multiple of the monomial, and terms of lower weight or with a lower power of y.
    pub(super) fn relation(&self, [i, j]: PlaneMonomial) -> MonomialOperator {
        let Self { a, b, .. } = *self;
        let (shift, factors) = if j >= a {
            ([i, j - a], [1, 0, 0])
        } else if j == a - 1 {
            ([i, -1], [0, 0, 1])
        } else if i == b - 1 {
            ([-1, j], [0, 1, 0])
        } else {
            ([i - b, j], [a * (i - b + 1), j + 1, b - 1 - i])
        };
        MonomialOperator { shift, factors }
    }
}

/// The pencil Q₀ + Γ·R, whose fibre at Γ = 1 is the curve.
#[derive(Clone, Debug)]
pub(super) struct CabPencil {
    pub(super) base: Trinomial,
    /// The monomials of R, all of weight below a·b.
    pub(super) support: Vec<PlaneMonomial>,
    /// The coefficients of R.
    pub(super) coefficients: Vec<FqElement>,
}

impl CabPencil {
    /// The pencils from each trinomial that is smooth in this characteristic. There is at least one.
    pub(super) fn all(field: &Fq, curve: &CabCurve) -> Vec<Self> {
        let (a, b) = (i64::from(curve.a), i64::from(curve.b));
        let bases = (0..2).filter(|e| (b - e) % i64::from(field.p()) != 0).map(|e| Trinomial { a, b, e });
        let pencil = |base: Trinomial| {
            let terms = base.monomials().map(|m| (m.map(|e| e as u32).to_vec(), field.one()));
            let rest = curve.equation.sub(&MultiPoly::from_terms(2, terms, field), field);
            let (support, coefficients) = rest.terms().map(|(e, c)| ([e[0], e[1]].map(i64::from), c.clone())).unzip();
            Self { base, support, coefficients }
        };
        bases.map(pencil).collect()
    }
}
