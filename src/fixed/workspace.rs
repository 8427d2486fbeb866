//! Memory for the kernel.

use core::ops::{Deref, DerefMut};

use super::Error;
use crate::kernel::{Memory, Need};

/// Memory of a size known at compile time. It starts as zeros, so a `static` one takes no flash.
///
/// Every call takes its workspace as `&mut [u64]`, so any other slice of that length serves as well.
/// With the `zeroize` feature it implements `Zeroize`.
pub struct Workspace<const WORDS: usize>([u64; WORDS]);

impl<const WORDS: usize> Workspace<WORDS> {
    /// A workspace of zeros.
    pub const fn new() -> Self {
        Self([0; WORDS])
    }
}

impl<const WORDS: usize> Default for Workspace<WORDS> {
    fn default() -> Self {
        Self::new()
    }
}

impl<const WORDS: usize> Deref for Workspace<WORDS> {
    type Target = [u64];

    fn deref(&self) -> &[u64] {
        &self.0
    }
}

impl<const WORDS: usize> DerefMut for Workspace<WORDS> {
    fn deref_mut(&mut self) -> &mut [u64] {
        &mut self.0
    }
}

#[cfg(feature = "zeroize")]
impl<const WORDS: usize> zeroize::Zeroize for Workspace<WORDS> {
    fn zeroize(&mut self) {
        self.0.zeroize();
    }
}

/// The length of a workspace that has `need` left once it is aligned. It is `usize::MAX` if no slice is that long.
pub(super) const fn workspace_words(need: Need) -> usize {
    need.and(Need::ALIGNMENT).to_words()
}

/// The part of the caller's workspace that a computation with this need uses.
pub(super) fn claim(workspace: &mut [u64], need: Need) -> Result<&mut Memory, Error> {
    match workspace_words(need) {
        usize::MAX => Err(Error::TooLarge),
        needed => workspace.get_mut(..needed).map(Memory::aligned).ok_or(Error::Workspace { needed }),
    }
}

/// Memory that holds secrets. With the `zeroize` feature it is wiped when the borrow ends.
pub(super) struct Secret<'a>(pub(super) &'a mut Memory);

impl Drop for Secret<'_> {
    fn drop(&mut self) {
        #[cfg(feature = "zeroize")]
        zeroize::Zeroize::zeroize(self.0);
    }
}
