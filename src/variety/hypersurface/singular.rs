//! The singular fibres of a pencil over a field.
//!
//! In Macaulay's degree the relations of P₀ + Γ·R present a torsion module over k\[1/Γ\] whose support is the set of
//! singular fibres. A square subsystem is I + Γ·A in suitable coordinates, so the module is the quotient of k^size,
//! with 1/Γ acting as −A, by the invariant subspace that the other relations generate. Its annihilator has no
//! extraneous factor, and counts a fibre once however many nodes it has.

use super::level::Level;
use super::space::Form;
use crate::algebra::echelon::{Row, blocks};
use crate::algebra::local_ring::{LocalRing, polynomial_product};
use crate::error::{Error, ErrorKind, Poll};

/// The most unknowns in one connected block of the system.
pub(super) const LARGEST_BLOCK: usize = 2500;

/// The annihilator, as a polynomial in Γ with constant term 1. Its trailing zeros count the roots at infinity.
///
/// `None` if `start` is singular, or if a block has more than `largest_block` unknowns. An error past [`LARGEST_BLOCK`].
pub(super) fn annihilator<R: LocalRing>(
    field: &R,
    level: &Level,
    start: &Form<R::Element>,
    direction: &Form<R::Element>,
    largest_block: usize,
    poll: Poll,
) -> Result<Option<Vec<R::Element>>, Error> {
    let Some(echelon) = level.eliminate(field, start, poll)? else { return Ok(None) };
    let size = level.monomials.len();
    let coordinates = |relation, form| echelon.coordinates(field, &level.row(field, relation, form));
    let (mut matrix, mut is_used) = (vec![Vec::new(); size], vec![false; level.relations.len()]);
    for pivot in &echelon.pivots {
        matrix[pivot.column] = coordinates(pivot.source, direction);
        is_used[pivot.source] = true;
    }
    let others = (0..is_used.len()).filter(|&relation| !is_used[relation]);
    let others: Vec<_> = others.map(|relation| [start, direction].map(|form| coordinates(relation, form))).collect();

    let support = |row: &Row<R::Element>| row.iter().map(|entry| entry.0).collect::<Vec<_>>();
    let links = matrix.iter().enumerate().map(|(i, row)| [vec![i], support(row)].concat());
    let blocks = blocks(size, links.chain(others.iter().map(|[a, b]| [support(a), support(b)].concat())));
    let largest = blocks.iter().map(Vec::len).max().unwrap_or(0);
    if largest > LARGEST_BLOCK {
        let system = format!("a dense system of {largest} unknowns, and the limit is {LARGEST_BLOCK}");
        return Err(Error::new(ErrorKind::Limit, format!("finding the singular fibres takes {system}")));
    }
    if largest > largest_block {
        return Ok(None);
    }
    let mut place = vec![(0, 0); size];
    for (b, block) in blocks.iter().enumerate() {
        block.iter().enumerate().for_each(|(i, &index)| place[index] = (b, i));
    }
    let local = |row: &Row<R::Element>| row.iter().map(|(index, c)| (place[*index].1, c.clone())).collect::<Row<_>>();
    let mut modules: Vec<_> = blocks
        .iter()
        .map(|block| Module {
            field,
            poll,
            matrix: block.iter().map(|&i| local(&matrix[i])).collect(),
            zero: Vec::new(),
        })
        .collect();
    for [constant, linear] in &others {
        poll()?;
        let Some((index, _)) = constant.first().or(linear.first()) else { continue };
        let module = &mut modules[place[*index].0];
        let vector = module.step(&module.dense(local(constant)), module.dense(local(linear)));
        module.kill(vector)?;
    }
    modules.into_iter().try_fold(vec![field.integer(1)], |known, module| module.annihilate(known)).map(Some)
}

/// A vector space on which s = 1/Γ acts as −`matrix`, modulo an invariant subspace.
struct Module<'a, R: LocalRing> {
    field: &'a R,
    poll: Poll<'a>,
    matrix: Vec<Row<R::Element>>,
    /// The subspace: vectors that are 1 at their own index and 0 at those of the earlier ones.
    zero: Vec<(usize, Vec<R::Element>)>,
}

impl<R: LocalRing> Module<'_, R> {
    fn dense(&self, row: Row<R::Element>) -> Vec<R::Element> {
        let mut vector = vec![self.field.integer(0); self.matrix.len()];
        row.into_iter().for_each(|(index, c)| vector[index] = c);
        vector
    }

    /// s·`vector` + `sum`.
    fn step(&self, vector: &[R::Element], mut sum: Vec<R::Element>) -> Vec<R::Element> {
        for (x, row) in vector.iter().zip(&self.matrix).filter(|(x, _)| !self.field.is_zero(x)) {
            row.iter().for_each(|(index, c)| self.field.subtract_product(&mut sum[*index], x, c));
        }
        sum
    }

    /// Adds a vector to the subspace, or returns it reduced if it is there already. Entries past the dimension ride along.
    fn insert(&mut self, mut vector: Vec<R::Element>) -> Option<Vec<R::Element>> {
        for (index, known) in &self.zero {
            let multiple = vector[*index].clone();
            if !self.field.is_zero(&multiple) {
                let entries = vector.iter_mut().zip(known).filter(|(_, c)| !self.field.is_zero(c));
                entries.for_each(|(x, c)| self.field.subtract_product(x, &multiple, c));
            }
        }
        let Some(index) = vector[..self.matrix.len()].iter().position(|c| !self.field.is_zero(c)) else {
            return Some(vector);
        };
        let inverse = self.field.invert(&vector[index]);
        self.zero.push((index, vector.iter().map(|c| self.field.mul(c, &inverse)).collect()));
        None
    }

    /// Divides by the submodule that a vector generates. Returns whether that changed anything.
    fn kill(&mut self, mut vector: Vec<R::Element>) -> Result<bool, Error> {
        let before = self.zero.len();
        while self.insert(vector).is_none() {
            (self.poll)()?;
            vector = self.step(&self.zero[self.zero.len() - 1].1, self.dense(Vec::new()));
        }
        Ok(self.zero.len() > before)
    }

    /// The monic polynomial in s of least degree that kills a vector, leading coefficient first.
    fn order(&mut self, mut power: Vec<R::Element>) -> Result<Vec<R::Element>, Error> {
        let (size, before) = (self.matrix.len(), self.zero.len());
        loop {
            let degree = self.zero.len() - before;
            let tags = (0..=degree).map(|i| self.field.integer((i == degree).into()));
            if let Some(mut relation) = self.insert(power.iter().cloned().chain(tags).collect()) {
                self.zero.truncate(before);
                return Ok(relation.drain(size..).rev().collect());
            }
            (self.poll)()?;
            power = self.step(&power, self.dense(Vec::new()));
        }
    }

    /// The least multiple of a polynomial in s that kills the module, leading coefficient first.
    fn annihilate(mut self, mut known: Vec<R::Element>) -> Result<Vec<R::Element>, Error> {
        let (one, before) = (self.field.integer(1), self.zero.len());
        let mut generators = Vec::new();
        for index in 0..self.matrix.len() {
            if self.zero.len() < self.matrix.len() && self.kill(self.dense(vec![(index, one.clone())]))? {
                generators.push(index);
            }
        }
        self.zero.truncate(before);
        for index in generators {
            let horner = |sum: Vec<_>, c: &R::Element| self.step(&sum, self.dense(vec![(index, c.clone())]));
            let image = known.iter().fold(self.dense(Vec::new()), horner);
            known = polynomial_product(self.field, &known, &self.order(image)?);
        }
        Ok(known)
    }
}
