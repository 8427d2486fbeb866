//! The roots of the modulus f, which are the images of t under the automorphisms, by Newton's iteration. All is public.

use super::{Element, FactorSize, Reduction, Ring, Shape, Substitution};
use crate::kernel::memory::{Memory, Need};

/// A modulus with at most this many lower terms is evaluated term by term, which is then cheaper than a substitution.
const FEW_TERMS: usize = 5;

impl Shape {
    /// The scratch space of [`Ring::write_frobenius`], and the memory of [`Ring::refine_root`].
    pub(crate) const fn frobenius_need(&self) -> Need {
        let kept = self.elements(3 + self.cached_powers()).and(self.factors(FactorSize::Full, 1));
        kept.and(self.power_need())
    }

    /// The steps of [`Ring::refine_root`].
    pub(crate) const fn root_steps(&self) -> usize {
        if self.degree == 1 { 0 } else { self.newton_steps() }
    }
}

impl Ring<'_> {
    /// Writes σ(t): the root that is congruent to t^p.
    pub(crate) fn write_frobenius(&self, root: &mut Element, scratch: &mut Memory) {
        if self.shape.degree == 1 {
            return self.sum(scratch).add(self.modulus, -1).finish(root);
        }
        self.set_generator(root);
        self.pow(root, self.p().into(), scratch);
        (0..self.shape.root_steps()).for_each(|step| self.refine_root(root, step, scratch));
    }

    /// Doubles the correct digits of a root, of which there is one before step 0. `memory` is kept from step to step.
    pub(crate) fn refine_root(&self, root: &mut Element, step: usize, memory: &mut Memory) {
        // `value` and `slope` are f and f' at the root so far, and `inverse` follows 1/slope as it gains digits.
        let ([inverse, value, slope], scratch) = memory.within(|| self.shape.frobenius_need()).temporaries(self);
        match self.shape.reduction {
            Reduction::Fold { terms: ..=FEW_TERMS, .. } => self.evaluate_by_terms(root, [value, slope], scratch),
            _ => self.evaluate_by_substitution(root, [value, slope], scratch),
        }
        if step == 0 {
            // An irreducible polynomial over a finite field has no repeated root.
            self.invert_residue(inverse, slope, scratch);
        }
        self.refine_inverse(inverse, slope, scratch);
        self.mul(value, inverse, scratch);
        self.sub(root, value);
    }

    /// Writes f(x) and f'(x), for a modulus whose coefficients are below p.
    fn evaluate_by_terms(&self, x: &Element, [value, slope]: [&mut Element; 2], scratch: &mut Memory) {
        let (shape, ([power, factor], scratch)) = (&self.shape, scratch.temporaries(self));
        let coefficient = |at: usize| if at < shape.degree { self.modulus.word(shape, 0, at) as i64 } else { 1 };
        // `power` is x^(reached − 1), and `value` lacks its constant term and one factor x until the end.
        let mut reached = 1;
        self.set_integer(power, 1);
        value.clear();
        slope.clear();
        for exponent in (1..=shape.degree).filter(|&exponent| coefficient(exponent) != 0) {
            factor.copy_from(x);
            self.pow(factor, (exponent - core::mem::replace(&mut reached, exponent)) as u64, scratch);
            self.mul(power, factor, scratch);
            self.add_multiple(value, power, coefficient(exponent), scratch);
            self.add_multiple(slope, power, coefficient(exponent) * exponent as i64, scratch);
        }
        self.mul(value, x, scratch);
        self.set_integer(factor, coefficient(0));
        self.add(value, factor);
    }

    /// Writes f(x) and f'(x), for any modulus.
    fn evaluate_by_substitution(&self, x: &Element, [value, slope]: [&mut Element; 2], scratch: &mut Memory) {
        let (at_x, scratch) = Substitution::new(self, x, scratch);
        value.copy_from(x);
        self.pow(value, self.shape.degree as u64, scratch);
        slope.copy_from(self.modulus);
        at_x.apply(slope.into(), scratch);
        self.add(value, slope);
        self.write_derivative(slope, scratch);
        at_x.apply(slope.into(), scratch);
    }

    /// The derivative of the modulus.
    fn write_derivative(&self, out: &mut Element, scratch: &mut Memory) {
        let (shape, (term, scratch)) = (&self.shape, scratch.element(self));
        out.clear();
        for exponent in 1..=shape.degree {
            self.set_integer(term, 1);
            if exponent < shape.degree {
                term.set_coefficient(shape, 0, self.modulus.coefficient(shape, exponent));
            }
            self.scale(term, exponent as i64, scratch);
            out.set_coefficient(shape, exponent - 1, term.coefficient(shape, 0));
        }
    }
}
