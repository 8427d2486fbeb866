//! FROZEN: never edit. The released API of the features `std`, `serde` and `arbitrary`.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use hyperzeta::rand_core::{Rng, SeedableRng};
use hyperzeta::{
    Backend, BigInt, BigUint, Criteria, Error, ErrorKind, Family, Field, Found, Kind, Kloosterman, Method, Options,
    Plan, Progress, SavedState, Search, Variety, Zeta, kloosterman, plan, zeta,
};
use rand_chacha::ChaCha8Rng;

/// A curve over F_9, and its L-polynomial by PARI.
const CURVE: &str = "y^2 = x^5 + (2*t+1)*x^2 + (t+1)*x";
const L: [i64; 5] = [1, 1, 4, 9, 81];

/// The integers are those of num-bigint 0.4.
fn integers(values: &[i64]) -> Vec<num_bigint::BigInt> {
    values.iter().copied().map(BigInt::from).collect()
}

fn variety(field: &str, equation: &str) -> Result<Variety, Error> {
    Variety::parse(&field.parse()?, equation)
}

fn kind_of<T>(result: Result<T, Error>) -> Option<ErrorKind> {
    result.err().map(|error| error.kind())
}

#[test]
fn fields() -> Result<(), Error> {
    let field = Field::new(3u32, 2usize)?;
    assert_eq!((field.characteristic(), field.degree(), field.order()), (3u32, 2usize, BigUint::from(9u8)));
    assert_eq!((field.modulus(), field.is_conway()), (String::from("t^2+2*t+2"), true));
    assert_eq!(field.to_string(), "GF(3^2)");
    for size in ["9", "3^2", "GF(3^2)"] {
        assert!(Field::parse(size, None)? == field && size.parse::<Field>()? == field);
    }
    let other = Field::parse("3", Some("a^2 + 1"))?;
    assert_eq!((other.modulus().as_str(), other.degree(), other.is_conway()), ("a^2+1", 2, false));
    for (p, n, modulus) in [(7, 1, "t+4"), (257, 2, "t^2+3"), (2, 571, "t^571+t^10+t^5+t^2+1")] {
        assert_eq!(Field::new(p, n)?.modulus(), modulus);
    }
    Ok(())
}

#[test]
fn varieties() -> Result<(), Error> {
    for (equation, kind, name, dimension, genus) in [
        (CURVE, Kind::Hyperelliptic, "hyperelliptic", 1usize, Some(2usize)),
        ("y^3 + y = x^4 + t", Kind::Cab, "cab", 1, Some(3)),
        ("x^2 + y^2 + z^2 + w^2", Kind::Hypersurface, "hypersurface", 2, None),
        ("z^3 - z = x^2 + y^2", Kind::ArtinSchreier, "artin-schreier", 2, None),
    ] {
        let variety = variety("9", equation)?;
        assert_eq!((variety.kind(), variety.dimension(), variety.genus()), (kind, dimension, genus));
        assert_eq!(kind.to_string(), name);
        let field: &Field = variety.field();
        assert_eq!(Variety::parse(field, &variety.to_string())?, variety);
    }
    assert_eq!(variety("9", CURVE)?.to_string(), CURVE);
    let rng: &mut dyn Rng = &mut ChaCha8Rng::seed_from_u64(1);
    assert_eq!(Variety::random_curve(&Field::new(5, 3)?, 3usize, rng)?.genus(), Some(3));
    Ok(())
}

#[test]
fn errors() -> Result<(), Error> {
    assert_eq!(kind_of(variety("9", "y^2 = (x")), Some(ErrorKind::Syntax));
    assert_eq!(kind_of(Field::new(6, 1)), Some(ErrorKind::Field));
    assert_eq!(kind_of(variety("5", "y^2 = x^5 + 1")), Some(ErrorKind::Singular));
    assert_eq!(kind_of(SavedState::from_bytes(&[0; 15])), Some(ErrorKind::Checkpoint));
    let (curve, options) = (variety("9", CURVE)?, Options::new().method(Method::Deformation));
    assert_eq!(kind_of(zeta(&curve, &options.clone().memory(1usize))), Some(ErrorKind::Limit));
    let error = zeta(&curve, &options.cost_limit(Some(Duration::ZERO))).unwrap_err();
    assert!(error.kind() == ErrorKind::Limit && !error.to_string().is_empty());
    Ok(())
}

#[test]
fn variants_keep_their_numbers() {
    use ErrorKind::{Cancelled, Check, Checkpoint, Field, Limit, Singular, Syntax, Unsupported};

    let kinds = [Syntax, Field, Singular, Unsupported, Limit, Check, Cancelled, Checkpoint];
    assert_eq!(kinds.map(|kind| kind as u8), [0, 1, 2, 3, 4, 5, 6, 7]);
    let kinds = [Kind::Hyperelliptic, Kind::Cab, Kind::Hypersurface, Kind::ArtinSchreier];
    assert_eq!(kinds.map(|kind| kind as u8), [0, 1, 2, 3]);
    assert_eq!([Method::Auto, Method::Deformation, Method::Naive].map(|method| method as u8), [0, 1, 2]);
}

#[test]
fn the_zeta_function_of_a_curve() -> Result<(), Error> {
    let curve = variety("9", CURVE)?;
    let found: Zeta = zeta(&curve, &Options::default())?;
    for method in [Method::default(), Method::Deformation, Method::Naive] {
        let options = Options::new().method(method).backend(Backend::Portable).threads(2usize);
        assert_eq!(zeta(&curve, &options.memory(64 << 20).cost_limit(None))?, found);
    }
    let (counted, l): (&Variety, &[BigInt]) = (found.variety(), found.l_polynomial());
    assert_eq!((counted, l), (&curve, &integers(&L)[..]));
    let factors: [Vec<Vec<BigInt>>; 2] = [found.numerator(), found.denominator()];
    assert_eq!(factors, [vec![integers(&L)], vec![integers(&[1, -1]), integers(&[1, -9])]]);
    let (counts, slopes): (Vec<BigInt>, Vec<(usize, usize)>) = (found.point_counts(2usize), found.newton_slopes());
    assert_eq!((counts, slopes), (integers(&[11, 89]), vec![(0, 1), (0, 1), (1, 1), (1, 1)]));
    assert_eq!([found.jacobian_order(), found.twist_order()], [96, 76].map(|order| Some(BigInt::from(order))));
    assert_eq!(
        (found.p_rank(), found.is_ordinary(), found.is_supersingular()),
        (Some(2usize), Some(true), Some(false))
    );
    assert_eq!((found.lmfdb_label(), found.picard_bound()), (Some(String::from("2.9.b_e")), None));
    found.verify(&mut ChaCha8Rng::seed_from_u64(1) as &mut dyn Rng)
}

#[test]
fn the_zeta_function_of_a_surface() -> Result<(), Error> {
    // This quadric is the product of two lines.
    let found = zeta(&variety("3", "x*y = z*w")?, &Options::new())?;
    assert_eq!((found.point_counts(2), found.picard_bound()), (integers(&[16, 100]), Some(2usize)));
    assert!(found.numerator().is_empty() && found.jacobian_order().is_none());
    assert_eq!(kind_of(found.verify(&mut ChaCha8Rng::seed_from_u64(1))), Some(ErrorKind::Unsupported));
    Ok(())
}

#[test]
fn plans() -> Result<(), Error> {
    let mut planned: Plan = plan(&variety("9", CURVE)?, &Options::new().method(Method::Deformation))?;
    let Plan { method, terms, working_digits, workspace_bytes, estimated_seconds, .. } = planned.clone();
    let (sizes, seconds): ([usize; 3], f64) = ([terms, working_digits, workspace_bytes], estimated_seconds);
    assert!(method == Method::Deformation && !sizes.contains(&0) && seconds > 0.0);
    let before = planned.clone();
    planned.terms += 1;
    assert_ne!(planned, before);
    Ok(())
}

#[test]
fn hooks_and_saved_states() -> Result<(), Error> {
    let (curve, options) = (variety("9", CURVE)?, Options::new().method(Method::Deformation));
    let saved = Arc::new(Mutex::new(None::<SavedState>));
    let slot = Arc::clone(&saved);
    let stopping = options.clone().on_progress(move |progress: &Progress<'_>| {
        let (done, total): (usize, usize) = (progress.done(), progress.total());
        assert!(done <= total);
        let state = &mut *slot.lock().unwrap();
        *state = progress.save();
        if state.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    assert_eq!(kind_of(zeta(&curve, &stopping)), Some(ErrorKind::Cancelled));
    let state = saved.lock().unwrap().take().unwrap();
    let (bytes, pass): (Vec<u8>, u64) = (state.to_bytes(), state.pass());
    assert!(bytes.starts_with(&pass.to_le_bytes()) && SavedState::from_bytes(&bytes)? == state);
    assert_eq!(zeta(&curve, &options.resume(state))?.l_polynomial(), integers(&L));
    Ok(())
}

#[test]
fn families() -> Result<(), Error> {
    let options = Options::new().method(Method::Deformation);
    let mut family = Family::parse(&Field::new(3, 2)?, "y^2 = x^5 + (2*t+1)*x^2 + (s+1)*x", "s")?;
    assert_eq!(family.fibre("t")?, variety("9", CURVE)?);
    assert!(family.prepare(2u64, &options)?);
    let zetas: Vec<Result<Zeta, Error>> = family.zetas(&["t", "-1"], &options);
    assert_eq!(family.zetas(&[String::from("t")], &options), zetas[..1]);
    assert_eq!(zetas[0].clone()?.l_polynomial(), integers(&L));
    assert_eq!(kind_of(zetas[1].clone()), Some(ErrorKind::Singular));
    Ok(())
}

#[test]
fn kloosterman_sums() -> Result<(), Error> {
    // For x = 1, 2, 3, 4 in F_5, x + 1/x is 2, 0, 0, 3.
    let sum: Kloosterman = kloosterman(&Field::new(5, 1)?, "1", &Options::new())?;
    let (counts, coefficients): (&[BigInt], Vec<BigInt>) = (sum.trace_counts(), sum.coefficients());
    assert_eq!((counts, coefficients), (&integers(&[2, 0, 1, 1, 0])[..], integers(&[2, 0, 1, 1])));
    assert!((sum.normalized_value() - (3.0 - 5f64.sqrt()) / 20f64.sqrt()).abs() < 1e-12);
    Ok(())
}

#[test]
fn searches() -> Result<(), Error> {
    const BOUND: u32 = Found::EMBEDDING_BOUND;
    let mut criteria = Criteria::new(2, 4);
    let Criteria { genus, max_cofactor, twist, seed, .. } = criteria;
    assert_eq!((genus, max_cofactor, twist, seed, BOUND), (2usize, 4u32, false, 0u64, 1000));
    (criteria.twist, criteria.seed) = (true, 1);
    let search = Search::new(&Field::new(3, 5)?, criteria, &Options::new())?;
    let (warnings, rounds): (Vec<String>, f64) = (search.warnings(), search.expected_rounds());
    assert!(!warnings.is_empty() && rounds >= 1.0);
    // A round depends only on field, criteria and its number, so this is the curve that the release found.
    let Found { zeta, prime, cofactor, twist_cofactor, embedding_degree, .. } =
        search.round(0u64, &Options::new())?.unwrap();
    assert_eq!(zeta.l_polynomial(), integers(&[1, 24, 490, 5832, 59049]));
    assert_eq!(
        (prime, cofactor, twist_cofactor, embedding_degree),
        (BigUint::from(16349u32), 4u32, Some(4u32), None::<u32>)
    );
    Ok(())
}

/// The feature `cli` brings serde_json.
#[test]
#[cfg(feature = "cli")]
fn serialization() -> Result<(), Box<dyn std::error::Error>> {
    use serde_json::{from_value, json, to_value};

    let l = L.map(|coefficient| coefficient.to_string());
    let mut stored = json!({"p": 3, "n": 2, "modulus": "t^2+2*t+2", "equation": CURVE, "l_polynomial": l});
    let found = zeta(&variety("9", CURVE)?, &Options::new())?;
    assert_eq!(from_value::<Zeta>(stored.clone())?, found);
    crate::command_line::assert_has(&to_value(&found)?, &stored);
    stored["l_polynomial"][2] = json!("5");
    assert_eq!(kind_of(from_value::<Zeta>(stored)?.verify(&mut ChaCha8Rng::seed_from_u64(1))), Some(ErrorKind::Check));

    let stored =
        json!({"method": "naive", "terms": 1, "working_digits": 2, "workspace_bytes": 3, "estimated_seconds": 0.5});
    crate::command_line::assert_has(&to_value(from_value::<Plan>(stored.clone())?)?, &stored);
    let (methods, names) =
        ([Method::Auto, Method::Deformation, Method::Naive], json!(["auto", "deformation", "naive"]));
    assert!(to_value(methods)? == names && from_value::<[Method; 3]>(names)? == methods);
    Ok(())
}

#[test]
#[cfg(feature = "arbitrary")]
fn arbitrary_inputs() {
    let mut bytes = [0; 4096];
    ChaCha8Rng::seed_from_u64(1).fill_bytes(&mut bytes);
    let draw = |bytes| arbitrary::Unstructured::new(bytes).arbitrary::<(Backend, Method, Field, Variety)>().ok();
    let (_, _, field, variety) = bytes.chunks(256).find_map(draw).unwrap();
    assert!(field.degree() > 0 && Variety::parse(variety.field(), &variety.to_string()) == Ok(variety));
}
