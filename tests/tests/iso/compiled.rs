//! Compiled programs print what `cert run` prints.

use std::collections::BTreeSet;

use support::{Marked, Output, Sandbox, in_parallel, root};

use crate::generator::{Calculus, program};

const LANGUAGES: [&str; 3] = ["fun", "fun-cbv", "fun-full"];

const LOOPS: &str =
    "defrec count : Int -> Int -> Int = \\n sum. if n == 0 then sum else count (n - 1) (sum + n);
defrec depth : Int -> Int = \\n. if n == 0 then 0 else 1 + depth (n - 1);
count 1000000 0; depth 1000000;";

/// Each ends its program, so each is a program of its own.
const ENDINGS: [&str; 12] = [
    "(mu x : Int. mu y : Int. x) + 1",
    "defrec x : Int = mu y : Int. x; x",
    "mu x : Int. let z = x in mu y : Int. (z : Int)",
    "def x : Int -> Int = mu f : Int -> Int. mu g : Int -> Int. f; (\\h : Int -> Int. 1) x; x 1",
    "(mu f : Int -> Int. mu g : Int -> Int. f) (9223372036854775807 + 1)",
    "(mu f : Int -> Int -> Int. mu g : Int -> Int -> Int. f) 1 (9223372036854775807 + 1)",
    "data Box = Box Int; Box (mu x : Int. mu y : Int. x)",
    "(\\x : Int. 7) error",
    "(9223372036854775807 + 1) + error",
    "error + (9223372036854775807 + 1)",
    "(\\x : Int. \\y : Int. y + x) (3037000500 × 3037000500) error",
    "-9223372036854775808 + 0; -9223372036854775808 - 1",
];

const DATA: &str = "data List a = Nil | Cons a (List a);
data Größe = Maß { höhe : Int, ok : Bool } | Keine;
defrec from : Int -> List Int = \\n. if n < 500 then Cons Int (0 - n) (from (n + 1)) else Nil Int;
from 0; Cons Größe (Maß 1 true) (Nil Größe); let x = 1 in let x = x + 1 in höhe (Maß x false);
case Keine of Maß h _ => h | _ => 5; (\\a : Int. \\b : Int. a) 1; List Int; höhe Keine; 1";

struct Tool {
    target: &'static str,
    file: &'static str,
    command: &'static str,
    for_long_runs: &'static str,
}

const NODE: Tool = Tool {
    target: "js",
    file: "p.js",
    command: "node p.js",
    for_long_runs: "node p.js",
};

const GHC: Tool = Tool {
    target: "haskell",
    file: "P.hs",
    command: "runghc P.hs",
    for_long_runs: "ghc -v0 -O P.hs -o p && ./p",
};

impl Tool {
    fn run(&self, command: &str, text: &str) -> Output {
        let sandbox = Sandbox::with("p.fun", text);
        let compile = ["compile", "p.fun", "--to", self.target, "-o", self.file];
        sandbox.cert(&compile).success();
        sandbox.shell(command)
    }

    fn agrees_with_runs(&self) {
        in_parallel(&programs(), |text| {
            let expected = Sandbox::with("p.fun", text).cert(&["run", "p.fun"]);
            let compiled = self.run(self.command, text);
            let context = format!("{}\n{text}", compiled.stderr);
            assert_eq!(compiled.stdout, expected.stdout, "{context}");
            assert_eq!(compiled.code, expected.code, "{context}");
        });
        in_parallel(&LANGUAGES, |language| {
            let printed = self
                .run(self.for_long_runs, &format!("#lang {language}\n{LOOPS}"))
                .success();
            assert_eq!(printed, "500000500000 : Int\n1000000 : Int\n");
        });
    }
}

/// Defines and uses every word of the runtimes, and some that are odd in other ways.
fn hostile_names() -> String {
    let read = |name| std::fs::read_to_string(root().join("checker/src/compile").join(name));
    let files = ["runtime.js", "Runtime.hs", "javascript.rs", "haskell.rs"];
    let text = files.map(|name| read(name).unwrap()).concat();
    let odd = [
        "__proto__",
        "x'",
        "x_2",
        "x₂",
        "x2",
        "名",
        "u540d",
        "Ω",
        "_X",
        "X",
        "layout1",
    ];
    let words = text.split(|c: char| !c.is_ascii_alphabetic()).chain(odd);
    let ours =
        "Int Pi assert assume case cast data def else false forall if in lambda let of then true";
    let is_name = |word: &&str| !word.is_empty() && ours.split(' ').all(|it| it != *word);
    let words: BTreeSet<&str> = words.filter(is_name).collect();
    let define = |(number, word)| format!("def {word} = (\\{word} : Int. {word}) {number};\n");
    let mut program: String = words.iter().enumerate().map(define).collect();
    for group in Vec::from_iter(words).chunks(50) {
        program += &format!("{};\n", group.join(" - "));
    }
    program + "data D = D Int; case D 1 of D n => if n < 2 then D (n × n + 1) else D 0;"
}

fn programs() -> Vec<String> {
    let is_compiled = |text: &String| {
        let language = text.lines().find_map(|line| line.strip_prefix("#lang "));
        LANGUAGES.contains(&language.unwrap_or("fun")) && !text.contains("-- => timeout")
    };
    let marked = Marked::all();
    let marked = marked.iter().filter(|it| it.name().ends_with(".fun"));
    let marked = marked
        .map(|it| it.source(None))
        .filter(|it| it.contains("-- =>"));
    let seeds = Calculus::ALL
        .into_iter()
        .flat_map(|it| (0..4).map(move |seed| (it, seed)));
    let generated = seeds.map(|(calculus, seed)| program(calculus, seed, true).0);
    let written = LANGUAGES.into_iter().flat_map(|language| {
        let texts = [DATA].into_iter().chain(ENDINGS);
        texts.map(move |text| format!("#lang {language}\n{text}"))
    });
    let all = marked
        .chain(generated)
        .chain(written)
        .chain([hostile_names()]);
    all.filter(is_compiled).collect()
}

#[test]
#[ignore = "needs Node"]
fn javascript_prints_what_a_run_prints() {
    NODE.agrees_with_runs();
}

#[test]
#[ignore = "needs GHC"]
fn haskell_prints_what_a_run_prints() {
    GHC.agrees_with_runs();
}

#[test]
fn first_order_results_are_left_to_the_compiled_program() {
    let text = "def Same = \\t : *. t; def twice (n : Int) = n + n;\ntwice (castdn (castup [Same Int] 21)); Same Bool;";
    let sandbox = Sandbox::with("p.fun", text);
    let code = sandbox.cert(&["compile", "p.fun", "--to", "js"]).success();
    assert!(code.contains("const twice = n => plus(n, n);"), "{code}");
    assert!(code.contains("printResult(call(twice, 21n), scalarLayout, \"Int\");"));
    assert!(code.contains("printPrecomputed(\"Bool : *\");"));
    assert!(code.lines().next().unwrap().contains("not certified"));
}

#[test]
fn what_cannot_be_compiled_is_refused() {
    let deep = format!("0{}", " + 1".repeat(1000));
    let endless = "defrec F : Int -> * = \\n. F (n + 1); F 0";
    for (text, code, reason) in [
        ("#lang fsub\n1;", 2, "no compiler for fsub"),
        ("1 + true", 1, "mismatched types"),
        (&deep, 3, "nested at most"),
        (endless, 3, "the compiler computes it"),
    ] {
        let arguments = ["compile", "p.fun", "--to", "haskell", "--fuel", "100"];
        Sandbox::with("p.fun", text)
            .cert(&arguments)
            .fails(code, &[reason]);
    }
}
