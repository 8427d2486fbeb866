//! The solver's terms leave no residual in A·K'·B + A·K·X + Y·K·B, its value is their sum, and the norm of that value
//! is the product of its conjugates. All three are recomputed in the big-integer model.

#![no_main]

use arbitrary::{Result, Unstructured};
use hyperzeta::fixed::{Equation, Matrix, Ring, limbs};
use hyperzeta_fuzz::{Bench, Luck, Model, Square, Value, element, from_limbs, to_limbs};

const LONGEST: usize = 3;

struct Problem {
    /// A, B, X and Y.
    polynomials: [Vec<Square>; 4],
    /// Whether A₀ = p and B₀ = 1, so that the solver needs to be given their inverses.
    has_pole: bool,
    initial: Square,
    point: Option<Value>,
    steps: usize,
}

fn square(u: &mut Unstructured, model: &Model, dimension: usize) -> Result<Square> {
    (0..dimension).map(|_| (0..dimension).map(|_| Ok(model.reduce(element(u, model)?))).collect()).collect()
}

impl Problem {
    fn draw(u: &mut Unstructured, model: &Model, dimension: usize, luck: Luck) -> Result<Self> {
        // The residual takes a product of matrices for each step and each pair of coefficients.
        let (most_steps, longest) = if luck.one_in(32) { (10, LONGEST) } else { (3, 2) };
        let (steps, has_pole) = (u.int_in_range(1..=most_steps)?, u.int_in_range(0..=3)? == 3);
        let lengths = [1, 1, 0, 0].map(|least| u.int_in_range(least..=longest));
        let point = u.arbitrary::<bool>()?.then(|| element(u, model)).transpose()?.map(|point| model.reduce(point));
        // A multiple of steps! makes each division by an index exact.
        let scale = model.power_of_p(usize::from(has_pole) * 2 * steps) * (1..=steps).product::<usize>();
        let initial = model.matrix_mul(&square(u, model, dimension)?, &model.scalar(dimension, &model.integer(scale)));
        let mut polynomials = [const { Vec::new() }; 4];
        for (polynomial, length) in polynomials.iter_mut().zip(lengths) {
            *polynomial = (0..length?).map(|_| square(u, model, dimension)).collect::<Result<_>>()?;
        }
        if has_pole {
            [polynomials[0][0], polynomials[1][0]] = [model.p, 1].map(|c| model.scalar(dimension, &model.integer(c)));
        }
        Ok(Self { polynomials, has_pole, initial, point, steps })
    }

    fn is_solvable(&self, model: &Model) -> bool {
        self.has_pole || self.polynomials[..2].iter().all(|side| model.is_unit(&model.determinant(&side[0])))
    }

    /// The coefficient of Γ^power in the left side of the equation.
    fn residual(&self, model: &Model, terms: &[Square], power: usize) -> Square {
        let ([a, b, x, y], mut sum) = (&self.polynomials, model.scalar(self.initial.len(), &model.integer(0)));
        for (left, right, derivative) in [(a, b, 1), (a, x, 0), (y, b, 0)] {
            for (i, j) in (0..left.len()).flat_map(|i| (0..right.len()).map(move |j| (i, j))) {
                if let Some(index) = (power + derivative).checked_sub(i + j) {
                    let product = model.matrix_mul(&model.matrix_mul(&left[i], &terms[index]), &right[j]);
                    sum = model.matrix_add(&sum, if derivative == 1 { index as i64 } else { 1 }, &product);
                }
            }
        }
        sum
    }

    fn judge(&self, model: &Model, terms: &[Square], value: &Square) {
        assert_eq!(terms[0], self.initial);
        for power in 0..self.steps {
            // With a pole, each exact division by p leaves a top digit unknown.
            let digits = model.digits - usize::from(self.has_pole) * 2 * (power + 1);
            for entry in self.residual(model, terms, power).iter().flatten() {
                assert_eq!(model.truncate(entry, digits), model.integer(0), "a residual at Γ^{power}");
            }
        }
        let point = model.scalar(value.len(), self.point.as_ref().unwrap_or(&model.integer(1)));
        let horner = |sum: Square, term: Square| model.matrix_add(&model.matrix_mul(&sum, &point), 1, &term);
        assert_eq!(terms[..self.steps].iter().rev().cloned().reduce(horner).as_ref(), Some(value));
    }
}

fn product_of_conjugates(model: &Model, matrix: &Square) -> Square {
    (1..model.degree()).fold(matrix.clone(), |product, _| {
        let conjugate = product.iter().map(|row| row.iter().map(|entry| model.sigma(entry)).collect());
        model.matrix_mul(&conjugate.collect(), matrix)
    })
}

fn check<const P: u32, const N: usize, const DIGITS: usize, const LIMBS: usize, const D: usize>(
    u: &mut Unstructured,
    luck: Luck,
) -> Result<()> {
    // The model's time grows with the cube of the dimension and the square of the degree.
    if !luck.one_in((D.pow(3) * N * N).div_ceil(10)) {
        return check::<2, 1, 100, { limbs(2, 100) }, 1>(u, luck);
    }
    Bench::<P, N, DIGITS, LIMBS>::with(u, luck.one_in(101), |u, Bench { model, rings }| {
        let backend = luck.backend(u.choose_index(rings.len())?);
        solve::<P, N, DIGITS, LIMBS, D>(&mut rings[backend], model, &Problem::draw(u, model, D, luck)?, luck);
        Ok(())
    })
}

fn solve<const P: u32, const N: usize, const DIGITS: usize, const LIMBS: usize, const D: usize>(
    ring: &mut Ring<P, N, DIGITS, LIMBS>,
    model: &Model,
    problem: &Problem,
    luck: Luck,
) {
    let store = |matrix: &Square| -> Matrix<D, N, LIMBS> {
        std::array::from_fn(|i| std::array::from_fn(|j| to_limbs(&matrix[i][j])))
    };
    let load = |matrix: &Matrix<D, N, LIMBS>| matrix.map(|row| row.map(|entry| from_limbs(&entry)).to_vec()).to_vec();
    let [a, b, x, y] = problem.polynomials.each_ref().map(|side| side.iter().map(store).collect::<Vec<_>>());
    let equation = Equation::new(&a, &b, &x, &y);
    // With a pole, p/A₀ = B₀ and p/B₀ = A₀.
    let equation = if problem.has_pole { equation.with_inverses(&b[0], &a[0], 1) } else { equation };
    let (mut matrix, point) = (store(&problem.initial), problem.point.as_ref().map(to_limbs));
    let mut workspace = vec![u64::MAX; Ring::<P, N, DIGITS, LIMBS>::solver_words(D, LONGEST)];
    let mut solver = ring.solver(&equation, &matrix, point.as_ref(), &mut workspace).unwrap();
    let mut terms = Vec::new();
    for index in 0..=problem.steps {
        solver.advance(index.min(1));
        solver.term(&mut matrix);
        terms.push(load(&matrix));
    }
    solver.value(&mut matrix);
    let value = load(&matrix);
    assert_eq!(solver.is_valid().to_bool(), problem.is_solvable(model));
    if problem.is_solvable(model) {
        problem.judge(model, &terms, &value);
    }

    if !luck.one_in(3) {
        return;
    }
    let mut workspace = vec![u64::MAX; Ring::<P, N, DIGITS, LIMBS>::norm_words(D)];
    assert!(ring.norm(&mut matrix, 0, &mut workspace).unwrap().to_bool());
    assert_eq!(load(&matrix), product_of_conjugates(model, &value));
}

macro_rules! sizes {
    ($(($p:expr, $n:expr, $digits:expr, $d:expr)),*) => { [$(check::<$p, $n, $digits, { limbs($p, $digits) }, $d>),*] };
}

/// (p, n, ε, d).
const SIZES: [fn(&mut Unstructured, Luck) -> Result<()>; 7] = sizes![
    (2, 1, 100, 3),
    (2, 3, 97, 2),
    (2, 9, 60, 1),
    (3, 1, 61, 2),
    (3, 2, 60, 3),
    (5, 6, 50, 1),
    (65521, 2, 43, 2)
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut u = Unstructured::new(bytes);
    u.choose(&SIZES).and_then(|check| check(&mut u, Luck::of(bytes))).expect("bytes that run out are read as zeros");
});
