//! A field that is given in steps, by one polynomial for each, such as `z^127 + z + 1, u^2 + u + 1`.
//!
//! The arithmetic runs in one field over F_p, whose generator is a primitive element of the tower. Each name of the tower
//! stands for an element of that field.

use std::sync::Arc;

use super::expand::Expansion;
use super::names::{Generator, Role};
use super::source::Source;
use super::tree::Tree;
use super::{Field, foreign};
use crate::algebra::{Adjunction, Fq, FqElement};
use crate::error::{Error, ErrorKind};

impl Field {
    /// F_p with no name for any element, as an equation over the rationals needs it.
    pub(crate) fn without_generator(p: u32) -> Result<Self, Error> {
        Ok(Self::with(Fq::prime(p)?, Generator::Tower(Arc::new([]))))
    }

    /// The extension by a root of a polynomial. Its one new name becomes that of the root.
    pub(super) fn adjoin(&self, polynomial: &str) -> Result<Self, Error> {
        let (base, source) = (&self.arithmetic, Source::new(polynomial, "modulus")?);
        let mut elements: Vec<(String, FqElement)> = match &self.generator {
            Generator::Tower(elements) => elements.to_vec(),
            Generator::Free if base.degree() > 1 => {
                let cause =
                    "each step of a tower needs a name of its own for its root: write the first modulus in z or t";
                return Err(Error::new(ErrorKind::Field, cause));
            }
            _ if base.degree() == 1 => Vec::new(),
            generator => {
                foreign::check(generator.name(), base, generator)?;
                vec![(generator.name().into(), base.generator())]
            }
        };
        let known: Vec<&str> = elements.iter().map(|(name, _)| name.as_str()).collect();
        let tree = Tree::parse(&source, &known, base.p() == 2)?;
        let role = |name: &String| {
            elements.iter().find(|(known, _)| known == name).map(|(_, value)| Role::Element(value.clone()))
        };
        let new: Vec<_> = tree.names.iter().filter(|(name, _)| role(name).is_none()).collect();
        let name = match new[..] {
            [(name, at)] if ["x", "y"].contains(&name.as_str()) => {
                return Err(
                    source.syntax(*at, format!("{name} is a coordinate: give this step of the tower another name"))
                );
            }
            [(name, _)] => name.clone(),
            _ => return Err(source.syntax(0, "each polynomial of a tower has one name that the earlier ones lack")),
        };
        let roles: Vec<_> = tree.names.iter().map(|(name, _)| role(name).unwrap_or(Role::Variable(0))).collect();
        let expansion = Expansion::of_modulus(&source, base, &roles);
        let modulus = expansion.expand(&tree.root, Fq::MAX_DEGREE)?.to_univariate(base);
        if modulus.degree().is_some_and(|degree| degree * base.degree() > Fq::MAX_DEGREE) {
            return Err(Error::new(
                ErrorKind::Limit,
                format!("the degree of the tower is past the limit of {}", Fq::MAX_DEGREE),
            ));
        } else if !modulus.is_irreducible(base) {
            let cause =
                format!("the modulus of {name} is constant or reducible over GF({}^{})", base.p(), base.degree());
            return Err(Error::new(ErrorKind::Field, cause));
        }
        let Adjunction { map, root } = base.adjoin(&modulus.monic(base))?;
        elements.iter_mut().for_each(|(_, value)| *value = map.apply(value));
        elements.push((name, root));
        Ok(Self::with(map.target().clone(), Generator::Tower(elements.into())))
    }
}
