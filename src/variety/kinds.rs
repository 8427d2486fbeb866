//! The table of the kinds of variety, and the search in it for the kind of an equation.

use std::fmt;

use super::model::{Candidate, Recognized};
use crate::error::Error;

/// Makes the public enum, its names, and the search from one table.
///
/// A row has the variant, its number, the name that is printed, and the module whose `recognize` knows the kind. Without
/// one, the kind is only reached through [`recognition`](super::recognition).
macro_rules! kinds {
    ($($(#[doc = $doc:literal])* $(#[cfg($only:meta)])? $kind:ident = $number:literal, $name:literal $(, $module:ident)?;)*) => {
        /// The kinds of variety that can be counted.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Kind {
            $($(#[doc = $doc])* $(#[cfg($only)])? $kind = $number,)*
        }

        impl fmt::Display for Kind {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(match self {
                    $($(#[cfg($only)])? Self::$kind => $name,)*
                })
            }
        }

        /// The first kind that takes the equation as it stands.
        pub(super) fn first_kind_of(candidate: Candidate<'_>) -> Result<Option<(Kind, Recognized)>, Error> {
            $(
                $(#[cfg($only)])?
                {
                    $(if let Some(recognized) = super::$module::recognize(candidate)? {
                        return Ok(Some((Kind::$kind, recognized)));
                    })?
                }
            )*
            Ok(None)
        }
    };
}

// The kinds are asked from the top down, and the first that takes or refuses an equation decides. So a special kind
// stands above a general one: `hypersurface` takes every plane curve that is left. Callers can see the numbers, so those
// stay when a row is inserted.
kinds! {
    /// The smooth projective model of y² + h·y = f, of any genus.
    Hyperelliptic = 0, "hyperelliptic", hyperelliptic;
    /// The smooth projective model of a C_{a,b} curve.
    Cab = 1, "cab", cab;
    /// The smooth projective model of y^m = f, if it is of none of the other kinds.
    Cyclic = 4, "cyclic", cyclic;
    /// A smooth projective hypersurface; plane curves are among them.
    Hypersurface = 2, "hypersurface", hypersurface;
    /// The affine hypersurface z^p − z = f, with f in two or more variables.
    ArtinSchreier = 3, "artin-schreier", artin_schreier;
    /// The double cover w² = f of projective space, for a smooth form f of even degree.
    DoubleCover = 6, "double-cover", double_cover;
    /// The smooth projective model of a plane curve that is of none of the other kinds.
    Plane = 5, "plane";
    /// The toy kind of the unit tests.
    #[cfg(test)] Sphere = 100, "sphere", sphere;
}
