//! The C interface to [`hyperzeta::fixed::cartier`], as a static library that needs neither `std` nor a heap.

#![no_std]

mod interface;

unsafe extern "C" {
    safe fn abort() -> !;
}

/// No input is known to get here. A fault of the library ends the program, and never unwinds into C.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    abort()
}
