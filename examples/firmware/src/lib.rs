//! Support for QEMU's mps2-an386, a Cortex-M4 board. There is no allocator, so code that needs one does not build.

#![no_std]

use cortex_m_rt::{ExceptionFrame, STACK_PAINT_VALUE, exception};
use cortex_m_semihosting::{debug, heprintln};

// From the linker script of cortex-m-rt.
unsafe extern "C" {
    static _ram_start: u32;
    static _stack_end: u32;
    static _stack_start: u32;
    static __veneer_limit: u32;
}

/// The bytes of flash that the image takes.
pub fn flash_bytes() -> usize {
    &raw const __veneer_limit as usize
}

/// The bytes of RAM that statics take.
pub fn static_bytes() -> usize {
    &raw const _stack_end as usize - &raw const _ram_start as usize
}

/// The most stack that has been in use, from how much of the paint that it got at reset is gone.
pub fn stack_high_water() -> usize {
    let (bottom, top) = (&raw const _stack_end as usize, &raw const _stack_start as usize);
    // SAFETY: the addresses are aligned and in RAM, and the search stops at the first word that has been used.
    let is_used = |&address: &usize| unsafe { (address as *const u32).read_volatile() } != STACK_PAINT_VALUE;
    top - (bottom..top).step_by(4).find(is_used).unwrap_or(top)
}

/// The board's clock, in ticks of 40 ns. With `-icount S`, QEMU runs one instruction in every 2^S ns.
pub fn ticks() -> u32 {
    const COUNTER_25_MHZ: *const u32 = 0x4002_8018 as _;
    // SAFETY: this is a register of the board, and reading it has no effect.
    unsafe { COUNTER_25_MHZ.read_volatile() }
}

/// Ends QEMU, with status 0 or 1.
pub fn exit(is_success: bool) -> ! {
    loop {
        debug::exit(if is_success { debug::EXIT_SUCCESS } else { debug::EXIT_FAILURE });
    }
}

#[panic_handler]
fn panic(info: &core::panic::PanicInfo) -> ! {
    heprintln!("{}", info);
    exit(false)
}

#[exception]
unsafe fn HardFault(frame: &ExceptionFrame) -> ! {
    panic!("hard fault at {:#x}", frame.pc())
}
