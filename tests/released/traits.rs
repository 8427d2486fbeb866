//! FROZEN: never edit. The traits that each released type implements, which the compiler checks.

use std::fmt::{Debug, Display};
use std::ops::DerefMut;
use std::panic::{RefUnwindSafe, UnwindSafe};

use hyperzeta::{Backend, fixed};

use crate::kernel::Genus2;

/// Compiles only if each type has the bounds.
macro_rules! implement {
    ($($type:ty),+ => $($bounds:tt)+) => {
        const _: () = {
            const fn check<T: $($bounds)+>() {}
            $(check::<$type>();)+
        };
    };
}

type Counter = fixed::Counter<'static, 1, 5>;
type Curves = fixed::Curves<Genus2, 2, 1, 5>;
type Equation = fixed::Equation<'static, 1, 1, 1>;
type LPolynomial = fixed::LPolynomial<1, 5>;
type Ring = fixed::Ring<'static, 3, 2, 5, 1>;
type Solver = fixed::Solver<'static, 1, 1, 1>;
type Workspace = fixed::Workspace<4>;

implement!(Backend, fixed::Error, Counter, Curves, Equation, Genus2, LPolynomial, Ring, Solver, Workspace
    => Send + Sync + Unpin + RefUnwindSafe);
implement!(Backend, fixed::Error, Curves, Equation, Genus2, LPolynomial, Workspace => UnwindSafe);
implement!(Backend => Copy + Debug + Default + Eq);
implement!(fixed::Error => Copy + Debug + Display + Eq + std::error::Error);
implement!(Equation => Copy);
implement!(LPolynomial => Clone + Debug + Default + Eq);
implement!(Workspace => Default + DerefMut<Target = [u64]>);
#[cfg(feature = "zeroize")]
implement!(Workspace => zeroize::Zeroize);

/// A type that borrows may stand where a shorter borrow is wanted.
#[expect(dead_code, reason = "it only has to compile")]
fn covariant<'a>(
    long: (Counter, Equation, Ring, Solver),
) -> (fixed::Counter<'a, 1, 5>, fixed::Equation<'a, 1, 1, 1>, fixed::Ring<'a, 3, 2, 5, 1>, fixed::Solver<'a, 1, 1, 1>) {
    long
}

#[cfg(feature = "std")]
mod driver {
    use std::hash::Hash;
    use std::str::FromStr;

    use hyperzeta::{
        Criteria, Error, ErrorKind, Family, Field, Found, Kind, Kloosterman, Method, Options, Plan, Progress,
        SavedState, Search, Variety, Zeta,
    };

    use super::*;

    implement!(Criteria, Error, ErrorKind, Family, Field, Found, Kind, Kloosterman, Method, Plan, SavedState, Search,
        Variety, Zeta => Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + 'static);
    implement!(Options => Send + Sync + Unpin + Clone + Debug + Default + 'static);
    implement!(Progress<'static> => Unpin + Debug);
    implement!(Criteria, Error, Field, Found, Kloosterman, SavedState, Variety, Zeta => Clone + Eq);
    implement!(ErrorKind, Kind, Method => Copy + Eq);
    implement!(Error, Field, Kind, Variety => Display);
    implement!(Error => std::error::Error);
    implement!(Family => Clone);
    implement!(Field => FromStr<Err = Error>);
    implement!(Kind => Hash);
    implement!(Method => Default);
    implement!(Plan => Clone + PartialEq);
    #[cfg(feature = "serde")]
    implement!(Method, Plan, Zeta => serde::Serialize + serde::de::DeserializeOwned);
    #[cfg(feature = "arbitrary")]
    implement!(Backend, Field, Method, Variety => for<'a> arbitrary::Arbitrary<'a>);
}
