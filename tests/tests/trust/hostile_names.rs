//! Names are the certificate's hints. None may mislead a person who reads the verdict.

use support::Sandbox;

use super::{fun, identity, refuses};

fn verdict(certificate: &str) -> String {
    Sandbox::with("c.cert", certificate)
        .kernel(&["verify", "c.cert"])
        .success()
}

/// Claims `λa : Int. λb : Int. a` to be a value, with these names.
fn two_binders(outer: &str, inner: &str) -> String {
    let lines = format!(
        "(t0 Int)\n(t1 int 1)\n(t2 bound t1)\n(t3 lam t0 t2 \"{inner}\")\n(t4 lam t0 t3 \"{outer}\")\n\
         (s0 V-Abs t0 t3)\n(claim value s0 t4 \"c\")"
    );
    fun().line(&lines).end()
}

#[test]
fn control_characters_never_reach_the_output() {
    let everywhere = |name: &str| {
        let named = two_binders(name, name)
            .replace("\"c\")", &format!("\"{name}\")\n(name t0 \"{name}\")"));
        named.replace("\"script\"", &format!("\"{name}\""))
    };
    for name in [
        "%1B[2J",
        "a%0Aassuming nothing",
        "%0D",
        "%E2%80%AEa",
        "%C2%9B",
        "a%E2%80%8B",
        "%E2%80%A8",
        "%E3%85%A4",
    ] {
        let sandbox = Sandbox::with("c.cert", everywhere(name));
        for command in [
            &["verify", "c.cert"][..],
            &["verify", "--json", "c.cert"],
            &["show", "c.cert"],
        ] {
            let output = sandbox.kernel(command).success();
            assert!(
                output
                    .chars()
                    .all(|c| c == '\n' || c.is_ascii_graphic() || " λ".contains(c)),
                "{output}"
            );
            assert!(
                output
                    .lines()
                    .filter(|line| line.starts_with("assuming"))
                    .count()
                    <= 1,
                "{output}"
            );
        }
    }
    refuses(two_binders("a\u{1B}", "b"), "a printable character");
}

#[test]
fn a_name_cannot_hide_another() {
    assert!(verdict(&two_binders("a", "a")).contains("λa : Int. λa' : Int. a)"));
    // The inner name is Cyrillic.
    assert!(verdict(&two_binders("a", "а")).contains("λa : Int. λа' : Int. a)"));
    assert!(verdict(&two_binders("Int", "true")).contains("λInt' : Int. λtrue' : Int. Int')"));
}

#[test]
fn a_name_cannot_imitate_notation_or_the_verdict() {
    assert!(verdict(&two_binders("x:Bool.true", "y")).contains("λx : Int. λy : Int. x)"));
    let as_bool = verdict(&two_binders("a", "b").replace("(end)", "(name t0 \"Bool\")\n(end)"));
    assert!(
        as_bool.contains("λa : Bool'.") && as_bool.contains("Bool' = Int"),
        "{as_bool}"
    );
    assert!(
        verdict(&two_binders("a", "b").replace("(end)", "(name t0 \"_\")\n(end)"))
            .contains("λa : t0.")
    );
    let imitation = verdict(&identity().replace("\"id\"", "\"c.cert: valid\""));
    assert!(imitation.contains("  \"c.cert: valid\": "), "{imitation}");
}

#[test]
fn an_open_term_has_one_name_for_each_meaning_of_its_variables() {
    let choice = |of_type: &str| {
        let (context, x) = (format!("(W-Cons (T-{of_type} wf))"), "(var 0)");
        (
            format!("(T-If (T-True {context}) (T-Var {context} 0) (T-Var {context} 0))"),
            format!("(types (extend NIL {of_type}) (if true {x} {x}) {of_type})"),
        )
    };
    let mut script = ["Int", "Bool"].into_iter().fold(fun(), |script, of_type| {
        let (derivation, judgment) = choice(of_type);
        script.claim(of_type, &derivation, &judgment)
    });
    let open = script.add("(if true (var 0) (var 0))");
    let shown = verdict(&script.line(&format!("(name {open} \"e\")")).end());
    assert!(
        shown.contains("⊢ e : Int") && shown.contains("⊢ e' : Bool"),
        "{shown}"
    );
}

#[test]
fn claims_have_distinct_names() {
    let twice = |first, second| {
        fun()
            .claim(first, "V-True", "(value true)")
            .claim(second, "V-False", "(value false)")
            .end()
    };
    refuses(twice("c", "c"), "two claims are named `c`");
    assert!(verdict(&twice("c", "с")).contains("\"\\u{441}\": false"));
}

#[test]
fn names_do_not_change_the_digest() {
    let digest = |text: String| {
        kernel::verify(text.as_bytes(), &kernel::Options::default())
            .unwrap()
            .digest()
    };
    assert_eq!(
        digest(two_binders("a", "b")),
        digest(two_binders("p", "q").replace("\"c\"", "\"other\""))
    );
    assert_ne!(
        digest(two_binders("a", "b")),
        digest(two_binders("a", "b").replace("int 1", "int 0"))
    );
}
