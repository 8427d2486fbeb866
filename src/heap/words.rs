//! Aligned memory for the kernel.

use std::ops::{Deref, DerefMut};

use crate::error::{Error, ErrorKind};
use crate::padic::arena::{LINE, aligned};

/// Zeroed words that start on a cache line.
pub(crate) struct Words {
    buffer: Vec<u64>,
    start: usize,
    length: usize,
}

impl Words {
    pub(crate) fn new(length: usize) -> Result<Self, Error> {
        let mut buffer = Vec::new();
        buffer.try_reserve_exact(length.saturating_add(LINE)).map_err(|_| {
            Error::new(ErrorKind::Limit, format!("the system refused {} bytes of workspace", length.saturating_mul(8)))
        })?;
        buffer.resize(length + LINE, 0);
        let start = length + LINE - aligned(&mut buffer).len();
        Ok(Self { buffer, start, length })
    }
}

impl Deref for Words {
    type Target = [u64];

    fn deref(&self) -> &[u64] {
        &self.buffer[self.start..][..self.length]
    }
}

impl DerefMut for Words {
    fn deref_mut(&mut self) -> &mut [u64] {
        &mut self.buffer[self.start..][..self.length]
    }
}
