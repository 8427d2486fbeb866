//! Memory for the kernel, on the heap.

use std::ops::{Deref, DerefMut};

use bytemuck::TransparentWrapper;

use crate::error::{Error, ErrorKind};
use crate::kernel::{Memory, Need, Shape};

/// Zeroed [`Memory`] that starts on a cache line.
pub(crate) struct Buffer {
    words: Vec<u64>,
    /// The aligned part of `words`.
    used: std::ops::Range<usize>,
}

impl Buffer {
    /// For a workspace, which the system may refuse.
    pub(crate) fn new(need: Need) -> Result<Self, Error> {
        let mut words = Vec::new();
        words.try_reserve_exact(need.and(Need::ALIGNMENT).to_words()).map_err(|_| {
            Error::new(ErrorKind::Limit, format!("the system refused {} bytes of workspace", need.bytes()))
        })?;
        Ok(Self::filling(words, need))
    }

    /// For the little memory of one operation, which is treated like any other small allocation.
    pub(crate) fn small(need: Need) -> Self {
        Self::filling(Vec::new(), need)
    }

    fn filling(mut words: Vec<u64>, need: Need) -> Self {
        words.resize(need.and(Need::ALIGNMENT).to_words(), 0);
        let start = words.len() - Memory::aligned(&mut words).len();
        Self { words, used: start..start + need.to_words() }
    }
}

impl Shape {
    /// The scratch space of a sum.
    pub(crate) fn sum_buffer(&self) -> Buffer {
        Buffer::small(self.sum_need())
    }
}

impl Deref for Buffer {
    type Target = Memory;

    fn deref(&self) -> &Memory {
        Memory::wrap_ref(&self.words[self.used.clone()])
    }
}

impl DerefMut for Buffer {
    fn deref_mut(&mut self) -> &mut Memory {
        Memory::wrap_mut(&mut self.words[self.used.clone()])
    }
}
