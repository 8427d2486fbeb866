//! The bytes of a checkpoint file, as docs/long-runs.md describes them.

use std::collections::BTreeMap;

use hyperzeta::SavedState;

use super::Tally;

pub const MAGIC: &[u8] = b"hyperzeta state\n";
const VERSION: u64 = 1;

/// All that a run needs to go on.
#[derive(Debug, Default, PartialEq)]
pub struct Saved {
    pub job: String,
    pub read: Tally,
    /// The inputs whose outcome is written; those among them that failed, and that gave output.
    pub done: u64,
    pub failed: u64,
    pub productive: u64,
    /// The length and the CRC-32 of the output so far.
    pub journal: Tally,
    /// Where the output of this job starts, if standard output is a file.
    pub output_start: u64,
    /// The solver's states, by the number of the input and the pass.
    pub states: BTreeMap<(u64, u64), SavedState>,
}

fn put(bytes: &mut Vec<u8>, words: &[u64]) {
    bytes.extend(words.iter().flat_map(|word| word.to_le_bytes()));
}

fn put_block(bytes: &mut Vec<u8>, block: &[u8]) {
    put(bytes, &[block.len() as u64]);
    bytes.extend(block);
}

fn word(bytes: &mut &[u8]) -> Option<u64> {
    Some(u64::from_le_bytes(bytes.split_off(..8)?.try_into().ok()?))
}

fn block<'a>(bytes: &mut &'a [u8]) -> Option<&'a [u8]> {
    let length = usize::try_from(word(bytes)?).ok()?;
    bytes.split_off(..length)
}

fn tally(bytes: &mut &[u8]) -> Option<Tally> {
    Some(Tally { count: word(bytes)?, checksum: word(bytes)?.try_into().ok()? })
}

impl Saved {
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = MAGIC.to_vec();
        put(&mut bytes, &[VERSION]);
        put_block(&mut bytes, self.job.as_bytes());
        put(&mut bytes, &[self.read.count, self.read.checksum.into(), self.done, self.failed, self.productive]);
        put(&mut bytes, &[self.journal.count, self.journal.checksum.into(), self.output_start]);
        for ((input, _), state) in &self.states {
            put(&mut bytes, &[*input]);
            put_block(&mut bytes, &state.to_bytes());
        }
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        bytes
    }

    /// The error completes the sentence "the file …".
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, String> {
        let damaged = || "is damaged".to_owned();
        if !bytes.starts_with(MAGIC) {
            return Err("is damaged, or is not a checkpoint".into());
        }
        let (content, checksum) = bytes.split_last_chunk().ok_or_else(damaged)?;
        if crc32fast::hash(content) != u32::from_le_bytes(*checksum) {
            return Err("is damaged: its checksum is wrong".into());
        }
        let mut rest = content.get(MAGIC.len()..).unwrap_or_default();
        match word(&mut rest).ok_or_else(damaged)? {
            VERSION => Self::from_fields(&mut rest).ok_or_else(damaged),
            other => Err(format!("has format version {other}, and this program reads version {VERSION}")),
        }
    }

    fn from_fields(bytes: &mut &[u8]) -> Option<Self> {
        let mut saved = Self {
            job: str::from_utf8(block(bytes)?).ok()?.into(),
            read: tally(bytes)?,
            done: word(bytes)?,
            failed: word(bytes)?,
            productive: word(bytes)?,
            journal: tally(bytes)?,
            output_start: word(bytes)?,
            states: BTreeMap::new(),
        };
        while !bytes.is_empty() {
            let (input, state) = (word(bytes)?, SavedState::from_bytes(block(bytes)?).ok()?);
            saved.states.insert((input, state.pass()), state);
        }
        (saved.done <= saved.read.count).then_some(saved)
    }
}
