//! Whole counts without `std`, where limbs have no padding to hide a workspace that is too short.

use hyperzeta::Backend;
use hyperzeta::crypto_bigint::Uint;
use hyperzeta::fixed::Frobenius;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

/// The two methods share only the ring and the norm, so each checks the other.
macro_rules! methods_agree {
    ($($test:ident: $p:expr, $modulus:expr, genus $genus:expr;)+) => {$(
        #[test]
        fn $test() {
            const N: usize = $modulus.len() - 1;
            hyperzeta::curves!(struct Deformation { p: $p, n: N, genus: $genus, modulus: $modulus });
            hyperzeta::curves!(struct Cartier { p: $p, n: N, genus: $genus, modulus: $modulus, method: cartier });
            type Matrix = Frobenius<Deformation, $genus, 4>;
            let mut rng = ChaCha8Rng::seed_from_u64(1);
            let mut draw = |count: usize| Vec::from_iter((0..count).map(|_| [(); N].map(|()| rng.next_u32() % $p)));
            let is_smooth = (0..8).any(|_| {
                let (h, f) = (draw(if $p == 2 { $genus + 1 } else { 0 }), draw(2 * $genus + 1));
                let first = Deformation::l_polynomial(&h, &f, &mut vec![!0; Deformation::WORKSPACE_WORDS]).unwrap();
                let second = Cartier::l_polynomial(&h, &f, &mut vec![!0; Cartier::WORKSPACE_WORDS]).unwrap();
                let (first, second) = (first.into_option(), second.into_option());
                assert_eq!(first, second, "{h:?} {f:?}");
                let mut matrix = [[[Uint::<{ Matrix::LIMBS }>::ZERO; N]; 2 * $genus]; 2 * $genus];
                let has_matrix = Matrix::matrix(&h, &f, Backend::Auto, &mut matrix, &mut vec![!0; Matrix::WORKSPACE_WORDS]);
                assert_eq!(has_matrix.unwrap().to_bool(), first.is_some());
                first.is_some()
            });
            assert!(is_smooth);
        }
    )+};
}

methods_agree! {
    over_2: 2, [1u32, 1], genus 1;
    over_4: 2, [1u32, 1, 1], genus 2;
    over_32: 2, [1u32, 0, 1, 0, 0, 1], genus 1;
    over_3: 3, [0u32, 1], genus 4;
    over_9: 3, [2u32, 2, 1], genus 1;
    over_27: 3, [1u32, 2, 0, 1], genus 3;
    over_125: 5, [1u32, 1, 3, 1], genus 2;
    over_7: 7, [0u32, 1], genus 2;
    over_121: 11, [1u32, 0, 1], genus 2;
    over_251: 251, [0u32, 1], genus 1;
}
