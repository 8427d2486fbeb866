//! Networks against the definition of a circuit.

use rand_core::Rng;

use super::*;
use crate::kernel::solver::circuit::{Circuit, Edge, PulledBack, Weight};
use crate::kernel::solver::testing::{Listed, side, simulate};
use crate::kernel::testing::{Exact, FIELDS, Fixture, rings, rng, with_memory};
use crate::kernel::{Element, FactorSize, Need};

/// Two ports and a table of three. Ring edges go from the nodes below 4 to the others, as the rules of a circuit ask.
fn random_circuit(rng: &mut impl Rng) -> Listed {
    let mut below = |bound: usize| rng.next_u32() as usize % bound;
    let mut edge = |_| {
        let (from, to) = (below(7), 2 + below(7));
        let delay = if from < to && below(2) == 0 { 0 } else { 1 + below(3) };
        let weight = match below(4) {
            _ if from < 4 && to >= 4 && below(3) > 0 => Weight::Coefficient(below(3)),
            0 => Weight::Integer(1 << 40),
            _ => Weight::Integer(below(9) as i64 - 4),
        };
        Edge { from, to, delay, weight }
    };
    Listed { ports: 2, nodes: 9, edges: (0..30).map(&mut edge).collect() }
}

fn run(fixture: &Fixture, circuit: &dyn Circuit, table: &[Exact], inputs: &[Vec<Exact>]) -> Vec<Vec<Exact>> {
    let (ring, shape, size) = (fixture.ring(), &fixture.shape, side(circuit, 0, 0).network);
    let full = FactorSize::Full;
    let parts = [
        size.table_need(),
        shape.factors(full, table.len()),
        shape.elements(size.remembered),
        size.scratch_need(shape, full),
    ];
    with_memory(Need::all(&parts), |memory| {
        let ([tables, factors, window, scratch], _) = memory.parts(parts);
        let (compiled, (mut factors, _)) =
            (Compiled::new(circuit, tables).unwrap(), factors.factors(&ring, full, table.len()));
        factors.set_all(&ring, fixture.load(table).view(), scratch);
        window.clear();
        let mut step = |(step, input): (usize, &Vec<Exact>)| {
            let (input, window) = (fixture.load(input), Window { slots: window.as_elements(&ring), step });
            let input = |port: usize, value: &mut Element| value.copy_from(&input.view()[port]);
            fixture.read_all(compiled.attach(tables).step(&ring, factors.view(), window, &input, scratch).0)
        };
        inputs.iter().enumerate().map(&mut step).collect()
    })
}

#[test]
fn a_network_computes_what_its_circuit_defines() {
    let mut rng = rng();
    for fixture in FIELDS[..4].iter().flat_map(|&(p, modulus)| rings(p, modulus, 50)) {
        for _ in 0..8 {
            let (circuit, table) = (random_circuit(&mut rng), fixture.model.randoms(3, &mut rng));
            let inputs: Vec<_> = (0..10).map(|_| fixture.model.randoms(2, &mut rng)).collect();
            assert_eq!(run(&fixture, &circuit, &table, &inputs), simulate(&fixture.model, &circuit, &table, &inputs));
        }
    }
}

/// The response of port j to an impulse in port i is entry (i, j) of the circuit's matrix G(Γ).
#[test]
fn the_pull_back_is_the_transpose_in_a_power_of_the_variable() {
    let (mut rng, p, fixture) = (rng(), 3, rings(3, &[2, 2, 1], 20).next().unwrap());
    let (model, circuit) = (&fixture.model, random_circuit(&mut rng));
    let table = model.randoms(3, &mut rng);
    let response = |circuit: &dyn Circuit, port: usize| {
        let impulse = |step: usize| (0..2).map(|at| model.integer(u8::from((step, at) == (0, port)))).collect();
        run(&fixture, circuit, &table, &(0..15).map(impulse).collect::<Vec<_>>())
    };
    let pulled_back = PulledBack { circuit: &circuit, p, components: 1 };
    for (i, j) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
        let original = response(&circuit, i);
        assert!(original.iter().any(|outputs| outputs[j] != model.integer(0)));
        for (step, outputs) in response(&pulled_back, j).iter().enumerate() {
            assert_eq!(outputs[i], if step % p == p - 1 { original[step / p][j].clone() } else { model.integer(0) });
        }
    }
}

/// Saved states depend on these numbers.
#[test]
fn a_node_keeps_as_few_values_as_its_readers_need() {
    let remembered = |from, to, delay| {
        let edges = vec![Edge { from, to, delay, weight: Weight::Integer(1) }];
        side(&Listed { ports: 1, nodes: 4, edges }, 0, 0).network.remembered
    };
    assert_eq!([remembered(1, 2, 0), remembered(1, 2, 3), remembered(1, 1, 3), remembered(2, 1, 3)], [0, 4, 3, 3]);
}

#[test]
fn circuits_that_break_a_rule_are_refused() {
    let compile = |edges: &[(usize, usize, usize, Weight)], bound: Option<NetworkSize>| {
        let edges = edges.iter().map(|&(from, to, delay, weight)| Edge { from, to, delay, weight }).collect();
        let circuit = Listed { ports: 1, nodes: 5, edges };
        with_memory(NetworkSize::count(&circuit).table_need(), |tables| match bound {
            Some(bound) => Compiled::within(&circuit, &bound, tables).is_ok(),
            None => Compiled::new(&circuit, tables).is_ok(),
        })
    };
    let (one, product) = (Weight::Integer(1), Weight::Coefficient(0));
    assert!(compile(&[(0, 1, 0, one), (1, 2, 0, product), (2, 3, 1, product)], None));
    // Into an input, out of an output, past the last node, backwards without a delay, and too long a delay.
    for (from, to, delay) in [(1, 0, 1), (4, 2, 1), (0, 5, 0), (2, 1, 0), (2, 2, 0), (1, 2, 1 << 31)] {
        assert!(!compile(&[(from, to, delay, one)], None), "{from} → {to}, delay {delay}");
    }
    // The second product needs the result of the first.
    assert!(!compile(&[(1, 2, 0, product), (2, 3, 0, product)], None));
    assert!(!compile(&[(1, 2, 3, one)], Some(NetworkSize { remembered: 3, temporaries: 5, ..NetworkSize::default() })));
}

/// A chain of three nodes, one of which divides by 6.
struct Dividing(usize);

impl Circuit for Dividing {
    fn ports(&self) -> usize {
        1
    }

    fn nodes(&self) -> usize {
        3
    }

    fn divisor(&self, node: usize) -> u64 {
        if node == self.0 { 6 } else { 1 }
    }

    fn edges(&self, visit: &mut dyn FnMut(Edge)) {
        (0..2).for_each(|from| visit(Edge { from, to: from + 1, delay: 0, weight: Weight::Integer(1) }));
    }
}

#[test]
fn only_inner_nodes_divide_and_they_drop_the_remainder_by_p() {
    let fixture = rings(3, &[2, 2, 1], 20).next().unwrap();
    assert_eq!(run(&fixture, &Dividing(1), &[], &[vec![fixture.model.integer(44)]]), [[fixture.model.integer(7)]]);
    for port in [0, 2].map(Dividing) {
        assert!(with_memory(NetworkSize::count(&port).table_need(), |tables| Compiled::new(&port, tables)).is_err());
    }
}
