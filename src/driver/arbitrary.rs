//! Inputs for fuzzers: small fields, and equations of every kind over them.

use arbitrary::{Arbitrary, Error, Result, Unstructured};

use super::{Field, Method, Variety};
use crate::kernel::Backend;

impl<'a> Arbitrary<'a> for Method {
    fn arbitrary(u: &mut Unstructured<'a>) -> Result<Self> {
        use Method::*;
        u.choose(&[Auto, Deformation, Naive, Bsgs, Kedlaya, Trace, Canonical, Cartier]).copied()
    }
}

impl<'a> Arbitrary<'a> for Backend {
    fn arbitrary(u: &mut Unstructured<'a>) -> Result<Self> {
        u.choose(&[Self::Auto, Self::Portable, Self::Avx2, Self::Avx512]).copied()
    }
}

/// A field with p ≤ 13 and n ≤ 6. The modulus is arbitrary if that is irreducible, and Conway's if not.
impl<'a> Arbitrary<'a> for Field {
    fn arbitrary(u: &mut Unstructured<'a>) -> Result<Self> {
        let (p, n) = (*u.choose(&[2, 3, 5, 7, 11, 13])?, u.int_in_range(1..=6)?);
        let default = Self::new(p, n).map_err(|_| Error::IncorrectFormat)?;
        let modulus = [residues(u, p, n)?, vec![1]].concat();
        Ok(Self::from_modulus(p, &modulus).unwrap_or(default))
    }
}

fn residues(u: &mut Unstructured, p: u32, count: usize) -> Result<Vec<u32>> {
    (0..count).map(|_| u.int_in_range(0..=p - 1)).collect()
}

/// A variety of small degree. Unless it is hyperelliptic, it may be singular.
impl<'a> Arbitrary<'a> for Variety {
    fn arbitrary(u: &mut Unstructured<'a>) -> Result<Self> {
        let field = Field::arbitrary(u)?;
        let p = field.characteristic();
        let (fixed, free) = monomials(u, p)?;
        let mut terms: Vec<_> = fixed.into_iter().map(|(exponents, c)| (field.integer(c), exponents)).collect();
        for exponents in free {
            terms.push((field.element(&residues(u, p, field.degree())?), exponents));
        }
        Self::from_terms(&field, &terms).map_err(|_| Error::IncorrectFormat)
    }
}

type Monomials = (Vec<(Vec<u32>, i64)>, Vec<Vec<u32>>);

/// The terms that an equation of some kind must have, and the monomials whose coefficients are free.
fn monomials(u: &mut Unstructured, p: u32) -> Result<Monomials> {
    let cube = |variables: u32, degree: u32| {
        let digits = move |index: u32| (0..variables).map(|i| index / (degree + 1).pow(i) % (degree + 1)).collect();
        (0..(degree + 1).pow(variables)).map(digits)
    };
    Ok(match u.int_in_range(0..=7)? {
        0..=2 => {
            let genus = u.int_in_range(0..=3)?;
            let free =
                cube(2, 2 * genus + 2).filter(|e: &Vec<u32>| e[1] < 2 && e[0] + (genus + 1) * e[1] <= 2 * genus + 2);
            (vec![(vec![0, 2], 1)], free.collect())
        }
        3 => {
            let (a, b) = *u.choose(&[(3, 4), (3, 5)])?;
            (vec![(vec![0, a], 1), (vec![b, 0], 1)], cube(2, b).filter(|e| a * e[0] + b * e[1] < a * b).collect())
        }
        4 => {
            let (variables, degree) = *u.choose(&[(3, 2), (3, 3), (3, 4), (4, 2), (4, 3)])?;
            (Vec::new(), cube(variables, degree).filter(|e| e.iter().sum::<u32>() == degree).collect())
        }
        6 => {
            let (m, d) = *u.choose(&[(3, 6), (4, 4), (4, 6), (6, 3)])?;
            (vec![(vec![0, m], 1)], (0..=d).map(|i| vec![i, 0]).collect())
        }
        7 if u.int_in_range(0..=3)? == 0 => {
            (vec![(vec![0, 0, 0, 2], 1)], cube(4, 4).filter(|e| e[3] == 0 && e.iter().sum::<u32>() == 4).collect())
        }
        7 => (Vec::new(), cube(2, 3).collect()),
        _ => {
            let degree = if p == 2 { 3 } else { 2 };
            let fixed = [([0, 0, p], 1), ([0, 0, 1], -1), ([degree, 0, 0], 1), ([0, degree, 0], 1)];
            let free = cube(3, degree).filter(|e| e[2] == 0 && e[0] + e[1] < degree);
            (fixed.map(|(exponents, c)| (exponents.to_vec(), c)).to_vec(), free.collect())
        }
    })
}

#[cfg(test)]
mod tests {
    use rand_core::Rng;

    use super::*;

    #[test]
    fn arbitrary_varieties_cover_every_kind() {
        let (mut rng, mut kinds) = (crate::algebra::seeded_rng(), std::collections::HashSet::new());
        for _ in 0..200 {
            let mut bytes = [0; 256];
            rng.fill_bytes(&mut bytes);
            kinds.extend(Unstructured::new(&bytes).arbitrary::<Variety>().map(|variety| variety.kind()));
        }
        assert_eq!(kinds.len(), 7);
    }
}
