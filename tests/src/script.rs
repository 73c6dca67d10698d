//! Writes certificates from nested derivations, right or wrong, without asking the kernel.

use std::collections::HashMap;
use std::fmt::Write;
use std::sync::Arc;

use kernel::{Calculus, Digest};
use sexp::{Atom, Sexp};

/// In a tree, a rule's name makes a step, a constructor's a term, a number an integer and `'word` a text.
#[derive(Clone)]
pub struct Script {
    calculus: Arc<Calculus>,
    macros: HashMap<String, Sexp>,
    lines: String,
    terms: usize,
    steps: usize,
}

impl Script {
    pub fn new(calculus: Arc<Calculus>) -> Self {
        let (name, rules, source) = (calculus.name(), calculus.digest(), Digest::of(b""));
        let lines = format!(
            "(certificate 1)\n(rules \"{name}\" \"{rules}\")\n(source \"script\" \"{source}\")\n"
        );
        Self {
            calculus,
            macros: HashMap::new(),
            lines,
            terms: 0,
            steps: 0,
        }
    }

    /// Lets each name stand for its tree.
    pub fn with(mut self, macros: &[(&str, &str)]) -> Self {
        self.macros.extend(
            macros
                .iter()
                .map(|(name, tree)| (name.to_string(), sexp::parse(tree).unwrap())),
        );
        self
    }

    /// Writes the lines of a tree, and gives the reference to the last, such as `s3`.
    pub fn add(&mut self, tree: &str) -> String {
        self.write(&sexp::parse(tree).unwrap_or_else(|error| panic!("{tree}: {error}")))
    }

    /// Claims that `derivation` proves `judgment`, which is written like a tree.
    pub fn claim(mut self, name: &str, derivation: &str, judgment: &str) -> Self {
        let Ok(Sexp::List(parts)) = sexp::parse(judgment) else {
            panic!("{judgment} is no list")
        };
        let step = self.add(derivation);
        let arguments: Vec<String> = parts[1..].iter().map(|part| self.write(part)).collect();
        writeln!(
            self.lines,
            "(claim {} {step} {} \"{name}\")",
            parts[0],
            arguments.join(" ")
        )
        .unwrap();
        self
    }

    /// Adds a line as it is.
    pub fn line(mut self, line: &str) -> Self {
        self.lines.extend([line, "\n"]);
        self
    }

    pub fn end(self) -> String {
        self.lines + "(end)\n"
    }

    fn write(&mut self, tree: &Sexp) -> String {
        let (head, mut arguments) = match tree {
            Sexp::Atom(Atom::S(name)) if self.macros.contains_key(name) => {
                return self.write(&self.macros[name].clone());
            }
            Sexp::Atom(Atom::S(word)) if word.starts_with('\'') => {
                ("text".into(), vec![format!("\"{}\"", &word[1..])])
            }
            Sexp::Atom(Atom::S(name)) => (name.clone(), Vec::new()),
            Sexp::Atom(number) => ("int".into(), vec![number.to_string()]),
            Sexp::List(parts) => (
                parts[0].to_string(),
                parts[1..].iter().map(|part| self.write(part)).collect(),
            ),
        };
        let is_step = self.calculus.rules.rules.find(&head).is_some();
        let (letter, count) = if is_step {
            ('s', &mut self.steps)
        } else {
            ('t', &mut self.terms)
        };
        let reference = format!("{letter}{count}");
        *count += 1;
        arguments.insert(0, head);
        writeln!(self.lines, "({reference} {})", arguments.join(" ")).unwrap();
        reference
    }
}
