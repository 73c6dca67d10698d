//! A printed type reads back as the same type, in programs where nearly every binder shadows something.

use fastrand::Rng;
use support::{certified, in_parallel};

use crate::types;

/// How a calculus spells things. `$N` is a name to bind, `$V` one to use, `$T` a type and `$E` a term.
struct Spelling {
    language: &'static str,
    names: &'static [&'static str],
    /// Declares `A` and `B`, or `a` and `b`.
    prelude: &'static str,
    /// Gives `T`, `A'` and `Bool` their meanings, and later others.
    abbreviation: &'static str,
    leaves: &'static [&'static str],
    types: &'static [&'static str],
    terms: &'static [&'static str],
}

const FSUB: Spelling = Spelling {
    language: "fsub",
    names: &["A", "B", "T", "A'", "Int", "Base"],
    prelude: "A; B; assume base : Base;",
    abbreviation: "type $N = $T",
    leaves: &["$V"],
    types: &[
        "($T -> $T)",
        "(All $N. $T)",
        "(All $N <: $T. $T)",
        "{Some $N, $T}",
        "{l : $T}",
    ],
    terms: &[
        "(/\\$N. $E)",
        "(\\x : $T. $E)",
        "((/\\$N. $E) [$T])",
        "{$E, $E}",
    ],
};

const DSUB: Spelling = Spelling {
    language: "dsub",
    names: &["a", "b", "a'"],
    prelude: "assume a : {Type}; assume b : {Type}; assume a' : {Type};",
    leaves: &["$V.Type", "T", "Int"],
    types: &["($T -> $T)", "(($N : {Type}) -> $T)", "{Type <: $T}"],
    terms: &[
        "(\\$N : {Type}. $E)",
        "(\\x : $T. $E)",
        "((\\$N : {Type}. $E) $V)",
    ],
    ..FSUB
};

const DOT: Spelling = Spelling {
    language: "dot",
    prelude: "assume a : { type L }; assume b : { type L }; assume a' : { type L };",
    leaves: &["$V.L", "T", "Int"],
    types: &[
        "($T -> $T)",
        "(($N: { type L }) -> $T)",
        "([T] -> $T)",
        "([Int <: $T] -> $T)",
        "{ $N => type L; val m: $T }",
        "({ val n: $T } & { val m: $T } & $T)",
        "($T | $T)",
    ],
    terms: &[
        "(\\$N : { type L }. $E)",
        "(\\x : $T. $E)",
        "(\\$N : { type L }. $E)($V)",
        "(let f[T] = $E in f)",
        "(let f[Int] = $E in f)",
    ],
    ..DSUB
};

const OBJ: Spelling = Spelling {
    language: "obj",
    names: &["A", "B", "T", "A'", "Int"],
    prelude: "assume A; assume B;",
    types: &[
        "($T -> $T)",
        "(All $N <: $T. $T)",
        "(Some $N. $T)",
        "(mu $N. [l :+ $T, m : $T])",
    ],
    terms: &["(/\\$N. $E)", "(\\x : $T. $E)", "((/\\$N. $E) @$T)"],
    ..FSUB
};

const FUN: Spelling = Spelling {
    language: "fun",
    prelude: "assume A : *; assume B : *;",
    abbreviation: "def $N = $T",
    types: &[
        "($T -> $T)",
        "(($N : *) -> $T)",
        "(mu $N : *. $T)",
        "((\\$N : *. $T) $T)",
    ],
    terms: &[
        "(\\$N : *. $E)",
        "(\\x : $T. $E)",
        "((\\$N : *. $E) $T)",
        "(let $N = $T in $E)",
    ],
    ..OBJ
};

const ISO_SUB: Spelling = Spelling {
    language: "iso-sub",
    types: &[
        "($T -> $T)",
        "(($N <: $T) -> $T)",
        "(exists $N. $T)",
        "{ l : $T }",
    ],
    ..FUN
};

const ISO_SIGMA: Spelling = Spelling {
    language: "iso-sigma",
    types: &["($T -> $T)", "(($N : *) -> $T)", "(Sigma $N : *. $T)"],
    ..FUN
};

struct Generator<'g> {
    spelling: &'g Spelling,
    rng: Rng,
    values: usize,
}

impl Generator<'_> {
    fn one_of(&mut self, templates: &[&str], depth: u32) -> String {
        let template = templates[self.rng.usize(..templates.len())];
        self.fill(template, depth)
    }

    fn fill(&mut self, template: &str, depth: u32) -> String {
        let spelling = self.spelling;
        let mut pieces = template.split('$');
        let mut text = pieces.next().unwrap().to_owned();
        for piece in pieces {
            let (hole, rest) = piece.split_at(1);
            let is_leaf = depth == 0 || self.rng.u8(..5) == 0;
            text += &match hole {
                "N" | "V" => self.one_of(spelling.names, 0),
                "T" if is_leaf => self.one_of(spelling.leaves, 0),
                "T" => self.one_of(spelling.types, depth.min(2) - 1),
                _ if is_leaf => format!("v{}", self.rng.usize(..self.values)),
                _ => self.one_of(spelling.terms, depth - 1),
            };
            text += rest;
        }
        text
    }

    /// Each `same` is a copy of an `it`, and has a place for its annotation.
    fn program(&mut self) -> String {
        let Spelling {
            language,
            prelude,
            abbreviation,
            ..
        } = self.spelling;
        let define = |name| abbreviation.replace("$N", name);
        let mut items = vec![format!("#lang {language}\n{prelude}")];
        items.extend(["T", "A'"].map(|name| define(name).replace("$T", "Int -> Bool;")));
        for round in 0..6 {
            let name = ["T", "A'"][self.rng.usize(..2)];
            items.push(self.fill(&format!("{};", define(name)), 1));
            items.push(self.fill(&format!("assume v{round} : $T;"), 2));
            self.values = round + 1;
            for _ in 0..5 {
                items.push(self.fill("def it = $E; def same @@ = it;", 4));
            }
        }
        items.join("\n")
    }
}

#[test]
fn printed_types_read_back_as_themselves() {
    let spellings = [FSUB, DSUB, DOT, OBJ, FUN, ISO_SUB, ISO_SIGMA];
    let jobs: Vec<_> = spellings
        .iter()
        .flat_map(|it| (0..4).map(move |seed| (it, seed)))
        .collect();
    in_parallel(&jobs, |&(spelling, seed)| {
        let program = Generator {
            spelling,
            rng: Rng::with_seed(seed),
            values: 0,
        }
        .program();
        let plain = program.replace("@@", "");
        let listing = types(&plain);
        let printed: Vec<&str> = listing
            .iter()
            .filter_map(|line| line.strip_prefix("same"))
            .collect();
        assert_eq!(printed.len(), 30);
        assert!(
            printed.iter().any(|it| it.contains('\'')),
            "no binder had to give way"
        );
        let annotate = |text: String, annotation: &&str| text.replacen("@@", annotation, 1);
        let annotated = printed.iter().fold(program, annotate);
        assert_eq!(
            certified(&annotated)["digest"],
            certified(&plain)["digest"],
            "{annotated}"
        );
    });
}
