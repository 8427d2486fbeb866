//! Hyperelliptic curves y² + h·y = f, in every model and every characteristic.

mod elliptic;
mod jacobian;
mod monic;
#[cfg(test)]
mod tests;
mod verify;

use std::sync::OnceLock;

use num_bigint::BigInt;

use super::direct::Direct;
use crate::algebra::count::Points;
use crate::algebra::weil;
use crate::algebra::{Fq, Poly, Subfield};
use crate::error::{Error, ErrorKind};
use crate::runtime::{Context, Cost};
use elliptic::Fibre;
use monic::Monic;

/// The smooth projective curve of an equation y² + h·y = f.
///
/// It keeps a model with deg h ≤ g + 1 and deg f ≤ 2g + 2, which is smooth at infinity too. For odd p, h is zero.
#[derive(Clone, Debug)]
pub(crate) struct Curve {
    field: Fq,
    h: Poly,
    f: Poly,
    genus: usize,
    /// The model that is cheapest to deform, once it has been asked for.
    cheapest: OnceLock<Box<Monic>>,
}

/// A curve over a proper subfield from which another curve comes by base change and perhaps a quadratic twist.
pub(crate) struct Descent {
    pub curve: Curve,
    degree: usize,
    twisted: bool,
}

impl Descent {
    /// The L-polynomial of the original curve, from that of [`Self::curve`].
    pub fn lift(&self, l_polynomial: &[BigInt]) -> Vec<BigInt> {
        twist_if(self.twisted, weil::base_change(l_polynomial, self.degree))
    }
}

fn twist_if(twisted: bool, l_polynomial: Vec<BigInt>) -> Vec<BigInt> {
    if twisted { weil::twist(&l_polynomial) } else { l_polynomial }
}

impl Curve {
    /// Checks that the affine curve is smooth and geometrically irreducible.
    pub fn new(field: &Fq, h: Poly, f: Poly) -> Result<Self, Error> {
        let p = field.p();
        let refuse = |kind, message: &str| Err(Error::new(kind, message));
        if h.degree() <= Some(0) && f.degree() <= Some(0) {
            return refuse(ErrorKind::Unsupported, &format!("nothing is left of x modulo {p}, so this is not a curve"));
        }
        if p == 2 && h.is_zero() {
            let message = "in characteristic 2, y^2 = f is not a hyperelliptic curve: it needs a term h*y";
            return refuse(ErrorKind::Unsupported, message);
        }
        let square = |a: &Poly| a.mul(a, field);
        let curve = if p == 2 {
            // A singular point has h = 0 and h'·y = f', and there y² = f.
            let obstruction = square(&h.derivative(field)).mul(&f, field).add(&square(&f.derivative(field)), field);
            if h.gcd(&obstruction, field).degree() != Some(0) {
                return refuse(ErrorKind::Singular, "the curve is singular: h and h'^2*f + f'^2 have a common root");
            }
            Self::minimal(field, h, f)
        } else {
            let completed = f.add(&square(&h.scale(&field.integer((p / 2 + 1).into()), field)), field);
            if !completed.is_squarefree(field) {
                let name = if h.is_zero() { "f in y^2 = f" } else { "h^2 + 4*f in y^2 + h*y = f" };
                return refuse(ErrorKind::Singular, &format!("the curve is singular: {name} has a repeated root"));
            }
            Self::minimal(field, Poly::zero(), completed)
        };
        if curve.h.degree() <= Some(0) && curve.f.degree() <= Some(0) {
            let message = "the curve is reducible: it has two components over the algebraic closure";
            return refuse(ErrorKind::Unsupported, message);
        }
        Ok(curve)
    }

    /// Makes a smooth affine model smooth at infinity too, and finds its genus. For odd p, h is zero.
    fn minimal(field: &Fq, h: Poly, mut f: Poly) -> Self {
        let h_degree = h.degree().unwrap_or(0);
        // For p = 2, y ↦ y + c·x^k removes a leading term c²·x^(2k) of f if k > deg h.
        while let Some(degree) = f.degree().filter(|&degree| field.p() == 2 && degree % 2 == 0 && degree > 2 * h_degree)
        {
            let root = field.sqrt(&f.coefficients()[degree]).expect("all elements are squares in characteristic 2");
            let shift = Poly::monomial(root, degree / 2, field);
            f = f.add(&shift.mul(&shift.add(&h, field), field), field);
        }
        let genus = h_degree.max(f.degree().unwrap_or(0).div_ceil(2)).saturating_sub(1);
        Self { field: field.clone(), h, f, genus, cheapest: OnceLock::new() }
    }

    pub fn field(&self) -> &Fq {
        &self.field
    }

    pub fn genus(&self) -> usize {
        self.genus
    }

    /// Whether the model has a single, Weierstrass, point at infinity.
    fn has_odd_degree(&self) -> bool {
        self.h.degree() <= Some(self.genus) && self.f.degree() == Some(2 * self.genus + 1)
    }

    fn cheapest(&self) -> &Monic {
        self.cheapest.get_or_init(|| Box::new(Monic::cheapest(self)))
    }

    /// The cost of [`Self::l_polynomial`].
    pub fn cost(&self, context: &Context) -> Result<Cost, Error> {
        if self.genus == 0 {
            return self.direct().cost(context);
        }
        Fibre::new(self, context)?.map_or_else(|| self.cheapest().cost(context), |fibre| Ok(fibre.cost))
    }

    /// The L-polynomial, by deformation.
    pub fn l_polynomial(&self, context: &Context) -> Result<Vec<BigInt>, Error> {
        if self.genus == 0 {
            return Ok(vec![1.into()]);
        }
        match Fibre::new(self, context)? {
            Some(fibre) => fibre.l_polynomial(context),
            None => self.cheapest().l_polynomial(context),
        }
    }

    /// The curve as a job for a direct count.
    pub fn direct(&self) -> Direct<'_> {
        Direct::curve(&self.field, Points::Hyperelliptic { h: &self.h, f: &self.f, genus: self.genus }, 0, self.genus)
    }

    /// The same problem over the smallest field that holds the coefficients of a monic model, if that is smaller.
    pub fn descend(&self) -> Option<Descent> {
        let Monic { curve, twisted } = (self.genus > 0).then(|| Monic::new(self))?;
        let subfield = Subfield::generated_by(curve.f.coefficients().iter().chain(curve.h.coefficients()), &self.field);
        let degree = Some(self.field.degree() / subfield.field().degree()).filter(|&degree| degree > 1)?;
        let restrict = |a: &Poly| a.coefficients().iter().map(|c| subfield.restrict(c)).collect::<Option<Poly>>();
        Some(Descent {
            curve: Self::minimal(subfield.field(), restrict(&curve.h)?, restrict(&curve.f)?),
            degree,
            twisted,
        })
    }

    /// The quadratic twist.
    fn twist(&self) -> Self {
        let (field, c) = (&self.field, self.field.quadratic_nonresidue());
        let f = match field.p() {
            2 => self.f.add(&self.h.mul(&self.h, field).scale(&c, field), field),
            _ => self.f.scale(&c, field),
        };
        Self::minimal(field, self.h.clone(), f)
    }
}
