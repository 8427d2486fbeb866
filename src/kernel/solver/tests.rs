//! The series, the weights, the summation and the multipoint pass, each against its definition or a closed form.

use super::circuit::{Edge, Weight};
use super::testing::{Listed, side, simulate};
use super::*;
use crate::kernel::Serial;
use crate::kernel::testing::{Exact, FIELDS, Fixture, rings, rng, with_memory};
use crate::kernel::{Dimensions, Need};

/// The circuit of the matrix A₀ + A₁·Γ, whose entries are the table.
fn linear_circuit(size: usize) -> Listed {
    let edge = |index: usize| {
        let (delay, from, to) = (index / (size * size), index / size % size, size + index % size);
        Edge { from, to, delay, weight: Weight::Coefficient(index) }
    };
    Listed { ports: size, nodes: 2 * size, edges: (0..2 * size * size).map(edge).collect() }
}

/// The matrix is not square and its entries have two components, so a mistaken index shows.
#[test]
fn each_term_satisfies_the_equation() {
    let (mut rng, dimensions) = (rng(), Dimensions { rows: 2, columns: 3, components: 2 });
    // No index is a multiple of 11 here, so the divisions are exact.
    for fixture in [&[0, 1][..], &[1, 0, 1]].into_iter().flat_map(|modulus| rings(11, modulus, 30)) {
        let (model, ring) = (&fixture.model, fixture.ring());
        let circuits = [dimensions.height(), dimensions.width()].map(linear_circuit);
        let tables = circuits.each_ref().map(|circuit| model.randoms(circuit.edges.len(), &mut rng));
        let (left, right) = (side(&circuits[0], tables[0].len(), 5), side(&circuits[1], tables[1].len(), -2));
        let layout = Layout { dimensions, left, right, denominator: 3, workers: 1 };
        let mut terms = vec![model.randoms(dimensions.elements(), &mut rng)];
        with_memory(layout.need(&ring.shape).and(layout.scratch_need(&ring.shape)), |memory| {
            let ((memory, scratch), loaded) =
                (memory.split(layout.need(&ring.shape)), tables.each_ref().map(|t| fixture.load(t)));
            let sides = [0, 1].map(|at| Operator { circuit: &circuits[at], coefficients: loaded[at].view() });
            let mut solver = Solver::new(&ring, layout, sides, memory, scratch).unwrap();
            solver.term_mut(&ring, memory).elements().copy_from(fixture.load(&terms[0]).view());
            for _ in 0..5 {
                solver.step(&ring, &Serial, memory, scratch);
                terms.push(fixture.read_all(solver.term(&ring, memory).elements()));
            }
        });
        let at = |row: usize, column: usize, component: usize| (row * 3 + column) * 2 + component;
        for (row, column) in (0..2).flat_map(|row| (0..3).map(move |column| (row, column))) {
            let columns: Vec<_> =
                terms.iter().map(|k| (0..4).map(|i| k[at(i / 2, column, i % 2)].clone()).collect()).collect();
            let rows: Vec<_> = terms.iter().map(|k| k[at(row, 0, 0)..at(row + 1, 0, 0)].to_vec()).collect();
            let from_left = simulate(model, &circuits[0], &tables[0], &columns);
            let from_right = simulate(model, &circuits[1], &tables[1], &rows);
            for (k, component) in (0..5).flat_map(|k| [(k, 0), (k, 1)]) {
                let mut sum =
                    model.add(&model.integer(0), 3 * (k as i64 + 1), &terms[k + 1][at(row, column, component)]);
                sum = model.add(&sum, -5, &from_left[k][2 * row + component]);
                assert_eq!(model.add(&sum, 2, &from_right[k][2 * column + component]), model.integer(0));
            }
        }
    }
}

/// The weights for ρ = 1 + 2Γ, however large the bound on its degree, are those of z^(c + e·M)·((1 + 3z)/4)^M: modulo 5
/// the reverse of ρ is z^e·(2 + z), and (2 + z)/2 is 1 + 3z.
#[test]
fn the_weights_are_a_power_of_the_reversed_poles() {
    for (fixture, shift) in rings(5, &[1, 1, 3, 1], 20).zip([2, 0, 1]) {
        let (model, ring) = (&fixture.model, fixture.ring());
        let weights = Weights { degree: 1 + shift, order: 4, excess: 3, tail: 2 };
        let mut rho = fixture.load(&[1, 2, 10, 5].map(|c| model.integer(c))[..=weights.degree]);
        with_memory(weights.need(&ring.shape).and(weights.scratch_need(&ring.shape)), |memory| {
            let (memory, scratch) = memory.split(weights.need(&ring.shape));
            assert!(weights.start(&ring, rho.view_mut(), memory, scratch).to_bool());
            let expected = core::iter::repeat_n(0, 3 + 4 * shift).chain([1, 12, 54, 108, 81, 0]);
            for (index, expected) in expected.enumerate() {
                let weight = fixture.read(weights.next(&ring, index, memory, scratch));
                // The last index is a multiple of 5, and dividing by it loses the top digit.
                let error = model.add(&model.integer(-expected), 256, &weight);
                assert_eq!(model.add(&model.integer(0), 5, &error), model.integer(0), "e = {shift}, weight {index}");
            }
        });
    }
}

/// K(1) for K = (1 + c·Γ)^−3, whether the tail vanished, and whether 1 is a regular point.
fn value_of_inverse_cube(fixture: &Fixture, c: i64, order: usize, batch: usize) -> (Exact, bool, bool) {
    let (model, ring, dimensions) = (&fixture.model, fixture.ring(), Dimensions::square(1));
    // K' = −3c·K/(1 + c·Γ), and the circuit on the right divides by 1 + c·Γ.
    let edges = [(0, 1, 0, 1), (1, 1, 1, -c), (1, 2, 0, 1)];
    let edges = edges.map(|(from, to, delay, weight)| Edge { from, to, delay, weight: Weight::Integer(weight) });
    let circuits = [Listed { ports: 1, nodes: 2, edges: vec![] }, Listed { ports: 1, nodes: 3, edges: edges.to_vec() }];
    let (left, right) = (side(&circuits[0], 0, 1), side(&circuits[1], 0, -3 * c));
    let plan = SummationPlan {
        layout: Layout { dimensions, left, right, denominator: 1, workers: 1 },
        weights: Weights { degree: 1, order, excess: 1, tail: 3 },
        evaluation: Evaluation { dimensions, block: 1, batch, workers: 1, digits: ring.shape.radix.digits, tail: 3 },
    };
    let (none, mut poles) = (fixture.load(&[]), fixture.load(&[model.integer(1), model.integer(c)]));
    with_memory(plan.need(&ring.shape), |memory| {
        let sides = circuits.each_ref().map(|circuit| Operator { circuit, coefficients: none.view() });
        let (mut summation, is_regular) = Summation::start(&ring, plan, sides, poles.view_mut(), memory).unwrap();
        summation.first_term(&ring, memory).0.set_diagonal(&ring, 1);
        for end in [2, plan.terms()] {
            summation.advance(&ring, &Serial, end, &mut |_| (), memory);
        }
        let value = summation.finish(&ring, memory);
        (fixture.read(&value.matrix[(0, 0)]), value.has_converged.to_bool(), is_regular.to_bool())
    })
}

#[test]
fn the_summation_finds_the_value_past_a_pole_or_says_that_it_has_not() {
    for fixture in [&[0, 1][..], &[1, 0, 1]].into_iter().flat_map(|modulus| rings(11, modulus, 30)) {
        let model = &fixture.model;
        for (order, batch) in [(3, 0), (3, 1), (3, 2), (5, MAX_BATCH)] {
            let (value, has_converged, is_regular) = value_of_inverse_cube(&fixture, 1, order, batch);
            assert_eq!(
                (model.mul(&value, &model.integer(8)), has_converged, is_regular),
                (model.integer(1), true, true)
            );
        }
        assert!(!value_of_inverse_cube(&fixture, 1, 2, 1).1, "the order of the pole is too low");
        assert!(!value_of_inverse_cube(&fixture, 10, 3, 1).2, "1 is a pole modulo 11");
    }
}

#[test]
fn a_multipoint_pass_agrees_with_horners_rule() {
    let mut rng = rng();
    for (fixture, scalars) in
        FIELDS[2..4].iter().flat_map(|&(p, modulus)| rings(p, modulus, 40)).zip([true, false].repeat(3))
    {
        let (model, ring, shape) = (&fixture.model, fixture.ring(), &fixture.shape);
        let pass = Multipoint { rows: 2, columns: 3, points: 2, block: 4, scalars };
        // Two whole blocks and a short one.
        let (points, mut entries) = (model.randoms(2, &mut rng), model.randoms(10 * 6, &mut rng));
        if scalars {
            entries = entries.iter().map(|x| model.integer(x[0].clone())).collect();
        }
        let values = with_memory(Need::all(&[pass.need(shape), pass.scratch_need(shape)]), |memory| {
            let (memory, scratch) = memory.split(pass.need(shape));
            pass.start(&ring, fixture.load(&points).view(), memory, scratch);
            for block in entries.chunks(4 * 6).map(|block| fixture.load(block)) {
                let words = block.view().iter().flat_map(|x| x.coefficient(shape, 0));
                let words: Vec<_> = words.map(|word| shape.radix.scalar_word(word)).collect();
                let block = if scalars { TermBlock::Scalars(&words) } else { TermBlock::Elements(block.view()) };
                pass.absorb(&ring, block, memory, scratch);
            }
            pass.values(&ring, memory).flat_map(|value| fixture.read_all(value.view().elements())).collect::<Vec<_>>()
        });
        for (index, value) in values.iter().enumerate() {
            let horner =
                |high: Exact, term: &[Exact]| model.add(&model.mul(&high, &points[index / 6]), 1, &term[index % 6]);
            assert_eq!(*value, entries.chunks(6).rfold(model.integer(0), horner));
        }
        assert_eq!(values.len(), 12);
    }
}
