//! What a caller can say about a text that the text does not say itself.

/// How [`Variety::parse_with`](crate::Variety::parse_with) reads an equation.
///
/// ```
/// use hyperzeta::{Field, Notation, Variety};
///
/// let notation = Notation::new().variables(["s", "r"]);
/// let curve = Variety::parse_with(&Field::new(5, 2)?, "r^2 + s*r = s^5 + t", &notation)?;
/// assert_eq!(curve.genus(), Some(2));
/// # Ok::<(), hyperzeta::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Notation {
    pub(crate) variables: Option<Vec<String>>,
    pub(crate) normalize: bool,
}

impl Notation {
    /// That of [`Variety::parse`](crate::Variety::parse).
    pub fn new() -> Self {
        Self::default()
    }

    /// Names the coordinates, in their order. The only other name in the text can then be the generator.
    pub fn variables(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { variables: Some(names.into_iter().map(Into::into).collect()), ..self }
    }

    /// Lets a singular plane curve mean its smooth projective model. Without this it is refused.
    pub fn normalize(self, normalize: bool) -> Self {
        Self { normalize, ..self }
    }
}

/// The basis of a binary field in which hexadecimal elements are written. See [`Field::with_basis`](crate::Field::with_basis).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Basis {
    /// Bit i, counted from the last, is the coefficient of tⁱ.
    #[default]
    Polynomial,
    /// The first of n bits is the coefficient of t, the next that of t², then t⁴, and so on, as in ANSI X9.62.
    Normal,
}
