//! The workbench on the built-in rule sets, which it knows as little as any others.

use std::fs;
use std::ops::Range;
use std::sync::Arc;

use fastrand::Rng;
use kernel::Options;
use kernel::print::{Care, Printer};
use kernel::trusted::Statement;
use support::{Sandbox, files_in, in_parallel};
use workbench::Theory;
use workbench::notation::Reader;

#[test]
fn what_the_kernel_prints_reads_back() {
    let mut files = files_in("tests/frozen/v1");
    files.retain(|path| path.extension().is_some_and(|it| it == "certb"));
    assert!(files.len() >= 16);
    let wrong = in_parallel(&files, |file| {
        let mut certificate =
            kernel::verify(&fs::read(file).unwrap()[..], &Options::default()).unwrap();
        let (mut text, mut wrong) = (String::new(), Vec::new());
        let mut add = |part: &str| -> Range<usize> {
            text.extend([part, "\n"]);
            text.len() - 1 - part.len()..text.len() - 1
        };
        let mut printer = certificate.printer(1 << 20).with_care(Care::Exact);
        let judgments = &certificate.calculus.signature().judgments;
        let shown = |printer: &mut Printer, statement: Statement| match printer.has_twin(statement)
        {
            true => format!(
                "{}  -- {}",
                printer.statement(statement),
                judgments.name(statement.judgment)
            ),
            false => printer.statement(statement).text,
        };
        let statements = certificate
            .claims
            .iter()
            .map(|it| certificate.kernel.statement(it.theorem));
        let claims: Vec<_> = statements
            .map(|it| {
                (
                    add(&shown(&mut printer, it)),
                    it.judgment,
                    it.arguments.to_vec(),
                )
            })
            .collect();
        let definitions = std::iter::from_fn(|| printer.definition());
        let mut definitions: Vec<_> = definitions
            .map(|(name, body)| (add(&name), add(&body.text)))
            .collect();
        drop(printer);
        let theory = Arc::new(Theory::new(Arc::clone(&certificate.calculus)).unwrap());
        let (mut reader, terms) = (
            Reader::new(theory, &text, 1000),
            certificate.kernel.terms_mut(),
        );
        let mut complain = |span: Range<usize>, what: String| {
            wrong.push(format!("{}: {what}: {}", file.display(), &text[span]))
        };
        // The kernel lists a name after its uses.
        let uses = |body: &Range<usize>, name: &Range<usize>| {
            let mut words =
                text[body.clone()].split(|c: char| !c.is_alphanumeric() && !"_'".contains(c));
            words.any(|word| *word == text[name.clone()])
        };
        while !definitions.is_empty() {
            let is_ready =
                |(_, body): &(_, _)| definitions.iter().all(|(name, _)| !uses(body, name));
            let (name, body) =
                definitions.remove(definitions.iter().position(is_ready).unwrap_or(0));
            if let Err(error) = reader.define(terms, name, body.clone()) {
                complain(
                    body,
                    format!("{:?} at `{}`", error.problem, &text[error.span]),
                );
            }
        }
        for (span, judgment, arguments) in claims {
            match reader.query(terms, std::slice::from_ref(&span)) {
                Ok(query) if query.as_statement() == Some((judgment, arguments)) => {}
                Ok(_) => complain(span, "another term".into()),
                Err(error) => complain(
                    span,
                    format!("{:?} at `{}`", error.problem, &text[error.span]),
                ),
            }
        }
        wrong
    });
    assert!(
        wrong.iter().all(Vec::is_empty),
        "{}",
        wrong.concat().join("\n")
    );
}

fn status(extension: &str, text: &str, flags: &[&str]) -> Option<i32> {
    let name = format!("a.{extension}");
    Sandbox::with(&name, text)
        .cert(&[&["check", &name], flags].concat())
        .code
}

#[test]
fn declarative_subtypings_are_derived_from_the_rule_files_alone() {
    let goals = [
        ("fsub", "X <: Int → Int, Y <: X ⊢ Y <: Int → ⊤"),
        ("fsub", "∅ ⊢ (∀X. X → X) <: (∀X <: Int. X → ⊤)"),
        ("fsub", "∅ ⊢ {a : Int, b : Bool} <: {b : ⊤}"),
        ("fsubsup", "X : Int..Bool ⊢ Int <: Bool"),
        ("dot", "x : {A : ⊥..Int} ⊢ x.A <: Int ∨ Bool"),
        ("dot", "x : {A : Int..Bool} ⊢ Int <: Bool"),
        (
            "dot",
            "∅ ⊢ {z ⇒ {A : ⊥..Int} ∧ {f(y : ⊤) : z.A}} <: {z ⇒ {f(y : Int) : Int}}",
        ),
        ("dot", "x : {z ⇒ {A : ⊥..z.B} ∧ {B : ⊥..Int}} ⊢ x.A <: Int"),
    ];
    in_parallel(&goals, |(rules, goal)| {
        assert_eq!(
            status("goals", &format!("#rules \"{rules}\"\nassert {goal}"), &[]),
            Some(0),
            "{goal}"
        );
    });
}

/// A random type, in the notation of the rules and in the syntax of programs.
fn random_type(rng: &mut Rng, atoms: &[[&str; 2]], forms: &[[&str; 2]], depth: u32) -> [String; 2] {
    if depth == 0 || rng.u8(..3) == 0 {
        return atoms[rng.usize(..atoms.len())].map(String::from);
    }
    let form = forms[rng.usize(..forms.len())];
    let [left, right] = [(); 2].map(|()| random_type(rng, atoms, forms, depth - 1));
    [0, 1].map(|it| form[it].replace("$1", &left[it]).replace("$2", &right[it]))
}

/// The subtypings that the search derives and the language's own checker refuses. In `frame`, `$1` and
/// `$2` are the bounds of a variable and `$3` and `$4` are the two sides.
fn missed(
    language: &str,
    frame: [&str; 2],
    atoms: &[[&str; 2]],
    forms: &[[&str; 2]],
) -> Vec<String> {
    let count = std::env::var("ORACLE_CASES").map_or(40, |count| count.parse().unwrap());
    let outcomes = in_parallel(&Vec::from_iter(0..count), |&seed| {
        let (mut rng, mut texts) = (Rng::with_seed(seed), frame.map(String::from));
        for (place, atoms, depth) in [
            ("$1", &atoms[1..], 1),
            ("$2", &atoms[1..], 1),
            ("$3", atoms, 2),
            ("$4", atoms, 2),
        ] {
            let chosen = random_type(&mut rng, atoms, forms, depth);
            texts = [0, 1].map(|it| texts[it].replace(place, &chosen[it]));
        }
        let [goals, program] = texts.map(|text| format!("#lang {language}\n{text}"));
        let is_derived = status("goals", &goals, &["--budget", "10000"]) == Some(0);
        is_derived.then(|| (status("fun", &program, &[]) != Some(0)).then_some(program))
    });
    let derived: Vec<_> = outcomes.into_iter().flatten().collect();
    assert!(
        derived.len() as u64 >= count / 8,
        "only {} were derived",
        derived.len()
    );
    derived.into_iter().flatten().collect()
}

#[test]
fn the_checkers_find_what_the_search_finds() {
    let common = [["Int"; 2], ["Bool"; 2], ["⊤", "Top"], ["⊥", "Bot"]];
    let in_fsubsup = missed(
        "fsubsup",
        [
            "assert X : ($1)..($2) ⊢ $3 <: $4",
            "assume X >: $1 <: $2;\nassert $3 <: $4;",
        ],
        &[&[["X"; 2]], &common[..]].concat(),
        &[
            ["($1 → $2)", "($1 -> $2)"],
            ["{a : $1, b : $2}"; 2],
            ["{a : $1}"; 2],
        ],
    );
    let in_dot = missed(
        "dot",
        [
            "assert s : {A : $1..$2} ⊢ $3 <: $4",
            "assume s : { type A >: $1 <: $2 };\nassert $3 <: $4;",
        ],
        &[&[["s.A"; 2]], &common[..]].concat(),
        &[
            ["($1 ∧ $2)", "($1 & $2)"],
            ["($1 ∨ $2)", "($1 | $2)"],
            ["{B : $1..$2}", "{ type B >: $1 <: $2 }"],
            ["{f(_ : $1) : $2}", "{ def f(y: $1): $2 }"],
        ],
    );
    let all = [in_fsubsup, in_dot].concat();
    assert!(all.is_empty(), "{}", all.join("\n\n"));
}

#[test]
fn what_pierces_other_checkers_read_is_named_and_points_to_an_example() {
    let cases = [
        ("lambda F::*=>*. lambda x:F Nat. x;", "no kinds", "fomega"),
        ("Pair = lambda X. X -> X;", "no kinds", "fomega"),
        (
            "Stream = Rec X. Unit -> X;",
            "no recursive types",
            "variants",
        ),
        (
            "lambda x:Nat. fold [Nat] x;",
            "no recursive types",
            "variants",
        ),
        ("Option = <some:Nat, none:Unit>;", "no variants", "variants"),
        (
            "lambda x:Nat. case x of <a=n> ==> n;",
            "no variants",
            "variants",
        ),
    ];
    for (program, feature, example) in cases {
        let example = format!("examples/workbench/{example}.goals");
        assert!(support::root().join(&example).exists());
        Sandbox::with("a.f", program)
            .cert(&["check", "a.f"])
            .fails(1, &[feature, &example]);
    }
}
