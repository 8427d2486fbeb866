//! The lift φ of a modulus over F_2 whose roots are Teichmüller lifts.
//!
//! Squaring permutes its roots. So with φ = φ₀(t²) + t·φ₁(t²) it is a fixed point of Graeffe's map
//! G(φ) = (−1)^n·(φ₀² − t·φ₁²), whose derivative is a multiple of 2. No product here is reduced by a modulus.

use super::contraction::{PartMap, fixed_point, gather, part, precisions};
use crate::algebra::Fq;
use crate::algebra::zq::{Buffer, Number, Zq};
use crate::error::Error;
use crate::kernel::{Backend, Element, Need, Reduction, Shape};

/// φ, with its leading coefficient.
pub(super) struct Modulus {
    polynomials: Zq,
    value: Number,
}

impl Modulus {
    /// Writes the coefficients of these powers of t to the first slots of `out`, which has the same precision.
    pub(super) fn write(&self, exponents: impl Iterator<Item = usize>, shape: &Shape, out: &mut Element) {
        for (slot, exponent) in exponents.enumerate() {
            out.set_coefficient(shape, slot, self.value.coefficient(self.polynomials.shape(), exponent));
        }
    }
}

/// The c_j with G(φ) = c₀·φ₀ + c₁·φ₁. Twice the same map on the parts is the derivative of G.
fn coefficients(zq: &Zq, modulus: &Number) -> [Number; 2] {
    let length = zq.shape().degree;
    let sign = if length % 2 == 1 { 1 } else { -1 };
    let shifted_odd = gather(zq, modulus, (1..).zip((1..length).step_by(2)));
    [zq.combine([(sign, &part(zq, modulus, 0))]), zq.combine([(-sign, &shifted_odd)])]
}

/// φ modulo 2^digits, for the modulus of `field`. `pause` is called between precisions, and may stop the work.
pub(super) fn teichmuller_modulus(
    field: &Fq,
    digits: usize,
    backend: Backend,
    pause: &dyn Fn() -> Result<(), Error>,
) -> Result<Modulus, Error> {
    // The polynomials have degree at most n, and are taken as residues modulo t^(n+1).
    let length = field.degree() + 1;
    let power: Vec<u32> = (0..=length).map(|exponent| (exponent == length).into()).collect();
    let shape = |digits: usize| {
        Shape::new(2, length, digits, Reduction::of(&power)).with_bounds(2, 1).with_floating_products(1)
    };
    let rings = precisions(digits, shape).into_iter().map(|digits| Zq::with_shape(shape(digits), backend, &power));
    let rings = rings.collect::<Result<Vec<_>, _>>()?;
    let mut scratch =
        Buffer::new(rings.iter().map(|zq| PartMap::scratch_need(zq.shape())).fold(Need::NOTHING, Need::or))?;

    // At first each use of G gains a digit. Then Newton's iteration doubles them.
    let mut modulus = rings[0].lift(field.modulus());
    for _ in 1..rings[0].digits() {
        modulus = PartMap::new(&rings[0], &coefficients(&rings[0], &modulus)).apply(&modulus, &mut scratch);
    }
    for (level, zq) in rings.iter().enumerate().skip(1) {
        pause()?;
        let (known, draft) = (rings[level - 1].digits(), zq.convert(&modulus));
        let coefficients = coefficients(zq, &draft);
        let error = zq.sub(&PartMap::new(zq, &coefficients).apply(&draft, &mut scratch), &draft);
        let (slopes, offset) = (coefficients.map(|c| zq.add(&c, &c)), zq.shift(&error, -(known as isize)));
        let step = fixed_point(rings[..level].iter(), &slopes, &offset, zq.digits() - known, &mut scratch);
        modulus = zq.add(&draft, &zq.shift(&zq.convert(&step), known as isize));
    }
    Ok(Modulus { polynomials: rings[rings.len() - 1].clone(), value: modulus })
}
