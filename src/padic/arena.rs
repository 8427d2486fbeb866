//! Carving caller-supplied memory.

/// The words in a cache line. Every buffer is a whole number of lines.
pub(crate) const LINE: usize = 8;

/// `words`, rounded up to whole cache lines.
pub(crate) const fn lines(words: usize) -> usize {
    words.next_multiple_of(LINE)
}

pub(crate) const fn max(a: usize, b: usize) -> usize {
    if a > b { a } else { b }
}

/// Splits `words` off the front of `memory`, and skips to the next line.
///
/// Each caller has a twin `const fn` that says how much it takes, and each public entry checks the total once.
pub(crate) fn take<'a>(memory: &mut &'a mut [u64], words: usize) -> &'a mut [u64] {
    let (front, rest) = core::mem::take(memory).split_at_mut(lines(words));
    *memory = rest;
    &mut front[..words]
}

/// Like [`take`], and clears the words.
pub(crate) fn take_zeroed<'a>(memory: &mut &'a mut [u64], words: usize) -> &'a mut [u64] {
    let front = take(memory, words);
    front.fill(0);
    front
}

/// `memory` from its first cache line on. It loses fewer than [`LINE`] words.
pub(crate) fn aligned(memory: &mut [u64]) -> &mut [u64] {
    let skip = (memory.as_ptr().align_offset(LINE * 8) % LINE).min(memory.len());
    &mut memory[skip..]
}

/// Item `index` of a buffer of items that have `words` words each.
pub(crate) fn item(buffer: &[u64], words: usize, index: usize) -> &[u64] {
    &buffer[index * words..][..words]
}

pub(crate) fn item_mut(buffer: &mut [u64], words: usize, index: usize) -> &mut [u64] {
    &mut buffer[index * words..][..words]
}
