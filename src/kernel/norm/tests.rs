//! The norm against a plain product of conjugates, and the recovery against a known polynomial.

use crypto_bigint::Limb;
use num_bigint::BigInt;

use super::*;
use crate::kernel::testing::{FIELDS, rings, rng, with_memory};

#[test]
fn the_norm_is_the_product_of_all_conjugates() {
    let (mut rng, norm) = (rng(), Norm { dimension: 2, components: 1, scale: 0 });
    for fixture in FIELDS.into_iter().filter_map(|(p, modulus)| rings(p, modulus, 20).last()) {
        let (model, ring, sigma) = (&fixture.model, fixture.ring(), fixture.sigma());
        let matrix = model.randoms(4, &mut rng);
        let (mut conjugate, mut expected) = (matrix.clone(), matrix.clone());
        for _ in 1..ring.shape.degree {
            conjugate = conjugate.iter().map(|x| fixture.substitute(x, &sigma)).collect();
            expected = model.mul_matrices(&conjugate, &expected, 2);
        }
        let (mut loaded, mut sums, sigma) = (fixture.load(&matrix), fixture.load(&matrix[..2]), fixture.load(&[sigma]));
        with_memory(norm.scratch_need(&ring.shape), |scratch| {
            assert!(norm.apply(&ring, &sigma.view()[0], loaded.matrix(norm.dimensions()), scratch).to_bool());
            assert!(
                norm.power_sums(&ring, loaded.matrix(norm.dimensions()).view(), sums.view_mut(), scratch).to_bool()
            );
        });
        assert_eq!(fixture.read_all(loaded.view()), expected);
        let traces =
            [expected.clone(), model.mul_matrices(&expected, &expected, 2)].map(|m| model.add(&m[0], 1, &m[3]));
        assert_eq!(fixture.read_all(sums.view()), traces);
    }
}

#[test]
fn a_denominator_past_the_scale_is_noticed() {
    let (fixture, norm) = (rings(3, &[2, 2, 1], 20).next().unwrap(), Norm { dimension: 1, components: 1, scale: 1 });
    let sigma = fixture.load(&[fixture.sigma()]);
    // The stored values 3 and 1 stand for 1 and 1/3, and the norm of the latter is 1/9.
    for (stored, is_bounded) in [(3, true), (1, false)] {
        let mut matrix = fixture.load(&[fixture.model.integer(stored)]);
        let verdict = with_memory(norm.scratch_need(&fixture.shape), |scratch| {
            norm.apply(&fixture.ring(), &sigma.view()[0], matrix.matrix(norm.dimensions()), scratch)
        });
        assert_eq!(verdict.to_bool(), is_bounded);
    }
}

/// L = 1 + T + 4T² + 9T³ + 81T⁴ over F_9 has s₁ = −1 and s₂ = −7.
#[test]
fn power_sums_give_the_polynomial_unless_no_curve_can_have_them() {
    let weil = Weil::new(3, 2, 2);
    let fixture = rings(3, &[0, 1], weil.digits + 3).next().unwrap();
    let recover = |sums: [i64; 2]| {
        let mut sums = fixture.load(&sums.map(|sum| fixture.model.integer(sum)));
        let [mut out, mut spare] = [5, weil.scratch_integers()].map(|count| vec![Limb::MAX; count * weil.limbs()]);
        let (integers, spare) = (Integers::new(&mut out, weil.limbs()), Integers::new(&mut spare, weil.limbs()));
        let is_valid = weil.recover(&fixture.ring(), sums.view_mut(), integers, spare).to_bool();
        let bytes = |limbs: &[Limb]| limbs.iter().flat_map(|limb| limb.0.to_le_bytes()).collect::<Vec<_>>();
        is_valid.then(|| out.chunks(weil.limbs()).map(|x| BigInt::from_signed_bytes_le(&bytes(x))).collect::<Vec<_>>())
    };
    assert_eq!(recover([-1, -7]).unwrap(), [1, 1, 4, 9, 81].map(BigInt::from));
    // |s₁| is at most 12, and s₁² − s₂ must be even.
    assert!(recover([12, 36]).is_some());
    assert_eq!([recover([13, 35]), recover([-1, -8])], [None, None]);
}
