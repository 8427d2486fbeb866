//! What the shape of a tree tells about its names, before anything is multiplied out.

use num_traits::{Signed, ToPrimitive};

use super::tree::{Expression, Node, Tree};

impl Tree {
    /// The least and the greatest degree of a term in these names, as it is written.
    pub(super) fn degrees_in(&self, names: &[&str]) -> (u32, u32) {
        self.degrees_of(&self.root, names)
    }

    fn degrees_of(&self, expression: &Expression, names: &[&str]) -> (u32, u32) {
        let of = |part| self.degrees_of(part, names);
        match &expression.node {
            // Zero has no terms, so `= 0` leaves a form homogeneous.
            Node::Integer(value) if value.bits() == 0 => (u32::MAX, 0),
            Node::Integer(_) | Node::Hexadecimal(_) => (0, 0),
            Node::Name(name) if names.contains(&self.names[*name].0.as_str()) => (1, 1),
            Node::Name(_) => (0, 0),
            Node::Negation(inner) => of(inner),
            Node::Residue(parts) => of(&parts[0]),
            Node::Sum(terms) => terms.iter().map(of).fold((u32::MAX, 0), |a, b| (a.0.min(b.0), a.1.max(b.1))),
            Node::Product(factors) => {
                factors.iter().map(of).fold((0, 0), |a, b| (a.0.saturating_add(b.0), a.1.saturating_add(b.1)))
            }
            Node::Power(base, exponent) => {
                // A denominator counts as a constant, and only a constant can have an enormous exponent.
                let ((least, greatest), exponent) = (of(base), exponent.to_u32().unwrap_or(0));
                (least.saturating_mul(exponent), greatest.saturating_mul(exponent))
            }
        }
    }

    pub(super) fn is_homogeneous_in(&self, names: &[&str]) -> bool {
        let (least, greatest) = self.degrees_in(names);
        least == greatest
    }

    /// Whether the text starts with this coordinate or gives it a side without the others, as z^p − z = f does.
    pub(super) fn is_subject(&self, name: &str, others: &[&str]) -> bool {
        let has_alone = |side| self.degrees_of(side, others).1 == 0 && self.degrees_of(side, &[name]).1 > 0;
        self.names[0].0 == name
            || matches!(&self.root.node, Node::Sum(sides) if self.is_equation && sides.iter().any(has_alone))
    }
}

impl Expression {
    /// The first expression in this one, itself included, that passes a test. The modulus of a `Mod` is not searched.
    pub(super) fn find(&self, test: &impl Fn(&Self) -> bool) -> Option<&Self> {
        match &self.node {
            _ if test(self) => Some(self),
            Node::Integer(_) | Node::Hexadecimal(_) | Node::Name(_) => None,
            Node::Negation(inner) | Node::Power(inner, _) => inner.find(test),
            Node::Residue(parts) => parts[0].find(test),
            Node::Sum(parts) | Node::Product(parts) => parts.iter().find_map(|part| part.find(test)),
        }
    }

    /// What it divides by, if it is a negative power.
    pub(super) fn denominator(&self) -> Option<&Self> {
        match &self.node {
            Node::Power(base, exponent) if exponent.is_negative() => Some(base),
            _ => None,
        }
    }
}
