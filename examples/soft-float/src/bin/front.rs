//! The image that must hold no floating-point helper. It is linked, and never run.

#![no_std]
#![no_main]

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    loop {
        hyperzeta_soft_float::use_everything();
    }
}
