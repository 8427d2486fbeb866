//! An entry to the field and the equation that it names.

use hyperzeta::internal::{FieldSize, Setting, error_of, field_named_in};
use hyperzeta::{Basis, Error, ErrorKind, Field, Notation};
use serde::Deserialize;
use serde_json::Value;
use serde_json::value::RawValue;

use super::syntax;

/// One input, with nothing parsed but its JSON.
#[derive(Debug)]
pub struct Record {
    /// The `id`, as JSON on one line.
    pub id: Option<String>,
    pub content: Result<Question, Error>,
}

/// What is to be counted.
#[derive(Debug, Default)]
pub struct Question {
    pub field: FieldText,
    pub equation: String,
    pub variables: Option<Vec<String>>,
    pub normalize: bool,
}

impl Question {
    /// An equation that says nothing else.
    pub fn of(equation: &str) -> Self {
        Self { equation: equation.into(), ..Self::default() }
    }

    /// The notation of the whole run, with what this one says.
    pub fn notation(&self, of_the_run: &Notation) -> Notation {
        let notation = self.variables.iter().fold(of_the_run.clone(), Notation::variables);
        if self.normalize { notation.normalize(true) } else { notation }
    }
}

/// The basis that has this name.
pub fn basis(name: &str) -> Result<Basis, String> {
    match name.trim().to_lowercase().as_str() {
        "polynomial" => Ok(Basis::Polynomial),
        "normal" => Ok(Basis::Normal),
        _ => Err("the basis is either normal or polynomial".into()),
    }
}

/// What a record says about its field.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct FieldText {
    p: Option<String>,
    n: Option<String>,
    /// The `field` key, or the `--field` flag. It counts only if there is no `p`.
    size: Option<String>,
    modulus: Option<String>,
    basis: Option<Basis>,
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
    variables: Option<&'a RawValue>,
    basis: Option<&'a RawValue>,
    normalize: Option<&'a RawValue>,
    /// The key of the output.
    normalized: Option<&'a RawValue>,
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
            return Self { id: None, content: Ok(Question::of(text)) };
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
    fn content(&self) -> Result<Question, Error> {
        // A value of another type is somebody's own note, which is ignored like any unknown key.
        let value = |json: Option<&RawValue>| {
            json.and_then(|json| serde_json::from_str(json.get()).ok()).unwrap_or(Value::Null)
        };
        let variables = match value(self.variables) {
            Value::String(names) => {
                Some(names.split([',', ' ', '[', ']']).filter(|name| !name.is_empty()).map(String::from).collect())
            }
            names => serde_json::from_value(names).ok(),
        };
        let normalize = match value(self.normalize.or(self.normalized)) {
            Value::String(word) => ["true", "yes", "1"].contains(&word.to_lowercase().as_str()),
            flag => flag == true,
        };
        let basis =
            value(self.basis).as_str().filter(|name| !name.is_empty()).map(basis).transpose().map_err(syntax)?;
        let (p, n) = (scalar("p", self.p)?, scalar("n", self.n)?);
        let size = if p.is_none() { scalar("field", self.field)? } else { None };
        let field = FieldText { p, n, size, modulus: scalar("modulus", self.modulus)?, basis };
        let equation = scalar("equation", self.equation)?.ok_or_else(|| syntax("the record has no \"equation\""))?;
        Ok(Question {
            field,
            equation,
            variables: variables.filter(|names: &Vec<String>| !names.is_empty()),
            normalize,
        })
    }
}

impl FieldText {
    /// The field of the `--field`, `--modulus` and `--basis` flags.
    pub fn new(size: Option<String>, modulus: Option<String>, basis: Option<Basis>) -> Self {
        Self { size, modulus, basis, ..Self::default() }
    }

    /// Whether it says how large the field is.
    pub fn has_size(&self) -> bool {
        self.p.is_some() || self.size.is_some()
    }

    /// Fills in from `default` what a record leaves open. One with a field of its own takes only the basis.
    pub fn or(mut self, default: &Self) -> Self {
        self.basis = self.basis.or(default.basis);
        if self.has_size() {
            return self;
        }
        Self { size: default.size.clone(), modulus: self.modulus.or_else(|| default.modulus.clone()), ..self }
    }

    /// Builds the field, which proves the modulus irreducible. Without a size, the equation must name it.
    pub fn build(&self, equation: &str) -> Result<Field, Error> {
        let missing = "there is no field: give \"p\", or a field for all records";
        let mut size = match self.p.as_ref().or(self.size.as_ref()) {
            Some(text) => FieldSize::parse(text)?,
            None => field_named_in(equation)?
                .ok_or_else(|| error_of(ErrorKind::Syntax, missing, Some(Setting::DefaultField)))?,
        };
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
        size.field(self.modulus.as_deref())?.with_basis(self.basis.unwrap_or_default())
    }
}
