//! Deep, wide and endless input.

use support::{Sandbox, certified, refused, values};

const DEEP: usize = 10_000;

#[test]
fn deep_nesting_is_checked_and_run() {
    let nest = |opening: &str, inner: &str, closing: &str| {
        opening.repeat(DEEP) + inner + &closing.repeat(DEEP)
    };
    let program = format!(
        "#lang fsub\n{}; ({} : {}); {};",
        nest("succ (", "0", ")"),
        nest("{a=", "1", "}"),
        nest("{a:", "Top", "}"),
        nest("let x = 1 in ", "x", ""),
    );
    let results = values(&program, &[]);
    assert_eq!([&results[0], &results[2]], [&DEEP.to_string(), "1"]);
}

#[test]
fn recursion_in_a_run_is_not_limited_by_the_depth_of_nesting() {
    let program = "#lang fsub\nletrec sum : Int -> Int = \\n. if n == 0 then 0 else n + sum (n - 1) in sum 2000;";
    assert_eq!(values(program, &["--max-depth", "30"]), ["2001000"]);
    assert_eq!(
        values(program, &["--max-depth", "30", "--small-step"]),
        ["2001000"]
    );
}

#[test]
fn a_generic_function_is_passed_on_in_linear_space() {
    let steps = |calculus: &str, rounds: u64| {
        let program = format!(
            "letrec go : All X. (All Y<:X. Y->X) -> X -> Nat -> X = lambda X. lambda f. lambda x. lambda n.
               if iszero n then x else go [X] f (f [X] x) (pred n)
             in go [{{a:Nat}}] (lambda Y. lambda y:Y. {{a=1, b=2}}) {{a=0}} {rounds};"
        );
        let sandbox = Sandbox::with("test.f", program);
        if calculus != "fsub" {
            sandbox.write(
                "test.f",
                sandbox
                    .cert(&["translate", "test.f", "--to", calculus])
                    .success(),
            );
        }
        sandbox
            .cert(&["run", "test.f", "--cert", "run.cert"])
            .success();
        sandbox.verdict("run.cert")["steps"].as_u64().unwrap()
    };
    for calculus in ["fsub", "dsubsup"] {
        assert!(
            steps(calculus, 200) <= 2 * steps(calculus, 100),
            "{calculus}"
        );
    }
}

#[test]
fn shared_types_are_never_walked_as_trees() {
    for calculus in ["fsub", "dsubsup"] {
        let mut program = format!("#lang {calculus}\ntype S0 = Int; type T0 = Top;\n");
        for level in 0..60 {
            for name in ["S", "T"] {
                program += &format!(
                    "type {name}{} = {{a : {name}{level}, b : {name}{level}}};\n",
                    level + 1
                );
            }
        }
        program += "((\\x : T60. 1) : S60 -> Top); \\s : S60. \\t : T60. if true then s else t;";
        assert_eq!(values(&program, &[]).len(), 2);
    }
}

#[test]
fn many_bridges_take_polynomial_time() {
    let mut program = String::from("#lang fsubsup\nassume Other;\n");
    (0..12).for_each(|node| program += &format!("assume N{node};\n"));
    for node in 0..12 {
        for step in [1, 5] {
            program += &format!(
                "assume E{node}to{step} >: N{node} <: N{};\n",
                (node + step) % 12
            );
        }
    }
    certified(&format!("{program}assert N3 <: N2;"));
    refused(
        &format!("{program}assert N3 <: Other;"),
        1,
        &["`N3` is not a subtype of `Other`"],
    );
}

#[test]
fn the_budget_can_be_raised() {
    let sandbox = Sandbox::with("test.f", "A; B<:A; C<:B; D<:C; lambda d:D. d as A;");
    sandbox
        .cert(&["check", "test.f", "--budget", "2"])
        .fails(3, &["gave up", "within 2 steps", "--budget"]);
    sandbox
        .cert(&["check", "test.f", "--budget", "3"])
        .success();
}

#[test]
fn long_chains_of_values_are_freed_without_recursion() {
    for link in ["\\u : Unit. last", "{a = last}", "ref last"] {
        let program = format!(
            "#lang fsub\nletrec chain : Int -> Top -> Int = \\n. \\last. \
             if n == 0 then 1 else chain (n - 1) ({link}) in chain 100000 unit;"
        );
        assert_eq!(values(&program, &[]), ["1"]);
    }
}
