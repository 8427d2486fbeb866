//! Whether an equation without repeated factors is one curve, over its field and over the algebraic closure.
//!
//! Take a smooth point of it, over a field K. Near that point the curve is the graph of a power series y(x), and the
//! component through the point is defined over K. So the equation is irreducible over the closure exactly if no
//! polynomial over K of lower degree in y, and no higher in x, vanishes on that series. That is linear algebra.
//!
//! With the degrees a and b, such a polynomial meets the curve in fewer than 2ab points unless they share a component.
//! So 2ab terms of the series decide.

use super::singular::reducible;
use super::{admit, bidegree};
use crate::algebra::bivariate::Bivariate;
use crate::algebra::{Embedding, Fp, Fq, FqElement, MultiPoly, Poly, VectorSpan};
use crate::error::{Error, ErrorKind};

/// How many values of x are tried for a point over a small field, once one has given a point at all.
const TRIES: usize = 12;

/// Refuses an equation that has a factor over the algebraic closure. It has none in x alone, and no repeated one.
pub(super) fn require_irreducible(polynomial: &MultiPoly, field: &Fq) -> Result<(), Error> {
    // Unless it is reducible, it is separable in one of its variables.
    let swapped = polynomial.derivative(1, field).is_zero().then(|| polynomial.transposed(field));
    let polynomial = swapped.as_ref().unwrap_or(polynomial);
    let (curve, degrees) = (Bivariate::of(polynomial, field), bidegree(polynomial));
    if curve.content(field).degree() > Some(0) {
        return Err(reducible());
    } else if degrees[1] == 1 {
        return Ok(());
    }
    let mut branch = Branch::new(&curve, degrees, field)?;
    let (extension, unknowns) = (branch.field.clone(), f64::from((degrees[0] + 1) * degrees[1]));
    admit(0.4 * (unknowns * extension.degree() as f64).powi(3), degrees)?;
    let basis = |field: &Fq| Vec::from_iter((0..field.degree()).map(|i| field.pow_u64(&field.generator(), i as u64)));
    if !branch.satisfies_an_equation(&basis(&extension)) {
        return Ok(());
    }
    let over_the_field: Vec<_> = basis(field).iter().map(|c| branch.embed(c)).collect();
    if extension.degree() == field.degree() || branch.satisfies_an_equation(&over_the_field) {
        return Err(reducible());
    }
    let message = "the curve splits over an extension of the field: its equation is irreducible, but not absolutely so";
    Err(Error::new(ErrorKind::Unsupported, message))
}

/// The curve near a point where x is a coordinate on it.
struct Branch {
    field: Fq,
    /// From the field of the curve to that of x, and on to that of the point.
    maps: [Embedding; 2],
    degrees: [usize; 2],
    /// The value of x at the point.
    origin: FqElement,
    /// The coefficients of the equation, as polynomials in the distance from there.
    rows: Vec<Poly>,
    /// y, and the inverse of the derivative of the equation in y, to `precision` terms.
    series: [Poly; 2],
    precision: usize,
}

/// An x over a small extension and a simple factor of the equation there, of as low a degree as a few tries give.
fn smooth_point(curve: &Bivariate, [a, b]: [u32; 2], field: &Fq) -> Result<(Embedding, FqElement, Poly), Error> {
    let mut degree = 1;
    loop {
        let (extension, map) = field.extension(degree)?;
        let simple_factor = |x: FqElement| {
            let parts = curve.at(&x, &map).squarefree_parts(&extension);
            let (simple, _) = parts.into_iter().find(|&(_, exponent)| exponent == 1)?;
            Some((x, simple.irreducible_factors(&extension).swap_remove(0)))
        };
        let (mut best, enough) = (None::<(FqElement, Poly)>, 2 * a as usize * b as usize + 1);
        for (x, factor) in extension.elements().take(enough).filter_map(simple_factor).take(TRIES) {
            if best.as_ref().is_none_or(|(_, best)| factor.degree() < best.degree()) {
                best = Some((x, factor));
            }
            if best.as_ref().is_some_and(|(_, best)| best.degree() == Some(1)) {
                break;
            }
        }
        match best {
            Some((x, factor)) => return Ok((map, x, factor)),
            // The discriminant has fewer roots than that. So it is zero, and a proper factor is inseparable.
            None if extension.order() >= enough.into() => return Err(reducible()),
            None => degree += 1,
        }
    }
}

impl Branch {
    fn new(curve: &Bivariate, degrees: [u32; 2], field: &Fq) -> Result<Self, Error> {
        let (to_x, x, factor) = smooth_point(curve, degrees, field)?;
        let point = to_x.target().adjoin(&factor)?;
        let (field, origin) = (point.map.target().clone(), point.map.apply(&x));
        let series = [Poly::constant(point.root), Poly::zero()];
        let (maps, degrees) = ([to_x, point.map], degrees.map(|degree| degree as usize));
        let mut branch = Self { field, maps, degrees, origin, rows: Vec::new(), series, precision: 1 };
        let near_the_point = |row: &Poly| row.map(|c| branch.embed(c)).translate(&branch.origin, &branch.field);
        branch.rows = curve.rows().iter().map(near_the_point).collect();
        let [_, slope] = branch.value_and_derivative();
        branch.series[1] = slope.map(|c| branch.field.inv(c).expect("the root is simple"));
        Ok(branch)
    }

    fn embed(&self, c: &FqElement) -> FqElement {
        self.maps[1].apply(&self.maps[0].apply(c))
    }

    fn times(&self, a: &Poly, b: &Poly) -> Poly {
        a.mul(b, &self.field).truncated(self.precision)
    }

    /// Of the equation on the series, by Horner's rule.
    fn value_and_derivative(&self) -> [Poly; 2] {
        self.rows.iter().rfold([Poly::zero(), Poly::zero()], |[value, derivative], row| {
            let next = self.times(&value, &self.series[0]).add(&row.truncated(self.precision), &self.field);
            [next, self.times(&derivative, &self.series[0]).add(&value, &self.field)]
        })
    }

    /// Newton's iteration, on the series and on the inverse together.
    fn refine(&mut self, precision: usize) {
        if precision <= self.precision {
            return;
        }
        self.refine(precision.div_ceil(2));
        let (field, [_, derivative], inverse) = (&self.field, self.value_and_derivative(), &self.series[1]);
        let inverse = inverse.add(inverse, field).sub(&self.times(inverse, &self.times(inverse, &derivative)), field);
        self.precision = precision;
        let [value, _] = self.value_and_derivative();
        self.series = [self.series[0].sub(&self.times(&value, &inverse), &self.field), inverse];
    }

    /// Whether a polynomial of lower degree in y vanishes on the series. Its coefficients are in the span of `basis`.
    fn satisfies_an_equation(&mut self, basis: &[FqElement]) -> bool {
        let [a, b] = self.degrees;
        // A few more terms than there are unknowns nearly always show that none does.
        [(a + 1) * b + 8, 2 * a * b + 1].into_iter().all(|precision| {
            self.refine(precision);
            let (field, mut span) = (&self.field, VectorSpan::new(Fp::new(self.field.p())));
            let x = Poly::new(vec![self.origin.clone(), field.one()]);
            let powers = |first: Poly, factor: &Poly, count: usize| -> Vec<Poly> {
                std::iter::successors(Some(first), |power| Some(self.times(power, factor))).take(count).collect()
            };
            let of_y = powers(Poly::constant(field.one()), &self.series[0], b);
            of_y.into_iter().flat_map(|power| powers(power, &x, a + 1)).any(|monomial| {
                basis.iter().any(|c| {
                    let multiple = if c.is_one() { monomial.clone() } else { monomial.scale(c, field) };
                    let mut vector: Vec<u32> =
                        multiple.coefficients().iter().flat_map(FqElement::coefficients).copied().collect();
                    vector.resize(self.precision * field.degree(), 0);
                    span.insert(&vector).is_some()
                })
            })
        })
    }
}
