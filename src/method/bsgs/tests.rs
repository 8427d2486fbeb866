use super::*;

/// Z/m. An element carries the smaller of itself and its negative, as its key.
struct Cyclic(u32);

impl Cyclic {
    fn element(&self, value: u32) -> [u32; 2] {
        [value % self.0, (value % self.0).min(self.0 - value % self.0)]
    }
}

impl Group for Cyclic {
    type Element = [u32; 2];
    const ZERO: [u32; 2] = [0, 0];

    fn neg(&self, a: &[u32; 2]) -> [u32; 2] {
        self.element(self.0 - a[0])
    }

    fn add_to_all(&self, elements: &mut [[u32; 2]], addend: &[u32; 2]) -> Result<(), Exceptional> {
        elements.iter_mut().for_each(|a| *a = self.element(a[0] + addend[0]));
        Ok(())
    }

    fn key<'a>(&self, a: &'a [u32; 2]) -> &'a [u32] {
        &a[1..]
    }
}

fn generator(order: u32, constant: i128, slope: i128) -> Probe<Cyclic> {
    Probe { element: Cyclic(order).element(1), group: Cyclic(order), constant, slope }
}

#[test]
fn exactly_the_candidates_that_kill_the_element_survive() {
    for order in (1..40).chain([97, 360, 1009, 70_001]) {
        for (count, step, slope) in [(1, 1, 1), (2, 3, -1), (7, 1, 1), (50, 6, -1), (333, 1, -1), (99_999, 2, 1)] {
            let candidates = Candidates { first: -20, step, count };
            let values = |c: Candidates| (0..c.count).map(move |place| c.first + c.step * i128::from(place));
            let Ok(places) = generator(order, 11, slope).survivors(candidates, &Context::default()) else { panic!() };
            let expected = values(candidates).filter(|x| (11 + slope * x) % i128::from(order) == 0);
            assert!(values(candidates.restricted(&places)).eq(expected), "{order}, {candidates:?}");
        }
    }
}

#[test]
fn only_a_single_survivor_is_an_answer() {
    let search = |orders: &[u32], most| {
        let mut orders = orders.iter().cycle();
        let draw = || orders.next().map(|&order| generator(order, 0, 1));
        single_out(Candidates::between(1, most), draw, &Context::default()).map_err(|error| error.kind())
    };
    assert_eq!(search(&[4, 6, 5], 119), Ok(60));
    assert_eq!(search(&[4, 6, 5], 120), Err(ErrorKind::Limit));
    assert_eq!(search(&[61], 60), Err(ErrorKind::Check));
}
