//! Fields and equations as people write them.

#![cfg(feature = "std")]

use std::time::{Duration, Instant};

use hyperzeta::{Error, ErrorKind, Field, Kind, Options, Variety};
use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};

fn field(size: &str, modulus: &str) -> Field {
    Field::parse(size, Some(modulus).filter(|text| !text.is_empty())).unwrap()
}

fn printed(field: &Field, text: &str) -> String {
    Variety::parse(field, text).unwrap_or_else(|error| panic!("{text}: {error}")).to_string()
}

fn assert_all_read_as(field: &Field, clean: &str, spellings: &[&str]) {
    for text in spellings.iter().chain([&clean]) {
        assert_eq!(printed(field, text), clean, "{text}");
    }
}

fn assert_refused<T: std::fmt::Debug>(result: Result<T, Error>, kind: ErrorKind, words: &str) {
    let error = result.expect_err(words);
    assert!(error.kind() == kind && error.to_string().contains(words), "expected `{words}`, got {error:?}");
}

#[test]
fn spellings_of_one_curve() {
    // Here t^48 = 1 and 1/2 = 4.
    assert_all_read_as(
        &field("7^2", "t^2 + 6t + 3"),
        "y^2 = x^5 + (t+1)*x^2 + 4*x",
        &[
            "y**2 == x**5 + (t+1)*x**2 + 4*x;",
            "y^2=x^5+(t+1)x^2+4x",
            "y y = x^5 + tx^2 + x x + 2(2x)",
            "y^{2} = x^{5} + \\left(t + 1\\right) \\cdot x^{2} + \\frac{1}{2}\\,x",
            "$y^2 = x^5 + [t + 1]x^2 + 4 \\times x$.",
            "{y}^2 = x^5 + (t+1)x^2 + 4x,",
            "y² = x⁵ + (t + 1)·x² − 3⋅x",
            "\u{feff}𝑦²\u{a0}= 𝑥⁵ + (𝑡＋1)×𝑥² – 3𝑥",
            "x^5 + (t+1)*x^2 + 4*x = y^2",
            "y^2 - x^5 - (t+1)*x^2 - 4*x",
            "-y^2 + x^5 + (t+1)*x^2 + 4*x = 0",
            "3y^2 = 3x^5 + 3(t+1)x^2 + 12x",
            "(y - x)(y + x) = x(x^4 + tx + 4)",
            "y^2 = x^5 - (-t - 1)*x^2 + -3*x",
            "y^2 = x^5 + (2t + 2)/2*x^2 + x/2",
            "y^2 = x^5 + (t^2 + t)/t*x^2 + 1/2*x",
            "y^2 = x^5 + (t^2 + t)*t^-1*x^2 + 2⁻¹x",
            "y^2 = x^5 + (t^49 + t^(-48))*x^2 + 4*x",
            "y^2 = x^5 + (t^48000000000000000000000000000001 + 1)*x^2 + 4*x",
            "y^2 = x^(2*2+1) + (t^(7^100) + t^((7^2-1)/1))*x^2 + 700000000000000000000000004*x",
            "x^5 + (t+1)*x^2 + 4*x",
            "Mod(1, 7)*x^5 + Mod(Mod(1, 7)*t + 1, t^2 + 6*t + 3)*x^2 + Mod(4, 7)*x",
        ],
    );
}

#[test]
fn coordinates_keep_their_names() {
    let field = field("5", "");
    assert_all_read_as(&field, "Y^2 = X^3 + X", &["X^3+X == Y^2"]);
    assert_all_read_as(&field, "v^2 = u^3 + u", &["v² = u³ + u"]);
    assert_all_read_as(&field, "x^2 = y^3 + y", &["y^3 + y = x^2"]);
    assert_all_read_as(&field, "x_0^3 + x_1^3 + x_2^3 = 0", &["x₂³ + x_{1}^3 + x_0^3"]);
    assert_all_read_as(&field, "x0*x1 + x2*x10 = 0", &["x10x2 + x1x0"]);
}

#[test]
fn generators_and_moduli() {
    for name in ["a", "z2", "t", "alpha", "g", "F.1", "$.1"] {
        let clean = format!("y^2 = x^5 + ({name}+1)*x");
        let curve = Variety::parse(&field("9", "x^2 + 2*x + 2"), &format!("y^2 = x^5 + {name}x + x")).unwrap();
        assert_eq!((curve.to_string(), curve.field().modulus()), (clean, format!("{name}^2+2*{name}+2")));
        assert_eq!(Variety::parse(&field("3", &curve.field().modulus()), &curve.to_string()), Ok(curve));
    }
    assert_all_read_as(&field("9", "α² + 1"), "y^2 = x^5 + alpha*x", &["x^5 + \\alpha x", "x^5 + αx"]);
    assert_all_read_as(&field("9", "w^2 + 1"), "y^2 = x^5 + w*x", &["x^5 + wx"]);
    assert_all_read_as(&field("GF(9, 'a')", ""), "y^2 = x^5 + (a+1)*x", &["x^5 + a^2x"]);
    assert_all_read_as(&field("9", ""), "y^2 = x^5 + (z2+1)*x", &["x^5 + z2^2*x"]);
    for modulus in ["2t^2 + 2", "-t^2 - 1", "3t^3 + t² + 4", "t^2 = -1", "Mod(1, 3)*x^2 + Mod(1, 3)"] {
        assert_eq!(field("3", modulus).modulus(), "t^2+1", "{modulus}");
    }
    assert_eq!(field("2", "0x11B").modulus(), "t^8+t^4+t^3+t+1");
}

#[test]
fn a_generator_of_sage_or_magma_brings_its_modulus() {
    let default = Field::new(257, 2).unwrap();
    assert_eq!((default.modulus().as_str(), default.is_conway()), ("t^2+3", false));
    for (name, modulus) in [("t", "t^2+3"), ("z2", "z2^2+251*z2+3"), ("K.1", "K.1^2+251*K.1+3")] {
        let curve = Variety::parse(&default, &format!("x^3 + {name}*x + 1")).unwrap();
        assert_eq!(curve.field().modulus(), modulus);
        assert_eq!(Variety::parse(curve.field(), &curve.to_string()), Ok(curve));
    }
    assert_eq!(field("GF(257^2,'a')", ""), field("257", "a^2 + 251a + 3"));
    assert_eq!(Field::conway(257, 2), Ok(field("257^2", "conway")));
    // A modulus that is given decides, whatever the generator is called.
    assert_eq!(printed(&field("257", "x^2 + 3"), "x^3 + z2^2*x"), "y^2 = x^3 + 254*x");
    assert_refused(Field::conway(2, 571), ErrorKind::Field, "no Conway polynomial");
    assert_refused(Variety::parse(&field("65521^5", ""), "x^3 + z5"), ErrorKind::Field, "F.modulus()");
}

#[test]
fn only_a_likely_other_reading_gets_a_notice() {
    let notices = |size, modulus, text| Variety::parse(&field(size, modulus), text).unwrap().notices();
    for (size, modulus, text, words) in [
        ("23^3", "", "x^3 + z*x + 4", "z is taken as a coordinate"),
        ("23^3", "", "u^3 + w*u + 4", "w is taken as a coordinate"),
        ("8", "", "y^2 + x*y = x^3 + z^2 + z", "z is taken as a coordinate"),
        ("4", "", "y^2 + y = x^3 + w*x", "w is taken as a coordinate"),
        ("27", "", "y^2 = t^5 + z*t + z^3", "t is taken as the generator of the field and z"),
        ("27", "", "$.1^5 + w*$.1 + 1", "write x for $.1"),
        ("9", "x^2 + 1", "t^5 + x*t + 1", "write u for t, and then write t for x"),
        ("25", "", "x^4 + y^4 + t^4 = 0", "write z for t"),
        ("7", "", "x^3 + t*x + 1", "t is taken as 3"),
        ("7", "", "x^3 + z1*x + 1", "z1 is taken as 3"),
        ("257^2", "", "x^3 + t^2*x + 1", "(Field::conway)"),
        ("65521^5", "", "x^3 + t*x + 1", "no Conway polynomial is tabulated"),
        ("2^8", "", "y^2 + x*y = x^3 + 0x53", "modulo t^8+t^4+t^3+t^2+1"),
    ] {
        let notices = notices(size, modulus, text);
        assert!(matches!(&notices[..], [notice] if notice.contains(words)), "{text}: {notices:?}");
    }
    for (size, modulus, text) in [
        ("27", "", "x^5 + t^7*x + t"),
        ("27", "", "z^5 + t*z + 1"),
        ("27", "", "z^2 = x^5 + 1"),
        ("27", "", "v^2 - u^5 - 1"),
        ("27", "", "y^2*z - x^3 - x*z^2 = 0"),
        ("27", "", "z^3 - z - x^2 - y^2"),
        ("27", "", "x^2 + y^2 = z^3 - z"),
        ("27", "t^3 + 2t + 1", "z^3 + t^5*z + 1"),
        ("23", "", "x^3 + z*x + 4"),
        ("7", "t - 3", "x^3 + t*x + 1"),
        ("257^2", "", "x^3 + x + 1"),
        ("257", "t^2 + 3", "x^3 + t*x + 1"),
        ("2", "0x11B", "y^2 + x*y = x^3 + 0x53"),
    ] {
        assert_eq!(notices(size, modulus, text), [""; 0], "{text}");
    }
}

#[test]
fn the_library_names_its_own_settings() {
    let curve = Variety::parse(&field("3^20", ""), "x^5 + t*x^2 + 1").unwrap();
    let hurried = Options::new().cost_limit(Some(Duration::ZERO));
    assert_refused(hyperzeta::zeta(&curve, &hurried), ErrorKind::Limit, "lift the limit (Options::cost_limit(None))");
}

#[test]
fn sizes_of_fields() {
    let sizes =
        ["9", "3^2", "3**2", "GF(3^2)", "GF(9)", "GF(3, 2)", "FiniteField(3**2)", "F_9", "F_{3^2}", " 3² ", "F9"];
    for size in sizes.into_iter().chain(["\\mathbb{F}_{9}", "9^1"]) {
        assert_eq!(size.parse(), Field::new(3, 2), "{size}");
    }
    assert_eq!("717897987691852588770249".parse(), Field::new(3, 50));
    for (p, n) in [(65537, 1), (65537, 2), (65537, 9), (4294967291, 1), (4294967291, 2), (4294967291, 7)] {
        assert_eq!(num_bigint::BigUint::from(p).pow(n).to_string().parse(), Field::new(p, n as usize));
    }
    assert_eq!("4^3".parse(), Field::new(2, 6));
    for (size, modulus, kind, words) in [
        ("15", None, ErrorKind::Field, "15 is not prime"),
        ("1", None, ErrorKind::Field, "1 is not prime"),
        ("-3", None, ErrorKind::Field, "-3 is not prime"),
        ("3^0", None, ErrorKind::Field, "at least 1"),
        ("3^-2", None, ErrorKind::Field, "at least 1"),
        ("q", None, ErrorKind::Syntax, "GF(3^2)"),
        ("4294967311", None, ErrorKind::Limit, "wrong tool"),
        ("2^127-1", None, ErrorKind::Limit, "wrong tool"),
        ("3^99999999999999999999999", None, ErrorKind::Limit, "limit of 4096"),
        ("27", Some("t^2+1"), ErrorKind::Field, "disagree"),
        ("3", Some("t^2+2"), ErrorKind::Field, "reducible"),
        ("3", Some("3t+1"), ErrorKind::Field, "at least 1"),
        ("3", Some("t^2+s"), ErrorKind::Syntax, "two variables"),
        ("3", Some("t^5000+t+2"), ErrorKind::Limit, "limit of 4096"),
        ("GF(9,'a')", Some("b^2+1"), ErrorKind::Field, "calls it b"),
    ] {
        assert_refused(Field::parse(size, modulus), kind, words);
    }
}

#[test]
fn hexadecimal_elements() {
    assert_all_read_as(
        &field("2^41", "a^41 + a^3 + 1"),
        "y^2 + x*y = x^3 + (a^33+a^31+a^29+a^4+a^3+a)",
        &["0x2a000001a", "0X02A000001A", "0x2 a000001a", "0x 02 A000001A", "0x2_a000_001a", "02 A000001A", "2A000001A"]
            .map(|b| &*format!("y^2 + xy = x^3 + {b}").leak()),
    );
    let small = field("2^4", "a^4 + a + 1");
    assert_all_read_as(&small, "y^2 + x*y = x^3 + (a^2+a)*x^2 + 1", &["y^2 + xy = x^3 + 0x3 a x^2 + 0x^2 + 1"]);
    assert_all_read_as(&small, "y^2 + x*y = x^3 + (a^3+a)*x^2 + 1", &["y^2 + xy = x^3 + 0xax^2 + 1"]);
    assert_refused(Variety::parse(&small, "y^2 + xy = x^3 + 0x1f"), ErrorKind::Syntax, "5 bits");
    assert_refused(Variety::parse(&small, "y^2 + xy = x^3 + 0011"), ErrorKind::Syntax, "0x");
    assert_refused(Variety::parse(&small, "y^2 + xy = x^3 + 0B"), ErrorKind::Syntax, "B is neither");
    assert_refused(Variety::parse(&field("9", ""), "y^2 = x^3 + x + 0x4"), ErrorKind::Syntax, "ambiguous");
}

#[test]
fn what_is_ambiguous_or_wrong_is_pointed_at() {
    let gf27 = field("27", "");
    for (text, words) in [
        ("y^2 = x^5 + 1/2x", "denominator: add brackets or * (column 16"),
        ("y^2 = x^5 + t^3^2", "power of a power is ambiguous: write (a^b)^c or a^(b^c) (column 16"),
        ("y^2 = x^5 + (x+1)2", "factor or an exponent: put * or ^ before it (column 18"),
        ("y^2 = x^1 5 + 1", "(column 11"),
        ("y2 = x5 + x + 1", "write y^2 for a power"),
        ("x5 + x3 + 1", "x^2 for a power"),
        ("y^2 = x^5 + X + 1", "whether X and x are the same (column 13"),
        ("y^2 = x^5 + a*x + 1", "GF(q,'a'); to make it a coordinate, list the variables (column 13"),
        ("y^2 = x^5 + z2*x + 1", "z2 is ambiguous"),
        ("y^2 = x^5 + 0.5", "decimal point"),
        ("y^2 = x^5 + (t+1*x", "not closed: `)` is missing (column 13"),
        ("y^2 = x^5 + (t+1]*x", "not closed"),
        ("y^2 = x^5 + t)*x", "not opened (column 14"),
        ("y^2 = x^5 +", "at the end"),
        ("y^2 = x^5 = 1", "more than one equals sign"),
        ("y^2 = x^5 + x; y = 1", "semicolon"),
        ("x^3 + y^3 + z^4/x", "only constants can divide"),
        ("y^2 = x^5 + x/3", "division by zero"),
        ("y^2 = x^t + 1", "expected an integer"),
        ("y^2 = x^(1/2) + 1", "expected an integer"),
        ("y^2 = x^5 + Mod(1, 5)*x", "not that of the field"),
        ("y^2 = x^5 + x % 2", "'%' has no meaning"),
        ("y^2 = 3x^5 + 1", "nothing is left of x"),
        ("x^5 + t = 0", "two or more coordinates"),
        (" ; ", "empty"),
    ] {
        assert_refused(Variety::parse(&gf27, text), ErrorKind::Syntax, words);
    }
    let unnamed = field("9", "x^2+1");
    assert_refused(Variety::parse(&unnamed, "y^2 = x^5 + a*x + b"), ErrorKind::Syntax, "b is neither");
    assert_refused(Variety::parse(&unnamed, "y^2 = f(x)"), ErrorKind::Syntax, "f is neither");
}

#[test]
fn limits_refuse_before_the_work() {
    let (field, start) = (field("65521^2", ""), Instant::now());
    let coordinates: Vec<String> = (0..17).map(|i| format!("x{i}^2")).collect();
    for (text, words) in [
        ("y^2 = x^1025 + 1".into(), "limit of 1024"),
        ("y^2 = ((x+t)^999+1)^999".into(), "limit of 1024"),
        (format!("y^2 = x^{}", "9".repeat(400)), "limit of 1024"),
        (format!("y^2 = {}", "(x+1)".repeat(2000)), "limit of 1024"),
        ("(x+y+z+w+1)^1000".into(), "more terms"),
        ("(x+y+t)^300".into(), "limit on work"),
        (format!("y^2 = {}x{}", "(".repeat(100_000), ")".repeat(100_000)), "nested"),
        (format!("y^2 = x^3 + t^{}", "7".repeat(20_001)), "digits"),
        ("y^2 = x^3 + t^(9^(9^9))".into(), "digits"),
        (coordinates.join("+"), "limit of 16"),
        ("x+".repeat(3 << 20), "4 MiB"),
    ] {
        assert_refused(Variety::parse(&field, &text), ErrorKind::Limit, words);
    }
    let large = Variety::parse(&Field::new(3, 100).unwrap(), "y^2 = x^205 + t*x + 1");
    assert_refused(large, ErrorKind::Limit, "limit of 204");
    assert!(start.elapsed() < Duration::from_secs(5));
    let deepest = format!("y^2 = {}x^3 + x{} + {}1", "(".repeat(256), ")".repeat(256), "-".repeat(100_000));
    assert_eq!(printed(&field, &deepest), "y^2 = x^3 + x + 1");
}

#[test]
fn kinds_are_recognised() {
    for (size, text, kind, dimension, genus) in [
        ("5", "t*y^2 + x*y = x^6 + x + 1", Kind::Hyperelliptic, 1, Some(2)),
        ("5", "y^7 + y + 1 = x^2", Kind::Hyperelliptic, 1, Some(3)),
        ("2", "y^2 + y^5 = x^2 + x", Kind::Hyperelliptic, 1, Some(2)),
        ("5", "x^2 + y^2 = 1 + 2x^2y^2", Kind::Hyperelliptic, 1, Some(1)),
        ("5", "x^3y = x + 1", Kind::Hyperelliptic, 1, Some(0)),
        ("5", "y^3 = x^4 + x + 1", Kind::Cab, 1, Some(3)),
        ("5", "x^4 + y^4 = 1", Kind::Hypersurface, 1, Some(3)),
        ("5", "x^3y + y^3z + z^3x", Kind::Hypersurface, 1, Some(3)),
        ("5", "x^3 + y^3 + z^3 = w^3", Kind::Hypersurface, 2, None),
        ("3", "x^2 + y^2 + x = 2z^3 + z", Kind::ArtinSchreier, 2, None),
        ("2", "w^2 + w = x^3 + y^3 + z^3", Kind::ArtinSchreier, 3, None),
    ] {
        let variety = Variety::parse(&field(size, ""), text).unwrap();
        assert_eq!((variety.kind(), variety.dimension(), variety.genus()), (kind, dimension, genus), "{text}");
        assert_eq!(Variety::parse(variety.field(), &variety.to_string()), Ok(variety));
    }
    assert_refused(Variety::parse(&field("3", ""), "z^3 + z = x^2 + y^2"), ErrorKind::Unsupported, "z^3 - z = f");
    assert_refused(Variety::parse(&field("3", ""), "x^4+y^4+z^4+t^4"), ErrorKind::Unsupported, "generator");
}

#[test]
fn printing_then_parsing_is_the_identity() {
    let mut rng = ChaCha8Rng::seed_from_u64(7);
    for (p, n, genus) in [(2, 1, 2), (2, 40, 3), (3, 1, 0), (3, 50, 2), (251, 3, 4), (65521, 1, 1)] {
        let curve = Variety::random_curve(&Field::new(p, n).unwrap(), genus, &mut rng).unwrap();
        assert_eq!(curve.genus(), Some(genus));
        assert_eq!(Variety::parse(curve.field(), &curve.to_string()), Ok(curve));
    }
    // Random strings of tokens: none may panic, and those that mean something must come back.
    let tokens: Vec<&str> =
        "x y z t x y 1 2 + + + - * ^2 ^3 ² ( ) = / 0x X w1 w2 _ a \\frac { } ⁻ Mod( , é".split(' ').collect();
    let fields = [field("4", ""), field("9", "x^2+1"), field("5", "")];
    let mut accepted = 0;
    for round in 0..60_000 {
        let text: String = (0..2 + round % 9).map(|_| tokens[rng.next_u32() as usize % tokens.len()]).collect();
        if let Ok(variety) = Variety::parse(&fields[round / 9 % 3], &text) {
            assert_eq!(Variety::parse(variety.field(), &variety.to_string()), Ok(variety), "{text}");
            accepted += 1;
        }
    }
    assert!(accepted > 500, "{accepted}");
}
