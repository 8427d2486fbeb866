//! What is written for one input: named values, and their rendering in each format.

mod answer;
mod counts;
mod frobenius;
mod readable;
mod systems;
pub mod table;

use std::io::Write;

use hyperzeta::internal::{Message, are_found_unaided};
use hyperzeta::{BigInt, Error, Field, Variety};

pub use self::answer::{add_zeta, answer};
pub use self::counts::{only_counts, only_solutions};
pub use self::frobenius::add_matrix;
pub use self::readable::polynomial;
use crate::batch::Outcome;
use crate::exit::{Failure, PREFIX, Refusal, notice, with_flag};
use crate::flags::Format;

pub enum Value {
    Text(String),
    /// The user's own JSON value. Outside JSON it is text.
    Verbatim(String),
    /// A number that a double holds exactly enough.
    Number(String),
    /// An integer or a fraction, which JSON gets as a string.
    Exact(String),
    Flag(bool),
    /// A polynomial in T, from the constant term up.
    Polynomial(Vec<BigInt>),
    List(Vec<Value>),
}

impl Value {
    pub fn text(text: impl ToString) -> Self {
        Self::Text(text.to_string())
    }

    pub fn number(number: impl ToString) -> Self {
        Self::Number(number.to_string())
    }

    pub fn exact(number: impl ToString) -> Self {
        Self::Exact(number.to_string())
    }
}

/// The only characters besides controls that end a line in Unicode, and for Python's `splitlines`.
const LINE_SEPARATORS: [char; 2] = ['\u{2028}', '\u{2029}'];

/// Whether a character may end a line or steer a terminal.
fn is_control(c: char) -> bool {
    c.is_control() || LINE_SEPARATORS.contains(&c)
}

/// The text of a JSON string, or any other JSON value as it is.
fn unquoted(json: &str) -> String {
    serde_json::from_str(json).unwrap_or_else(|_| json.into())
}

/// Tells the notices that hold for a whole run. JSON readers find them in each record instead.
pub fn announce(notices: &[Message], format: Format) {
    if format != Format::Json {
        notices.iter().for_each(|message| notice(format_args!("notice: {}", with_flag(message))));
    }
}

/// Writes an outcome that is the whole output of a run.
fn write_alone(outcome: &Outcome, format: Format) -> Result<(), Failure> {
    outcome.notice.iter().for_each(notice);
    std::io::stdout().write_all((format.header() + &outcome.output).as_bytes()).map_err(Failure::output)
}

/// Values in order. Each has a key for programs, a label for people, or both.
#[derive(Default)]
pub struct Report {
    entries: Vec<(Option<&'static str>, Option<String>, Value)>,
    /// The notices that this input is the first to give.
    fresh_notices: Vec<String>,
}

impl Report {
    /// A report that starts with the `id` of its record, given as JSON.
    pub fn new(id: Option<&str>) -> Self {
        let mut report = Self::default();
        if let Some(id) = id {
            report.add("id", "id", Value::Verbatim(id.into()));
        }
        report
    }

    pub fn add(&mut self, key: &'static str, label: &str, value: Value) {
        self.entries.push((Some(key), Some(label.into()), value));
    }

    pub fn for_programs(&mut self, key: &'static str, value: Value) {
        self.entries.push((Some(key), None, value));
    }

    pub fn for_people(&mut self, label: impl ToString, value: Value) {
        self.entries.push((None, Some(label.to_string()), value));
    }

    pub fn add_field(&mut self, field: &Field) {
        self.for_programs("p", Value::number(field.characteristic()));
        self.for_programs("n", Value::number(field.degree()));
        self.for_people("field", Value::text(field));
        self.add("modulus", "modulus", Value::Text(field.modulus()));
    }

    fn add_equation(&mut self, field: &Field, equation: impl ToString, variables: &[String]) {
        self.add_field(field);
        self.add("equation", "equation", Value::text(equation));
        if !are_found_unaided(variables) {
            self.add("variables", "variables", Value::List(variables.iter().map(Value::text).collect()));
        }
    }

    pub fn add_variety(&mut self, variety: &Variety) {
        self.add_equation(variety.field(), variety, variety.variables());
        self.add("kind", "kind", Value::text(variety.kind()));
        if variety.is_normalized() {
            self.for_programs("normalized", Value::Flag(true));
            self.for_people("counted", Value::text("the smooth projective model of this curve"));
        }
        match variety.genus() {
            Some(genus) => {
                self.for_programs("dimension", Value::number(1));
                self.add("genus", "genus", Value::number(genus));
            }
            None => self.add("dimension", "dimension", Value::number(variety.dimension())),
        }
    }

    /// Adds the notices of the whole run, which [`announce`] has told, and those of this input.
    pub fn add_notices(&mut self, announced: &[Message], own: &[Message]) {
        self.fresh_notices = own.iter().filter(|message| !announced.contains(message)).map(with_flag).collect();
        let all: Vec<Value> =
            announced.iter().map(with_flag).chain(self.fresh_notices.clone()).map(Value::Text).collect();
        if !all.is_empty() {
            self.for_programs("notices", Value::List(all));
        }
    }

    /// The values that programs get.
    pub fn keyed(&self) -> impl Iterator<Item = (&'static str, &Value)> {
        self.entries.iter().filter_map(|(key, _, value)| Some(((*key)?, value)))
    }

    /// The report with its final newline.
    pub fn render(&self, format: Format) -> String {
        let keyed = self.keyed();
        let labelled = self.entries.iter().filter_map(|(_, label, value)| Some((label.as_deref()?, value)));
        match format {
            Format::Text => readable::table(&labelled.collect::<Vec<_>>()),
            Format::Csv(columns) => table::row(columns, &keyed.collect::<Vec<_>>()),
            _ => systems::statement(&keyed.collect::<Vec<_>>(), format),
        }
    }

    /// Writes the only answer of a run, or why there is none.
    pub fn print(answer: Result<Self, Error>, format: Format) -> Result<(), Failure> {
        write_alone(&answer.map_err(|error| Self::refuse_run(error, format))?.outcome(None, format), format)
    }

    /// The outcome for an input with an answer. All but JSON readers get its notices as messages.
    pub fn outcome(&self, line: Option<u64>, format: Format) -> Outcome {
        let messages = self.fresh_notices.iter().map(|text| format!("notice: {}{text}", self.place(line)));
        let notice = messages.reduce(|a, b| format!("{a}\n{PREFIX}{b}")).filter(|_| format != Format::Json);
        Outcome { output: self.render(format), notice, refusal: None }
    }

    /// The outcome for one answer of many. People get a blank line after it.
    pub fn answered(&self, line: Option<u64>, format: Format) -> Outcome {
        let mut outcome = self.outcome(line, format);
        outcome.output += if format == Format::Text { "\n" } else { "" };
        outcome
    }

    /// How a message about this input starts: with its line and its `id`, if it has them.
    fn place(&self, line: Option<u64>) -> String {
        let line = line.map_or(String::new(), |line| format!("line {line}: "));
        match self.entries.first() {
            Some((_, _, Value::Verbatim(id))) => format!("{line}{}: ", readable::printable(&unquoted(id))),
            _ => line,
        }
    }

    /// Reports that a whole run has no answer.
    pub fn refuse_run(error: Error, format: Format) -> Failure {
        write_alone(&Self::default().refused(None, error.into(), format), format).err().unwrap_or(Failure::Unanswered)
    }

    /// The outcome for an input without an answer. Programs get a record, and all but JSON readers a message.
    pub fn refused(mut self, line: Option<u64>, refusal: Refusal, format: Format) -> Outcome {
        let cause = &refusal.cause;
        let notice = (format != Format::Json).then(|| format!("{}{cause}", self.place(line)));
        self.for_programs("error", Value::text(cause));
        if let Some(line) = line {
            self.for_programs("line", Value::number(line));
        }
        let output = if format == Format::Text { String::new() } else { self.render(format) };
        Outcome { output, notice, refusal: Some(refusal) }
    }
}
