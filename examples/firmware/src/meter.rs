//! The flash, the RAM and the instructions that a program takes.

use core::fmt::Write;

use crate::board;

/// Fills the free RAM at the start, to show later how deep the stack has been.
const PAINT: u32 = 0xcccc_cccc;
/// The bytes below a local variable that the function which paints may still be using.
const FRAME_BYTES: usize = 256;

// From the linker scripts.
unsafe extern "C" {
    static _flash_origin: u32;
    static _ram_origin: u32;
    /// The initial values of the statics, which are the last thing in flash, and their place in RAM.
    static __sidata: u32;
    static __sdata: u32;
    static __edata: u32;
    /// The end of the statics.
    static __sheap: u32;
    static _stack_start: u32;
}

/// The address of a symbol.
macro_rules! at {
    ($symbol:ident) => {
        (&raw const $symbol).addr()
    };
}

/// Times are in nanoseconds, which `-icount 0` makes instructions.
pub struct Meter {
    started: u64,
    fed: u64,
    longest_wait: u64,
}

impl Meter {
    #[inline(never)]
    pub fn start() -> Self {
        let local = core::hint::black_box(0u32);
        for address in (at!(__sheap)..(&raw const local).addr() - FRAME_BYTES).step_by(4) {
            // SAFETY: this RAM is aligned, and lies between the statics and the stack.
            unsafe { (address as *mut u32).write_volatile(PAINT) };
        }
        let started = board::nanoseconds();
        Self { started, fed: started, longest_wait: 0 }
    }

    /// A real board would restart its watchdog here.
    pub fn feed_watchdog(&mut self) {
        let now = board::nanoseconds();
        (self.fed, self.longest_wait) = (now, self.longest_wait.max(now - self.fed));
    }

    /// Prints the figures. The RAM is the statics, and the most stack that has been in use.
    pub fn report(&self, label: &str) {
        // SAFETY: the addresses are aligned and in RAM, and the search stops at the first word that has been used.
        let is_used = |&address: &usize| unsafe { (address as *const u32).read_volatile() } != PAINT;
        let deepest = (at!(__sheap)..at!(_stack_start)).step_by(4).find(is_used).unwrap_or(at!(__sheap));
        let ram = at!(__sheap) - at!(_ram_origin) + at!(_stack_start) - deepest;
        let flash = at!(__sidata) - at!(_flash_origin) + at!(__edata) - at!(__sdata);
        let (all, step) = (self.fed - self.started, self.longest_wait);
        let board = if cfg!(target_arch = "riscv32") { " (RV32)" } else { "" };
        writeln!(
            board::output(),
            "field {label}{board}: flash {flash}, ram {ram}, instructions {all}, longest step {step}"
        )
        .unwrap();
    }
}
