//! Results through serde, as the keys of an output record from which the others follow.

use num_bigint::BigInt;
use num_traits::One;
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Field, Notation, Variety, Zeta};

#[derive(Serialize, Deserialize)]
#[serde(rename = "Zeta")]
struct Keys {
    p: u32,
    n: usize,
    modulus: String,
    equation: String,
    l_polynomial: Vec<String>,
}

/// Writes `p`, `n`, `modulus`, `equation` and `l_polynomial`, as the command line does, but with standard coordinates.
impl Serialize for Zeta {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let field = self.variety().field();
        let keys = Keys {
            p: field.characteristic(),
            n: field.degree(),
            modulus: field.modulus(),
            equation: self.variety().in_standard_names(),
            l_polynomial: self.l_polynomial().iter().map(BigInt::to_string).collect(),
        };
        keys.serialize(serializer)
    }
}

/// Reads those keys. The L-polynomial is taken on trust; [`Zeta::verify`] checks that of a hyperelliptic curve.
impl<'de> Deserialize<'de> for Zeta {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Keys { p, n, modulus, equation, l_polynomial } = Keys::deserialize(deserializer)?;
        let field = Field::parse(&format!("{p}^{n}"), Some(&modulus)).map_err(D::Error::custom)?;
        // A result for a singular curve can only be one for its smooth model.
        let variety =
            Variety::parse_with(&field, &equation, &Notation::new().normalize(true)).map_err(D::Error::custom)?;
        let l_polynomial = l_polynomial.iter().map(|c| c.parse()).collect::<Result<Vec<BigInt>, _>>();
        let l_polynomial = l_polynomial.map_err(D::Error::custom)?;
        let has_wrong_degree = variety.genus().is_some_and(|genus| l_polynomial.len() != 2 * genus + 1);
        if has_wrong_degree || !l_polynomial.first().is_some_and(BigInt::is_one) {
            return Err(D::Error::custom("an L-polynomial starts with 1, and that of a curve has degree 2g"));
        }
        Ok(Self::new(variety, l_polynomial))
    }
}
