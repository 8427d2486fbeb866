//! The fields of a run. Building one proves its modulus irreducible, so recent ones are kept.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, OnceLock};

use hyperzeta::{Error, Field};

use crate::batch::lock;
use crate::flags::FieldFlags;
use crate::records::FieldText;

const KEPT: usize = 32;

type Slot = Arc<OnceLock<Result<Field, Error>>>;

pub struct Fields {
    default: FieldText,
    recent: Mutex<VecDeque<(FieldText, Slot)>>,
}

impl Fields {
    pub fn new(flags: &FieldFlags) -> Self {
        Self {
            default: FieldText::new(flags.field.clone(), flags.modulus.clone(), flags.basis),
            recent: Mutex::default(),
        }
    }

    /// The field of the command line.
    pub fn default_field(&self) -> Result<Field, Error> {
        self.get(FieldText::default(), "")
    }

    /// The field of a record, or else that of the command line, or else the one that the equation names.
    pub fn get(&self, text: FieldText, equation: &str) -> Result<Field, Error> {
        let text = text.or(&self.default);
        if text.has_size() { self.slot(&text).get_or_init(|| text.build("")).clone() } else { text.build(equation) }
    }

    fn slot(&self, text: &FieldText) -> Slot {
        let mut recent = lock(&self.recent);
        let known = recent.iter().position(|(known, _)| known == text).and_then(|index| recent.remove(index));
        recent.truncate(KEPT - 1);
        recent.push_front(known.unwrap_or_else(|| (text.clone(), Slot::default())));
        recent[0].1.clone()
    }
}
