//! The search finds subtypings that are built from the rules.

use fastrand::Rng;
use support::{Sandbox, in_parallel};

/// `ev` is evidence for `s.T`, and the search for `Loop <: Bot` has an endless branch.
const PRELUDE: &str = "#lang dot
assume X : { type A };
assume ev : { type L >: X.A <: { type T = Int } };
assume s : X.A;
assume p : { type L >: Int <: Int | Bool };
assume bad : { type L >: Bool <: { val a: Int } };
type Loop = { z => type A : Top .. { w => type B >: w.B }; type B : { type B >: Int } .. Bot };
assume out : { type L >: Loop <: Int };
";

/// The subtypings that hold by the bounds of the prelude.
const AXIOMS: [(&str, &str); 9] = [
    ("X.A", "ev.L"),
    ("X.A", "{ type T = Int }"),
    ("s.T", "Int"),
    ("Int", "s.T"),
    ("Int", "p.L"),
    ("p.L", "Int | Bool"),
    ("Bool", "{ val a: Int }"),
    ("Bool", "{ val a: s.T }"),
    ("Loop", "p.L"),
];

/// A subtype and a supertype, by a derivation of at most this depth.
fn subtyping(rng: &mut Rng, depth: u32) -> (String, String) {
    if depth == 0 {
        let (lower, upper) = AXIOMS[rng.usize(..AXIOMS.len())];
        return (format!("({lower})"), format!("({upper})"));
    }
    let ((s, t), (u, v)) = (subtyping(rng, depth - 1), subtyping(rng, depth / 2));
    let (lower, upper) = match rng.u8(..9) {
        0 => (format!("{s} & {u}"), format!("{v} & {t}")),
        1 => (format!("{s} | {u}"), format!("{v} | {t}")),
        2 => (format!("{u} & {s}"), format!("{t} | {u}")),
        3 => (format!("{t} -> {u}"), format!("{s} -> {v}")),
        4 => (
            format!("{{ type K : {t} .. {u} }}"),
            format!("{{ type K : {s} .. {v} }}"),
        ),
        5 => (
            format!("{{ z => type K <: {s}; val k: z.K }}"),
            format!("{{ val k: {t} }}"),
        ),
        6 => (
            format!("{{ z => type K = {s}; val k: z.K & {u} }}"),
            format!("{{ z => type K <: {t}; val k: z.K }}"),
        ),
        7 => (
            format!("(x: {{ type K <: {s} }}) -> x.K"),
            format!("{{ type K <: {s} }} -> {t}"),
        ),
        _ => (s, t),
    };
    (format!("({lower})"), format!("({upper})"))
}

#[test]
fn subtypings_that_are_true_by_construction_are_found() {
    in_parallel(&Vec::from_iter(0..3), |&seed| {
        let mut rng = Rng::with_seed(seed);
        let assertion = |_| {
            let (lower, upper) = subtyping(&mut rng, 3);
            format!("assert {lower} <: {upper};\n")
        };
        let assertions: String = (0..20).map(assertion).collect();
        // Each endless branch uses up a whole budget, so it is kept small.
        let sandbox = Sandbox::with("a.fun", format!("{PRELUDE}{assertions}"));
        let listing = sandbox
            .cert(&["check", "a.fun", "--types", "--budget", "1500"])
            .success();
        assert_eq!(listing.matches("line-").count(), 20);
    });
}
