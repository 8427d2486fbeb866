//! One of two boards that QEMU emulates: mps2-an386 with a Cortex-M4, or virt with an RV32IMAC core.

#[cfg_attr(target_arch = "riscv32", path = "riscv.rs")]
#[cfg_attr(not(target_arch = "riscv32"), path = "arm.rs")]
mod own;

use core::fmt::Write;

use own::semihosting::{debug, hio};
pub use own::{entry, nanoseconds};

/// The host's standard output.
pub fn output() -> hio::HostStream {
    hio::hstdout().unwrap_or_else(|()| exit(false))
}

/// Ends QEMU, with status 0 or 1.
pub fn exit(is_success: bool) -> ! {
    loop {
        debug::exit(if is_success { debug::EXIT_SUCCESS } else { debug::EXIT_FAILURE });
    }
}

#[panic_handler]
fn panic(info: &core::panic::PanicInfo) -> ! {
    let _ = writeln!(output(), "{info}");
    exit(false)
}
