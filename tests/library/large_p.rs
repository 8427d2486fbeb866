//! Characteristics from 2^16 up to 2^32.

use hyperzeta::{ErrorKind, Field, Method, Options, Variety, frobenius_matrix, kloosterman, zeta};

use crate::typed::assert_refused;

#[test]
fn routes_with_a_lower_limit_on_p_say_so() {
    let deformation = Options::new().method(Method::Deformation);
    for field in [(65537, 1), (4294967291, 1), (4294967291, 9)].map(|(p, n)| Field::new(p, n).unwrap()) {
        let variety = |equation| Variety::parse(&field, equation).unwrap();
        for equation in
            ["y^2 = x^3 + t*x + 1", "y^2 = x^5 + t*x + 1", "y^3 + x*y = x^4 + t", "x^4 + y^4 + z^4 + t*x*y*z^2"]
        {
            assert_refused(zeta(&variety(equation), &deformation), ErrorKind::Limit, "p < 65536");
        }
        assert_refused(zeta(&variety("x^4 + y^4 + z^4 + t*w^4"), &Options::new()), ErrorKind::Limit, "p < 65536");
        assert_refused(frobenius_matrix(&variety("y^2 = x^3 + t"), 2, &deformation), ErrorKind::Limit, "p < 65536");
        assert_refused(kloosterman(&field, "0", &Options::new()), ErrorKind::Limit, "p < 65536");
    }
}

#[test]
fn a_direct_count_goes_past_that_limit() {
    // Cubing permutes a field of p = 2 modulo 3 elements, so both curves have p + 1 points.
    let (field, options) = (Field::new(65537, 1).unwrap(), Options::new().method(Method::Naive));
    for equation in ["y^2 = x^3 - 5", "x^3 - 2*y^3 - 3*z^3"] {
        let zeta = zeta(&Variety::parse(&field, equation).unwrap(), &options).unwrap();
        assert_eq!(zeta.l_polynomial(), [1, 0, 65537].map(Into::into));
    }
}
