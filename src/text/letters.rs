//! The letters that have a meaning of their own.

/// The letters of coordinates, in their order.
pub(super) const COORDINATE_LETTERS: &str = "xyzwuv";

pub(super) const GREEK: [(&str, char); 14] = [
    ("alpha", 'α'),
    ("beta", 'β'),
    ("gamma", 'γ'),
    ("delta", 'δ'),
    ("zeta", 'ζ'),
    ("eta", 'η'),
    ("theta", 'θ'),
    ("lambda", 'λ'),
    ("mu", 'μ'),
    ("nu", 'ν'),
    ("xi", 'ξ'),
    ("rho", 'ρ'),
    ("tau", 'τ'),
    ("omega", 'ω'),
];

pub(super) fn is_coordinate_letter(c: char) -> bool {
    COORDINATE_LETTERS.contains(c.to_ascii_lowercase())
}
