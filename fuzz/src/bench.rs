//! The rings that a target works in. Setting one up costs far more than a few operations, so most inputs share them.

use std::any::{Any, TypeId};
use std::cell::RefCell;
use std::collections::HashMap;
use std::mem::ManuallyDrop;

use arbitrary::{Result, Unstructured};
use hyperzeta::Backend;
use hyperzeta::fixed::{Error, Ring};

use crate::{Model, backends, from_limbs, modulus, to_limbs};

/// The moduli that are kept for each size: one of each kind of reduction, and some between.
const KEPT_MODULI: u8 = 6;

/// One ring on each back end, with its model.
pub struct Bench<'a, const P: u32, const N: usize, const DIGITS: usize, const LIMBS: usize> {
    pub model: Model,
    pub rings: Vec<Ring<'a, P, N, DIGITS, LIMBS>>,
}

/// What the rings of a bench borrow.
#[derive(Default)]
struct Storage {
    modulus: Vec<u32>,
    workspaces: Vec<Vec<u64>>,
}

/// A bench that lasts, and the address of what it borrows. Without that a sanitizer would report a leak.
struct Kept(Box<dyn Any>, #[expect(dead_code, reason = "only the sanitizer reads it")] *const Storage);

thread_local! {
    static KEPT: RefCell<ManuallyDrop<HashMap<(TypeId, u8), Kept>>> = RefCell::default();
}

impl<'a, const P: u32, const N: usize, const DIGITS: usize, const LIMBS: usize> Bench<'a, P, N, DIGITS, LIMBS> {
    /// Draws a modulus. If that is reducible it must be refused, and an irreducible neighbour is taken.
    fn draw(u: &mut Unstructured, storage: &'a mut Storage) -> Result<Self> {
        let [drawn, irreducible] = modulus(u, P, N)?;
        storage.modulus = irreducible;
        storage.workspaces = backends().map(|_| vec![u64::MAX; Ring::<P, N, DIGITS, LIMBS>::WORKSPACE_WORDS]).collect();
        let (modulus, workspaces) = (&storage.modulus, &mut storage.workspaces);
        if drawn != *modulus {
            let refusal = Ring::<P, N, DIGITS, LIMBS>::new(&drawn, Backend::Auto, &mut workspaces[0]).err();
            assert_eq!(refusal, Some(Error::Modulus), "{drawn:?} is reducible");
        }
        let ring = |(backend, workspace): (Backend, &'a mut Vec<u64>)| Ring::new(modulus, backend, workspace).unwrap();
        let mut rings: Vec<Ring<P, N, DIGITS, LIMBS>> = backends().zip(workspaces).map(ring).collect();
        let model = Model::new(P, DIGITS, modulus.clone());
        let sigma = from_limbs(&rings[0].frobenius(&to_limbs(&model.generator())));
        Ok(Self { model: model.with_sigma(&sigma), rings })
    }

    /// Runs `check` in a ring whose modulus comes from the input if it is `fresh`, and otherwise in one that is kept.
    pub fn with(
        u: &mut Unstructured,
        fresh: bool,
        check: impl FnOnce(&mut Unstructured, &mut Bench<'_, P, N, DIGITS, LIMBS>) -> Result<()>,
    ) -> Result<()> {
        if fresh {
            let mut storage = Storage::default();
            let mut bench = Bench::draw(u, &mut storage)?;
            return check(u, &mut bench);
        }
        let number = u.int_in_range(0..=KEPT_MODULI - 1)?;
        KEPT.with_borrow_mut(|kept| {
            let key = (TypeId::of::<Bench<'static, P, N, DIGITS, LIMBS>>(), number);
            let Kept(bench, _) = kept.entry(key).or_insert_with(|| {
                // Bytes that are all zero give the sparsest modulus, and the others ever denser ones.
                let bytes: Vec<u8> = (1..=u8::MAX).map(|place| place.wrapping_mul(37 * number)).collect();
                let storage = Box::leak(Box::default());
                let address = &raw const *storage;
                let bench = Bench::<P, N, DIGITS, LIMBS>::draw(&mut Unstructured::new(&bytes), storage);
                Kept(Box::new(bench.expect("bytes that run out are read as zeros")), address)
            });
            check(u, bench.downcast_mut().expect("the key has the type"))
        })
    }
}
