use support::{Sandbox, in_parallel};

use crate::{ODD_FILE, ODD_NAMES, SAMPLES, certify, countdown, doubling, smallest};

fn explain(sandbox: &Sandbox, flags: &[&str]) -> String {
    sandbox
        .cert(&[&["explain", "a.cert"], flags].concat())
        .success()
}

/// The tree of the first claim shown.
fn tree(text: &str) -> &str {
    text.split("\n\n").nth(1).unwrap()
}

#[test]
fn every_claim_of_every_example_has_a_tree_and_every_reference_a_target() {
    in_parallel(&SAMPLES, |sample| {
        let text = explain(&Sandbox::with("a.cert", &sample.text), &[]);
        let claims = sample
            .text
            .lines()
            .filter(|line| line.starts_with("(claim ") && !line.starts_with("(claim file "));
        let references = text
            .split("(see ")
            .skip(1)
            .map(|rest| rest.split_once(")\n").unwrap().0);
        let headings = text.split("\n\n").filter_map(|tree| tree.lines().next());
        let labels = text
            .lines()
            .filter_map(|line| line.strip_suffix(')')?.rsplit_once("  (").map(|it| it.1));
        let targets = std::collections::HashSet::<&str>::from_iter(headings.chain(labels));
        for name in claims
            .map(|line| line.split('"').nth(1).unwrap())
            .chain(references)
        {
            assert!(
                targets.contains(name),
                "{}: {name} is not shown",
                sample.name
            );
        }
    });
}

#[test]
fn every_calculus_shows_each_rule_in_each_format() {
    in_parallel(&kernel::Calculus::built_in_names(), |name| {
        let count = kernel::Calculus::built_in(name)
            .unwrap()
            .rules
            .rules
            .ids()
            .len();
        for (format, mark) in [
            ("text", "─ "),
            ("latex", "\\inferrule*"),
            ("html", "<figure "),
        ] {
            let shown = Sandbox::default()
                .cert(&["explain", "--lang", name, "--format", format])
                .success();
            assert_eq!(shown.matches(mark).count(), count, "{name} as {format}");
            assert!(format != "latex" || !shown.contains("\\certKeyword{}"));
        }
    });
}

#[test]
fn all_shows_every_rule_that_a_claim_uses() {
    in_parallel(&smallest(), |sample| {
        let sandbox = Sandbox::with("a.cert", &sample.text);
        let text =
            explain(&sandbox, &["--all"]) + &explain(&sandbox, &["--all", "--claim", "whole-file"]);
        for rule in sandbox.verdict("a.cert")["rules_used"].as_array().unwrap() {
            assert!(
                text.contains(&format!("{}  ", rule["name"].as_str().unwrap())),
                "{}: {rule}",
                sample.name
            );
        }
    });
}

#[test]
fn routine_premises_are_folded_unless_asked_for() {
    let sandbox = certify("a.fun", "def id = \\a : *. \\x : a. x;");
    let folded = explain(&sandbox, &[]);
    assert_eq!(tree(&folded).lines().count(), 4, "{folded}");
    assert!(
        folded.ends_with("routine premises are left out. --all shows every step.\n"),
        "{folded}"
    );
    let whole = explain(&sandbox, &["--all"]);
    assert!(
        whole.contains("W-Cons  ⊢ ∅[Fun], a : ⋆, x : a") && !whole.contains("left out"),
        "{whole}"
    );
}

fn example(path: &str) -> Sandbox {
    let sandbox = Sandbox::with("a.fun", std::fs::read(support::root().join(path)).unwrap());
    sandbox.cert(&["check", "a.fun", "-o", "a.cert"]).success();
    sandbox
}

#[test]
fn bookkeeping_is_folded_and_repeats_are_named_in_order() {
    let sandbox = example("examples/dot/tickets.fun");
    let [folded, whole] = [&[][..], &["--all"]].map(|flags| explain(&sandbox, flags));
    assert!(whole.contains("Weaken-Subtype") && !whole.contains('*'));
    assert!(
        !folded.contains("Weaken-") && !folded.contains('\''),
        "{folded}"
    );
    assert!(
        folded.contains("And11*  o : T1 ⊢ T1 <: {Ticket = Int}\n"),
        "{folded}"
    );
    assert!(folded.contains("  Γ2 = Γ1, opera : Office\n"), "{folded}");
    assert_eq!(folded.matches("{Ticket = Int} ∧").count(), 1, "{folded}");
}

#[test]
fn a_shared_step_is_shown_in_the_names_of_each_use() {
    let text = explain(&example("examples/obj/variance.fun"), &["--all"]);
    let savings = text
        .split("\n\n")
        .find(|it| it.starts_with("savings\n"))
        .unwrap();
    assert!(
        !savings.contains("savings :") && !savings.contains("see line-"),
        "{savings}"
    );
    assert!(
        savings.contains("self : Account ⊢ self.rate : Int\n"),
        "{savings}"
    );
}

#[test]
fn a_named_type_is_defined_in_the_names_of_each_use() {
    let wide = |name| {
        format!(
            "def {name}f = \\{name} : *. \\x : {}{name}. x;",
            format!("{name} -> ").repeat(12)
        )
    };
    let sandbox = Sandbox::with(
        "a.fun",
        format!(
            "{}\n\\b : *. (\\x : {}b. 1) error;",
            wide("a"),
            "b -> ".repeat(12)
        ),
    );
    sandbox.cert(&["check", "a.fun", "-o", "a.cert"]).success();
    let text = explain(&sandbox, &[]);
    assert!(
        text.contains(" = a → a → a") && text.contains(" = b → b → b"),
        "{text}"
    );
}

#[test]
fn a_typing_premise_is_not_routine_where_types_have_no_variables() {
    let rules = "(calculus simple \"\") (sort tm) (sort ty) (variable bound tm bound) (variable var tm concrete)
        (term Unit ty ()) (term arrow ty (ty ty)) (term unit tm ()) (term id tm ()) (term app tm (tm tm))
        (context ctx extend ty concrete hypotheses) (term nil ctx ())
        (judgment types (ctx tm ty)) (judgment below (ty ty))
        (rule Id (paper \"\") --- (types nil id (arrow Unit Unit)))
        (rule One (paper \"\") --- (types nil unit Unit))
        (rule Refl (paper \"\") --- (below Unit Unit))
        (rule App (paper \"\") (types ?G ?f (arrow ?A ?B)) (types ?G ?a ?C) (below ?C ?A) --- (types ?G (app ?f ?a) ?B))";
    let calculus = kernel::Calculus::parse("simple.rules", rules, None).unwrap();
    let script = support::Script::new(calculus).claim(
        "call",
        "(App Id One Refl)",
        "(types nil (app id unit) Unit)",
    );
    let sandbox = Sandbox::with("simple.rules", rules);
    sandbox.write("a.cert", script.end());
    let text = explain(&sandbox, &["--rules", "simple.rules"]);
    assert_eq!(tree(&text).lines().count(), 5, "{text}");
}

#[test]
fn depth_cuts_visibly() {
    let sandbox = certify("a.fun", "def id = \\a : *. \\x : a. x;");
    assert_eq!(
        tree(&explain(&sandbox, &["--depth", "1"])),
        "id\nT-Abs  ∅[Fun] ⊢ id : (a : ⋆) → a → a\n└─ T-Abs  ∅[Fun], a : ⋆ ⊢ (λx : a. x) : a → a  (…)"
    );
}

/// Both bodies are typed in the same context, which can carry only one of the names.
#[test]
fn variables_have_the_names_of_their_own_binders() {
    let assumptions: String = (0..5)
        .map(|number| format!("assume c{number} : Bool;\n"))
        .collect();
    for (before, context) in [("", "∅[Fun]"), (&*assumptions, "Γ1")] {
        let program = format!("{before}def f = \\m : Int. m + 1;\ndef g = \\n : Int. n + 2;");
        let sandbox = Sandbox::with("a.fun", program);
        sandbox.cert(&["check", "a.fun", "-o", "a.cert"]).success();
        let text = explain(&sandbox, &[]);
        assert!(
            text.contains(&format!("T-Var  {context}, m : Int ⊢ m : Int")),
            "{text}"
        );
        assert!(
            text.contains(&format!("T-Var  {context}, n : Int ⊢ n : Int")),
            "{text}"
        );
    }
}

#[test]
fn so_do_those_of_a_judgment_without_a_context() {
    let sandbox = certify(
        "a.fun",
        "def Same = \\a : *. a;\ndef wrap = \\b : *. \\x : b. castup [Same b] x;",
    );
    assert!(explain(&sandbox, &["--claim", "wrap"]).contains("R-Beta  Same b ↪ b\n"));
}

#[test]
fn odd_names_are_shown_as_written() {
    let text = explain(&certify(ODD_FILE, ODD_NAMES), &[]);
    for part in [
        ODD_FILE,
        "a_b : ⋆, é' : a_b ⊢ é' : a_b",
        "forall_ < жук",
        "世界 = λα₁ : Int. types α₁",
    ] {
        assert!(text.contains(part), "{part} is not in {text}");
    }
}

#[test]
fn output_grows_with_the_certificate() {
    for (program, count) in [(doubling as fn(usize) -> String, 30), (countdown, 150)] {
        let sandboxes = [count, 2 * count].map(|count| certify("a.fun", &program(count)));
        for format in ["text", "latex", "html"] {
            let [short, long] = sandboxes
                .each_ref()
                .map(|it| explain(it, &["--all", "--format", format]).len());
            assert!(
                long < short * 5 / 2,
                "{format}: {short} bytes became {long}"
            );
        }
    }
}

#[test]
fn a_large_term_is_named_in_parts_and_nothing_is_cut() {
    let sum = Vec::from_iter((1..=300).map(|number| number.to_string())).join(" + ");
    let text = explain(
        &certify("a.fun", &format!("{sum};")),
        &["--claim", "line-1", "--depth", "0"],
    );
    assert!(
        tree(&text).ends_with(" + 300 : Int  (…)") && text.contains(" = 1 + 2 + 3 + "),
        "{text}"
    );
    assert_eq!(text.matches(" + ").count(), 299);
}

#[test]
fn mistakes_are_named() {
    let sandbox = certify("a.fun", "def identity = \\x : Int. x;");
    let explain = |flags: &[&str]| sandbox.cert(&[&["explain"], flags].concat());
    explain(&["a.cert", "--claim", "identty"])
        .fails(2, &["no claim `identty`", "did you mean `identity`?"]);
    explain(&["a.cert", "--bussproofs"]).fails(2, &["need --format latex"]);
    explain(&["--lang", "fnu"]).fails(2, &["unknown calculus `fnu`"]);
    explain(&["a.fun"]).fails(1, &["a.fun: line 1", "expected a certificate"]);
    explain(&["b.cert"]).fails(2, &["cannot read b.cert"]);
}
