//! Steps that would make a calculus unsound, which its rules must refuse.

use kernel::{Calculus, Options};

/// Asserts that the kernel takes every line of `steps` but the last, and refuses that one for `reason`.
#[track_caller]
fn last_step_is_refused(rules: &str, steps: &str, reason: &str) {
    let digest = Calculus::built_in(rules).unwrap().digest();
    let lines: Vec<String> = steps
        .split(';')
        .map(|line| format!("({})\n", line.trim()))
        .collect();
    let header = format!(
        "(certificate 1)\n(rules \"{rules}\" \"{digest}\")\n(source \"none\" \"{:064}\")\n",
        0
    );
    let certificate = format!("{header}{}(end)\n", lines.concat());
    let error = kernel::verify(certificate.as_bytes(), &Options::default())
        .err()
        .unwrap()
        .to_string();
    assert!(
        error.starts_with(&format!("line {}: ", lines.len() + 3)) && error.contains(reason),
        "{error}"
    );
}

#[test]
fn a_variable_that_is_not_fresh_cannot_be_erased_under_a_binder() {
    // The empty context offers x₀, but only a variable above x₁ is known to be fresh for a body with x₁ in it.
    let steps = "t0 no-spec; t1 empty t0; t2 int 1; s0 K-Int; s1 E-Const s0; s2 E-Var t2; s3 E-Abs s1 s2 t1";
    last_step_is_refused("fun-full", steps, "x1 is out of scope");
}

#[test]
fn a_dependent_function_cannot_take_a_non_value_as_if_it_were_plain() {
    let steps = "s0 WP-Nil; s1 SP-Ax s0; s2 WP-Cons s1; t0 int 0; t1 int 1; s3 SP-Var s2 t0; s4 WP-Cons s3;
        s5 SP-Var s4 t1; s6 SP-Var s4 t0; s7 SP-Abs s3 s5 s6; s8 SP-Prod s3 s6 s6; s9 SP-Abs s1 s7 s8;
        s10 T-Int s0; s11 SP-Prod s1 s8 s8; s12 SP-App s9 s10 s11";
    last_step_is_refused("iso-sigma", steps, "bound variable");
}

#[test]
fn a_record_cannot_have_a_label_twice() {
    let steps =
        "t0 text \"l\"; t1 Int; t2 Bool; s0 Asc-One t0 t1; s1 Asc-One t0 t2; s2 Asc-Both s0 s1";
    last_step_is_refused("iso-sub", steps, "the side condition fails for l and l");
}

#[test]
fn only_the_full_rule_relates_different_bounds() {
    // (X ≤ ⊤ : ⋆) → Int ≤ (X ≤ Int : ⋆) → Int
    let steps =
        "s0 WU-Empty; s1 S-Ax s0; s2 S-TopRefl s1; s3 T-Int s0; s4 WU-Cons s2 s1; s5 WU-Cons s3 s1;
        s6 T-Int s4; s7 T-Int s5; s8 S-Prod s1 s3 s1 s6 s7";
    last_step_is_refused("iso-sub", steps, "expected Int");
}

/// For each rule set, steps whose `s0` says that the empty context is well formed, and whose `s1` is the empty file.
const STARTS: [(&str, &str); 6] = [
    ("fun", "t0 no-spec; s0 W-Nil t0; s1 F-Empty t0"),
    ("fun-cbv", "t0 no-spec; s0 WV-Nil t0; s1 F-Empty t0"),
    ("fun-full", "t0 no-spec; s0 WF-Nil t0; s1 F-Empty t0"),
    ("iso-sub", "t0 star; s0 WU-Empty; s1 F-Empty"),
    ("iso-sub-full", "t0 star; s0 WU-Empty; s1 F-Empty"),
    ("iso-sigma", "t0 star; s0 WP-Nil; s1 F-Empty"),
];

/// After a start, `s6` is a file with the expression `x + 1`, where `x` stands for 1.
/// `s12` is the true `41 + 1 ⇓ 42`, and `s15` the erasure of `1 + 1` where there is one.
fn one_file_and_the_run_of_another(rules: &str, start: &str) -> String {
    let typing = if rules.starts_with("iso") {
        "Typing s4"
    } else {
        "T-Op s3 s2 s2"
    };
    let erasure = match rules {
        "fun-full" => "s13 K-Number t1; s14 E-Const s13; s15 E-Op s14 s14 t2",
        _ => "s13 Y-Plus; s14 Y-Plus; s15 Y-Plus",
    };
    format!(
        "{start}; t1 int 1; t2 plus; s2 T-Number s0 t1; s3 Y-Plus; s4 T-Op s3 s2 s2; s5 {typing};
        s6 F-Expression s1 s5; t3 int 41; t4 int 42; s7 C-Plus t3 t1; s8 R-Op s7; t5 number t4;
        s9 M-Refl t5; s10 M-Step s8 s9; s11 V-Number t4; s12 Evaluates s10 s11; {erasure};
        s16 Take-None"
    )
}

#[test]
fn a_run_cannot_put_another_term_for_a_definition() {
    for (rules, start) in STARTS {
        let steps = one_file_and_the_run_of_another(rules, start);
        let erasure = if rules == "fun-full" { "s15" } else { "" };
        let forged = format!("{steps}; s17 Take-Expression s16 s6 {erasure} s12");
        last_step_is_refused(rules, &forged, "expected 1 + 1");
    }
}

#[test]
fn a_run_cannot_pass_an_expression_or_belong_to_other_items() {
    for (rules, start) in STARTS {
        let steps = one_file_and_the_run_of_another(rules, start);
        let pass = if rules.starts_with("iso") {
            "Take-Related"
        } else {
            "Take-Typed"
        };
        last_step_is_refused(
            rules,
            &format!("{steps}; s17 {pass} s16 s6"),
            "found run 1 + 1",
        );
        last_step_is_refused(
            rules,
            &format!("{steps}; s17 Run s16 s6"),
            "expected no items",
        );
    }
}
