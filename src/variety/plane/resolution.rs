//! The places of a curve above its singular points and at infinity, by blowing up.
//!
//! The curve is closed in P¹ × P¹. With the degrees a and b it has the arithmetic genus (a − 1)(b − 1) there. Blowing up a
//! point of multiplicity m lowers that by m(m − 1)/2, and replaces the point by a line, on which the curve may have further
//! singular points. In the end all points are smooth, and each is one place. No step asks whether p divides anything, so
//! wild ramification is no special case.

use std::collections::BTreeMap;

use super::bidegree;
use super::singular::Fibre;
use crate::algebra::{Embedding, Fq, FqElement, MultiPoly, Poly};
use crate::error::{Error, ErrorKind};
use crate::method::direct::ClosedPoints;

/// What the smooth model has that the affine curve has not.
pub(super) struct Resolution {
    pub(super) genus: usize,
    /// Its places at infinity and above singular points, less those singular points.
    pub(super) correction: Vec<ClosedPoints>,
}

/// A curve near the origin, over the field of the point that was moved there.
struct Germ {
    field: Fq,
    equation: MultiPoly,
}

struct Resolver<'a> {
    field: &'a Fq,
    /// The arithmetic genus so far.
    genus: usize,
    /// The number of closed points of each degree that are gained.
    gained: BTreeMap<usize, i64>,
    pending: Vec<Germ>,
}

/// For an equation that is irreducible over the algebraic closure, with its singular fibres.
pub(super) fn resolve(polynomial: &MultiPoly, fibres: &[Fibre], field: &Fq) -> Result<Resolution, Error> {
    let [a, b] = bidegree(polynomial);
    let genus = (a as usize - 1) * (b as usize - 1);
    let mut resolver = Resolver { field, genus, gained: BTreeMap::new(), pending: Vec::new() };
    for Fibre { x, ordinates } in fibres {
        let (extension, moved) = (x.map.target(), moved(polynomial, 0, &x.map, &x.root));
        for factor in ordinates.irreducible_factors(extension) {
            resolver.gain(extension, &factor, -1);
            resolver.visit(&moved, &factor, extension)?;
        }
    }
    // The line x = ∞, the line y = ∞, and the point where they meet.
    resolver.along_the_axis(&polynomial.map_exponents(|e| vec![a - e[0], e[1]], field), field)?;
    resolver.along_the_axis(&polynomial.map_exponents(|e| vec![b - e[1], e[0]], field), field)?;
    let corner = polynomial.map_exponents(|e| vec![a - e[0], b - e[1]], field);
    resolver.pending.push(Germ { field: field.clone(), equation: corner });
    while let Some(germ) = resolver.pending.pop() {
        resolver.blow_up(&germ)?;
    }
    let correction = resolver.gained.into_iter().map(|(degree, count)| ClosedPoints { degree, count }).collect();
    Ok(Resolution { genus: resolver.genus, correction })
}

/// The polynomial over a larger field, with `root` added to one variable.
fn moved(polynomial: &MultiPoly, variable: usize, map: &Embedding, root: &FqElement) -> MultiPoly {
    let (field, image) = (map.target(), polynomial.map(|c| map.apply(c)));
    if root.is_zero() {
        return image;
    }
    let rows: Vec<_> =
        image.coefficients_in(1 - variable, field).iter().map(|row| row.translate(root, field)).collect();
    MultiPoly::from_coefficients_in(1 - variable, &rows, field)
}

impl Resolver<'_> {
    /// Counts the closed point that is a root of an irreducible polynomial over an extension.
    fn gain(&mut self, extension: &Fq, factor: &Poly, count: i64) {
        self.gain_of_degree(extension, factor.degree().unwrap_or(0), count);
    }

    fn gain_of_degree(&mut self, extension: &Fq, degree: usize, count: i64) {
        *self.gained.entry(degree * extension.degree() / self.field.degree()).or_default() += count;
    }

    /// Notes the point where x = 0 and y is a root of `factor`.
    fn visit(&mut self, equation: &MultiPoly, factor: &Poly, field: &Fq) -> Result<(), Error> {
        let y = field.adjoin(factor)?;
        self.pending.push(Germ { field: y.map.target().clone(), equation: moved(equation, 1, &y.map, &y.root) });
        Ok(())
    }

    /// Notes all points with x = 0. One where the curve crosses that line once is smooth.
    fn along_the_axis(&mut self, equation: &MultiPoly, field: &Fq) -> Result<(), Error> {
        let on_the_axis = equation.terms().filter(|(e, _)| e[0] == 0).map(|(e, c)| (vec![e[1]], c.clone()));
        for (part, exponent) in
            MultiPoly::from_terms(1, on_the_axis, field).to_univariate(field).squarefree_parts(field)
        {
            if exponent == 1 {
                for (degree, product) in part.parts_by_degree(field) {
                    self.gain_of_degree(field, degree, (product.degree().unwrap_or(0) / degree) as i64);
                }
            } else {
                part.irreducible_factors(field).iter().try_for_each(|factor| self.visit(equation, factor, field))?;
            }
        }
        Ok(())
    }

    fn blow_up(&mut self, Germ { field, equation }: &Germ) -> Result<(), Error> {
        let inconsistent = || Error::new(ErrorKind::Check, "the singular points would give the curve a negative genus");
        let m = equation.terms().map(|(e, _)| e[0] + e[1]).min().ok_or_else(inconsistent)?;
        if m <= 1 {
            self.gain_of_degree(field, 1, m.into());
            return Ok(());
        }
        // A blow-up lowers the degree of a term by at most m, and the genus by at least m/2. So no later one reads these.
        let is_needed = |e: &[u32]| (e[0] + e[1]) as usize <= 2 * self.genus + 1;
        let kept = equation.terms().filter(|(e, _)| is_needed(e)).map(|(e, c)| (e.to_vec(), c.clone()));
        let equation = MultiPoly::from_terms(2, kept, field);
        let lost = (m * (m - 1) / 2) as usize * (field.degree() / self.field.degree());
        self.genus = self.genus.checked_sub(lost).ok_or_else(inconsistent)?;
        // The chart y = x·y′ has all of the new line but the direction of the y-axis, which is the origin of x = x′·y.
        self.along_the_axis(&equation.map_exponents(|e| vec![e[0] + e[1] - m, e[1]], field), field)?;
        if equation.coefficient(&[0, m]).is_none() {
            let equation = equation.map_exponents(|e| vec![e[0], e[0] + e[1] - m], field);
            self.pending.push(Germ { field: field.clone(), equation });
        }
        Ok(())
    }
}
