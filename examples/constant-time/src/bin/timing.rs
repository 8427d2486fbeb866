//! A timing test after dudect (Reparaz, Balasch and Verbauwhede): zero secrets against random ones, in random order,
//! compared by Welch's t. The argument is the least number of seconds to measure each subject for.

use std::hint::black_box;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use hyperzeta_constant_time::{Subject, backends, product_subject, small_subjects};

/// Enough for the small subjects.
const SECRET_WORDS: usize = 128;
const THRESHOLD: f64 = 4.5;
/// Interruptions give the times a long tail that hides small differences, so t is also taken without the slowest.
const KEPT_SHARES: [f64; 4] = [1.0, 0.99, 0.9, 0.5];
/// The inputs of this many runs are made before any is timed.
const BATCH: usize = 16;
/// The least number of runs of the product and of its control, however busy the machine is, and of the other subjects.
const PRODUCT_RUNS: usize = 400_000;
const OTHER_RUNS: usize = 256;

struct Sample {
    is_random: bool,
    /// Relative to the median of its batch, which takes out the drift in the machine's speed.
    time: f64,
}

fn measure(subject: &mut Subject, least_runs: usize, duration: Duration, rng: &mut fastrand::Rng) -> Vec<Sample> {
    let (mut samples, mut secrets, begin) = (Vec::new(), vec![[0; SECRET_WORDS]; BATCH], Instant::now());
    while begin.elapsed() < duration || samples.len() < least_runs {
        let classes = [(); BATCH].map(|()| rng.bool());
        for (secret, is_random) in secrets.iter_mut().zip(classes) {
            // Both classes are made by the same instructions, so they leave the processor in the same state.
            let mask = black_box(u64::from(is_random).wrapping_neg());
            secret.fill_with(|| rng.u64(..) & mask);
        }
        let times: [f64; BATCH] = std::array::from_fn(|index| {
            let start = Instant::now();
            black_box((subject.run)(black_box(&secrets[index])));
            start.elapsed().as_secs_f64()
        });
        let mut sorted = times;
        sorted.sort_by(f64::total_cmp);
        let sample = |(is_random, time): (bool, f64)| Sample { is_random, time: time / sorted[BATCH / 2] };
        samples.extend(classes.into_iter().zip(times).map(sample));
    }
    samples
}

fn welch(samples: &[Sample]) -> f64 {
    let [(zero_mean, zero_spread), (random_mean, random_spread)] = [false, true].map(|class| {
        let times = || samples.iter().filter(move |sample| sample.is_random == class).map(|sample| sample.time);
        let count = times().count() as f64;
        let mean = times().sum::<f64>() / count;
        (mean, times().map(|time| (time - mean).powi(2)).sum::<f64>() / (count - 1.0) / count)
    });
    (random_mean - zero_mean) / (zero_spread + random_spread).sqrt()
}

/// The largest |t| among the crops.
fn statistic(samples: &mut [Sample]) -> f64 {
    samples.sort_by(|a, b| a.time.total_cmp(&b.time));
    let cropped = |share: f64| welch(&samples[..(share * samples.len() as f64) as usize]).abs();
    KEPT_SHARES.into_iter().map(cropped).fold(0.0, f64::max)
}

/// Adds a loop that runs once for each set bit of the result.
fn leaky(Subject { name, mut run }: Subject) -> Subject {
    let run = move |secret: &[u64]| {
        let mut rest = run(secret);
        while rest != 0 {
            rest = black_box(rest & (rest - 1));
        }
        rest
    };
    Subject { name: format!("leaky {name}"), run: Box::new(run) }
}

fn main() -> ExitCode {
    let seconds = std::env::args().nth(1).map_or(5.0, |text| text.parse().expect("a number of seconds"));
    let (mut rng, mut passed, mut failed) = (fastrand::Rng::with_seed(1), 0, 0);
    for backend in backends() {
        let products =
            [(leaky(product_subject(backend)), PRODUCT_RUNS, true), (product_subject(backend), PRODUCT_RUNS, false)];
        let others = small_subjects(backend).into_iter().map(|subject| (subject, OTHER_RUNS, false));
        for (mut subject, least_runs, must_leak) in products.into_iter().chain(others) {
            let mut samples = measure(&mut subject, least_runs, Duration::from_secs_f64(seconds), &mut rng);
            let t = statistic(&mut samples);
            let is_right = (t >= THRESHOLD) == must_leak;
            let verdict = if is_right { "ok" } else { "FAILED" };
            println!("{backend:?}: {}: {} runs, |t| = {t:.1}, {verdict}", subject.name, samples.len());
            *if is_right { &mut passed } else { &mut failed } += 1;
        }
    }
    println!("timing: {passed} passed, {failed} failed");
    ExitCode::from(u8::from(failed > 0))
}
