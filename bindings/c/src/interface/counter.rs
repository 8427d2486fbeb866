//! A count that lives in the caller's workspace.
//!
//! ```text
//! up to 7 bytes, to align it │ the counter │ the limbs of the result │ the workspace of the kernel
//! ```

use hyperzeta::Backend;
use hyperzeta::crypto_bigint::{Choice, Limb, UintRef};
use hyperzeta::fixed::cartier::{Count, Plan};

use super::types::{Sizes, Status, checked};

/// Each part starts at a multiple of this.
const ALIGNMENT: usize = 8;
const WORDS_PER_LIMB: usize = Limb::BITS as usize / 32;

/// A count in progress. It lies in the workspace, which must stay where it is, untouched, until the count has ended.
pub struct Counter {
    /// Its own address while it runs, and then 0. So a copy, or a count that has ended, is refused.
    address: usize,
    count: Option<Count<'static>>,
    limbs: &'static mut [Limb],
    /// The limbs in an integer, and the coefficients of L.
    width: usize,
    coefficients: usize,
}

/// The bytes of each part after the padding.
fn parts(plan: &Plan<'_>) -> [usize; 3] {
    const { assert!(align_of::<Counter>() <= ALIGNMENT) };
    [size_of::<Counter>(), plan.result_limbs() * size_of::<Limb>(), plan.workspace_words() * size_of::<u64>()]
        .map(|bytes| bytes.next_multiple_of(ALIGNMENT))
}

pub fn sizes(plan: &Plan<'_>) -> Result<Sizes, Status> {
    let workspace_bytes = parts(plan).into_iter().fold(ALIGNMENT - 1, usize::saturating_add);
    let integer_words = plan.limbs() * WORDS_PER_LIMB;
    let sizes = Sizes {
        workspace_bytes,
        steps: plan.steps(),
        integer_words,
        result_words: (2 * plan.genus() + 2) * integer_words,
    };
    if workspace_bytes <= isize::MAX as usize { Ok(sizes) } else { Err(Status::TooLarge) }
}

impl Counter {
    /// # Safety
    ///
    /// Unless `workspace` is null it has `bytes` bytes, which nothing else uses until the count has ended.
    pub unsafe fn start(
        plan: &Plan<'_>,
        h: &[u32],
        f: &[u32],
        workspace: *mut u8,
        bytes: usize,
    ) -> Result<*mut Self, Status> {
        let (workspace, [own, limbs, kernel]) = (checked(workspace)?, parts(plan));
        if bytes < sizes(plan)?.workspace_bytes {
            return Err(Status::ShortWorkspace);
        }
        // SAFETY: the parts are aligned, apart, and within the length that was just checked. They are initialised before
        // they become slices, and zeros are valid limbs and words.
        unsafe {
            let start = workspace.add(workspace.addr().wrapping_neg() % ALIGNMENT);
            start.write_bytes(0, own + limbs + kernel);
            let words = core::slice::from_raw_parts_mut(start.add(own + limbs).cast(), plan.workspace_words());
            let counter = Self {
                address: start.addr(),
                count: Some(plan.start(h, f, Backend::Auto, words)?),
                limbs: core::slice::from_raw_parts_mut(start.add(own).cast(), plan.result_limbs()),
                width: plan.limbs(),
                coefficients: 2 * plan.genus() + 1,
            };
            start.cast::<Self>().write(counter);
            Ok(start.cast())
        }
    }

    /// # Safety
    ///
    /// Unless it is null, `pointer` came from [`start`](Self::start), and the memory that it leads to is still there.
    pub unsafe fn running<'a>(pointer: *mut Self) -> Result<&'a mut Self, Status> {
        let pointer = checked(pointer)?;
        // SAFETY: the caller vouches for the memory. It is taken for a counter only if it has its own address.
        unsafe { if (*pointer).address == pointer.addr() { Ok(&mut *pointer) } else { Err(Status::NotRunning) } }
    }

    pub fn advance(&mut self, steps: usize) -> usize {
        self.count.as_mut().map_or(0, |count| count.advance(steps))
    }

    pub fn result_words(&self) -> usize {
        (self.coefficients + 1) * self.width * WORDS_PER_LIMB
    }

    /// Ends the count, and wipes its secrets.
    pub fn end(&mut self) {
        (self.address, self.count) = (0, None);
        self.limbs.fill(Limb::ZERO);
        // SAFETY: the place is valid. Zeros are written over what a count leaves in it, and then a valid value again.
        unsafe {
            (&raw mut self.count).write_bytes(0, 1);
            (&raw mut self.count).write(None);
        }
    }

    /// Does the remaining steps, and ends the count. `write` gets each word of the result, with its index.
    pub fn finish(&mut self, mut write: impl FnMut(usize, u32)) -> Result<Status, Status> {
        let count = self.count.take().ok_or(Status::NotRunning)?;
        let (is_smooth, is_valid) = (count.is_smooth(), count.finish(self.limbs)?);
        // L(1) goes into the room after the coefficients, which has been cleared.
        let (coefficients, rest) = self.limbs.split_at_mut(self.coefficients * self.width);
        for coefficient in coefficients.chunks_exact(self.width) {
            let _ = UintRef::new_mut(&mut rest[..self.width]).carrying_add_assign_slice(coefficient, Limb::ZERO);
        }
        let mask = core::hint::black_box(is_valid.to_u32_mask());
        for index in 0..self.result_words() {
            write(index, (self.limbs[index / WORDS_PER_LIMB].0 >> (32 * (index % WORDS_PER_LIMB))) as u32 & mask);
        }
        self.end();
        Ok(verdict(is_smooth, is_valid))
    }
}

/// The status of a count that has run to its end, without a branch.
fn verdict(is_smooth: Choice, is_valid: Choice) -> Status {
    let failure = is_smooth.select_u32(Status::Singular as u32, Status::CheckFailed as u32);
    // SAFETY: each of the three values is that of a variant.
    unsafe { core::mem::transmute(core::hint::black_box(is_valid.select_u32(failure, Status::Ok as u32))) }
}
