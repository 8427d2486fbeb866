//! The `zeroize` feature.
#![cfg(feature = "zeroize")]

use hyperzeta::Backend;

hyperzeta::curves!(struct Elliptic { p: 101, n: 2, genus: 1, modulus: [2, 97, 1] });

#[test]
fn what_is_left_in_the_workspace_does_not_depend_on_the_curve() {
    let mut workspace = vec![0; Elliptic::WORKSPACE_WORDS];
    let remains = [[[1, 1], [5, 0], [0, 7]], [[9, 2], [0, 3], [4, 4]]].map(|f| {
        Elliptic::start(&[], &f, Backend::Auto, &mut workspace).unwrap().advance(50);
        workspace.clone()
    });
    assert!(remains[0] == remains[1]);
}
