//! Solves a differential equation with the typed elements, and compares the solution with its closed form.
//!
//! The ring is Z_7[i] with i² = −1. For a constant matrix M, the equation (1 + Γ)·K' = M·K is solved by K = (1 + Γ)^M.
//! Take M = S·diag(3, 5)·S⁻¹ for an invertible S. Then K is a polynomial of degree 5, and its value at a point γ is
//! S·diag((1 + γ)³, (1 + γ)⁵)·S⁻¹.

use hyperzeta::Backend;
use hyperzeta::crypto_bigint::U64;
use hyperzeta::fixed::{Error, Padic, PadicEquation, PadicMatrix, PadicRing, Workspace, working_digits};

const WANTED: usize = 20;
const TERMS: usize = 12;

hyperzeta::padic_ring! {
    /// Z_7\[t\]/(t² + 1), with enough digits that WANTED of them are right after TERMS terms.
    struct Gaussian { p: 7, n: 2, digits: working_digits(7, WANTED, TERMS, 0, 0, 0), modulus: [1, 0, 1] }
}

/// That ring, with its 2 × 2 matrices.
type Ring<'a> = PadicRing<'a, Gaussian, 2>;

fn main() -> Result<(), Error> {
    let mut tables = Workspace::<{ Ring::WORKSPACE_WORDS }>::new();
    let mut ring = Ring::new(Backend::Auto, &mut tables)?;
    let (zero, one, i) = (Padic::ZERO, Padic::ONE, Padic::from_uints(&[U64::ZERO, U64::ONE]));

    let basis = PadicMatrix([[one, i], [one + i, Padic::integer(2)]]);
    let inverse = ring.invert_matrix(&basis).expect("the determinant, 3 − i, is a unit");
    let mut with_eigenvalues = |first, second| {
        let scaled = ring.mul_matrices(&basis, &PadicMatrix([[first, zero], [zero, second]]));
        ring.mul_matrices(&scaled, &inverse)
    };
    let exponent = with_eigenvalues(Padic::integer(3), Padic::integer(5));
    // At γ = i, (1 + i)³ = −2 + 2i and (1 + i)⁵ = −4 − 4i.
    let cube = Padic::integer(-2) + i + i;
    let expected = with_eigenvalues(cube, Padic::integer(-8) - cube - cube);

    // In the form A·K'·B + A·K·X + Y·K·B = 0, the equation has A = 1 + Γ, B = 1, X = 0 and Y = −M.
    let identity = PadicMatrix::IDENTITY;
    let (a, b, y) = ([identity, identity], [identity], [-exponent]);
    let mut workspace = Workspace::<{ Ring::solver_words(2) }>::new();
    let mut solver = ring.solver(&PadicEquation::new(&a, &b, &[], &y), &identity, Some(&i), &mut workspace)?;
    solver.advance(TERMS);

    let value = solver.value();
    assert_eq!((value - expected).map(|entry| ring.truncate(entry, WANTED)), PadicMatrix::ZERO);
    println!("K(i) has the trace {:?} modulo 7^{WANTED}", ring.truncate(&value.trace(), WANTED));
    Ok(())
}
