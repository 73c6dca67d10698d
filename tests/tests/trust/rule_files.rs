//! The checks that a rule file passes when it is loaded.

use kernel::Calculus;
use support::{Sandbox, Script};

const START: &str = "(calculus test \"a test\") (sort tm) (sort ty)
(variable bound tm bound) (variable var tm concrete) (variable other tm abstract)
(term unit tm ()) (term Unit ty ()) (term lam tm ((bind tm tm)))
(context ctx extend ty concrete hypotheses) (term nil ctx ())
(judgment ok (ctx tm))
";

fn load(rest: &str) -> Result<std::sync::Arc<Calculus>, String> {
    Calculus::parse("test.rules", &format!("{START}{rest}"), None)
        .map_err(|error| error.to_string())
}

#[test]
fn wrong_declarations_are_refused_with_their_line() {
    let deep = "(".repeat(100_000);
    let cases = [
        ("(sort tm)", "`tm` is declared twice"),
        ("(sort open)", "cannot be declared as a name"),
        ("(term pair tm (tm nothing))", "unknown sort `nothing`"),
        ("(term one int ())", "hold only literals"),
        (
            "(term all ty ((bind ty ty)))",
            "binds only sorts that have a bound variable",
        ),
        ("(variable second tm bound)", "at most one bound variable"),
        ("(variable hole ctx concrete)", "a context has no variables"),
        (
            "(context store cell tm concrete maybe)",
            "expected one of hypotheses, data",
        ),
        (
            "(notation (lam ?e) 0 \"λ\")",
            "a notation shows each metavariable",
        ),
        ("(include \"../secret\")", "cannot include"),
        ("(judgment", "never closed"),
        ("(term)", "not a well-formed `term`"),
        (&deep, "nested more than 64 deep"),
    ];
    for (form, reason) in cases {
        let error = load(form)
            .err()
            .unwrap_or_else(|| panic!("accepted {form}"));
        assert!(
            error.starts_with("test.rules:6: ") && error.contains(reason),
            "{error}"
        );
    }
}

#[test]
fn wrong_rules_are_refused_by_name() {
    let cases = [
        ("--- (ok nil ?e)", "?e is not bound"),
        ("--- (ok nil Unit)", "expected a `tm`, found a `ty`"),
        ("--- (ok nil)", "`ok` takes 2 arguments, not 1"),
        (
            "--- (ok nil (lam unit unit))",
            "`lam` takes 1 arguments, not 2",
        ),
        (
            "--- (ok nil (lam (bound 0)))",
            "`bound` cannot be written in a pattern",
        ),
        (
            "(ok ?G (lam ?e)) --- (ok ?G ?e)",
            "?e is used outside its binder",
        ),
        (
            "(ok ?G ?e) --- (ok ?e ?G)",
            "expected a `ctx`, found a `tm`",
        ),
        (
            "(ok ?G (open ?e unit)) --- (ok ?G (lam ?e))",
            "?e is not bound",
        ),
        (
            "(ok ?G ?e) (fresh ?x other ?G) --- (ok ?G ?x)",
            "a variable of the context's namespace",
        ),
        (
            "(ok ?G ?e) (less ?e ?e) --- (ok ?G ?e)",
            "only integers and texts are compared",
        ),
        (
            "(ok ?G ?e) (lookup ?e 0 ?T) --- (ok ?G ?e)",
            "`tm` is no context",
        ),
        ("(ok nil unit)", "ends with `---` and one conclusion"),
    ];
    for (lines, reason) in cases {
        let error = load(&format!("(rule R (paper \"\") {lines})"))
            .err()
            .unwrap_or_else(|| panic!("accepted {lines}"));
        assert!(
            error.starts_with("test.rules:6: rule R: ") && error.contains(reason),
            "{error}"
        );
    }
    assert!(
        load("(rule R (hearsay \"\") --- (ok nil unit))")
            .err()
            .unwrap()
            .contains("expected one of paper,")
    );
}

#[test]
fn a_mistake_is_located_to_the_word() {
    let cases = [
        (
            "(judgement fine (tm))",
            "judgement",
            "did you mean `judgment`?",
        ),
        (
            "(term all ty (tm (bind tm ty ty)))",
            "ty",
            "declare (variable NAME ty bound)",
        ),
        ("(term pair tm (tm\n\tTm))", "Tm", "did you mean `tm`?"),
        ("(sort a))", ")", "closes nothing"),
        (
            "(notation (lam ?e) 0 \"λ\" ?b)",
            "?b",
            "?b is not in the pattern",
        ),
        (
            "(rule R (paper \"é\") (ok ?G ?e)\n --- (ok ?G ?body))",
            "?body",
            "?body is not bound",
        ),
        (
            "(rule R (paper \"\") (ok ?G ?e) --- (ok ?G (lam ?G)))",
            "?G",
            "found a `ctx`, namely ?G",
        ),
        (
            "(rule R (paper \"\") --- (ok nil (lam (extend nil Unit))))",
            "(extend nil Unit)",
            "namely `extend`",
        ),
        (
            "(rule R (paper \"\") (length nil) --- (ok nil unit))",
            "(length nil)",
            "(length CONTEXT LENGTH)",
        ),
    ];
    for (form, blamed, reason) in cases {
        let text = format!("{START}{form}");
        let refusal = Calculus::diagnose("test.rules", &text, None).err().unwrap();
        assert_eq!(&text[refusal.span], blamed, "{}", refusal.error);
        assert!(refusal.message.contains(reason), "{}", refusal.error);
    }
}

#[test]
fn an_error_shows_its_line_with_a_caret() {
    let error = load("(rule R (paper \"\")\n  (ok ?Γ ?e)\n  ---\n  (ok ?Γ (lam ?Γ)))")
        .err()
        .unwrap();
    let expected = "test.rules:9: rule R: expected a `tm`, found a `ctx`, namely ?Γ
  |
9 |   (ok ?Γ (lam ?Γ)))
  |               ^^";
    assert_eq!(error, expected);
}

#[test]
fn a_mistake_in_an_included_file_is_blamed_on_its_include() {
    let sandbox = Sandbox::with("part.rules", "(sort a)\n(sort a)");
    let text = "(calculus c \"c\") (include \"part\")";
    let refusal = Calculus::diagnose("c.rules", text, Some(&sandbox.path("")))
        .err()
        .unwrap();
    assert_eq!(&text[refusal.span], "(include \"part\")");
    assert_eq!(refusal.message, "part:2: `a` is declared twice");
}

#[test]
fn the_digest_ignores_comments_and_layout_but_nothing_else() {
    let digest = |rest| load(rest).unwrap().digest();
    let rule = "(rule R (paper \"1\") --- (ok nil unit))";
    assert_eq!(
        digest(rule),
        digest("; a comment\n(rule R\t(paper \"1\") ; another\n --- (ok nil  unit) )")
    );
    assert_ne!(
        digest(rule),
        digest("(rule R (extension \"1\") --- (ok nil unit))")
    );
    assert_ne!(
        digest(rule),
        digest("(rule R (paper \"1\") --- (ok nil (lam unit)))")
    );
}

#[test]
fn supplied_rules_are_needed_and_the_verdict_says_so() {
    let rule = "(rule R (paper \"1\") --- (ok nil unit))";
    let sandbox = Sandbox::with(
        "c.cert",
        Script::new(load(rule).unwrap())
            .claim("c", "R", "(ok nil unit)")
            .end(),
    );
    sandbox.write("base.rules", START);
    sandbox.write("mine.rules", format!("(include \"base\") {rule}"));
    sandbox
        .kernel(&["verify", "c.cert"])
        .fails(1, &["give its file with --rules"]);
    sandbox
        .kernel(&["verify", "c.cert", "--rules", "base.rules"])
        .fails(1, &["needs the rule set `test` with digest"]);
    let verdict = sandbox
        .kernel(&["verify", "c.cert", "--rules", "mine.rules"])
        .success();
    assert!(
        verdict.contains("NOT BUILT IN, supplied as mine.rules"),
        "{verdict}"
    );
}

#[test]
fn words_that_look_like_floats_are_names() {
    let declare = |quote: &str| {
        let names = ["inf", "Infinity", "NaN"];
        let forms = names.map(|name| format!("(term {quote}{name}{quote} tm ())"));
        load(&format!(
            "{} (rule R (paper \"\") --- (ok nil NaN))",
            forms.concat()
        ))
        .unwrap()
    };
    assert_eq!(declare("").digest(), declare("\"").digest());
}
