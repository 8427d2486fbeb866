//! Solves a two-sided matrix equation with the public solver, and compares it with its closed form.
//!
//! With A = B = 1 + Γ, X = −x and Y = −y for constant matrices x and y, A·K'·B + A·K·X + Y·K·B = 0 is solved by
//! K = (1 + Γ)^y·K₀·(1 + Γ)^x. Take x = diag(3, 4) and y = [[2, 1], [0, 5]]: then K is a polynomial of degree 9.

use hyperzeta::Backend;
use hyperzeta::fixed::{Equation, Error, Ring, Workspace, limbs, working_digits};

const P: u32 = 5;
const WANTED: usize = 20;
const TERMS: usize = 10;
const DIGITS: usize = working_digits(P, WANTED, TERMS, 0, 0, 0);
type Z5<'a> = Ring<'a, P, 1, DIGITS, { limbs(P, DIGITS) }>;

fn main() -> Result<(), Error> {
    let mut tables = Workspace::<{ Z5::WORKSPACE_WORDS }>::new();
    let mut ring = Z5::new(&[0, 1], Backend::Auto, &mut tables)?;
    let mut matrix = |rows: [[i64; 2]; 2]| rows.map(|row| row.map(|entry| ring.integer(entry)));
    let identity = matrix([[1, 0], [0, 1]]);
    let (x, y) = ([matrix([[-3, 0], [0, -4]])], [matrix([[-2, -1], [0, -5]])]);
    let one_plus_gamma = [identity, identity];

    // At Γ = 2, (1 + Γ)^y = [[3², (3⁵ − 3²)/3], [0, 3⁵]] and (1 + Γ)^x = diag(3³, 3⁴).
    let expected = matrix([[9 * 27, 78 * 81], [0, 243 * 81]]);
    let (point, mut value) = (ring.integer(2), identity);

    let mut workspace = Workspace::<{ Z5::solver_words(2, 2) }>::new();
    let equation = Equation::new(&one_plus_gamma, &one_plus_gamma, &x, &y);
    let mut solver = ring.solver(&equation, &identity, Some(&point), &mut workspace)?;
    solver.advance(TERMS);
    solver.value(&mut value);

    let value = value.map(|row| row.map(|entry| ring.truncate(&entry, WANTED)));
    assert_eq!(value, expected);
    println!("K(2) = {:?} modulo {P}^{WANTED}", value.map(|row| row.map(|entry| entry[0].as_words()[0])));
    Ok(())
}
