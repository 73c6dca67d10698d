//! What the paper's theorems promise, on random well-typed programs.

use std::collections::HashMap;

use kernel::Options;
use support::{Sandbox, in_parallel};

use super::types::Generator;

/// For each calculus. `FSUB_PROGRAMS=1000` makes a long search of it.
fn seeds() -> Vec<u64> {
    (0..std::env::var("FSUB_PROGRAMS").map_or(6, |count| count.parse().unwrap())).collect()
}

struct Subject {
    sandbox: Sandbox,
    program: String,
}

impl Subject {
    fn new(program: String) -> Self {
        Self {
            sandbox: Sandbox::with("test.fun", &program),
            program,
        }
    }

    /// The standard output of a command that must succeed.
    fn cert(&self, arguments: &[&str]) -> String {
        let output = self.sandbox.cert(arguments);
        assert_eq!(
            output.code,
            Some(0),
            "{arguments:?}: {}\n{}",
            output.stderr,
            self.program
        );
        output.stdout
    }

    fn run(&self, flags: &[&str]) -> Vec<String> {
        let lines = self.cert(&[&["run", "test.fun", "--max-print", "100000"], flags].concat());
        lines.lines().map(str::to_owned).collect()
    }

    fn verify(&self, certificate: &str) {
        let verified = kernel::verify(certificate.as_bytes(), &Options::default());
        verified
            .map(drop)
            .unwrap_or_else(|error| panic!("{error}\n{}", self.program));
    }

    /// Theorems 3 to 5: the run is not stuck, and each value has its three claims.
    fn certified_run(&self) -> Vec<String> {
        let (results, certificate) = (
            self.run(&["--cert", "run.cert"]),
            self.sandbox.read("run.cert"),
        );
        self.verify(&certificate);
        assert_eq!(results.len(), 3, "{}", self.program);
        for line in [3, 5, 7] {
            for judgment in ["evaluates", "value-has-type", "precise-subtype"] {
                assert!(
                    certificate.contains(&format!("\"line-{line}.{judgment}\"")),
                    "{}",
                    self.program
                );
            }
        }
        results
    }
}

/// The part of a line before the type, unless the value holds a closure.
fn data(line: &str) -> Option<&str> {
    line.split(" : ")
        .next()
        .filter(|value| !value.contains('\\'))
}

/// The lines, with each bound variable named by the position of its binder.
fn up_to_names(lines: &[String]) -> String {
    let (text, mut renamed, mut binders) = (lines.join("\n"), String::new(), HashMap::new());
    let is_sign = |c: char| !c.is_alphanumeric() && c != '\'';
    for piece in text.split_inclusive(is_sign) {
        let word = piece.trim_end_matches(is_sign);
        if ["\\", "let ", "All ", "Some "]
            .iter()
            .any(|binder| renamed.ends_with(binder))
        {
            binders.insert(word, format!("#{}", renamed.len()));
        }
        renamed.extend([
            binders.get(word).map_or(word, String::as_str),
            &piece[word.len()..],
        ]);
    }
    renamed
}

fn holds_in(calculus: &'static str, has_effects: bool) {
    in_parallel(&seeds(), |&seed| {
        let subject = Subject::new(Generator::new(calculus, seed, has_effects).program());
        let (program, results) = (&subject.program, subject.certified_run());
        subject.verify(&subject.cert(&["check", "test.fun"]));
        let pushed = subject.cert(&["pushback", "run.cert"]);
        subject.verify(&pushed);
        assert!(!pushed.contains("(claim runtime-subtype"), "{program}");

        let all_data = |lines: &[String]| {
            lines
                .iter()
                .map(|line| data(line).map(str::to_owned))
                .collect::<Vec<_>>()
        };
        assert_eq!(
            all_data(&subject.run(&["--unchecked"])),
            all_data(&results),
            "{program}"
        );
        if has_effects || calculus.starts_with('d') {
            return;
        }
        // Theorem 2. A closure is printed with its environment substituted, so the lines are the same.
        assert_eq!(
            up_to_names(&subject.run(&["--small-step"])),
            up_to_names(&results),
            "{program}"
        );
        let translation = Subject::new(subject.cert(&["translate", "test.fun", "--to", "dsubsup"]));
        assert_eq!(
            all_data(&translation.certified_run()),
            all_data(&results),
            "{program}"
        );
    });
}

macro_rules! calculi {
    ($($test:ident: $calculus:literal, $has_effects:literal;)*) => {
        $(#[test]
        fn $test() {
            holds_in($calculus, $has_effects);
        })*
    };
}

calculi! {
    stlc_is_sound: "stlc", false;
    f_is_sound: "f", false;
    fsub_is_sound: "fsub", false;
    fsub_is_sound_with_effects: "fsub", true;
    fsubsup_is_sound: "fsubsup", false;
    fsubsup_is_sound_with_effects: "fsubsup", true;
    d_is_sound: "d", false;
    dsub_is_sound: "dsub", false;
    dsubsup_is_sound: "dsubsup", false;
}
