//! Holds each unproved bound of each kind of variety so low that the answer is wrong, and sees which check notices.

use num_bigint::BigInt;
use rand_core::Rng;

use super::{Family, Field, Method, Options, Variety, kloosterman, zeta};
use crate::algebra::seeded_rng;
use crate::algebra::tests::sample_size;
use crate::error::{Error, ErrorKind};
use crate::method::ceiling::Bound::{self, *};
use crate::method::ceiling::Trial;

type Computation = fn(&Field, &str, &Options) -> Result<Vec<BigInt>, Error>;

/// One route of one kind of variety.
struct Subject {
    name: &'static str,
    count: Computation,
    /// Each `#` stands for a random element of the field.
    template: &'static str,
    /// The quick test takes only the first.
    fields: &'static [&'static str],
    bounds: &'static [Bound],
}

impl Subject {
    /// Whether the tail check must be seen to fire when this bound is too low.
    fn rests_on_the_tail(&self, bound: Bound) -> bool {
        let has_poles = self.bounds.contains(&PoleOrder) || self.bounds.contains(&FamilyOrder);
        match bound {
            // The denominators have a check of their own.
            Scale | SideScale => false,
            // The finite poles can leave so much room that no excess is needed.
            Excess => !has_poles,
            // The guard digits of a family leave the same room for the pencil that leads to it.
            GuardDigits if self.bounds.contains(&FamilyGuardDigits) => false,
            // In an exponential sum a rounding error need not reach the tail, and the spare digits catch it.
            GuardDigits | FamilyGuardDigits => has_poles,
            _ => true,
        }
    }
}

fn single(field: &Field, equation: &str, options: &Options) -> Result<Vec<BigInt>, Error> {
    Ok(zeta(&Variety::parse(field, equation)?, options)?.l_polynomial().to_vec())
}

/// A hyperelliptic curve in the basis that the fixed front keeps.
fn classical(field: &Field, equation: &str, options: &Options) -> Result<Vec<BigInt>, Error> {
    Trial { raises_basis: false, ..Trial::current() }.run(|| single(field, equation, options))
}

/// The fibre at t, from the solution of its family if the method is the deformation.
fn fibre(field: &Field, equation: &str, options: &Options) -> Result<Vec<BigInt>, Error> {
    let mut family = Family::parse(field, equation, "s")?;
    family.prepare(1, options)?;
    Ok(family.zetas(&["t"], options).remove(0)?.l_polynomial().to_vec())
}

fn sum(field: &Field, a: &str, options: &Options) -> Result<Vec<BigInt>, Error> {
    Ok(kloosterman(field, a, options)?.trace_counts().to_vec())
}

const PENCIL: &[Bound] = &[Scale, PoleOrder, PoleDegree, Excess, GuardDigits];
const RAISED: &[Bound] = &[Scale, PoleOrder, Excess, GuardDigits];
const SIDES: &[Bound] = &[SideScale, PoleOrder, PoleDegree, Excess, GuardDigits];
const FAMILY: &[Bound] = &[Scale, PoleOrder, GuardDigits, FamilyOrder, FamilyTerms, FamilyGuardDigits];
/// For a family whose first fibre is reached by the code of another subject.
const AT_A_POINT: &[Bound] = &[Scale, FamilyOrder, FamilyTerms, FamilyGuardDigits];

#[rustfmt::skip]
const SUBJECTS: &[Subject] = &[
    Subject { name: "hyperelliptic, odd p", count: single, template: "y^2 = x^5 + #*x^4 + #*x^3 + #*x^2 + #*x + #",
        fields: &["3^5", "3", "3^2", "5", "5^3", "7^2"], bounds: RAISED },
    Subject { name: "hyperelliptic, transport", count: single, template: "y^2 = x^5 + #*x + #",
        fields: &["3^16", "5^12", "7^8"], bounds: &[TransportTerms] },
    Subject { name: "hyperelliptic, p = 2", count: single, template: "y^2 + (x^2 + #*x + #)*y = x^5 + #*x^3 + #*x + #",
        fields: &["2", "2^2"], bounds: PENCIL },
    Subject { name: "elliptic", count: single, template: "y^2 + x*y = x^3 + #*x^2 + #*x + #",
        fields: &["2^11", "3^11", "5^11"], bounds: FAMILY },
    Subject { name: "family, odd p", count: fibre, template: "y^2 = x^4 + #*x^2 + s*x + 1",
        fields: &["3^2", "5^2"], bounds: FAMILY },
    Subject { name: "family, p = 2", count: fibre, template: "y^2 + (x + #)*y = x^3 + #*x + s",
        fields: &["2^2", "2^4"], bounds: FAMILY },
    Subject { name: "C_{a,b}", count: single, template: "y^3 + #*x*y + #*y = x^4 + #*x^2 + #*x + #",
        fields: &["2", "3", "2^2"], bounds: PENCIL },
    Subject { name: "C_{a,b}, over F_p", count: single, template: "y^3 + x*y = x^4 + #*x + 1",
        fields: &["2^7"], bounds: AT_A_POINT },
    Subject { name: "plane cubic", count: single, template: "x^3 + #*y^3 + #*z^3 + #*x*y*z + #*x^2*y + #*y*z^2",
        fields: &["2^3", "2", "3", "5", "3^3", "7^2"], bounds: PENCIL },
    Subject { name: "cubic surface", count: single, template: "x^3 + y^3 + #*z^3 + w^3 + x^2*y + t*y*w^2",
        fields: &["2^2"], bounds: &[Scale, PoleOrder, Excess, GuardDigits] },
    Subject { name: "hypersurface, over F_p", count: single, template: "x^3 + y^3 + z^3 + #*x*y*z",
        fields: &["2^31", "5^20"], bounds: AT_A_POINT },
    Subject { name: "Artin-Schreier, p = 2", count: single, template: "z^2 + z = x^3 + #*y^3 + #*x*y + #*x + #*y^2",
        fields: &["2^3", "2", "2^2", "2^9"], bounds: &[Excess, GuardDigits] },
    Subject { name: "Artin-Schreier, p = 3", count: single, template: "z^3 - z = x^2 + #*y^2 + #*x + #*y",
        fields: &["3^2", "3", "3^7"], bounds: &[Excess, GuardDigits] },
    Subject { name: "Kloosterman", count: sum, template: "#",
        fields: &["3^5", "2", "2^9", "3", "5^3", "7", "2^40"], bounds: &[Scale, FamilyTerms, FamilyGuardDigits] },
    Subject { name: "C_{a,b}, one side at a time", count: single, template: "y^3 + #*x*y + #*y = x^4 + #*x^2 + #*x + #",
        fields: &["7", "13"], bounds: SIDES },
    Subject { name: "plane quartic, one side at a time", count: single,
        template: "x^4 + y^4 + z^4 + #*x^3*y + #*x*y*z^2 + #*y^2*z^2 + #*x*z^3 + #*y^3*z",
        fields: &["13", "2", "3", "5", "7"], bounds: SIDES },
    Subject { name: "hyperelliptic, classical", count: classical, template: "y^2 = x^5 + #*x^4 + #*x^3 + #*x^2 + #*x + #",
        fields: &["3^5", "3", "3^2", "5", "5^3", "7^2"], bounds: PENCIL },
    Subject { name: "hyperelliptic, classical transport", count: classical, template: "y^2 = x^5 + #*x + #",
        fields: &["3^16", "5^12", "7^8"], bounds: &[TransportTerms] },
];

/// The wrong values, by what became of them.
#[derive(Clone, Copy, Debug, Default)]
struct WrongValues {
    tail_check: usize,
    other_check: usize,
    missed: usize,
}

/// An input, and its answer by the cheapest method. Over the small fields that is a direct count.
struct Case {
    count: Computation,
    field: Field,
    text: String,
    answer: Vec<BigInt>,
}

impl Case {
    /// A random smooth member.
    fn draw(subject: &Subject, field: &str, rng: &mut impl Rng) -> Self {
        let (count, field): (_, Field) = (subject.count, field.parse().unwrap());
        for _ in 0..100 {
            let mut text = subject.template.to_owned();
            while text.contains('#') {
                // Over a prime field the powers of t are never 0, which would leave one curve over F_2.
                let element = format!("(t^{} + {})", rng.next_u32() % 1000, rng.next_u32() % 2);
                text = text.replacen('#', &element, 1);
            }
            match count(&field, &text, &Options::new().threads(1)) {
                Ok(answer) => return Self { count, field, text, answer },
                Err(error) => assert_ne!(error.kind(), ErrorKind::Check, "{text} over {field}: {error}"),
            }
        }
        panic!("{} has no smooth member over {field}", subject.template)
    }

    fn deform(&self, trial: Trial) -> Result<Vec<BigInt>, Error> {
        trial.run(|| (self.count)(&self.field, &self.text, &Options::new().threads(1).method(Method::Deformation)))
    }

    /// Whether the bound suffices at this value: the answer is right, whatever the tail check says.
    fn suffices(&self, bound: Bound, most: usize) -> bool {
        self.deform(Trial { heeds_tail: false, ..bound.at_most(most) }).as_ref() == Ok(&self.answer)
    }

    /// Tries the `depth` values just below one that suffices. There the error is smallest, and hardest to see.
    fn lower(&self, bound: Bound, depth: usize, tally: &mut WrongValues) {
        let least = usize::from(!matches!(bound, Scale | SideScale | Excess | GuardDigits | FamilyGuardDigits));
        let (mut low, mut high) = (least, least);
        while !self.suffices(bound, high) {
            assert!(high < 1 << 20, "{} over {} fails as planned", self.text, self.field);
            (low, high) = (high + 1, 2 * high + 1);
        }
        while low < high {
            let middle = low.midpoint(high);
            if self.suffices(bound, middle) { high = middle } else { low = middle + 1 }
        }
        for most in (least..high).rev().take(depth).filter(|&most| !self.suffices(bound, most)) {
            match self.deform(bound.at_most(most)) {
                Err(error) if error.to_string().contains("the tail") => tally.tail_check += 1,
                // With too few poles, their polynomial can vanish at 1.
                Err(error) if error.kind() == ErrorKind::Singular && bound == PoleDegree => tally.other_check += 1,
                Err(error) if error.kind() == ErrorKind::Check => tally.other_check += 1,
                outcome => {
                    println!("{bound:?} at {most}, {} over {}: {outcome:?}", self.text, self.field);
                    tally.missed += 1;
                }
            }
        }
    }
}

/// Prints a tally for each subject and bound, over one member for each of its first `fields` fields.
fn sweep(subjects: &[Subject], fields: usize, depth: usize) {
    let (mut rng, mut total, mut silent) = (seeded_rng(), WrongValues::default(), Vec::new());
    for subject in subjects {
        let fields = subject.fields.iter().take(fields);
        let cases: Vec<_> = fields.map(|field| Case::draw(subject, field, &mut rng)).collect();
        for &bound in subject.bounds {
            let mut tally = WrongValues::default();
            cases.iter().for_each(|case| case.lower(bound, depth, &mut tally));
            println!("{}, {bound:?}: {tally:?}", subject.name);
            total.tail_check += tally.tail_check;
            total.other_check += tally.other_check;
            total.missed += tally.missed;
            if tally.tail_check == 0 && subject.rests_on_the_tail(bound) {
                silent.push((subject.name, bound));
            }
        }
    }
    println!("in all: {total:?}");
    assert_eq!(total.missed, 0, "wrong answers passed every check");
    assert_eq!(silent, [], "the tail check never fired for these");
}

#[test]
fn a_bound_that_is_too_low_is_caught() {
    sweep(&SUBJECTS[..sample_size(1, SUBJECTS.len())], 1, 2);
}

/// The other unit tests make only the first attempt.
#[test]
fn the_later_attempts_give_the_same_answer() {
    let mut rng = seeded_rng();
    for subject in SUBJECTS {
        let case = Case::draw(subject, subject.fields[0], &mut rng);
        let second = Trial { failures: 1, ..Trial::REAL };
        assert_eq!(case.deform(second).as_ref(), Ok(&case.answer), "{}", subject.name);
    }
}

#[test]
#[ignore = "measures the miss rate for docs/algorithm.md, which takes a minute"]
fn miss_rate() {
    sweep(SUBJECTS, usize::MAX, 6);
}
