//! Generators that are spelled as in Sage or Magma, and so must be the elements that they are there.

use super::names::{Generator, is_magma_name};
use crate::algebra::Fq;
use crate::error::{Error, ErrorKind, Setting};

/// The field of the same size whose generator is what `name` means, where `generator` is how `field` was given.
///
/// # Errors
///
/// If the name is that of another system, and its modulus there is not known.
pub(super) fn field_of(name: &str, field: &Fq, generator: &Generator) -> Result<Fq, Error> {
    let (p, n) = (field.p(), field.degree());
    match generator {
        Generator::Named(_) | Generator::Free | Generator::Tower(_) => Ok(field.clone()),
        Generator::Default if name == "t" => Ok(field.clone()),
        // Magma's generator of a prime field is 1.
        Generator::Default if n == 1 && is_magma_name(name) => Fq::new(p, &[p - 1, 1]),
        Generator::Default | Generator::Sage(_) => Fq::conway(p, n)?.ok_or_else(|| {
            let cause = format!(
                "no Conway polynomial is tabulated for GF({p}^{n}), so it is not known which element Sage or Magma \
                 calls {name}: give the modulus that F.modulus() or DefiningPolynomial(F) prints there, written in x"
            );
            Error::new(ErrorKind::Field, cause).with_setting(Setting::Modulus(None))
        }),
    }
}

/// Refuses a name that does not mean the generator of this very field.
pub(super) fn check(name: &str, field: &Fq, generator: &Generator) -> Result<(), Error> {
    if field_of(name, field, generator)? == *field {
        Ok(())
    } else if field.degree() == 1 {
        Err(Error::new(ErrorKind::Field, format!("{name} is 1 in a prime field of Magma: write 1 for it")))
    } else {
        let cause =
            format!("{name} is a root of the Conway polynomial, but the field has another modulus: choose that one");
        Err(Error::new(ErrorKind::Field, cause).with_setting(Setting::Conway))
    }
}
