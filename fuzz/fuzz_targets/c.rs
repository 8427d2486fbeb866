//! The C interface gives a direct count's answer or the right status, and writes only within its buffers.

#![no_main]

#[path = "../../bindings/c/src/interface/mod.rs"]
mod interface;

use arbitrary::{Result, Unstructured};
use hyperzeta::BigInt;
use hyperzeta_fuzz::{direct_count, field, modulus, signed};
use interface::*;

/// What lies around each buffer, and in it before a call.
const FENCE: u8 = 0xa5;

/// The arguments of a count, of which at most one is bad.
#[derive(Debug)]
struct Call {
    p: u32,
    modulus: Vec<u32>,
    genus: usize,
    h: Vec<u32>,
    f: Vec<u32>,
}

impl Call {
    /// One whose direct count is quick.
    fn draw(u: &mut Unstructured) -> Result<Self> {
        let p = *u.choose(&[2, 3, 2, 3, 5, 7, 11, 31])?;
        let size = 2000u32.ilog(p) as usize;
        let genus = u.int_in_range(1..=size.min(4))?;
        let degree = u.int_in_range(1..=size / genus)?;
        let [drawn, irreducible] = modulus(u, p, degree)?;
        let h_length = if p == 2 { genus + 1 - u.int_in_range(0..=genus + 1)? } else { 0 };
        let [h, f] = [h_length, 2 * genus + 1].map(|length| -> Result<Vec<u32>> {
            (0..length * degree).map(|_| Ok(u32::from(u.arbitrary::<u8>()?) * 0x0101_0101)).collect()
        });
        let mut call = Self { p, modulus: irreducible, genus, h: h?, f: f? };
        match u.arbitrary::<u8>()? {
            1 => call.modulus = drawn,
            2 => call.modulus[u.choose_index(degree + 1)?] = u.arbitrary()?,
            3 => call.p = u.arbitrary::<u32>()?.saturating_mul(p) | 1 << 16,
            4 => call.genus = *u.choose(&[0, 1 << 20, usize::MAX / 2, usize::MAX])?,
            5 => call.f.push(0),
            6 => call.h.resize((genus + 2) * degree, 0),
            _ => {}
        }
        Ok(call)
    }

    /// The statuses that name something wrong with it.
    fn faults(&self) -> Vec<Status> {
        let (Self { p, modulus, genus, h, f }, degree) = (self, self.modulus.len() - 1);
        let is_modulus = modulus[degree] == 1 && modulus.iter().all(|c| c < p) && field(*p, modulus).is_some();
        let faults = [
            (*p >= 1 << 16, Status::BadCharacteristic),
            (!is_modulus, Status::BadModulus),
            (*genus == 0 || *p == 2 && *genus >= 1 << degree, Status::BadGenus),
            (*genus >= 1 << 20, Status::TooLarge),
            (*genus < 5 && (f.len() != (2 * genus + 1) * degree || h.len() > (genus + 1) * degree), Status::BadLength),
        ];
        faults.into_iter().filter_map(|(is_so, status)| is_so.then_some(status)).collect()
    }

    /// The integers of the result. The buffers start at `offset`, and the count is done `steps` at a time, or at once.
    fn run(&self, offset: usize, steps: usize) -> Result<Vec<BigInt>, Status> {
        let Self { p, modulus, genus, h, f } = self;
        let parameters = &Parameters { p: *p, degree: modulus.len() - 1, modulus: modulus.as_ptr(), genus: *genus };
        let curve = &Curve { h: h.as_ptr(), h_length: h.len(), f: f.as_ptr(), f_length: f.len() };
        let require = |status: Status| if status == Status::Ok { Ok(()) } else { Err(status) };
        let (mut sizes, mut counter) = (Sizes::default(), std::ptr::null_mut());
        // SAFETY: both pointers lead to what their types say.
        require(unsafe { hyperzeta_get_sizes(parameters, &raw mut sizes) })?;

        let Sizes { workspace_bytes: bytes, result_words: words, steps: mut remaining, .. } = sizes;
        let (mut block, mut result) = (vec![FENCE; offset + bytes + 8], vec![u32::from(FENCE); words + 1]);
        let (workspace, out) = (block[offset..].as_mut_ptr().cast(), result.as_mut_ptr());
        // SAFETY: each buffer has the length that is passed with it, and outlives the count.
        let status = unsafe {
            if steps == 0 {
                hyperzeta_count(parameters, curve, workspace, bytes, out, words)
            } else {
                let short = hyperzeta_start(parameters, curve, workspace, bytes - 1, &raw mut counter);
                assert_eq!(short, Status::ShortWorkspace);
                require(hyperzeta_start(parameters, curve, workspace, bytes, &raw mut counter))?;
                while remaining > steps {
                    let expected = remaining - steps;
                    assert_eq!((hyperzeta_step(counter, steps, &raw mut remaining), remaining), (Status::Ok, expected));
                }
                assert_eq!(hyperzeta_finish(counter, out, words - 1), Status::ShortResult);
                let status = hyperzeta_finish(counter, out, words);
                assert_eq!(hyperzeta_cancel(counter), Status::NotRunning);
                status
            }
        };
        assert!(block[..offset].iter().chain(&block[offset + bytes..]).all(|&byte| byte == FENCE));
        assert_eq!(result.pop(), Some(FENCE.into()));
        require(status).map(|()| result.chunks(sizes.integer_words).map(signed).collect())
    }
}

fn check(u: &mut Unstructured) -> Result<()> {
    let (offset, steps) = (u.int_in_range(0..=8)?, u.arbitrary::<u8>()?.into());
    let call = Call::draw(u)?;
    let (found, faults) = (call.run(offset, steps), call.faults());
    if faults.is_empty() {
        let direct = direct_count(call.p, &call.modulus, &call.h, &call.f);
        let expected = direct.map(|l| [&l[..], &[l.iter().sum()]].concat()).ok_or(Status::Singular);
        assert_eq!(found, expected, "{call:?}");
    } else {
        assert!(found.as_ref().is_err_and(|status| faults.contains(status)), "{call:?} gave {found:?}");
    }
    Ok(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // An error means that the bytes describe no call.
    check(&mut Unstructured::new(bytes)).unwrap_or(());
});
