//! `cert pack`, `archive`, `export` and `explain`.

mod archive;
#[cfg(unix)]
mod archive_names;
mod coq;
mod coq_modules;
mod explain;
mod html;
mod latex;
mod pack;
mod proofs_build;
mod workshop;

use std::collections::BTreeMap;
use std::sync::LazyLock;

use support::{Marked, Sandbox, in_parallel, root};

/// Names that each format has to escape or avoid.
const ODD_NAMES: &str = "\
def fix' = \\a_b : *. \\é' : a_b. é';
def Definition = \\forall_ : Int. \\жук : Int. forall_ < жук;
def types = fix' Int;
def 世界 = \\α₁ : Int. types α₁;
def s1 = 世界 3;
Definition s1 4;
";
const ODD_FILE: &str = "<b>100%_&{#}$~^'(*.fun";

/// A certificate of an example.
struct Sample {
    name: String,
    source: String,
    calculus: String,
    is_run: bool,
    text: String,
}

/// The static certificate of every example, and that of its run if it evaluates anything. Test programs
/// stand in for a calculus in which no example runs.
static SAMPLES: LazyLock<Vec<Sample>> = LazyLock::new(|| {
    let (mut programs, others): (Vec<_>, Vec<_>) = Marked::all()
        .into_iter()
        .partition(|program| program.path.starts_with(root().join("examples")));
    let runs = |program: &Marked| program.source(None).contains("-- =>");
    let language = |program: &Marked| {
        program
            .source(None)
            .lines()
            .find(|it| it.starts_with("#lang "))
            .map(str::to_owned)
    };
    let covered: Vec<_> = programs
        .iter()
        .filter(|program| runs(program))
        .map(language)
        .collect();
    programs.extend(
        others
            .into_iter()
            .filter(|program| runs(program) && !covered.contains(&language(program))),
    );
    let samples = in_parallel(&programs, |program| {
        let (name, source) = (program.name(), program.source(None));
        let sandbox = Sandbox::with(name, &source);
        let mut texts = vec![sandbox.cert(&["check", name]).success()];
        if runs(program) {
            let fuel = if source.contains("-- => timeout") {
                "100"
            } else {
                "100000"
            };
            sandbox.cert(&["run", name, "--fuel", fuel, "--cert", "run.cert"]);
            texts.push(sandbox.read("run.cert"));
        }
        texts.dedup();
        let sample = |text: String| Sample {
            name: name.to_owned(),
            source: source.clone(),
            calculus: text.split('"').nth(1).unwrap().to_owned(),
            is_run: text.contains("(claim evaluates "),
            text,
        };
        texts.into_iter().map(sample).collect::<Vec<_>>()
    });
    samples.into_iter().flatten().collect()
});

/// The smallest static certificate and the smallest run of each calculus.
fn smallest() -> Vec<&'static Sample> {
    let mut samples = Vec::from_iter(SAMPLES.iter());
    samples.sort_by_key(|sample| std::cmp::Reverse(sample.text.len()));
    let smallest = BTreeMap::from_iter(
        samples
            .into_iter()
            .map(|it| ((it.calculus.as_str(), it.is_run), it)),
    );
    smallest.into_values().collect()
}

/// A folder in which `a.cert` certifies the run of this program.
fn certify(file: &str, program: &str) -> Sandbox {
    let sandbox = Sandbox::with(file, program);
    sandbox.cert(&["run", file, "--cert", "a.cert"]).success();
    sandbox
}

/// A program whose run is a chain of about ten steps for each of `count`.
fn countdown(count: usize) -> String {
    format!(
        "defrec down : Int -> Int = \\n : Int. if n == 0 then 0 else 1 + down (n - 1);\ndown {count};\n"
    )
}

/// A program whose last type has 2^`count` leaves.
fn doubling(count: usize) -> String {
    let types: String = (1..=count)
        .map(|n| format!("def T{n} = T{0} -> T{0};\n", n - 1))
        .collect();
    format!("def T0 = Int;\n{types}def id = \\a : *. \\x : a. \\y : T{count}. x;\nid T{count};\n")
}

#[test]
fn the_samples_check_and_run_under_every_rule_set() {
    for name in kernel::Calculus::built_in_names() {
        let runs = kernel::Calculus::built_in(name)
            .unwrap()
            .signature()
            .judgments
            .find("evaluates")
            .is_some();
        let is_enough = |sample: &Sample| sample.calculus == name && sample.is_run == runs;
        assert!(
            SAMPLES.iter().any(is_enough),
            "no program is certified under the rule set {name}"
        );
    }
}

#[test]
fn no_command_presents_a_certificate_that_the_kernel_refuses() {
    let sandbox = certify("a.fun", "1 + 2;");
    sandbox.write(
        "a.cert",
        sandbox.read("a.cert").replace("C-Plus", "C-Minus"),
    );
    for command in [
        "pack",
        "unpack",
        "export --coq",
        "explain",
        "explain --format html",
        "archive add store",
    ] {
        let output = sandbox.cert(&Vec::from_iter(command.split(' ').chain(["a.cert"])));
        output.fails(1, &["a.cert: line ", "rule Evaluates"]);
        assert_eq!(output.stdout, "");
    }
    assert!(!sandbox.path("store").exists());
}

#[test]
fn a_presentation_does_not_replace_its_certificate() {
    let sandbox = certify("a.fun", "1;");
    sandbox
        .cert(&["explain", "a.cert", "-o", "./a.cert"])
        .fails(2, &["would replace the certificate"]);
    sandbox.verdict("a.cert");
}
