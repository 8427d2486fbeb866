//! The same image with a secret that becomes a double, which the check must catch.

#![no_std]
#![no_main]

use core::hint::black_box;

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    loop {
        hyperzeta_soft_float::use_everything();
        black_box(black_box(0u64) as f64 * 0.3);
    }
}
