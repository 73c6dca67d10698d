//! Faults that proof checkers are known to have let through.

use kernel::{Calculus, Options};
use support::{Sandbox, Script};

use super::{ending_in, fun, identity, refusal, refuses};

#[test]
fn the_command_exits_1_and_names_the_line() {
    let sandbox = Sandbox::with("good.cert", identity());
    sandbox.write("bad.cert", identity().replacen("T-Int", "T-Bool", 1));
    assert!(
        sandbox
            .kernel(&["verify", "good.cert"])
            .success()
            .contains("⊢ (λx : Int. x) : Int → Int")
    );
    sandbox.kernel(&["verify", "bad.cert"]).fails(
        1,
        &[
            "bad.cert: invalid: line ",
            "rule T-Abs",
            "expected Bool, found Int",
        ],
    );
    sandbox
        .kernel(&["verify", "good.cert", "bad.cert", "good.cert"])
        .fails(1, &["bad.cert: invalid"]);
    assert!(
        sandbox
            .kernel(&["verify", "--json", "bad.cert"])
            .stdout
            .contains(r#""valid":false"#)
    );
}

#[test]
fn a_certificate_cut_at_any_byte() {
    let whole = identity();
    refuses("", "the certificate is empty");
    for length in 1..whole.len() - 1 {
        let (cut, error) = (&whole[..length], refusal(&whole[..length]));
        let is_between_lines = cut.ends_with(['\n', ')']);
        let line = cut.lines().count() + usize::from(is_between_lines);
        assert!(
            error.starts_with(&format!("line {line}: ")),
            "{cut}\n{error}"
        );
        assert!(!is_between_lines || error.contains("cut short"), "{error}");
    }
}

#[test]
fn a_certificate_without_any_one_line() {
    let whole = identity();
    for line in whole.split_inclusive('\n') {
        let reason = match line {
            _ if line.starts_with("(claim") => "has no claim",
            "(end)\n" => "(end) is missing",
            _ => "",
        };
        refuses(whole.replacen(line, "", 1), reason);
    }
}

/// The kernel reads ahead, 512 lines at a time.
#[test]
fn the_first_of_two_faults_is_named_wherever_it_stands() {
    let whole = identity();
    let start = whole.strip_suffix("(end)\n").unwrap();
    for fillers in 470..530 {
        let before = format!("{start}{}", "(name t0 \"filler\")\n".repeat(fillers));
        let line = before.lines().count() + 1;
        assert!(kernel::verify(format!("{before}(end)").as_bytes(), &Options::default()).is_ok());
        refuses(
            format!("{before}(name t999 \"wrong\")\nunreadable\n(end)"),
            &format!("line {line}: t999 is not"),
        );
        refuses(
            format!("{before}unreadable\n(name t999 \"wrong\")\n(end)"),
            &format!("line {line}: expected `(`"),
        );
    }
}

#[test]
fn a_step_or_term_that_cites_itself_or_a_later_one() {
    refuses(
        fun().line("(s0 R-CastDn s0)").end(),
        "s0 is not defined on an earlier line",
    );
    refuses(
        fun().line("(s0 R-CastDn s1)").line("(s1 V-True)").end(),
        "s1 is not defined on an earlier line",
    );
    refuses(
        fun().line("(t0 castdn t0)").end(),
        "t0 is not defined on an earlier line",
    );
    refuses(
        fun().line("(s0 V-True)").line("(s0 V-False)").end(),
        "expected s1 next, found s0",
    );
}

#[test]
fn a_valid_proof_of_another_claim() {
    for claim in [
        "(types NIL (number 1) Bool)",
        "(types NIL (number 2) Int)",
        "(reduces (number 1) Int)",
        "(types NIL Int)",
    ] {
        refuses(
            fun().claim("c", "one", claim).end(),
            "the claim `c` is not what its step proves",
        );
    }
}

#[test]
fn a_claim_proved_only_under_extra_context() {
    refuses(
        fun()
            .claim("c", "(T-Var wf-x 0)", "(types NIL (var 0) Int)")
            .end(),
        "is not what its step proves",
    );

    let stated = fun().claim(
        "c",
        "(T-Var wf-x 0)",
        "(types (extend NIL Int) (var 0) Int)",
    );
    let beside_a_file = stated
        .clone()
        .claim("whole-file", "(F-Empty SPEC)", "(file NIL no-items)");
    for script in [stated, beside_a_file] {
        let output =
            Sandbox::with("c.cert", script.end()).kernel(&["verify", "--no-assumptions", "c.cert"]);
        output.fails(1, &["the context of c, which no file claim introduces"]);
    }
}

#[test]
fn an_assumption_passed_off_as_a_definition() {
    let (assumed, context) = ("(F-Assume (F-Empty SPEC) (T-Int wf))", "(extend NIL Int)");
    let disguised = format!("(file {context} (then-typed no-items (var 0) Int))");
    refuses(
        fun().claim("f", assumed, &disguised).end(),
        "is not what its step proves",
    );
    let honest = fun()
        .claim(
            "f",
            assumed,
            &format!("(file {context} (then-assumed no-items (var 0) Int))"),
        )
        .end();
    Sandbox::with("c.cert", honest)
        .kernel(&["verify", "--no-assumptions", "c.cert"])
        .fails(1, &["x0 : Int"]);
}

#[test]
fn a_step_reused_out_of_its_scope() {
    refuses(
        ending_in("(T-App id (T-Var wf-x 0))"),
        "rule T-App, premise `Γ ⊢ e2 : A`",
    );
    refuses(ending_in("(Weaken (T-Var wf-x 0) wf)"), "premise `Γ ⊑ Δ`");
}

#[test]
fn an_unbound_or_captured_variable() {
    refuses(ending_in("(T-Var wf 0)"), "premise `Γ(x) = A`");
    refuses(ending_in("(T-Var wf-x -1)"), "premise `Γ(x) = A`");
    refuses(
        ending_in("(M-Refl (lam Int (bound 1)))"),
        "outside its binder",
    );
    refuses(ending_in("(extend NIL (bound 0))"), "outside its binder");
    // (λx. λy. x) y, with the free y caught by the inner binder.
    let captured = "(reduces (app (lam Int (lam Int (bound 1))) (var 0)) (lam Int (bound 0)))";
    refuses(
        fun()
            .claim("c", "(R-Beta Int (lam Int (bound 1)) (var 0))", captured)
            .end(),
        "is not what its step proves",
    );
}

#[test]
fn a_fresh_variable_that_escapes() {
    // Under a : ⋆ the body has type a, which cannot be the type of a μ outside.
    let of_type_a = "(T-Mu (T-Var wf-a 0) (T-Var (W-Cons (T-Var wf-a 0)) 1))";
    refuses(
        ending_in(&format!("(T-Mu (T-Ax wf axiom*) {of_type_a})")),
        "expected ⋆, found x0",
    );

    let rules = "(calculus scopes \"\") (sort tm) (variable bound tm bound) (variable var tm concrete)
        (term lam tm ((bind tm tm))) (context ctx extend tm concrete data) (term nil ctx ())
        (judgment says (ctx tm))
        (rule Any (paper \"\") (given (?G ctx) (?e tm)) --- (says ?G ?e))
        (rule Close (paper \"\") (says (extend ?G ?A) (open ?e ?x)) (fresh ?x var ?G) --- (says ?G (lam ?e)))
        (rule Open (paper \"\") (says ?G (lam ?e)) (fresh ?x var ?G) --- (says (extend ?G ?x) (open ?e ?x)))";
    let mut options = Options::default();
    let calculus = options
        .rules
        .insert(Calculus::parse("scopes", rules, None).unwrap())
        .clone();
    for derivation in [
        "(Close (Any (extend nil (var 0)) (var 1)))",
        "(Open (Any nil (lam (var 0))))",
    ] {
        let mut script = Script::new(calculus.clone());
        script.add(derivation);
        let error = kernel::verify(script.end().as_bytes(), &options)
            .err()
            .unwrap()
            .to_string();
        assert!(error.contains("is out of scope in"), "{error}");
    }
}

#[test]
fn a_term_of_the_wrong_sort() {
    refuses(
        ending_in("(app Int star)"),
        "expected a term of sort `tm`, found ⋆ of sort `srt`",
    );
    refuses(ending_in("(number 'one)"), "expected a term of sort `int`");
    refuses(ending_in("(M-Refl NIL)"), "expected a term of sort `tm`");
    refuses(ending_in("(app Int)"), "expected 2, found 1");
    refuses(
        fun().line("(t0 int 1)").line("(t1 text t0)").end(),
        "takes other arguments",
    );
}

/// 2^8, 2^16, 2^31, 2^32, 2^63 and 2^64, each ±1: a narrow field would wrap them to a small number.
fn boundaries() -> impl Iterator<Item = u128> {
    [8, 16, 31, 32, 63, 64]
        .into_iter()
        .flat_map(|bits| (1 << bits) - 1..=(1 << bits) + 1)
}

#[test]
fn references_at_the_boundaries() {
    for number in boundaries() {
        let reason = |usual: &'static str| {
            if number >> 32 == 0 {
                usual
            } else {
                "a number below 2^32"
            }
        };
        let start = fun()
            .line("(t0 true)")
            .line("(t1 false)")
            .line("(s0 V-True)")
            .line("(s1 V-False)");
        for line in [
            format!("(claim value s{number} t0 \"c\")"),
            format!("(claim value s0 t{number} \"c\")"),
        ] {
            refuses(
                start.clone().line(&line).end(),
                reason("is not defined on an earlier line"),
            );
        }
        refuses(
            fun().line(&format!("(s{number} V-True)")).end(),
            reason("expected s0 next"),
        );
        refuses(
            identity().replace("(certificate 1)", &format!("(certificate {number})")),
            if number >> 63 == 0 {
                "is unknown"
            } else {
                "64-bit"
            },
        );
    }
}

#[test]
fn indices_and_levels_at_the_boundaries() {
    for number in boundaries() {
        let with = |tree: &str| ending_in(tree).replace("int 777)", &format!("int {number})"));
        let (index, level) = match number {
            ..0x8000_0000 => ("outside its binder", "premise `Γ(x) = A`"),
            _ if number >> 63 == 0 => ("is not an index or level", "premise `Γ(x) = A`"),
            _ => ("a 64-bit integer", "a 64-bit integer"),
        };
        refuses(with("(V-Abs Int (lam Int (bound 777)))"), index);
        refuses(with("(T-Var (W-Cons (T-Int wf-x)) 777)"), level);
    }
}

#[test]
fn counts_of_arguments_at_the_boundaries() {
    for count in boundaries().take_while(|&count| count < 1 << 17) {
        for line in ["(t1 castdn", "(s0 M-Refl"] {
            let line = format!("{line}{})", " t0".repeat(count as usize));
            refuses(
                fun().line("(t0 true)").line(&line).end(),
                &format!("expected 1, found {count}"),
            );
        }
    }
}

#[test]
fn a_wrong_rule_set() {
    let digest = Calculus::built_in("fun").unwrap().digest().to_string();
    refuses(
        identity().replace(&digest, &"0".repeat(64)),
        "but the rule set `fun` has digest",
    );
    refuses(
        identity().replace(&digest, &digest[1..]),
        "a digest is 64 hexadecimal digits",
    );
    refuses(
        identity().replace("\"fun\"", "\"iso/syntax\""),
        "no built-in rule set is named",
    );
    refuses(
        fun()
            .line("(rule Cheat (paper \"\") --- (value Int))")
            .end(),
        "expected a term, a step",
    );
    refuses(
        fun().line("(s0 Cheat)").end(),
        "the rule set has no rule `Cheat`",
    );
}

#[test]
fn text_after_the_end_marker() {
    for rest in ["x", "(end)\n", "\n\n(t99 true)\n", &identity()] {
        refuses(identity() + rest, "there is more after (end)");
    }
    refuses(
        identity().replace("(end)", "(end) (end)"),
        "expected the end of the line",
    );
}
