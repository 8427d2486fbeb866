//! The group of points of y² = x³ + a₂·x² + a₄·x + a₆, in affine coordinates, for an odd p.

use rand_core::Rng;

use crate::algebra::inline_field::{InlineElement, InlineField};
use crate::algebra::{Fq, Poly};
use crate::method::bsgs::{Exceptional, Group, Probe};

/// The formulas do not need a₆.
pub(super) struct EllipticGroup<'a, const N: usize> {
    field: InlineField<'a, N>,
    a2: InlineElement<N>,
    a4: InlineElement<N>,
}

/// `None` is the point at infinity.
type Point<const N: usize> = Option<[InlineElement<N>; 2]>;

/// The monic cubic of the Jacobian of y² = f, for f of degree 3 or 4. It is the resolvent of f.
pub(super) fn jacobian_cubic(f: &Poly, field: &Fq) -> Poly {
    let [e, d, c, b, a] = [0, 1, 2, 3, 4].map(|i| f.coefficient(i, field));
    let minus_four_ae = field.mul_integer(&field.mul(&a, &e), -4);
    let constant = field.dot([(&field.mul(&b, &b), &e), (&field.mul(&d, &d), &a), (&minus_four_ae, &c)]);
    Poly::new(vec![constant, field.add(&field.mul(&b, &d), &minus_four_ae), c, field.one()])
}

/// A random point of y² = cubic or of its twist. The unknown is a₁, and these have q + 1 + a₁ and q + 1 − a₁ points.
///
/// No square root is needed. With w = cubic(x), the point (w·x, w²) lies on the twist by w.
pub(super) fn probe<'a, const N: usize>(
    cubic: &Poly,
    fq: &'a Fq,
    q: i128,
    rng: &mut impl Rng,
) -> Option<Probe<EllipticGroup<'a, N>>> {
    let (field, x) = (InlineField::new(fq), fq.random(rng));
    let w = Some(cubic.evaluate(&x, fq)).filter(|w| !w.is_zero())?;
    let slope = if fq.is_square(&w) { 1 } else { -1 };
    let [x, w, a4, a2] = [&x, &w, &cubic.coefficients()[1], &cubic.coefficients()[2]].map(|a| field.element(a));
    let square = field.mul(w, w);
    let group = EllipticGroup { field, a2: field.mul(a2, w), a4: field.mul(a4, square) };
    Some(Probe { group, element: Some([field.mul(w, x), square]), constant: q + 1, slope })
}

impl<const N: usize> EllipticGroup<'_, N> {
    /// The numerator and the denominator of the slope of the line through two points, unless that is vertical.
    #[inline]
    fn slope(&self, [x1, y1]: [InlineElement<N>; 2], [x2, y2]: [InlineElement<N>; 2]) -> Option<[InlineElement<N>; 2]> {
        let field = &self.field;
        if x1 != x2 {
            return Some([field.sub(y2, y1), field.sub(x2, x1)]);
        }
        (y1 != field.neg(y2)).then(|| {
            let linear = field.add(field.double(field.add(x1, self.a2)), x1);
            [field.add(field.mul(linear, x1), self.a4), field.double(y1)]
        })
    }
}

impl<const N: usize> Group for EllipticGroup<'_, N> {
    type Element = Point<N>;
    const ZERO: Point<N> = None;

    fn neg(&self, a: &Point<N>) -> Point<N> {
        a.map(|[x, y]| [x, self.field.neg(y)])
    }

    fn add_to_all(&self, points: &mut [Point<N>], addend: &Point<N>) -> Result<(), Exceptional> {
        let (field, Some(addend @ [x2, _])) = (&self.field, *addend) else { return Ok(()) };
        let slopes: Vec<_> = points.iter().map(|point| self.slope((*point)?, addend)).collect();
        let denominators: Vec<_> = slopes.iter().map(|slope| slope.map_or(InlineField::ONE, |[_, run]| run)).collect();
        for ((point, slope), inverse) in points.iter_mut().zip(slopes).zip(field.inverses(&denominators)) {
            *point = match (*point, slope) {
                (None, _) => Some(addend),
                (_, None) => None,
                (Some([x1, y1]), Some([rise, _])) => {
                    let slope = field.mul(rise, inverse);
                    let x = field.sub(field.mul(slope, slope), field.add(field.add(x1, x2), self.a2));
                    Some([x, field.sub(field.mul(slope, field.sub(x1, x)), y1)])
                }
            };
        }
        Ok(())
    }

    fn key<'a>(&self, a: &'a Point<N>) -> &'a [u32] {
        a.as_ref().map_or(&[], |[x, _]| x)
    }
}
