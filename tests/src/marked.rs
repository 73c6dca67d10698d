//! Programs whose comments say what must happen.
//!
//! | Mark | Meaning |
//! |---|---|
//! | `-- => VALUE` | `cert run` prints this value or outcome; `_` is any value |
//! | `-- rejected: TEXT` | with this line, there is a type error on it that says `TEXT` |
//! | `-- gives up: TEXT` | the same, but `cert` gives up |
//! | `-- also run with: FLAGS` | a second certified run gives the same results |

use std::path::{Path, PathBuf};

use crate::{Sandbox, files_in};

const REFUSALS: [(&str, &str, i32); 2] = [
    ("-- rejected:", "type error", 1),
    ("-- gives up:", "gave up", 3),
];
const OUTCOMES: [(&str, i32); 5] = [
    ("raise", 0),
    ("error", 0),
    ("stuck", 1),
    ("timeout", 3),
    ("overflow", 3),
];

pub struct Marked {
    pub path: PathBuf,
    name: String,
    text: String,
}

impl Marked {
    /// The examples and the test programs.
    pub fn all() -> Vec<Self> {
        let paths = ["examples", "tests/programs"]
            .into_iter()
            .flat_map(files_in);
        paths
            .filter(|path| is_program(path))
            .map(|path| Self::read(&path))
            .collect()
    }

    pub fn read(path: &Path) -> Self {
        let name = path.file_name().unwrap().to_string_lossy().into_owned();
        Self {
            path: path.to_owned(),
            name,
            text: std::fs::read_to_string(path).unwrap(),
        }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// The program with its refused lines blanked, but for the one at position `kept`.
    pub fn source(&self, kept: Option<usize>) -> String {
        let line = |(position, line): (usize, &str)| match REFUSALS
            .iter()
            .find_map(|it| line.split_once(it.0))
        {
            Some((item, _)) if kept == Some(position) => format!("{item}\n"),
            Some(_) => "\n".to_owned(),
            None => format!("{line}\n"),
        };
        self.text.lines().enumerate().map(line).collect()
    }

    fn marks<'m>(&'m self, mark: &'m str) -> impl Iterator<Item = (usize, &'m str)> {
        self.text
            .lines()
            .enumerate()
            .filter_map(move |(position, line)| Some((position, line.split_once(mark)?.1.trim())))
    }

    pub fn expect_refusals(&self) {
        for (mark, phrase, code) in REFUSALS {
            for (position, reason) in self.marks(mark) {
                let output = Sandbox::with(&self.name, self.source(Some(position)))
                    .cert(&["check", &self.name]);
                output.fails(
                    code,
                    &[phrase, &format!("{}:{}:", self.name, position + 1), reason],
                );
                assert_eq!(output.stdout, "");
            }
        }
    }

    /// Checks and runs the program, compares the results with the marks, and gives every certificate written.
    pub fn certificates(&self) -> Vec<String> {
        let (sandbox, place) = (
            Sandbox::with(&self.name, self.source(None)),
            self.path.display(),
        );
        let checked = sandbox.cert(&["check", &self.name]);
        assert_eq!(checked.code, Some(0), "{place}: {}", checked.stderr);
        let mut certificates = vec![checked.stdout];
        let expected: Vec<&str> = self.marks("-- =>").map(|mark| mark.1).collect();
        let outcome = |word: &str| {
            OUTCOMES
                .iter()
                .find(|outcome| outcome.0 == word)
                .map(|outcome| outcome.1)
        };
        let Some(&last) = expected.last() else {
            return certificates;
        };
        let fuel = if last == "timeout" {
            &["--fuel", "5000"][..]
        } else {
            &[]
        };
        for flags in [""]
            .into_iter()
            .chain(self.marks("-- also run with:").map(|mark| mark.1))
        {
            let plain = [
                &["run", &self.name],
                fuel,
                &flags.split_whitespace().collect::<Vec<_>>(),
            ]
            .concat();
            for arguments in [
                plain.clone(),
                [&plain[..], &["--cert", "run.cert"]].concat(),
            ] {
                let run = sandbox.cert(&arguments);
                assert_eq!(
                    run.code,
                    Some(outcome(last).unwrap_or(0)),
                    "{place}: {arguments:?}: {}",
                    run.stderr
                );
                let printed: Vec<&str> = run.stdout.lines().collect();
                let agrees = |(line, wanted): (&&str, &&str)| {
                    line == wanted
                        || line.starts_with(&format!("{wanted} : "))
                        || *wanted == "_" && outcome(line).is_none()
                };
                let all_agree =
                    printed.len() == expected.len() && printed.iter().zip(&expected).all(agrees);
                assert!(
                    all_agree,
                    "{place}: {arguments:?} printed {printed:#?}, expected {expected:#?}"
                );
            }
            let run = sandbox.read("run.cert");
            if flags.is_empty() && outcome(expected[0]).is_none() {
                assert!(
                    run.contains("(claim evaluates "),
                    "{place}: no run is claimed"
                );
            }
            if run.contains("(claim precise-subtype ") {
                let pushed = sandbox.cert(&["pushback", "run.cert"]);
                assert!(
                    matches!(pushed.code, Some(0 | 1)),
                    "{place}: {}",
                    pushed.stderr
                );
                certificates.extend((pushed.code == Some(0)).then_some(pushed.stdout));
            }
            certificates.push(run);
        }
        certificates
    }
}

/// Goals and their rule files have tests of their own.
fn is_program(path: &Path) -> bool {
    let others = ["md", "goals", "rules"];
    path.extension()
        .is_some_and(|it| others.iter().all(|other| it != *other))
}
