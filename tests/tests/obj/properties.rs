//! Soundness and completeness, on generated programs.

use fastrand::Rng;
use kernel::Options;
use support::in_parallel;

use crate::generator::{Generator, mutant};
use crate::types::{Type, Types};
use crate::{cert, certified_run};

fn program(seed: u64) -> String {
    let mut generator = Generator::new(seed);
    let of_type = [Type::Int, Type::Bool, generator.types.any(2)][seed as usize % 3].clone();
    format!("({} : {of_type})", generator.term(&of_type, 3))
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Fate {
    Refused,
    Value,
    Timeout,
}

/// Checks and runs a program. It must not get stuck, and the kernel must accept its certificate.
fn fate(program: &str) -> Fate {
    match checker::check_bytes(format!("#lang obj\n{program}").as_bytes()) {
        (1, None) => Fate::Refused,
        (status @ (0 | 3), Some(certificate)) => {
            kernel::verify(&certificate[..], &Options::default())
                .unwrap_or_else(|error| panic!("{error}: {program}"));
            if status == 0 {
                Fate::Value
            } else {
                Fate::Timeout
            }
        }
        (status, _) => {
            panic!(
                "exit {status}: {program}\n{}",
                cert("run", program, &["--fuel", "500"]).stderr
            )
        }
    }
}

fn count(fates: &[Fate], wanted: Fate) -> usize {
    fates.iter().filter(|&&fate| fate == wanted).count()
}

#[test]
fn well_typed_programs_are_certified_and_never_stuck() {
    let fates = in_parallel(&Vec::from_iter((0..150).map(program)), |program| {
        let fate = fate(program);
        assert_ne!(
            fate,
            Fate::Refused,
            "{}",
            cert("check", program, &[]).stderr
        );
        fate
    });
    assert!(count(&fates, Fate::Value) > 130, "{fates:?}");
}

#[test]
fn mutants_are_refused_or_never_stuck() {
    let mutants =
        Vec::from_iter((0..400).map(|seed| mutant(&program(seed), &mut Rng::with_seed(seed))));
    let fates = in_parallel(&mutants, |mutant| fate(mutant));
    assert!(
        count(&fates, Fate::Refused) > 60 && count(&fates, Fate::Value) > 30,
        "{fates:?}"
    );

    // The refusals are type errors, and they matter: without the check, some of these get stuck.
    let refused = mutants
        .iter()
        .zip(&fates)
        .filter(|(_, fate)| **fate == Fate::Refused)
        .map(|(it, _)| it);
    let mut unchecked = refused.map(|mutant| {
        cert("check", mutant, &[]).fails(1, &["type error"]);
        cert("run", mutant, &["--unchecked"]).stdout
    });
    assert!(unchecked.any(|printed| printed == "stuck\n"));
}

#[test]
fn the_derived_erasure_runs_as_the_unchecked_one_does() {
    let programs = (0..60)
        .step_by(3)
        .map(program)
        .filter(|program| fate(program) == Fate::Value);
    let items = programs.collect::<Vec<_>>().join(";\n");
    let checked = certified_run(&items, &[]).0.success();
    assert!(checked.lines().count() > 15);
    assert_eq!(
        checked.replace(" : Int", ""),
        cert("run", &items, &["--unchecked"]).success()
    );
}

#[test]
fn subtyping_is_transitive_without_the_rule() {
    let assertion = |seed| {
        let mut types = Types::new(seed);
        let middle = types.any(3);
        let [sub, sup] = [Types::below, Types::above].map(|step| {
            let nearer = step(&mut types, &middle);
            step(&mut types, &nearer)
        });
        format!("assert {sub} <: {sup};\n")
    };
    let (_, verdict) = certified_run(&String::from_iter((0..400).map(assertion)), &[]);
    assert_eq!(verdict["claim_count"], 402);
}

#[test]
fn any_two_types_have_a_join() {
    let conditional = |seed| {
        let mut types = Types::new(seed);
        let common = types.any(3);
        let [first, second] = [(); 2].map(|()| {
            if seed % 2 == 0 {
                types.below(&common)
            } else {
                types.above(&common)
            }
        });
        let branches = format!("\\x : {first}. \\y : {second}. if true then");
        format!("{branches} x else y;\n{branches} \\z : {first}. z else \\z : {second}. z;\n")
    };
    let types = cert(
        "check",
        &String::from_iter((0..200).map(conditional)),
        &["--types"],
    )
    .success();
    assert_eq!(types.lines().count(), 400);
}

#[test]
fn a_hidden_type_can_always_be_avoided() {
    let items =
        String::from_iter((0..100).map(|seed| Generator::new(seed).opening(None, 0) + ";\n"));
    assert_eq!(
        cert("check", &items, &["--types"])
            .success()
            .lines()
            .count(),
        100
    );
}
