//! The operations of a ring, and what the model says of each.

use arbitrary::{Result, Unstructured};

use crate::{Luck, Model, Value};

#[derive(Clone, Copy, Debug)]
pub enum Operation {
    Mul,
    Add,
    Sub,
    Integer(i64),
    Pow(u8),
    Shift(isize),
    Truncate(usize),
    Invert,
    Frobenius,
    Teichmuller,
}

impl Operation {
    /// A Teichmüller lift takes products for every digit, so it is drawn for few inputs.
    pub fn draw(u: &mut Unstructured, digits: usize, luck: Luck) -> Result<Self> {
        Ok(match u.int_in_range(0..=9)? {
            1 => Self::Add,
            2 => Self::Sub,
            3 => Self::Integer(u.arbitrary()?),
            4 => Self::Pow(u.int_in_range(0..=if luck.one_in(16) { u8::MAX } else { 5 })?),
            5 => Self::Shift(u.int_in_range(-2 * digits as isize..=2 * digits as isize)?),
            6 => Self::Truncate(u.int_in_range(0..=2 * digits)?),
            7 if luck.one_in(2) => Self::Invert,
            8 => Self::Frobenius,
            9 if luck.one_in(16) => Self::Teichmuller,
            _ => Self::Mul,
        })
    }

    /// Panics unless `result` is right. An inverse and a Teichmüller lift are checked by the equations that define them.
    pub fn judge(self, model: &Model, arguments: [Value; 2], result: Option<Value>) {
        let [a, b] = arguments.map(|argument| model.reduce(argument));
        let Some(result) = result else { return assert!(!model.is_unit(&a), "a unit has no inverse") };
        let expected = match self {
            Self::Mul => model.mul(&a, &b),
            Self::Add => model.add(&a, 1, &b),
            Self::Sub => model.add(&a, -1, &b),
            Self::Integer(value) => model.integer(value),
            Self::Pow(exponent) => model.pow(&a, exponent.into()),
            Self::Shift(digits @ 0..) => model.mul(&a, &model.integer(model.power_of_p(digits as usize))),
            Self::Shift(digits) => a.iter().map(|c| c / model.power_of_p(digits.unsigned_abs())).collect(),
            Self::Truncate(digits) => model.truncate(&a, digits),
            Self::Frobenius => model.sigma(&a),
            Self::Invert => {
                assert_eq!(model.mul(&a, &result), model.integer(1));
                model.reduce(result.clone())
            }
            Self::Teichmuller => {
                assert_eq!(model.truncate(&result, 1), model.truncate(&a, 1));
                assert_eq!(model.sigma(&result), model.pow(&result, model.p.into()));
                model.reduce(result.clone())
            }
        };
        assert_eq!(result, expected, "{self:?} of {a:?} and {b:?}");
    }
}
