//! What crosses the boundary, and its conversion to Rust's types.

use core::ffi::CStr;

use hyperzeta::fixed::Error;
use hyperzeta::fixed::cartier::Plan;

/// The outcome of a call. Only `SINGULAR` and `CHECK_FAILED` depend on the curve.
#[repr(i32)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// All is well.
    Ok = 0,
    /// The curve is singular.
    Singular = 1,
    /// The count failed its self-check, as it would if the workspace were overwritten.
    CheckFailed = 2,
    /// A pointer is null or misaligned.
    BadPointer = 3,
    /// p is not a prime below 65536.
    BadCharacteristic = 4,
    /// The modulus is not monic and irreducible, with coefficients below p.
    BadModulus = 5,
    /// The genus is 0, or p is 2 and the field has no more elements than the genus.
    BadGenus = 6,
    /// h or f has the wrong length.
    BadLength = 7,
    /// No workspace on this target could hold the count.
    TooLarge = 8,
    /// The workspace is shorter than `workspace_bytes`.
    ShortWorkspace = 9,
    /// The buffer for the result is shorter than `result_words`.
    ShortResult = 10,
    /// The count has ended already, or its workspace was moved.
    NotRunning = 11,
}

/// The text of each [`Status`], in order.
pub const MESSAGES: [&CStr; 12] = [
    c"success",
    c"the curve is singular",
    c"the count failed its self-check",
    c"a pointer is null or misaligned",
    c"p is not a prime below 65536",
    c"the modulus is not a monic irreducible polynomial over F_p",
    c"the genus must be positive, and for p = 2 below the size of the field",
    c"h or f has the wrong length",
    c"the count is too large for this target",
    c"the workspace is too short",
    c"the buffer for the result is too short",
    c"the count has ended already, or its workspace was moved",
];

impl From<Error> for Status {
    fn from(error: Error) -> Self {
        match error {
            Error::Characteristic => Self::BadCharacteristic,
            Error::Modulus => Self::BadModulus,
            Error::Genus => Self::BadGenus,
            Error::Length => Self::BadLength,
            Error::Workspace { .. } => Self::ShortWorkspace,
            _ => Self::TooLarge,
        }
    }
}

/// The field F_p\[t\]/(modulus) and the genus. They are public.
#[repr(C)]
pub struct Parameters {
    /// A prime below 65536.
    pub p: u32,
    /// The degree of the field, n.
    pub degree: usize,
    /// n + 1 coefficients below p, from the constant term up. The last one is 1.
    pub modulus: *const u32,
    /// The genus, g.
    pub genus: usize,
}

/// What a count takes. The sizes depend on the target.
#[repr(C)]
#[derive(Default)]
pub struct Sizes {
    /// The workspace, which may have any alignment and any contents.
    pub workspace_bytes: usize,
    /// The steps of a count.
    pub steps: usize,
    /// The 32-bit words in each integer of the result.
    pub integer_words: usize,
    /// The words in the result, which has 2g + 2 integers.
    pub result_words: usize,
}

/// The curve y^2 + h*y = x^(2g+1) + f. Its coefficients are secret.
///
/// Each coefficient is n numbers: a polynomial in t, read modulo p. In x and in t the constant term comes first.
#[repr(C)]
pub struct Curve {
    /// Up to g + 1 coefficients if p is 2, and none otherwise. It may be null if there are none.
    pub h: *const u32,
    /// The numbers in h: a multiple of n.
    pub h_length: usize,
    /// 2g + 1 coefficients.
    pub f: *const u32,
    /// The numbers in f: (2g + 1)*n.
    pub f_length: usize,
}

/// The pointer itself, unless it is null or misaligned.
pub fn checked<T>(pointer: *const T) -> Result<*mut T, Status> {
    if pointer.is_null() || !pointer.is_aligned() { Err(Status::BadPointer) } else { Ok(pointer.cast_mut()) }
}

/// # Safety
///
/// Unless `pointer` is null, it has `length` numbers, which nothing changes while the slice is in use.
pub unsafe fn numbers<'a>(pointer: *const u32, length: usize) -> Result<&'a [u32], Status> {
    match length {
        0 => Ok(&[]),
        _ if length > isize::MAX as usize / size_of::<u32>() => Err(Status::TooLarge),
        // SAFETY: the pointer and the length have been checked as far as they can be, and the caller vouches for the rest.
        _ => Ok(unsafe { core::slice::from_raw_parts(checked(pointer)?, length) }),
    }
}

/// # Safety
///
/// Unless it is null, each pointer leads to what its type and its documentation say, while the plan is in use.
pub unsafe fn plan<'a>(parameters: *const Parameters) -> Result<Plan<'a>, Status> {
    // SAFETY: the caller vouches for both pointers.
    unsafe {
        let Parameters { p, degree, modulus, genus } = checked(parameters)?.read();
        Ok(Plan::new(p, numbers(modulus, degree.saturating_add(1))?, genus)?)
    }
}
