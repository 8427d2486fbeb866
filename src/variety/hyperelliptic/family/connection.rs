//! The Gauss–Manin connection G = H/r of any family Y² = Q(x, Γ) that is smooth at Γ = 0.
//!
//! As for a pencil, both come from the Sylvester system S: (a, b) ↦ a·Q + b·∂Q/∂x. Here S(0) is dense, so the series of
//! S⁻¹·Ṡ is summed up once into the polynomials H and r = det S/det S(0).

use crate::algebra::zq::{Number, Zq};
use crate::error::{Error, ErrorKind};
use crate::kernel::integer::ceil_log;
use crate::kernel::solver::circuit::{Edge, Weight};
use crate::method::deformation::{DifferentialEquation, Graph};

/// The coefficients of each power of x, as polynomials in Γ.
pub(super) type Bivariate = Vec<Vec<Number>>;

/// G = H/(denominator·r), with r(0) = 1.
pub(super) struct Rational {
    pub(super) dimension: usize,
    /// The entries of H, row by row. All have one length, of at least deg r + 1.
    pub(super) numerators: Vec<Vec<Number>>,
    pub(super) poles: Vec<Number>,
    pub(super) denominator: u64,
}

/// Σ a·b over the pairs.
fn dot<'a>(zq: &Zq, pairs: impl Iterator<Item = (&'a Number, &'a Number)>) -> Number {
    let is_nonzero = |x: &Number| !x.is_zero();
    let products: Vec<_> = pairs.filter(|(a, b)| is_nonzero(a) && is_nonzero(b)).map(|(a, b)| zq.mul(a, b)).collect();
    zq.combine(products.iter().map(|product| (1, product)))
}

/// The terms of the coefficient of Γ^power in a·b.
fn convolution<'a>(a: &'a [Number], b: &'a [Number], power: usize) -> impl Iterator<Item = (&'a Number, &'a Number)> {
    a.iter().take(power + 1).enumerate().filter_map(move |(i, a)| Some((a, b.get(power - i)?)))
}

/// Q, up to Γ^order: f for odd p, where h is empty, and h² + 4f for p = 2.
fn branch_polynomial(zq: &Zq, [h, f]: &[Bivariate; 2], order: usize) -> Bivariate {
    let coefficient = |exponent: usize, power: usize| {
        let pairs = h.iter().take(exponent + 1).enumerate().filter_map(|(i, a)| Some((a, h.get(exponent - i)?)));
        let square = dot(zq, pairs.flat_map(|(a, b)| convolution(a, b, power)));
        zq.combine(
            f[exponent].get(power).map(|c| (if h.is_empty() { 1 } else { 4 }, c)).into_iter().chain([(1, &square)]),
        )
    };
    (0..f.len()).map(|exponent| (0..=order).map(|power| coefficient(exponent, power)).collect()).collect()
}

/// p^valuation·matrix⁻¹, if the determinant has exactly that valuation.
fn scaled_inverse(zq: &Zq, mut rows: Vec<Vec<Number>>, valuation: usize) -> Option<Vec<Vec<Number>>> {
    let (size, mut divisors) = (rows.len(), Vec::new());
    for (index, row) in rows.iter_mut().enumerate() {
        row.extend((0..size).map(|column| zq.integer((column == index).into())));
    }
    let divide = |x: &Number, (digits, inverse): &(usize, Number)| zq.mul(&zq.shift(x, -(*digits as isize)), inverse);
    for column in 0..size {
        let mut places = (0..=valuation).flat_map(|digits| (column..size).map(move |row| (digits, row)));
        let (digits, row) = places.find(|&(digits, row)| !zq.is_divisible(&rows[row][column], digits + 1))?;
        rows.swap(column, row);
        let (done, below) = rows.split_at_mut(column + 1);
        let divisor = (digits, zq.invert(&zq.shift(&done[column][column], -(digits as isize)))?);
        for row in below {
            let factor = divide(&row[column], &divisor);
            for (x, above) in row.iter_mut().zip(&done[column]).skip(column) {
                *x = zq.sub(x, &dot(zq, [(&factor, above)].into_iter()));
            }
        }
        divisors.push(divisor);
    }
    let mut inverse = vec![Vec::new(); size];
    for (index, row) in rows.iter().enumerate().rev() {
        let entry = |column: usize| {
            let known = dot(zq, (index + 1..size).map(|other| (&row[other], &inverse[other][column])));
            divide(&zq.sub(&zq.shift(&row[size + column], valuation as isize), &known), &divisors[index])
        };
        inverse[index] = (0..size).map(entry).collect();
    }
    (divisors.iter().map(|(digits, _)| digits).sum::<usize>() == valuation).then_some(inverse)
}

/// The first terms of p^valuation·S⁻¹·Ṡ, as `[column][row][power]`, given S as `[row][column][power]`.
fn logarithmic_derivative(zq: &Zq, system: &[Bivariate], valuation: usize, terms: usize) -> Option<Vec<Bivariate>> {
    let constants = system.iter().map(|row| row.iter().map(|entry| entry[0].clone()).collect()).collect();
    let inverse = scaled_inverse(zq, constants, valuation)?;
    let solve = |column: usize| {
        let mut unknowns: Bivariate = vec![Vec::new(); system.len()];
        for power in 0..terms {
            // The unknowns end before this power, so the convolution leaves out S(0).
            let rest = |row: &Bivariate| {
                let known = dot(zq, row.iter().zip(&unknowns).flat_map(|(entry, z)| convolution(entry, z, power)));
                let derivative = zq.combine(row[column].get(power + 1).map(|c| (power as i64 + 1, c)));
                zq.sub(&zq.shift(&derivative, valuation as isize), &known)
            };
            let rest: Vec<_> = system.iter().map(rest).collect();
            for (unknown, row) in unknowns.iter_mut().zip(&inverse) {
                unknown.push(zq.shift(&dot(zq, row.iter().zip(&rest)), -(valuation as isize)));
            }
        }
        unknowns
    };
    Some((0..system.len()).map(solve).collect())
}

impl Rational {
    /// The connection over `narrow` of the family whose h and f `lift` gives at any precision. Q has degree `order` in Γ.
    pub(super) fn new(
        narrow: &Zq,
        widen: &dyn Fn(usize) -> Result<Zq, Error>,
        degree: usize,
        order: usize,
        lift: &dyn Fn(&Zq) -> [Bivariate; 2],
    ) -> Result<Self, Error> {
        let (p, dimension, size) = (narrow.shape().radix.p, degree - 1, 2 * degree - 1);
        // For p = 2, det S is 4^N times the discriminant of the smooth model. The inverse of S(0), the series and the
        // trace each lose at most twice that valuation.
        let (valuation, terms) = (if p == 2 { 2 * degree } else { 0 }, size * order);
        let zq = &widen(narrow.shape().radix.digits + 6 * valuation + 2 * ceil_log(p, terms) + 2)?;
        let branch = branch_polynomial(zq, &lift(zq), order);
        let entry = |row: usize, column: usize| -> Vec<Number> {
            let exponent =
                if column < dimension { row.checked_sub(column) } else { (row + degree).checked_sub(column) };
            let weight = if column < dimension { 1 } else { exponent.unwrap_or(0) as i64 };
            let coefficient = exponent.and_then(|exponent| branch.get(exponent));
            coefficient.map_or_else(|| vec![zq.zero()], |c| c.iter().map(|c| zq.combine([(weight, c)])).collect())
        };
        let system: Vec<Bivariate> =
            (0..size).map(|row| (0..size).map(|column| entry(row, column)).collect()).collect();
        let columns = logarithmic_derivative(zq, &system, valuation, terms)
            .ok_or_else(|| Error::new(ErrorKind::Singular, "the first fibre of the family is singular"))?;

        let trace = |power: usize| zq.combine((0..size).map(|index| (1, &columns[index][index][power])));
        let (traces, mut poles): (Vec<_>, _) = ((0..terms).map(trace).collect(), vec![zq.integer(1)]);
        for power in 0..terms {
            let derivative = zq.shift(&dot(zq, convolution(&traces, &poles, power)), -(valuation as isize));
            poles.push(zq.divide(&derivative, power as u64 + 1));
        }
        let length = |a: &[Number]| a.iter().rposition(|c| *c != narrow.zero()).map_or(0, |last| last + 1);
        let mut narrow_poles: Vec<_> = poles.iter().map(|c| narrow.convert(c)).collect();
        narrow_poles.truncate(length(&narrow_poles));

        // For xⁱ·Q̇ = a·Q + b·∂Q/∂x, row i of G is −(a + 2b')/2.
        let numerator = |at: usize| -> Vec<Number> {
            let (unknowns, exponent) = (&columns[at / dimension], at % dimension);
            let terms_of = unknowns[exponent].iter().zip(&unknowns[degree + exponent]);
            let series: Vec<_> =
                terms_of.map(|(a, b)| zq.combine([(-1, a), (-2 * (exponent as i64 + 1), b)])).collect();
            (0..terms).map(|power| dot(zq, convolution(&poles, &series, power))).collect()
        };
        let numerators: Bivariate = (0..dimension * dimension).map(numerator).collect();
        let divides = |digits: &usize| numerators.iter().flatten().all(|c| zq.is_divisible(c, *digits));
        let common = (0..=valuation).take_while(divides).last().unwrap_or(0);
        let reduce = |c: &Number| narrow.convert(&zq.shift(c, -(common as isize)));
        let mut numerators: Bivariate = numerators.iter().map(|entry| entry.iter().map(reduce).collect()).collect();
        let longest = numerators.iter().map(|entry| length(entry)).fold(narrow_poles.len(), usize::max);
        numerators.iter_mut().for_each(|entry| entry.resize(longest, narrow.zero()));
        let denominator = Some(valuation - common).filter(|&digits| digits < 24).map(|digits| 2 << digits);
        let denominator =
            denominator.ok_or_else(|| Error::new(ErrorKind::Check, "the connection has too large a denominator"))?;
        Ok(Self { dimension, numerators, poles: narrow_poles, denominator })
    }

    /// The circuit of H/r, given the entries of H, with its coefficients.
    ///
    /// With U = u/r the output is u·H₀ + U·(H − H₀·r), so that every product but those of u is of a past value.
    fn circuit(&self, zq: &Zq, numerators: &Bivariate) -> (Graph, Vec<Number>) {
        let (ports, zero) = (self.dimension, zq.zero());
        let copy = |port: usize| Edge { from: port, to: ports + port, delay: 0, weight: Weight::Integer(1) };
        let (mut edges, mut table): (Vec<_>, _) = ((0..ports).map(copy).collect(), Vec::new());
        let mut connect = |value: Number, count: usize, from: usize, to: usize, delay: usize| {
            if value != zero {
                let weight = Weight::Coefficient(table.len());
                edges.extend((0..count).map(|port| Edge { from: from + port, to: to + port, delay, weight }));
                table.push(value);
            }
        };
        for (delay, pole) in self.poles.iter().enumerate().skip(1) {
            connect(zq.combine([(-1, pole)]), ports, ports, ports, delay);
        }
        for (at, entry) in numerators.iter().enumerate() {
            let (row, output) = (at / ports, 2 * ports + at % ports);
            connect(entry[0].clone(), 1, row, output, 0);
            for (delay, c) in entry.iter().enumerate().skip(1) {
                let value = self.poles.get(delay).map_or_else(|| c.clone(), |pole| zq.sub(c, &zq.mul(&entry[0], pole)));
                connect(value, 1, ports + row, output, delay);
            }
        }
        (Graph { ports, divisors: vec![1; 3 * ports], edges }, table)
    }

    /// The equation of K = r^order·F. On the right it has G − order·ṙ/r, which has the same form as G.
    pub(super) fn equation(&self, zq: &Zq, order: usize) -> DifferentialEquation {
        let mut shifted = self.numerators.clone();
        for entry in shifted.iter_mut().step_by(self.dimension + 1) {
            for (power, pole) in self.poles.iter().enumerate().skip(1) {
                let slope = zq.combine([((power * order) as i64, pole)]);
                entry[power - 1] = zq.combine([(1, &entry[power - 1]), (-(self.denominator as i64), &slope)]);
            }
        }
        // Reversing the circuit would give the left side too, but with twice the values to transform.
        let (dimension, p) = (self.dimension, zq.shape().radix.p);
        let mirror = |at: usize| self.numerators[at % dimension * dimension + at / dimension].clone();
        let (mut left, table) = self.circuit(zq, &(0..dimension * dimension).map(mirror).collect());
        for edge in &mut left.edges {
            edge.delay = edge.delay * p as usize + if edge.from < dimension { p as usize - 1 } else { 0 };
        }
        let (right, right_table) = self.circuit(zq, &shifted);
        DifferentialEquation {
            circuits: [left, right],
            coefficients: [zq.frobenius(&table), right_table],
            weights: [p.into(), -1],
            denominator: self.denominator,
            components: 1,
        }
    }

    /// A stand-in with the sizes of a connection whose r has this degree, for estimates. `zq` may have any precision.
    pub(super) fn dense(zq: &Zq, dimension: usize, pole_degree: usize) -> Self {
        let mut entry = vec![zq.integer(1); pole_degree + 1];
        let poles = entry.clone();
        entry[0] = zq.integer(-1);
        Self { dimension, numerators: vec![entry; dimension * dimension], poles, denominator: 2 }
    }
}
