//! Products, traces and inverses against the model.

use super::*;
use crate::kernel::testing::{Exact, FIELDS, rings, rng, with_memory};

/// Entries are polynomials in π, folded by π^e = −p. That gives all the laws of a ring.
#[test]
fn products_and_traces_match_the_model_over_ramified_rings() {
    let mut rng = rng();
    for ((p, modulus), (e, size)) in FIELDS.into_iter().zip([(1, 4), (6, 2), (2, 3), (9, 1), (3, 2), (1, 3)]) {
        for fixture in rings(p, modulus, 70) {
            let (model, ring) = (&fixture.model, fixture.ring());
            let square = Dimensions { rows: size, columns: size, components: e };
            let tall = Dimensions { rows: size + 1, ..square };
            let (a, b) = (model.randoms(tall.elements(), &mut rng), model.randoms(square.elements(), &mut rng));
            let mut expected = vec![model.integer(0); a.len()];
            for (i, j) in (0..a.len()).flat_map(|i| (0..b.len()).map(move |j| (i, j))) {
                if i / e % size == j / e / size {
                    let (power, entry) = (i % e + j % e, i / e / size * size + j / e % size);
                    let (total, weight) =
                        (&mut expected[entry * e + power % e], if power < e { 1 } else { -i64::from(p) });
                    *total = model.add(total, weight, &model.mul(&a[i], &b[j]));
                }
            }
            let (mut product, mut right, mut trace) = (fixture.load(&a), fixture.load(&b), fixture.load(&b[..e]));
            with_memory(product_need(&ring.shape, square), |scratch| {
                multiply(&ring, product.matrix(tall), right.matrix(square).view(), scratch);
                right.matrix(square).view().write_trace(&ring, trace.view_mut(), scratch);
            });
            assert_eq!(fixture.read_all(product.view()), expected, "p = {p}, e = {e}");
            let diagonal =
                |c: usize| b[c..].iter().step_by((size + 1) * e).fold(model.integer(0), |s, x| model.add(&s, 1, x));
            assert_eq!(fixture.read_all(trace.view()), (0..e).map(diagonal).collect::<Vec<_>>());
        }
    }
}

#[test]
fn a_matrix_is_inverted_exactly_if_its_determinant_is_a_unit() {
    let (mut rng, square) = (rng(), Dimensions::square(3));
    for (p, modulus) in FIELDS {
        for fixture in rings(p, modulus, 35) {
            let (model, ring) = (&fixture.model, fixture.ring());
            // Modulo p the first is a permutation with no unit on its diagonal, and the second has two equal rows.
            for (pattern, is_unit) in [([0, 1, 0, 0, 0, 1, 1, 0, 0], true), ([1, 1, 0, 0, 0, 1, 1, 1, 0], false)] {
                let matrix: Vec<Exact> =
                    pattern.iter().map(|&c| model.add(&model.integer(c), p.into(), &model.random(&mut rng))).collect();
                let mut inverse = fixture.load(&matrix);
                let verdict =
                    with_memory(inverse_need(&ring.shape, 3), |scratch| invert(&ring, inverse.matrix(square), scratch));
                assert_eq!(verdict.to_bool(), is_unit);
                let product = model.mul_matrices(&matrix, &fixture.read_all(inverse.view()), 3);
                assert_eq!(product == [1, 0, 0, 0, 1, 0, 0, 0, 1].map(|c| model.integer(c)), is_unit);
            }
        }
    }
}
