//! Run under Valgrind's memcheck. The secrets are marked undefined, so a branch or an address that depends on them
//! is reported. With the argument `control`, two deliberate leaks must each be reported.

use std::hint::black_box;
use std::process::ExitCode;

use hyperzeta_constant_time::{Subject, backends, large_subjects, small_subjects};

/// Enough for every subject.
const SECRET_WORDS: usize = 2048;

/// The client requests of valgrind.h and memcheck.h.
#[derive(Clone, Copy)]
enum Request {
    IsRunning = 0x1001,
    CountErrors = 0x1201,
    MakeUndefined = 0x4d43_0001,
    GetUndefinedBits = 0x4d43_0008,
}

/// Without Valgrind this does nothing and returns 0.
#[cfg(target_arch = "x86_64")]
fn ask(request: Request, [first, second, third]: [usize; 3]) -> usize {
    let (block, mut answer) = ([request as usize, first, second, third, 0, 0], 0);
    // SAFETY: the rotations add up to 128 bits and the exchange is of a register with itself, so only flags change.
    unsafe {
        std::arch::asm!(
            "rol rdi, 3", "rol rdi, 13", "rol rdi, 61", "rol rdi, 51", "xchg rbx, rbx",
            in("rax") block.as_ptr(), inout("rdx") answer,
        );
    }
    answer
}

#[cfg(not(target_arch = "x86_64"))]
fn ask(_: Request, _: [usize; 3]) -> usize {
    0
}

/// Runs a subject on undefined secrets, and returns the number of reports.
fn reports(subject: &mut Subject, leak: fn(u64) -> u64) -> usize {
    let (mut rng, mut undefined_bits) = (fastrand::Rng::with_seed(1), 0u64);
    let mut secret = [(); SECRET_WORDS].map(|()| rng.u64(..));
    ask(Request::MakeUndefined, [secret.as_mut_ptr() as usize, size_of_val(&secret), 0]);
    let before = ask(Request::CountErrors, [0; 3]);
    let digest = (subject.run)(&secret);
    black_box(leak(digest));
    ask(Request::GetUndefinedBits, [&raw const digest as usize, &raw mut undefined_bits as usize, size_of::<u64>()]);
    assert_ne!(undefined_bits, 0, "memcheck lost track of the secrets in: {}", subject.name);
    ask(Request::CountErrors, [0; 3]) - before
}

fn leaky_branch(digest: u64) -> u64 {
    if digest & 4 == 0 { black_box(digest) } else { 0 }
}

fn leaky_address(digest: u64) -> u64 {
    black_box(&[0; 256])[usize::from(digest as u8)]
}

fn main() -> ExitCode {
    assert_ne!(ask(Request::IsRunning, [0; 3]), 0, "run this under valgrind on x86-64");
    let (is_control, mut outcomes) = (std::env::args().nth(1).as_deref() == Some("control"), Vec::new());
    for backend in backends() {
        let mut subjects = small_subjects(backend);
        if is_control {
            let count = subjects.last_mut().expect("a whole count");
            for (name, leak) in [("branch", leaky_branch as fn(u64) -> u64), ("address", leaky_address)] {
                let reports = reports(count, leak);
                println!("{backend:?}: leaky {name} after {}: {reports} reports", count.name);
                outcomes.push(reports > 0);
            }
        } else {
            for subject in subjects.iter_mut().chain(&mut large_subjects(backend)) {
                let reports = reports(subject, |digest| digest);
                println!("{backend:?}: {}: {reports} reports", subject.name);
                outcomes.push(reports == 0);
            }
        }
    }
    let failed = outcomes.iter().filter(|&&passed| !passed).count();
    println!(
        "memcheck{}: {} passed, {failed} failed",
        if is_control { " control" } else { "" },
        outcomes.len() - failed
    );
    ExitCode::from(u8::from(failed > 0))
}
