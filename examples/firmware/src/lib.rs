//! What the programs share. There is no allocator, so code that needs one does not build.

#![no_std]

pub mod board;
pub mod curves;
pub mod meter;

/// Declares the `main` of a program that counts one of [`curves`], checks the answer, and reports what that took.
#[macro_export]
macro_rules! count {
    ($curves:ty, $curve:expr, $label:expr) => {
        use hyperzeta::fixed::Workspace;
        use static_cell::ConstStaticCell;

        static WORKSPACE: ConstStaticCell<Workspace<{ <$curves>::WORKSPACE_WORDS }>> =
            ConstStaticCell::new(Workspace::new());

        #[$crate::board::entry]
        fn main() -> ! {
            let (mut meter, curve) = ($crate::meter::Meter::start(), core::hint::black_box(&$curve));
            let mut counter = <$curves>::start(curve.h, &curve.f, hyperzeta::Backend::Auto, WORKSPACE.take()).unwrap();
            meter.feed_watchdog();
            while counter.advance(1) > 0 {
                meter.feed_watchdog();
            }
            meter.feed_watchdog();
            let l = counter.finish().expect("the curve is smooth");
            meter.feed_watchdog();
            meter.report($label);
            $crate::board::exit(curve.has(&l))
        }
    };
}
