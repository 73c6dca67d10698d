//! A long run that certifies nothing goes to the closure machine. Its outcome must be that of the term
//! machine, which `--cert` uses.

use support::{Output, Sandbox, values};

const RECURSIVE: [&str; 4] = ["fun", "fun-cbv", "fun-full", "iso-sub"];

/// `slowly` counts down for longer than the term machine's head start, and gives 0.
const PRELUDE: &str = r"
defrec down : Int -> Int = \n. if n == 0 then 0 else down (n - 1);
def slowly = down 3000;
data List = Nil | Cons Int List;
defrec upTo : Int -> List = \n. if n == 0 then Nil else Cons n (upTo (n - 1));
defrec sum : List -> Int = \xs. case xs of Nil => 0 | Cons x rest => x + sum rest;
";

fn run(language: &str, items: &str, flags: &[&str]) -> Output {
    let program = format!("#lang {language}\n{PRELUDE}{items}");
    Sandbox::with("test.fun", program).cert(&[&["run", "test.fun"], flags].concat())
}

/// The first word that is printed, which must be the same with a certificate.
#[track_caller]
fn outcome(language: &str, items: &str, flags: &[&str]) -> String {
    let plain = run(language, items, flags);
    let certified = run(language, items, &[flags, &["--cert", "run.cert"]].concat());
    assert_eq!(
        (&plain.stdout, &plain.stderr, plain.code),
        (&certified.stdout, &certified.stderr, certified.code),
        "{language}: {items}"
    );
    let last = plain.stdout.lines().last().expect(&plain.stderr);
    last.split(' ').next().unwrap().to_owned()
}

#[test]
fn both_machines_give_the_same_outcome() {
    support::in_parallel(&RECURSIVE, |language| {
        let lazily = |value| {
            if *language == "fun-cbv" {
                "overflow"
            } else {
                value
            }
        };
        for (items, expected) in [
            ("slowly + sum (upTo 10)", "55"),
            ("if slowly < 1 then Cons 1 Nil else Nil", "Cons"),
            ("slowly + (error : Int)", "error"),
            ("slowly + 9223372036854775807 + 1", "overflow"),
            (
                r"slowly + (\k : Int. 7) (9223372036854775807 + 1)",
                lazily("7"),
            ),
            ("slowly + down (0 - 1)", "timeout"),
        ] {
            assert_eq!(outcome(language, items, &["--fuel", "20000"]), expected);
        }
    });
}

#[test]
fn records_are_lazy_and_assumptions_have_no_value() {
    let lazy = "slowly + { b = (error : Int), a = { c = 1 + 2 } }.a.c";
    assert_eq!(outcome("iso-sub", lazy, &[]), "3");
    assert_eq!(outcome("fun", "assume n : Int; slowly + n", &[]), "stuck");
}

#[test]
fn the_fuel_runs_out_at_the_same_step() {
    for (language, needed) in [("fun", 12_004), ("fun-cbv", 15_004)] {
        let with = |fuel: u32| outcome(language, "slowly", &["--fuel", &fuel.to_string()]);
        assert_eq!(with(needed), "0");
        assert_eq!(with(needed - 1), "timeout");
    }
}

#[test]
fn an_endless_loop_makes_no_terms() {
    for language in RECURSIVE {
        for body in ["loop (n + 1)", "if n < 0 then 0 else 1 + loop (n + 1)"] {
            let items = format!(r"defrec loop : Int -> Int = \n. {body}; loop 0");
            run(
                language,
                &items,
                &["--fuel", "200000", "--max-terms", "100000"],
            )
            .fails(3, &["no value within 200000 steps"]);
        }
    }
}

#[test]
fn equal_terms_are_still_evaluated_once() {
    let fibonacci =
        r"defrec fib : Int -> Int = \n. if n < 2 then n else fib (n - 1) + fib (n - 2);";
    let program = format!("#lang fun-cbv\n{PRELUDE}{fibonacci} slowly + fib 80");
    assert_eq!(
        values(&program, &["--fuel", "50000"]),
        ["23416728348467685"]
    );
}

#[test]
fn a_run_still_profits_from_an_earlier_one() {
    assert_eq!(
        outcome("fun-cbv", "slowly; down 6000", &["--fuel", "20000"]),
        "0"
    );
}

#[test]
fn a_second_attempt_gets_no_more_fuel() {
    let items = "slowly; down 6000 + down 9000";
    assert_eq!(outcome("fun-cbv", items, &["--fuel", "20000"]), "timeout");
}

#[test]
fn a_long_chain_of_closures_is_freed_without_recursion() {
    let items = r"defrec wrap : Int -> (Int -> Int) -> Int =
        \n f. if n == 0 then 1 else wrap (n - 1) (\k : Int. f k); wrap 200000 (\k : Int. k)";
    assert_eq!(run("fun-cbv", items, &[]).success(), "1 : Int\n");
}
