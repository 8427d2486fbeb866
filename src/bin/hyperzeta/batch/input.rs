//! The inputs of a batch: where they come from, their numbers, and their checksum.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::iter::Fuse;
use std::path::Path;

use super::format::Saved;
use crate::exit::Failure;
use crate::records::{Entries, Entry};

/// One unit of work.
pub trait Input: Send {
    /// Adds all that the outcome depends on, so that a checkpoint knows its own inputs again.
    fn identify(&self, checksum: &mut crc32fast::Hasher);
}

impl Input for u64 {
    fn identify(&self, checksum: &mut crc32fast::Hasher) {
        checksum.update(&self.to_le_bytes());
    }
}

impl Input for Entry {
    fn identify(&self, checksum: &mut crc32fast::Hasher) {
        self.line.identify(checksum);
        checksum.update(self.text.as_deref().unwrap_or_default().as_bytes());
    }
}

/// A file of records or values; `-` is standard input.
pub struct InputFile {
    pub entries: Entries<'static>,
    /// Counted only if a progress bar may show it.
    pub total: Option<u64>,
    pub may_block: bool,
}

impl InputFile {
    /// `read` takes it apart.
    pub fn open(path: &Path, read: fn(Box<dyn Read + Send>) -> io::Result<Entries<'static>>) -> Result<Self, Failure> {
        let open = || {
            if path == Path::new("-") {
                return Ok(Self { entries: read(Box::new(io::stdin()))?, total: None, may_block: true });
            }
            let file = File::open(path)?;
            let may_block = !file.metadata()?.is_file();
            let count = || read(Box::new(File::open(path).ok()?)).ok().map(|entries| entries.count() as u64);
            let total = if !may_block && io::stderr().is_terminal() { count() } else { None };
            Ok(Self { entries: read(Box::new(file))?, total, may_block })
        };
        open().map_err(|error: io::Error| Failure::Usage(format!("cannot read {}: {error}", path.display())))
    }
}

/// How many inputs were read, and their CRC-32.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub count: u64,
    pub checksum: u32,
}

/// Numbers inputs from 0.
pub struct Numbered<T, I> {
    inputs: Fuse<I>,
    /// Inputs that were read to check a checkpoint, and are still to do.
    ahead: VecDeque<T>,
    tally: Tally,
}

impl<T: Input, I: Iterator<Item = T>> Numbered<T, I> {
    pub fn new(inputs: I) -> Self {
        Self { inputs: inputs.fuse(), ahead: VecDeque::new(), tally: Tally::default() }
    }

    fn read(&mut self) -> Option<T> {
        let input = self.inputs.next()?;
        let mut checksum = crc32fast::Hasher::new_with_initial(self.tally.checksum);
        input.identify(&mut checksum);
        self.tally = Tally { count: self.tally.count + 1, checksum: checksum.finalize() };
        Some(input)
    }

    /// Passes over the inputs that a checkpoint has done. Returns whether it has seen these same inputs.
    pub fn skip_done(&mut self, saved: &Saved) -> bool {
        while self.tally.count < saved.read.count {
            let Some(input) = self.read() else { break };
            self.ahead.extend((self.tally.count > saved.done).then_some(input));
        }
        self.tally == saved.read
    }

    pub fn next(&mut self) -> Option<(u64, T)> {
        let number = self.issued();
        Some((number, self.ahead.pop_front().or_else(|| self.read())?))
    }

    pub fn issued(&self) -> u64 {
        self.tally.count - self.ahead.len() as u64
    }

    pub fn tally(&self) -> Tally {
        self.tally
    }
}
