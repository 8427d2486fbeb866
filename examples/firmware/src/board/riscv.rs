//! The RV32IMAC core.

pub use riscv_rt::entry;
pub(super) use riscv_semihosting as semihosting;

/// With `-icount S`, QEMU runs one instruction in every 2^S ns, and shows that time in the counter of cycles.
pub fn nanoseconds() -> u64 {
    riscv::register::mcycle::read64()
}

#[unsafe(export_name = "ExceptionHandler")]
fn exception(_: &riscv_rt::TrapFrame) -> ! {
    panic!("exception at {:#x}", riscv::register::mepc::read())
}
