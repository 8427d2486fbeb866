//! Lets a test hold one bound too low, to show that a check notices. Outside the tests no bound has a ceiling.

#![cfg_attr(not(feature = "std"), allow(dead_code))]

/// The bounds that each run checks, because they are not proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bound {
    /// The power of p that clears the denominators of Frobenius.
    Scale,
    /// The power of p that clears the denominators of each side, where they are solved one at a time.
    SideScale,
    /// The order of the poles along a pencil, whose series is evaluated at 1.
    PoleOrder,
    /// The number of those poles.
    PoleDegree,
    /// The terms that the pole at infinity adds. Without finite poles, these are all the terms.
    Excess,
    /// The working digits along a pencil, beyond those that must be right.
    GuardDigits,
    /// The terms of the transport between two lifts.
    TransportTerms,
    /// The order of the poles along a family, whose series is evaluated at a Teichmüller point.
    FamilyOrder,
    /// The terms of that series.
    FamilyTerms,
    /// Its working digits, beyond those that must be right.
    FamilyGuardDigits,
}

/// One bound and the most that it may be, or nothing.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ceiling(pub(crate) Option<(Bound, usize)>);

impl Ceiling {
    /// The value to use for a bound that was planned to be `planned`.
    pub(crate) const fn on(self, bound: Bound, planned: usize) -> usize {
        match self.0 {
            Some((lowered, most)) if lowered as u8 == bound as u8 && most < planned => most,
            _ => planned,
        }
    }
}

/// What a test changes about the counts on its thread.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Trial {
    pub(crate) ceiling: Ceiling,
    /// Whether a tail that does not vanish is an error. Ignoring it shows whether the value was wrong.
    pub(crate) heeds_tail: bool,
    /// Whether a failed check is followed by another attempt.
    pub(crate) retries: bool,
    /// How many attempts are passed over, as if they had failed.
    pub(crate) failures: usize,
    /// Whether a hyperelliptic count may raise its basis. If not, it takes the plan of the fixed front.
    pub(crate) raises_basis: bool,
}

#[cfg(test)]
std::thread_local! {
    static CURRENT: core::cell::Cell<Trial> = const { core::cell::Cell::new(Trial::FIRST_ATTEMPT) };
}

impl Trial {
    /// Every count outside the unit tests.
    pub(crate) const REAL: Self =
        Self { ceiling: Ceiling(None), heeds_tail: true, retries: true, failures: 0, raises_basis: true };

    #[cfg(not(test))]
    pub(crate) fn current() -> Self {
        Self::REAL
    }
}

#[cfg(test)]
impl Trial {
    /// The default of the unit tests, because a second attempt would hide a bound that is too low.
    pub(crate) const FIRST_ATTEMPT: Self = Self { retries: false, ..Self::REAL };

    pub(crate) fn current() -> Self {
        CURRENT.get()
    }

    /// Applies the trial to what `work` does on this thread.
    pub(crate) fn run<T>(self, work: impl FnOnce() -> T) -> T {
        let outer = CURRENT.replace(self);
        let result = work();
        CURRENT.set(outer);
        result
    }
}

impl Bound {
    /// The planned value, unless a test has put a lower ceiling on this bound.
    pub(crate) fn capped(self, planned: usize) -> usize {
        Trial::current().ceiling.on(self, planned)
    }

    /// A first attempt in which this bound is at most `most`.
    #[cfg(test)]
    pub(crate) fn at_most(self, most: usize) -> Trial {
        Trial { ceiling: Ceiling(Some((self, most))), ..Trial::FIRST_ATTEMPT }
    }
}
