//! A program that has written down the length of a workspace must keep working.

use hyperzeta::fixed::{Ring, limbs};

/// Compares the lengths for each (p, n, ε) with those that release 0.1.0 printed.
macro_rules! at_most {
    ($(($p:expr, $n:expr, $digits:expr) => $released:expr,)+) => {$({
        type R = Ring<'static, $p, $n, $digits, { limbs($p, $digits) }>;
        let [small, middle, large] = [(1, 1), (2, 3), (4, 6)].map(|(dimension, length)| R::solver_words(dimension, length));
        let lengths = [R::WORKSPACE_WORDS, small, middle, large, R::norm_words(1), R::norm_words(2), R::norm_words(6)];
        let fits = lengths.iter().zip($released).all(|(&length, released)| length <= released);
        assert!(fits, "{:?}: {lengths:?} against {:?}", ($p, $n, $digits), $released);
    })+};
}

#[test]
fn no_workspace_is_longer_than_in_the_release() {
    at_most! {
        (2, 1, 1) => [248, 408, 1496, 8904, 216, 352, 1680],
        (7, 1, 20) => [360, 592, 2264, 13208, 296, 488, 2632],
        (65521, 1, 40) => [2024, 3144, 12728, 73752, 1576, 2696, 15040],
        (3, 2, 50) => [1032, 1304, 5552, 38848, 968, 1304, 5512],
        (2, 3, 60) => [856, 1096, 4672, 32752, 792, 1056, 4680],
        (5, 7, 30) => [904, 1096, 4672, 32752, 840, 1056, 4680],
        (2, 18, 100) => [4104, 4280, 20584, 149712, 3816, 4536, 20824],
        (3, 20, 61) => [3656, 3784, 20584, 149712, 3368, 4536, 20824],
        (3, 50, 74) => [10576, 9368, 47144, 346352, 9904, 11584, 47048],
        (101, 9, 12) => [2024, 2264, 10528, 75696, 1896, 2312, 10552],
        (2, 163, 200) => [62376, 47000, 244000, 1805872, 59016, 67416, 240312],
        (3, 500, 600) => [758008, 575640, 3063896, 22776296, 717688, 818488, 3008416],
    }
}
