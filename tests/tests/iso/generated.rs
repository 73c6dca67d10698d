//! Properties of generated programs, in every calculus.

use support::{Sandbox, in_parallel, values};

use crate::generator::{Calculus, program};

fn for_seeds(
    calculi: &[Calculus],
    seeds: std::ops::Range<u64>,
    test: impl Fn(Calculus, u64) + Sync,
) {
    let cases: Vec<_> = calculi
        .iter()
        .flat_map(|&calculus| seeds.clone().map(move |seed| (calculus, seed)))
        .collect();
    in_parallel(&cases, |&(calculus, seed)| test(calculus, seed));
}

#[test]
fn a_run_is_never_stuck_and_gives_the_known_value() {
    for_seeds(&Calculus::ALL, 0..6, |calculus, seed| {
        let (text, expected) = program(calculus, seed, true);
        assert_eq!(values(&text, &[]), expected, "{text}");
    });
}

#[test]
fn after_each_step_the_term_is_certified_at_the_same_type() {
    for_seeds(&Calculus::ALL, 6..10, |calculus, seed| {
        let (text, expected) = program(calculus, seed, true);
        let sandbox = Sandbox::with("test.fun", &text);
        let run = sandbox.cert(&[
            "run",
            "test.fun",
            "--small-step",
            "--trace",
            "--max-print",
            "40",
            "--cert",
            "run.cert",
        ]);
        let steps = run.stderr.matches("  ~>  ").count();
        let printed: Vec<String> = expected
            .iter()
            .map(|value| format!("{value} : Int\n"))
            .collect();
        assert_eq!(run.success(), printed.concat(), "{text}");

        let options = kernel::Options::default();
        let certificate = kernel::verify(sandbox.read("run.cert").as_bytes(), &options).unwrap();
        let (terms, mut types) = (certificate.kernel.terms(), Vec::new());
        for claim in &certificate.claims {
            let name = terms.as_text(claim.name).unwrap();
            if name.contains(".step-") && !name.ends_with(".erases") {
                assert_eq!(
                    certificate
                        .calculus
                        .signature()
                        .judgments
                        .name(claim.judgment),
                    "types"
                );
                types.push(
                    certificate
                        .calculus
                        .signature()
                        .constructors
                        .name(terms.head(certificate.kernel.statement(claim.theorem).arguments[2])),
                );
            }
        }
        assert!(steps > expected.len(), "{text}");
        assert_eq!(types, vec!["Int"; steps], "{text}");
    });
}

#[test]
fn casts_that_are_left_out_are_inferred_and_can_be_written_out() {
    for_seeds(&Calculus::ALL[..6], 10..14, |calculus, seed| {
        let (text, expected) = program(calculus, seed, false);
        assert_eq!(values(&text, &["--infer-casts"]), expected, "{text}");
        let sandbox = Sandbox::with("test.fun", &text);
        sandbox
            .cert(&["check", "test.fun"])
            .fails(1, &["mismatched types", "cast"]);
        crate::inference::elaborated(&text);
    });
}

#[test]
fn the_translation_of_sig_has_the_same_values() {
    for_seeds(&[Calculus::Sig], 14..18, |calculus, seed| {
        let (text, expected) = program(calculus, seed, true);
        let translated =
            Sandbox::with("test.sig", &text).cert(&["translate", "test.sig", "--to", "iso-sigma"]);
        assert_eq!(values(&translated.success(), &[]), expected, "{text}");
    });
}
