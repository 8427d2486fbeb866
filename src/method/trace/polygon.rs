//! The Newton polygon of a polynomial, in coordinates that suit the recurrence for its powers.
//!
//! The trace formula does not change if F is divided by a monomial, or its exponents go through an invertible integer
//! matrix. So they are moved until the origin is a vertex, no exponent is negative, and the origin is alone in its row.

use num_integer::Integer;

use crate::algebra::MultiPoly;

/// A column and a row.
pub(super) type Point = [i64; 2];

pub(super) struct Polygon {
    /// The place of each term of the polynomial, in its order.
    pub(super) terms: Vec<Point>,
    /// Counterclockwise.
    vertices: Vec<Point>,
}

/// Twice the signed area of a triangle.
fn turn(a: Point, b: Point, c: Point) -> i64 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

/// Moves the least point to the origin, and shears until all others are above it.
fn sheared(points: Vec<Point>) -> Vec<Point> {
    let origin = points.iter().copied().min().unwrap_or_default();
    let points: Vec<Point> = points.iter().map(|point| [point[0] - origin[0], point[1] - origin[1]]).collect();
    let needed = points.iter().filter(|point| point[0] > 0).map(|point| Integer::div_ceil(&(1 - point[1]), &point[0]));
    let shear = needed.max().unwrap_or(0);
    points.iter().map(|point| [point[0], point[1] + shear * point[0]]).collect()
}

fn extent(points: &[Point], axis: usize) -> usize {
    points.iter().map(|point| point[axis] as usize).max().unwrap_or(0)
}

impl Polygon {
    /// Of the eight ways to turn and reflect it, this takes the one whose box is smallest.
    pub(super) fn of(polynomial: &MultiPoly) -> Self {
        let placed = |way: usize| {
            let sign = |bit: usize| if way >> bit & 1 == 0 { 1 } else { -1 };
            let place = |e: &[u32]| [sign(1) * i64::from(e[way % 2]), sign(2) * i64::from(e[1 - way % 2])];
            sheared(polynomial.terms().map(|(exponents, _)| place(exponents)).collect())
        };
        let terms = (0..8).map(placed).min_by_key(|terms| extent(terms, 0) * extent(terms, 1)).unwrap_or_default();
        // The lower chain of the convex hull, and then the upper one.
        let (mut sorted, mut vertices) = (terms.clone(), Vec::<Point>::new());
        sorted.sort_unstable();
        for _ in 0..2 {
            let start = vertices.len();
            for &point in &sorted {
                while matches!(vertices[start..], [.., a, b] if turn(a, b, point) <= 0) {
                    vertices.pop();
                }
                vertices.push(point);
            }
            vertices.pop();
            sorted.reverse();
        }
        Self { terms, vertices }
    }

    /// The last column.
    pub(super) fn width(&self) -> usize {
        extent(&self.terms, 0)
    }

    /// The last row.
    pub(super) fn height(&self) -> usize {
        extent(&self.terms, 1)
    }

    fn edges(&self) -> impl Iterator<Item = (Point, Point)> {
        self.vertices.iter().copied().zip(self.vertices.iter().copied().cycle().skip(1))
    }

    /// The number of lattice points in s times the polygon, by Pick's theorem.
    pub(super) fn point_count(&self, s: usize) -> f64 {
        let doubled_area: i64 = self.edges().map(|(a, b)| turn([0, 0], a, b)).sum();
        let boundary: i64 = self.edges().map(|(a, b)| (b[0] - a[0]).gcd(&(b[1] - a[1]))).sum();
        (doubled_area as f64 * s as f64 + boundary as f64) * s as f64 / 2.0 + 1.0
    }

    /// Those points.
    pub(super) fn points(&self, s: usize) -> Vec<Point> {
        let [width, height] = [self.width(), self.height()].map(|extent| (s * extent) as i64);
        let scaled = |vertex: Point| vertex.map(|coordinate| coordinate * s as i64);
        let in_the_box = (0..=height).flat_map(|row| (0..=width).map(move |column| [column, row]));
        in_the_box.filter(|&point| self.edges().all(|(a, b)| turn(scaled(a), scaled(b), point) >= 0)).collect()
    }
}
