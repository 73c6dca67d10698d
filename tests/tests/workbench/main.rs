//! Goals in a user's own calculus: reading them, deriving them, running them and testing them.

mod built_in;
mod properties;
mod reading;
mod runs;
mod search;
mod sharing;

use std::fs;

use support::{Output, Sandbox, root};

fn example(name: &str) -> String {
    fs::read_to_string(root().join("examples/workbench").join(name)).unwrap()
}

/// A folder with `a.rules`, and with `a.goals` that holds these items.
fn sandbox(rules: &str, items: &str) -> Sandbox {
    let sandbox = Sandbox::with("a.rules", rules);
    sandbox.write("a.goals", format!("#rules \"a.rules\"\n{items}\n"));
    sandbox
}

fn check(rules: &str, items: &str) -> Output {
    sandbox(rules, items).cert(&["check", "--types", "a.goals"])
}

/// The judgments with their unknowns filled in, once the kernel has accepted their certificate.
#[track_caller]
fn derived(rules: &str, items: &str) -> Vec<String> {
    let sandbox = sandbox(rules, items);
    let listing = sandbox
        .cert(&["check", "--types", "a.goals", "-o", "a.cert"])
        .success();
    sandbox
        .kernel(&["verify", "a.cert", "--rules", "a.rules"])
        .success();
    listing.lines().map(String::from).collect()
}

/// The tutorial's calculus of functions and sums.
fn sums() -> String {
    let mut parts = support::files_in("docs/tutorial");
    parts.retain(|it| {
        let name = it.file_name().unwrap().to_str().unwrap();
        name.ends_with(".rules") && ("1".."5").contains(&name)
    });
    parts.sort();
    parts
        .iter()
        .map(|it| fs::read_to_string(it).unwrap())
        .collect()
}

/// System F, with big steps. Its rules do not ask that a type be well scoped.
const SYSTEM_F: &str = include_str!("system-f.rules");

/// Unary numbers, for the tests that bring their own rules.
const NUMBERS: &str = r#"
(calculus numbers "numbers")
(sort nat)
(term zero nat ())
(term next nat (nat))
(notation zero 10 "0")
(notation (next ?n) 6 "S " (?n 6))
"#;

#[test]
fn every_example_is_certified_and_its_certificate_serves_every_tool() {
    let mut examples = support::files_in("examples/workbench");
    examples.retain(|path| path.extension().is_some_and(|it| it == "goals"));
    assert!(examples.len() >= 6);
    support::in_parallel(&examples, |goals| {
        let (sandbox, rules) = (Sandbox::default(), goals.with_extension("rules"));
        let (goals, rules) = (goals.to_str().unwrap(), rules.to_str().unwrap());
        sandbox.cert(&["check", goals, "-o", "a.cert"]).success();
        sandbox
            .kernel(&["verify", "a.cert", "--rules", rules, "--source", goals])
            .success();
        let explained = sandbox
            .cert(&["explain", "a.cert", "--rules", rules])
            .success();
        assert!(explained.contains("line-"), "{explained}");
        let exported = sandbox
            .cert(&["export", "--coq", "a.cert", "--rules", rules])
            .success();
        assert!(exported.contains("Theorem line_"), "{goals}");
        sandbox
            .cert(&["pack", "a.cert", "--rules", rules, "-o", "a.certb"])
            .success();
        sandbox
            .kernel(&["verify", "a.certb", "--rules", rules])
            .success();
        sandbox
            .cert(&[
                "archive", "add", "kept", "a.cert", "--rules", rules, "--source", goals,
            ])
            .success();
    });
}

#[test]
fn the_rule_file_is_found_beside_the_goals_unless_a_flag_names_another() {
    let sandbox = Sandbox::with("in/my rules.rules", example("lists.rules"));
    sandbox.write(
        "in/a.goals",
        "#rules \"my rules.rules\" -- beside\nassert ∅ ⊢ nil : ?T",
    );
    assert_eq!(
        sandbox.cert(&["check", "--types", "in/a.goals"]).success(),
        "∅ ⊢ nil : List\n"
    );
    sandbox.write(
        "b.rules",
        example("lists.rules").replace("nil List", "nil Int"),
    );
    let listing = sandbox.cert(&["check", "--types", "in/a.goals", "--rules", "b.rules"]);
    assert_eq!(listing.success(), "∅ ⊢ nil : Int\n");
    let overwrite = sandbox.cert(&["check", "in/a.goals", "-o", "in/my rules.rules"]);
    overwrite.fails(2, &["would replace the rule file"]);
    sandbox.write("c.goals", "assert ∅ ⊢ nil : ?T");
    sandbox
        .cert(&["check", "c.goals"])
        .fails(1, &["name no rule file"]);
    sandbox.write("d.goals", "#rules \"none.rules\"\nassert ∅ ⊢ nil : ?T");
    sandbox
        .cert(&["check", "d.goals"])
        .fails(2, &["none.rules"]);
}

#[test]
fn no_presentation_replaces_the_source_of_its_certificate() {
    let sandbox = sandbox(&sums(), "assert ∅ ⊢ unit : ?T");
    sandbox.write("p.fun", "1;");
    sandbox.write("copy", "1;");
    sandbox
        .cert(&["check", "a.goals", "-o", "a.cert"])
        .success();
    sandbox.cert(&["check", "p.fun", "-o", "p.cert"]).success();
    sandbox.write("p.fun", "2;");
    for command in [
        &["explain"][..],
        &["export", "--coq"],
        &["pack"],
        &["unpack"],
    ] {
        for rest in [
            &["a.cert", "--rules", "a.rules", "-o", "./a.goals"][..],
            &["p.cert", "-o", "p.fun"],
            &["p.cert", "-o", "copy"],
        ] {
            let output = sandbox.cert(&[command, rest].concat());
            output.fails(2, &["would replace the certificate's source"]);
        }
    }
    assert_eq!(sandbox.read("p.fun"), "2;");
}
