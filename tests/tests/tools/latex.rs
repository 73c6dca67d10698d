use support::{Output, Sandbox, in_parallel};

use crate::{ODD_FILE, ODD_NAMES, certify, countdown, smallest, workshop};

const PACKAGES: [&[&str]; 2] = [&[], &["--bussproofs"]];

fn explain(sandbox: &Sandbox, arguments: &[&str]) -> String {
    sandbox
        .cert(&[&["explain", "--format", "latex"], arguments].concat())
        .success()
}

/// Compiles a document in which nothing may stick out of the page or lack a glyph, and gives its text.
fn typeset(sandbox: &Sandbox, engine: &str, document: &str) -> String {
    sandbox.write("a.tex", document);
    let output = Output::of(&mut sandbox.command(
        engine,
        &["-interaction=nonstopmode", "-halt-on-error", "a.tex"],
    ));
    assert_eq!(output.code, Some(0), "{}", output.stdout);
    let log = String::from_utf8_lossy(&std::fs::read(sandbox.path("a.log")).unwrap()).into_owned();
    assert!(
        !log.contains("Overfull") && !log.contains("Missing character"),
        "{log}"
    );
    Output::of(&mut sandbox.command("pdftotext", &["a.pdf", "-"])).success()
}

#[test]
fn each_part_that_is_named_is_given_once() {
    let sandbox = certify("a.fun", &countdown(20));
    let parts = ["50", "200"].map(|width| {
        let text = explain(&sandbox, &["a.cert", "--width", width]);
        let names = text
            .split("\\certPart{")
            .skip(1)
            .map(|rest| rest.split_once('}').unwrap().0);
        for name in names.filter(|name| name.parse::<u32>().is_ok()) {
            assert_eq!(
                text.matches(&format!("\\certDerivation{{\\certPart{{{name}}}}}"))
                    .count(),
                1,
                "{name}"
            );
        }
        text.matches("\\certDerivation{").count()
    });
    assert!(parts[0] > parts[1] && parts[1] > 2, "{parts:?}");
}

#[test]
fn every_symbol_of_a_built_in_notation_has_a_macro() {
    for name in kernel::Calculus::built_in_names() {
        let text = explain(&Sandbox::default(), &["--lang", name, "--fragment"]);
        let formulas = text.lines().filter(|line| line.contains("\\certJudgment{"));
        assert_eq!(
            formulas.filter(|line| !line.is_ascii()).collect::<Vec<_>>(),
            [""; 0]
        );
    }
}

#[test]
#[ignore = "needs TeX Live and pdftotext"]
fn every_calculus_compiles_with_both_packages() {
    in_parallel(&smallest(), |sample| {
        let sandbox = Sandbox::with("a.cert", &sample.text);
        let [derivations, rules] = if sample.is_run {
            PACKAGES
        } else {
            [PACKAGES[1], PACKAGES[0]]
        };
        for arguments in [
            [&["a.cert"], derivations].concat(),
            [&["--lang", &sample.calculus], rules].concat(),
        ] {
            assert!(
                typeset(&sandbox, "pdflatex", &explain(&sandbox, &arguments)).contains("digest")
            );
        }
    });
}

#[test]
#[ignore = "needs TeX Live, pdftotext and the DejaVu fonts"]
fn odd_names_come_out_right() {
    in_parallel(
        &[("pdflatex", "U+0436"), ("lualatex", "жук")],
        |(engine, cyrillic)| {
            let sandbox = certify(ODD_FILE, ODD_NAMES);
            let text = typeset(&sandbox, engine, &explain(&sandbox, &["a.cert"])).replace(' ', "");
            for part in ["<b>100%", "é", "α", "U+4E16", cyrillic] {
                assert!(text.contains(part), "{engine}: {part} is not in {text}");
            }
        },
    );
}

#[test]
#[ignore = "needs TeX Live and pdftotext"]
fn so_do_odd_rules() {
    in_parallel(&PACKAGES, |package| {
        let sandbox = workshop::sandbox();
        for subject in [
            &["a.cert", "--width", "1000", "--max-print", "80"][..],
            &["a.cert"],
            &[],
        ] {
            let text = typeset(
                &sandbox,
                "pdflatex",
                &explain(&sandbox, &[subject, package, &workshop::RULES].concat()),
            );
            assert!(text.replace(' ', "").contains("<%&#>"), "{text}");
        }
    });
}

#[test]
#[ignore = "needs TeX Live and pdftotext"]
fn fragments_join_a_paper_and_obey_its_macros() {
    let sandbox = certify("a.fun", &countdown(2));
    sandbox.write(
        "one.tex",
        explain(&sandbox, &["a.cert", "--fragment", "--width", "70"]),
    );
    sandbox.write(
        "two.tex",
        explain(
            &sandbox,
            &[
                "--lang",
                "fun",
                "--fragment",
                "--bussproofs",
                "--width",
                "70",
            ],
        ),
    );
    let paper = r"\documentclass{article}
        \usepackage{amsmath,amssymb,graphicx,mathpartir,bussproofs}
        \newcommand{\certRule}[1]{\textrm{by #1}}
        \begin{document} \input{one} \input{two} \end{document}";
    let text = typeset(&sandbox, "pdflatex", paper);
    assert!(
        text.contains("by M-IfTrue") && text.contains("by W-Nil"),
        "{text}"
    );
}
