//! A certificate that uses every rule of `workshop.rules`, on small terms and on large ones.

use kernel::Calculus;
use support::{Sandbox, Script};

pub const RULES: [&str; 2] = ["--rules", "workshop.rules"];

/// A folder with the rule file, `a.cert` and its empty source `script`.
pub fn sandbox() -> Sandbox {
    let sandbox = Sandbox::with("workshop.rules", include_str!("workshop.rules"));
    let mut script = Script::new(Calculus::from_file(&sandbox.path("workshop.rules")).unwrap());
    for (size, doublings) in [("small", 0), ("large", 6)] {
        let doubled =
            |leaf: String| (0..doublings).fold(leaf, |half, _| format!("(match {half} {half})"));
        let body = |of_type: &str, term: &str| {
            let part = doubled(format!(
                "(as {term} (forall (of (as (t1 'l 1) {of_type}))))"
            ));
            format!("(match {part} (match closed (closure (push (root S) closed) (bound 0))))")
        };
        script = script.with(&[
            (
                "closed",
                &doubled("(fix (as (bound 0) (type-bound 1)))".into()),
            ),
            ("heap", "(push (root S) closed)"),
            ("opened", &body("(type-var 0)", "(var 1)")),
            ("abstracted", &body("(type-bound 2)", "(bound 0)")),
            (
                "binder",
                "(Two-Binders (Any (extend nil Z) (push heap closed) opened))",
            ),
            ("any", "(Any nil heap closed)"),
            ("conditions", "(Conditions 'a%0A%22 'é -3 5)"),
        ]);
        let evaluated = format!(
            "(match {} (closure heap {}))",
            body("Z", "closed"),
            body("Z", "(bound 0)")
        );
        let looked_up = script.add("(Contexts (Any nil (push heap closed) closed) 0)");
        let claims = [
            (
                "binder",
                "binder".into(),
                "(end nil heap (fix abstracted))".to_owned(),
            ),
            (
                "eval",
                "(Eval binder Z closed)".into(),
                format!("(end nil heap {evaluated})"),
            ),
            (
                "ignored",
                "(Independent (Any nil heap (closure (root S) closed)))".into(),
                "(end nil heap closed)".into(),
            ),
            (
                "tagged",
                "(Tagged any S)".into(),
                "(end nil heap (match (with S) (tagged S)))".into(),
            ),
            (
                "up",
                "(Up (Down any))".to_owned(),
                "(end nil (root S) (closure (root S) (t1 ' -1)))".into(),
            ),
        ];
        for (name, derivation, judgment) in claims {
            script = script.claim(&format!("{name}-{size}"), &derivation, &judgment);
        }
        let stated = ["nil", "heap", "(match closed (t1 'a%20%22quoted%22%20é 0))"]
            .map(|term| script.add(term));
        script = script.line(&format!(
            "(claim end {looked_up} {} \"contexts-{size}\")",
            stated.join(" ")
        ));
    }
    let seven = "(Seven_Premises conditions conditions conditions conditions (Down any) (Down any) conditions)";
    sandbox.write(
        "a.cert",
        script
            .claim("</script> 100%25_(*", seven, "(Theorem)")
            .end(),
    );
    sandbox.write("script", "");
    sandbox
}

#[test]
fn commands_take_a_rule_file_and_say_so() {
    let sandbox = sandbox();
    for command in [
        &["explain"][..],
        &["explain", "--format", "latex"],
        &["explain", "--format", "html"],
        &["export", "--coq"],
    ] {
        let command = [command, &["a.cert"]].concat();
        sandbox
            .cert(&command)
            .fails(1, &["no built-in rule set is named `workshop`", "--rules"]);
        assert!(
            sandbox
                .cert(&[&command[..], &RULES].concat())
                .success()
                .contains("NOT BUILT IN, from workshop.rules")
        );
    }
}
