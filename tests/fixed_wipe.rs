//! The `zeroize` feature.
#![cfg(feature = "zeroize")]

use hyperzeta::Backend;
use hyperzeta::crypto_bigint::U64;
use hyperzeta::fixed::{Padic, PadicMatrix, PadicRing};
use zeroize::Zeroize;

hyperzeta::curves!(struct Elliptic { p: 101, n: 2, genus: 1, modulus: [2, 97, 1] });
hyperzeta::curves!(struct Binary { p: 2, n: 2, genus: 3, modulus: [1, 1, 1], method: cartier });
hyperzeta::padic_ring!(struct Zq { p: 101, n: 2, digits: 20, modulus: [2, 97, 1] });

#[test]
fn what_is_left_in_the_workspace_does_not_depend_on_the_curve() {
    let mut workspace = vec![0; Elliptic::WORKSPACE_WORDS];
    let remains = [[[1, 1], [5, 0], [0, 7]], [[9, 2], [0, 3], [4, 4]]].map(|f| {
        Elliptic::start(&[], &f, Backend::Auto, &mut workspace).unwrap().advance(50);
        workspace.clone()
    });
    assert!(remains[0] == remains[1]);
}

#[test]
fn nor_does_what_the_cartier_method_leaves() {
    let mut workspace = vec![0; Binary::WORKSPACE_WORDS];
    let remains = [[1, 1], [0, 1]].map(|coefficient| {
        Binary::start(&[coefficient; 3], &[coefficient; 7], Backend::Auto, &mut workspace).unwrap().advance(50);
        workspace.clone()
    });
    assert!(remains[0] == remains[1]);
}

#[test]
fn what_is_left_by_a_ring_does_not_depend_on_the_elements() {
    let mut workspace = vec![0; PadicRing::<Zq, 2>::WORKSPACE_WORDS];
    let remains = [-5, 77].map(|value| {
        let matrix = PadicMatrix([[Padic::integer(value); 2]; 2]);
        PadicRing::<Zq, 2>::new(Backend::Auto, &mut workspace).unwrap().mul_matrices(&matrix, &matrix);
        workspace.clone()
    });
    assert!(remains[0] == remains[1]);
}

#[test]
fn every_value_can_be_wiped() {
    let mut workspace = vec![0; Elliptic::WORKSPACE_WORDS];
    let mut l = Elliptic::l_polynomial(&[], &[[1, 1], [5, 0], [0, 7]], &mut workspace).unwrap().expect("it is smooth");
    l.zeroize();
    assert_eq!(l.coefficients(), []);

    let mut array = [U64::MAX; 2];
    let mut element = Padic::<Zq>::from_uints(&array);
    let mut matrix = PadicMatrix([[element; 2]; 2]);
    array.zeroize();
    element.zeroize();
    matrix.zeroize();
    assert_eq!((array, element, matrix), ([U64::ZERO; 2], Padic::ZERO, PadicMatrix::ZERO));
}
