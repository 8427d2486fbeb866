//! The values that describe a matrix of Frobenius.

use hyperzeta::{BigInt, FrobeniusMatrix};

use super::{Report, Value, readable};

/// Adds the matrix with its lift, basis, scale and precision.
pub fn add_matrix(report: &mut Report, matrix: &FrobeniusMatrix) {
    let (field, rows) = (matrix.lift().field(), matrix.entries());
    let (p, denominator) = (field.characteristic(), if field.characteristic() == 2 { "(2*y + h)" } else { "y" });
    let basis = format!("x^j dx/{denominator} for j = 0 to {}; column j is its image", rows.len() - 1);
    report.add("frobenius_lift", "Frobenius: lift", Value::text(matrix.lift()));
    report.add("frobenius_basis", "Frobenius: basis", Value::Text(basis));
    report.for_programs("frobenius_scale", Value::number(matrix.scale()));
    report.for_people("Frobenius: scale", Value::Text(format!("the rows are {p}^{} times the matrix", matrix.scale())));
    report.for_programs("frobenius_precision", Value::number(matrix.precision()));
    report.for_people("Frobenius: precision", Value::Text(format!("O({p}^{})", matrix.precision())));

    // Over a prime field an entry is an integer, and otherwise the list of its coefficients.
    let exact = |entry: &Vec<BigInt>| match &entry[..] {
        [integer] => Value::exact(integer),
        coefficients => Value::List(coefficients.iter().map(Value::exact).collect()),
    };
    let lists = rows.iter().map(|row| Value::List(row.iter().map(exact).collect()));
    report.for_programs("frobenius_matrix", Value::List(lists.collect()));
    let generator = field.generator().to_string();
    let text = |entry: &Vec<BigInt>| match readable::polynomial(entry, &generator) {
        text if text.is_empty() => Value::text(0),
        text => Value::Text(text),
    };
    for (index, row) in rows.iter().enumerate() {
        report.for_people(format!("Frobenius: row {index}"), Value::List(row.iter().map(text).collect()));
    }
}
