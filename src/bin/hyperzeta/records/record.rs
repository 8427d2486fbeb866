//! An entry to the field and the equation that it names.

use hyperzeta::internal::{FieldSize, Setting, error_of};
use hyperzeta::{Error, ErrorKind, Field};
use serde::Deserialize;
use serde_json::value::RawValue;

use super::syntax;

/// One input, with nothing parsed but its JSON.
#[derive(Debug)]
pub struct Record {
    /// The `id`, as JSON on one line.
    pub id: Option<String>,
    /// The field and the equation.
    pub content: Result<(FieldText, String), Error>,
}

/// What a record says about its field.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct FieldText {
    p: Option<String>,
    n: Option<String>,
    /// The `field` key, or the `--field` flag. It counts only if there is no `p`.
    size: Option<String>,
    modulus: Option<String>,
}

#[derive(Deserialize)]
struct Keys<'a> {
    #[serde(borrow)]
    id: Option<&'a RawValue>,
    p: Option<&'a RawValue>,
    n: Option<&'a RawValue>,
    field: Option<&'a RawValue>,
    modulus: Option<&'a RawValue>,
    equation: Option<&'a RawValue>,
}

/// The text of a string or a number. A blank one counts as absent.
fn scalar(key: &str, value: Option<&RawValue>) -> Result<Option<String>, Error> {
    let Some(json) = value.map(RawValue::get) else { return Ok(None) };
    let text = if json.starts_with(|c: char| c.is_ascii_digit() || c == '-') {
        json.strip_suffix(".0").unwrap_or(json).to_owned()
    } else {
        serde_json::from_str(json).map_err(|_| syntax(format!("\"{key}\" must be a string or a number")))?
    };
    Ok((!text.trim().is_empty()).then_some(text))
}

impl Record {
    /// Reads a JSON object. Any other text is an equation.
    pub fn parse(text: &str) -> Self {
        let after_brace = text.strip_prefix('{').map(str::trim_start);
        if !after_brace.is_some_and(|rest| rest.is_empty() || rest.starts_with(['"', '\'', '}'])) {
            return Self { id: None, content: Ok((FieldText::default(), text.into())) };
        }
        match serde_json::from_str::<Keys>(text) {
            Ok(keys) => Self { id: keys.id.map(|id| id.get().replace(['\r', '\n'], "")), content: keys.content() },
            Err(error) => {
                let cause = error.to_string().replace("at line 1 column", "at column");
                Self { id: None, content: Err(syntax(format!("the record is not valid JSON: {cause}"))) }
            }
        }
    }
}

impl Keys<'_> {
    fn content(&self) -> Result<(FieldText, String), Error> {
        let field = FieldText {
            p: scalar("p", self.p)?,
            n: scalar("n", self.n)?,
            size: if self.p.is_none() { scalar("field", self.field)? } else { None },
            modulus: scalar("modulus", self.modulus)?,
        };
        let equation = scalar("equation", self.equation)?;
        Ok((field, equation.ok_or_else(|| syntax("the record has no \"equation\""))?))
    }
}

impl FieldText {
    /// The field of the `--field` and `--modulus` flags.
    pub fn new(size: Option<String>, modulus: Option<String>) -> Self {
        Self { size, modulus, ..Self::default() }
    }

    /// Fills in from `default` what a record without a field of its own leaves open.
    pub fn or(self, default: &Self) -> Self {
        if self.p.is_some() || self.size.is_some() {
            return self;
        }
        Self { size: default.size.clone(), modulus: self.modulus.or_else(|| default.modulus.clone()), ..self }
    }

    /// Builds the field, which proves the modulus irreducible.
    pub fn build(&self) -> Result<Field, Error> {
        let text = self.p.as_ref().or(self.size.as_ref());
        let missing = "there is no field: give \"p\", or a field for all records";
        let mut size =
            FieldSize::parse(text.ok_or_else(|| error_of(ErrorKind::Syntax, missing, Some(Setting::DefaultField)))?)?;
        if let (Some(p), Some(n @ 2..)) = (&self.p, size.degree) {
            let cause = format!("{} is not prime: give \"p\": {} and \"n\": {n}", p.trim(), size.p);
            return Err(error_of(ErrorKind::Field, cause, None));
        }
        if let Some(n) = self.n.as_deref().map(str::trim) {
            if !n.bytes().all(|digit| digit.is_ascii_digit()) {
                return Err(syntax("\"n\" must be a positive integer"));
            }
            let n = n.parse().unwrap_or(usize::MAX);
            if size.degree.replace(n).is_some_and(|other| other != n) {
                return Err(error_of(ErrorKind::Field, format!("n = {n} and the size of the field disagree"), None));
            }
        }
        size.field(self.modulus.as_deref())
    }
}
