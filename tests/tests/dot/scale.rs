//! Certificates grow in proportion to programs and to runs, and depth overflows no stack.

use support::{Sandbox, in_parallel};

use crate::cert;

const STACKS: &str = include_str!("../../../examples/dot/stacks.fun");

fn each(size: usize, line: impl Fn(usize, usize) -> String) -> String {
    (1..=size).map(|i| line(i, i - 1) + "\n").collect()
}

fn definitions(size: usize) -> String {
    let rest = each(size, |i, j| {
        format!("val f{i} = new {{ def go[X](x: X): X = f{j}.go[X](x) }};")
    });
    format!("val f0 = new {{ def go[X](x: X) = x }}; {rest} f{size}.go[Int](1)")
}

fn sealed_module(size: usize) -> String {
    let declared = each(size, |i, _| format!("def m{i}(x: Int): z.T"));
    let defined = each(size, |i, j| format!("def m{i}(x: z.T) = z.m{j}(x)"));
    format!(
        "val m: {{ z => type T; {declared} }} = new {{ z => type T = Int; def m0(x: z.T) = x; {defined} }};
         m; m.m{size}(1)"
    )
}

fn doubling_types(size: usize) -> String {
    let types = each(size, |i, j| {
        format!(
            "type S{i} = {{ val a: S{j}; val b: S{j} }}; type U{i} = {{ val a: U{j}; val b: U{j} }};"
        )
    });
    format!("type S0 = Int; type U0 = Top; {types} (\\x : S{size}. x : S{size} -> U{size})")
}

fn reversed_operands(size: usize) -> String {
    let joined =
        |sign, order: &dyn Fn(usize) -> usize| each(size, |i, _| format!("s.T{} {sign}", order(i)));
    let assertion = |sign| {
        format!(
            "assert {} Int <: {} Int;",
            joined(sign, &|i| i),
            joined(sign, &|i| size + 1 - i)
        )
    };
    format!(
        "assume s : {{ {} }}; {} {}",
        each(size, |i, _| format!("type T{i}")),
        assertion("|"),
        assertion("&")
    )
}

/// One item that uses every definition.
fn exports(size: usize) -> String {
    let definitions = each(size, |i, _| format!("val x{i} = {i};"));
    let members = each(size, |i, _| format!("val m{i} = x{i}"));
    format!("{definitions} new {{ {members} }}.m1")
}

fn lets(size: usize) -> String {
    format!(
        "let x0 = 0 in {} x{size}",
        each(size, |i, j| format!("let x{i} = x{j} + 1 in"))
    )
}

/// Each element's type is a member of its cell, bounded by that of the cell before.
fn long_stack(size: usize) -> String {
    format!(
        "{} type Box = {{ val n: Int }};
         val boxes = new {{ z => def upto(n: Int): stacks.Stack & {{ type Item <: Box }} =
           if n == 0 then stacks.empty else stacks.push[Box](new {{ val n = n }})(z.upto(n - 1)) }}.upto({size});
         boxes; fold.over[Box, Box](\\a. \\b. new {{ val n = a.n }}, new {{ val n = 0 }})(boxes)",
        STACKS.replace("val depth = below.depth + 1", "val depth = 1").replace("#lang dot", "")
    )
}

#[test]
fn run_certificates_are_linear() {
    let shapes = [
        definitions,
        sealed_module,
        doubling_types,
        reversed_operands,
        exports,
        lets,
        long_stack,
    ];
    in_parallel(&shapes, |shape: &fn(usize) -> String| {
        let [small, large] = [40, 160].map(|size| {
            let sandbox = Sandbox::with("test.dot", shape(size));
            sandbox
                .cert(&["run", "test.dot", "--lang", "dot", "--cert", "run.cert"])
                .success();
            sandbox.verdict("run.cert")["steps"].as_u64().unwrap()
        });
        assert!(
            2 * small < large && 2 * large < 9 * small,
            "{small} and then {large} steps for\n{}",
            shape(2)
        );
    });
}

#[test]
fn deep_nesting_overflows_no_stack() {
    let nest = |before: &str, innermost: &str, after: &str| {
        before.repeat(5000) + innermost + &after.repeat(5000)
    };
    let programs = [
        nest("(", "1", " + 1)"),
        nest("new { val a = ", "1", " }") + &".a".repeat(5000),
        format!(
            "assert {} <: {}",
            nest("{ z => val a: ", "Int", " }"),
            nest("{ z => val a: ", "Top", " }")
        ),
    ];
    in_parallel(&programs, |program| _ = cert("run", program, &[]).success());
}

#[test]
fn inference_under_many_self_variables_gives_up() {
    let nest =
        |depth| "new { z => val b = 1; val a = z.b + ".repeat(depth) + "1" + &" }.a".repeat(depth);
    assert_eq!(cert("run", &nest(30), &[]).success(), "31 : Int\n");
    cert("check", &nest(300), &[]).fails(3, &["gave up", "state their result types"]);
}

#[test]
fn a_long_file_may_use_its_early_items() {
    let uses = each(1000, |i, _| {
        let half = i / 2;
        format!(r"val g{i} = new {{ def go[X](x: X): X = f{half}.go[X -> X](\y: X. y)(x) }};")
    });
    let program = format!("#lang dot\n{}; {uses} g7.go[Bool](true)", definitions(500));
    assert_eq!(support::values(&program, &[]), ["1", "true"]);
}

#[test]
fn an_item_profits_from_the_searches_of_all_before_it() {
    let members = each(120, |i, j| {
        format!("type A{i} <: s.A{j}; type B{i} >: s.B{j}")
    });
    let item = |depth: usize| format!(r"\x: T. \y: x.A{depth}. (y : x.B{depth} | x.A0);");
    let start = format!("#lang dot\ntype T = {{ s => type A0; type B0; {members} }};");
    let check = |items: &str, budget: &str| {
        let sandbox = Sandbox::with("a.fun", format!("{start}{items}"));
        sandbox.cert(&["check", "a.fun", "--budget", budget, "--types"])
    };
    check(&each(24, |i, _| item(5 * i)), "4000").success();
    check(&item(120), "4000").fails(3, &["4000 steps"]);
    // Here no item but the first few could do without the one before it.
    check(&each(40, |i, _| item(i)), "200").success();
}
