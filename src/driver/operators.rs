//! Operators for public types that are cheap to borrow and dear to clone.

/// Implements an operator and its assigning form for values and references, from a function of two references.
macro_rules! binary_operator {
    ($type:ty, $trait:ident::$method:ident, $assigning:ident::$assign:ident, $function:expr) => {
        impl std::ops::$trait<&$type> for &$type {
            type Output = $type;

            #[track_caller]
            fn $method(self, other: &$type) -> $type {
                $function(self, other)
            }
        }

        binary_operator!(@forward $type, $trait::$method, $type, $type);
        binary_operator!(@forward $type, $trait::$method, $type, &$type);
        binary_operator!(@forward $type, $trait::$method, &$type, $type);
        binary_operator!(@assign $type, $trait::$method, $assigning::$assign, $type);
        binary_operator!(@assign $type, $trait::$method, $assigning::$assign, &$type);
    };
    (@forward $type:ty, $trait:ident::$method:ident, $left:ty, $right:ty) => {
        impl std::ops::$trait<$right> for $left {
            type Output = $type;

            #[track_caller]
            fn $method(self, other: $right) -> $type {
                <&$type as std::ops::$trait<&$type>>::$method(&self, &other)
            }
        }
    };
    (@assign $type:ty, $trait:ident::$method:ident, $assigning:ident::$assign:ident, $right:ty) => {
        impl std::ops::$assigning<$right> for $type {
            #[track_caller]
            fn $assign(&mut self, other: $right) {
                *self = std::ops::$trait::$method(&*self, other);
            }
        }
    };
}

/// Implements `-` for values and references, from a function of a reference.
macro_rules! negation {
    ($type:ty, $function:expr) => {
        impl std::ops::Neg for &$type {
            type Output = $type;

            fn neg(self) -> $type {
                $function(self)
            }
        }

        impl std::ops::Neg for $type {
            type Output = $type;

            fn neg(self) -> $type {
                -&self
            }
        }
    };
}

pub(super) use {binary_operator, negation};
