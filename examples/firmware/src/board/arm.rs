//! The Cortex-M4.

pub use cortex_m_rt::entry;
use cortex_m_rt::{ExceptionFrame, exception};
pub(super) use cortex_m_semihosting as semihosting;

/// The board's clock, in steps of 40 ns. With `-icount S`, QEMU runs one instruction in every 2^S ns.
pub fn nanoseconds() -> u64 {
    const COUNTER_25_MHZ: *const u32 = 0x4002_8018 as _;
    // SAFETY: this is a register of the board, and reading it has no effect.
    40 * u64::from(unsafe { COUNTER_25_MHZ.read_volatile() })
}

#[exception]
unsafe fn HardFault(frame: &ExceptionFrame) -> ! {
    panic!("hard fault at {:#x}", frame.pc())
}
