//! `+` and `-` for elements and matrices, in every combination of values and references.

use core::ops::{Add, AddAssign, Neg, Sub, SubAssign};

use super::{Padic, PadicMatrix, PadicParams};

/// Implements one binary operator and its assigning form, given the generic parameters in brackets and the type.
macro_rules! binary {
    ([$($generics:tt)*] $type:ty, $operator:ident::$method:ident, $assigning:ident::$assign:ident, $subtracts:literal) => {
        impl<$($generics)*> $assigning<&$type> for $type {
            #[inline]
            fn $assign(&mut self, other: &Self) {
                self.add_or_subtract::<$subtracts>(other);
            }
        }

        impl<$($generics)*> $assigning for $type {
            #[inline]
            fn $assign(&mut self, other: Self) {
                self.$assign(&other);
            }
        }

        impl<$($generics)*> $operator<&$type> for $type {
            type Output = $type;

            #[inline]
            fn $method(mut self, other: &Self) -> $type {
                self.$assign(other);
                self
            }
        }

        impl<$($generics)*> $operator for $type {
            type Output = $type;

            #[inline]
            fn $method(self, other: Self) -> $type {
                self.$method(&other)
            }
        }

        impl<$($generics)*> $operator<&$type> for &$type {
            type Output = $type;

            #[inline]
            fn $method(self, other: &$type) -> $type {
                (*self).$method(other)
            }
        }

        impl<$($generics)*> $operator<$type> for &$type {
            type Output = $type;

            #[inline]
            fn $method(self, other: $type) -> $type {
                (*self).$method(&other)
            }
        }
    };
}

/// Implements all the operators, for a type that has `ZERO` and `add_or_subtract`.
macro_rules! operators {
    ([$($generics:tt)*] $type:ty) => {
        binary!([$($generics)*] $type, Add::add, AddAssign::add_assign, false);
        binary!([$($generics)*] $type, Sub::sub, SubAssign::sub_assign, true);

        impl<$($generics)*> Neg for &$type {
            type Output = $type;

            #[inline]
            fn neg(self) -> $type {
                <$type>::ZERO.sub(self)
            }
        }

        impl<$($generics)*> Neg for $type {
            type Output = $type;

            #[inline]
            fn neg(self) -> $type {
                -&self
            }
        }
    };
}

operators!([R: PadicParams] Padic<R>);
operators!([R: PadicParams, const D: usize] PadicMatrix<R, D>);
