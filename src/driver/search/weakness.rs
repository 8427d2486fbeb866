//! Known attacks on the discrete logarithm that depend only on the field and the genus.

use crate::driver::Field;

/// A group with fewer bits is within the reach of Pollard's rho method, or close to it.
const SAFE_BITS: u64 = 200;
/// Index calculus over F_p is a threat below this degree.
const SAFE_DEGREE: usize = 11;
/// A descent that gives a curve of lower genus than this is a threat.
const SAFE_DESCENT_GENUS: u64 = 1 << 12;

pub(super) fn warnings(field: &Field, genus: usize) -> Vec<String> {
    let (p, n, bits) = (u64::from(field.characteristic()), field.degree(), field.order().pow(genus as u32).bits());
    let is_composite = (2..n).any(|factor| n.is_multiple_of(factor));
    // In characteristic 2 the least genus of a descent is about 2^k, where k is the order of 2 modulo n.
    let mut small_powers = (1..=SAFE_DESCENT_GENUS.ilog2()).map(|k| 1usize << k);
    let descends = p == 2 && n >= SAFE_DEGREE && small_powers.any(|power| power % n == 1);
    let warnings = [
        (is_composite, format!("the degree {n} of the field is composite, so Weil descent may weaken the curves")),
        (!is_composite && descends, format!("2 has a small order modulo {n}, so Weil descent may weaken some curves")),
        (
            !is_composite && n > 1 && n < SAFE_DEGREE && genus * n > 2,
            format!("over an extension of degree only {n}, index calculus is faster than generic attacks"),
        ),
        (
            genus >= 3,
            format!("in genus {genus}, as in every genus above 2, index calculus is faster than generic attacks"),
        ),
        (
            bits < SAFE_BITS,
            format!("the group has about {bits} bits, so a generic attack takes about 2^{} steps", bits / 2),
        ),
    ];
    warnings.into_iter().filter_map(|(applies, warning)| applies.then_some(warning)).collect()
}
