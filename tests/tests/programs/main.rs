//! Every example and test program, end to end, and what their certificates say about the rules.

mod coverage;

use std::sync::LazyLock;

use kernel::{Calculus, Options};
use sexp::{Atom, Sexp};
use support::{Marked, files_in, in_parallel};

/// The certificates of the programs, and those under `tests/certificates`.
static CERTIFICATES: LazyLock<Vec<String>> = LazyLock::new(|| {
    let written = files_in("tests/certificates").into_iter().map(|path| {
        let text = std::fs::read_to_string(path).unwrap();
        let calculus = Calculus::built_in(text.split('"').nth(1).unwrap()).unwrap();
        text.replace("@RULES@", &calculus.digest().to_string())
    });
    in_parallel(&Marked::all(), Marked::certificates)
        .into_iter()
        .flatten()
        .chain(written)
        .collect()
});

#[test]
fn programs_give_their_marked_results_and_the_kernel_accepts_them() {
    in_parallel(&CERTIFICATES, |text| {
        let verified = kernel::verify(text.as_bytes(), &Options::default());
        verified
            .map(drop)
            .unwrap_or_else(|error| panic!("{}: {error}", text.lines().nth(2).unwrap()));
    });
}

#[test]
fn marked_lines_are_refused_for_their_reasons() {
    in_parallel(&Marked::all(), Marked::expect_refusals);
}

#[test]
fn the_sexp_crate_reads_certificates_as_the_kernel_does() {
    let check = |text: &String| {
        let mut forms = text
            .lines()
            .skip(3)
            .filter(|line| !line.trim().is_empty())
            .map(|line| sexp::parse(line).unwrap());
        let observe = |line: &kernel::format::Line, _: &kernel::Certificate| {
            let Some(Sexp::List(mut atoms)) = forms.next() else {
                panic!("sexp saw fewer lines")
            };
            let word = |word: String| Sexp::Atom(Atom::S(word));
            if !line.text.is_empty() || atoms.get(1) == Some(&word("text".into())) {
                let Some(Sexp::Atom(Atom::S(escaped))) = atoms.pop() else {
                    panic!("sexp saw no text")
                };
                assert_eq!(unescape(&escaped), line.text);
            }
            let steps = line.steps.iter().map(|step| word(format!("s{step}")));
            let mut cited: Vec<Sexp> = steps
                .chain(line.terms.iter().map(|term| word(format!("t{term}"))))
                .collect();
            if let kernel::format::Kind::Int(value) = line.kind {
                cited.push(Sexp::Atom(Atom::I(value)));
            }
            assert!(
                atoms.ends_with(&cited) && atoms.len() <= cited.len() + 2,
                "{atoms:?} is not {line:?}"
            );
            Ok(())
        };
        kernel::replay(text.as_bytes(), &Options::default(), observe).unwrap();
    };
    in_parallel(&CERTIFICATES, check);
}

fn unescape(text: &str) -> String {
    let mut parts = text.split('%');
    let mut bytes = Vec::from(parts.next().unwrap());
    for part in parts {
        bytes.push(u8::from_str_radix(&part[..2], 16).unwrap());
        bytes.extend(part[2..].bytes());
    }
    String::from_utf8(bytes).unwrap()
}
