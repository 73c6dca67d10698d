//! Certificates grow in proportion to their programs, and depth overflows no stack.

use support::in_parallel;

use crate::{cert, certified_run};

fn list(size: usize, separator: &str, part: impl Fn(usize) -> String) -> String {
    (1..=size).map(part).collect::<Vec<_>>().join(separator)
}

fn wide_object(size: usize) -> String {
    let members = |sign: &str| list(size, ", ", |i| format!("m{i} {sign} Int"));
    let methods = list(size, ", ", |i| {
        format!("m{i} = sigma(s : Wide) s.m{} + 1", i - 1)
    });
    let (invariant, covariant) = (members(":"), members(":+"));
    format!(
        "type Wide = [m0 : Int, {invariant}]; (\\o : [{covariant}]. o.m{size}) ([m0 = 0, {methods}].m0 := 1)"
    )
}

fn long_file(size: usize) -> String {
    let definition = |i| {
        format!(
            "def f{i} = /\\X <: [a :+ Int]. \\x : X. f{} @X x + x.a;",
            i - 1
        )
    };
    format!(
        "def f0 = /\\X. \\x : X. 0; {} f{size} @[a : Int] [a = 1]",
        list(size, "\n", definition)
    )
}

fn long_let(size: usize) -> String {
    format!(
        "let x0 = [a = 0] in {} x{size}.a",
        list(size, " ", |i| format!(
            "let x{i} = x{0}.a := x{0}.a + 1 in",
            i - 1
        ))
    )
}

fn deep_object(size: usize) -> String {
    format!(
        "{}1{}{}",
        "[a = ".repeat(size),
        "]".repeat(size),
        ".a".repeat(size)
    )
}

/// Each level mentions the one around it, so none is closed.
fn nested_recursion(size: usize) -> String {
    let level = |i| format!("mu X{i}. [up :+ X{}, down :+ ", i - 1);
    let nest = |innermost| {
        format!(
            "(mu X0. [down :+ {}{innermost}{})",
            list(size, "", level),
            "]".repeat(size + 1)
        )
    };
    format!("assert {} <: {}", nest("Int"), nest("Top"))
}

/// The two types differ but are equivalent, so each invariant member is compared both ways.
fn nested_invariance(size: usize) -> String {
    let nest = |innermost| {
        format!(
            "({}{innermost}{})",
            "mu X. [a : ".repeat(size),
            "]".repeat(size)
        )
    };
    format!(
        "assume Never <: Bot; assert {} <: {}",
        nest("Never"),
        nest("Bot")
    )
}

fn doubling_types(size: usize) -> String {
    let alias = |name: &str, i| {
        format!(
            "type {name}{i} = mu X. [a :+ {name}{0}, b :+ {name}{0}, c :+ X];",
            i - 1
        )
    };
    format!(
        "type A0 = Int; type B0 = Top; {} assert A{size} <: B{size}",
        list(size, "\n", |i| alias("A", i) + &alias("B", i))
    )
}

fn long_run(size: usize) -> String {
    format!(
        "[n = {size}, go = sigma(s : [n : Int, go : Int]) if s.n == 0 then 0 else 1 + (s.n := s.n - 1).go].go"
    )
}

#[test]
fn twice_the_program_takes_about_twice_the_steps() {
    let shapes = [
        wide_object,
        long_file,
        long_let,
        deep_object,
        nested_recursion,
        nested_invariance,
        doubling_types,
        long_run,
    ];
    in_parallel(&shapes, |shape| {
        let [small, large] = [100, 200].map(|size| {
            let (output, verdict) = certified_run(&shape(size), &[]);
            output.success();
            verdict["steps"].as_f64().unwrap()
        });
        assert!(
            large > 1.5 * small && large < 2.2 * small,
            "{small} and {large} steps for {}",
            shape(2)
        );
    });
}

#[test]
fn deep_nesting_is_checked_and_run() {
    assert_eq!(
        cert("run", &deep_object(10_000), &[]).success(),
        "1 : Int\n"
    );
    assert_eq!(
        cert("run", &long_let(10_000), &["--unchecked"]).success(),
        "10000\n"
    );
    cert("check", &deep_object(100), &["--max-depth", "50"]).fails(3, &["gave up", "--max-depth"]);
}

#[test]
fn a_deep_mismatch_is_explained_at_both_ends() {
    let nest = |innermost| format!("{}{innermost}{}", "[a :+ ".repeat(50), "]".repeat(50));
    let output = cert(
        "check",
        &format!("assert {} <: {}", nest("[z :+ Int]"), nest("[z : Int]")),
        &[],
    );
    output.fails(
        1,
        &[
            "the member `a` is covariant",
            "through 45 more levels",
            "the member `z` is covariant",
        ],
    );
}
