//! Runs each layer on secrets that QEMU loads into memory, for compare-traces.py. The results leave as raw words,
//! because formatting them would branch on them.

#![no_std]
#![no_main]

use core::hint::black_box;

use hyperzeta::Backend;
use hyperzeta::crypto_bigint::{Choice, CtOption, CtSelect, Uint};
use hyperzeta::fixed::{Equation, Error, LPolynomial, Padic, PadicMatrix, PadicRing, Ring, Workspace, limbs};
use hyperzeta_firmware::board::{entry, exit, nanoseconds, output};
use static_cell::ConstStaticCell;

hyperzeta::curves!(struct Ternary { p: 3, n: 2, genus: 1, modulus: [2, 2, 1] });
hyperzeta::curves!(struct Binary { p: 2, n: 2, genus: 1, modulus: [1, 1, 1] });
hyperzeta::curves!(struct TernaryCartier { p: 3, n: 2, genus: 1, modulus: [2, 2, 1], method: cartier });
hyperzeta::curves!(struct BinaryCartier { p: 2, n: 2, genus: 1, modulus: [1, 1, 1], method: cartier });

const LIMBS: usize = limbs(3, 70);
type Z9<'a> = Ring<'a, 3, 2, 70, LIMBS>;
hyperzeta::padic_ring!(struct Typed { p: 3, n: 2, digits: 70, modulus: [2, 2, 1] });

/// Just past the firmware's RAM: a word that chooses what to run, and then the secrets.
const INPUT: *const [u32; 256] = if cfg!(target_arch = "riscv32") { 0x8014_0000u32 } else { 0x2004_0000 } as _;

static TABLES: ConstStaticCell<Workspace<{ Z9::WORKSPACE_WORDS }>> = ConstStaticCell::new(Workspace::new());
static WORKSPACE: ConstStaticCell<Workspace<16384>> = ConstStaticCell::new(Workspace::new());

fn write(words: &[u32]) {
    let mut output = output();
    words.iter().for_each(|word| output.write_all(&word.to_le_bytes()).unwrap());
}

fn write_flag(flag: Choice) {
    write(&[flag.to_u8().into()]);
}

fn write_order<const WIDTH: usize>(l: CtOption<LPolynomial<WIDTH, 3>>) {
    write_flag(l.is_some());
    write(&l.as_inner_unchecked().jacobian_order().as_words()[..1]);
}

/// Both deformations from start to finish. They are too long to trace.
fn whole_counts(pairs: &[[u32; 2]], workspace: &mut [u64]) -> Result<(), Error> {
    write_order(Ternary::l_polynomial(&[], &pairs[..3], workspace)?);
    write_order(Binary::l_polynomial(&pairs[3..5], &pairs[..3], workspace)?);
    Ok(())
}

/// The same by the Cartier operator, which is short enough.
fn cartier_counts(pairs: &[[u32; 2]], workspace: &mut [u64]) -> Result<(), Error> {
    write_order(TernaryCartier::l_polynomial(&[], &pairs[..3], workspace)?);
    write_order(BinaryCartier::l_polynomial(&pairs[3..5], &pairs[..3], workspace)?);
    Ok(())
}

/// The start and the first terms of both deformations.
fn first_terms(pairs: &[[u32; 2]], workspace: &mut [u64]) -> Result<(), Error> {
    black_box(Ternary::start(&[], &pairs[..3], Backend::Auto, workspace)?.advance(6));
    black_box(Binary::start(&pairs[3..5], &pairs[..3], Backend::Auto, workspace)?.advance(8));
    Ok(())
}

/// The ring, the solver, the norm and the recovery of integers.
fn layers(secret: &[u32], workspace: &mut [u64]) -> Result<(), Error> {
    let mut ring = Z9::new(&[2, 2, 1], Backend::Auto, TABLES.take())?;
    let mut numbers = secret.as_chunks().0.iter().map(|&words| Uint::<LIMBS>::from_words(words));
    let [a, b, c, d] = [(); 4].map(|()| [(); 2].map(|()| numbers.next().unwrap()));
    let inverse = ring.invert(&a);
    write_flag(inverse.is_some());
    let results = [ring.mul(&a, &b), *inverse.as_inner_unchecked(), ring.frobenius(&a), ring.shift(&a, -33)];
    results.as_flattened().iter().for_each(|number| write(number.as_words()));

    let (left, right, mut value) = ([[[a, b], [c, d]]], [[[d, a], [b, c]]], [[c, a], [d, b]]);
    let mut solver = ring.solver(&Equation::new(&left, &right, &left, &right), &value, Some(&a), workspace)?;
    solver.advance(3);
    solver.value(&mut value);
    write_flag(solver.is_valid());
    drop(solver);
    let l = ring.l_polynomial(&value, 1, 70, workspace)?;
    write(&[(l.as_inner_unchecked() == black_box(l.as_inner_unchecked())).into()]);
    write_order::<2>(l);
    Ok(())
}

/// The typed elements and matrices. It writes −(a·b) + a − b for the first two elements.
fn typed(secret: &[u32], workspace: &mut [u64]) -> Result<(), Error> {
    let mut ring = PadicRing::<Typed, 2>::new(Backend::Auto, workspace)?;
    let mut numbers = secret.as_chunks().0.iter().map(|&words| Uint::<LIMBS>::from_words(words));
    let [a, b, c, d] = [(); 4].map(|()| Padic::from_uints(&[(); 2].map(|()| numbers.next().unwrap())));
    (-ring.mul(&a, &b) + a - b).to_uints::<2, LIMBS>().iter().for_each(|number| write(number.as_words()));
    let matrix = PadicMatrix([[a, b], [c, d]]);
    let inverse = ring.invert_matrix(&matrix);
    let chosen = matrix.ct_select(inverse.as_inner_unchecked(), inverse.is_some());
    black_box((ring.mul_matrices(&matrix, &chosen) == PadicMatrix::IDENTITY, chosen.trace() == a));
    Ok(())
}

#[entry]
fn main() -> ! {
    // SAFETY: the board has RAM there, and nothing writes to it.
    let [subject, secret @ ..] = unsafe { &*INPUT };
    let (workspace, (pairs, _), start) = (WORKSPACE.take(), secret.as_chunks(), nanoseconds());
    match subject {
        0 => whole_counts(pairs, workspace).unwrap(),
        1 => {
            cartier_counts(pairs, workspace).unwrap();
            first_terms(pairs, workspace).unwrap();
            layers(secret, workspace).unwrap();
            typed(secret, workspace).unwrap();
        }
        // The controls: a branch and a division that leak.
        2 => (0..secret[0] % 4).for_each(|_| _ = black_box(0)),
        _ => write(&[secret[0] / black_box(3)]),
    }
    write(&[((nanoseconds() - start) / 8) as u32]);
    exit(true)
}
