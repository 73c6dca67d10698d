//! Pure F<: in iso-sub, and Sig in iso-sigma.

use support::{Marked, Output, Sandbox, certified, refused, values};

fn translate(program: &str, target: &str) -> Output {
    Sandbox::with("test.fun", program).cert(&["translate", "test.fun", "--to", target])
}

#[test]
fn quantifiers_and_abstractions_map_as_in_the_figure() {
    let program = "#lang fsub\nkeep = lambda X<:{a:Nat}. lambda x:X. x;\nassert keep : All X<:{a:Nat}. X -> Top;";
    let expected = "#lang iso-sub\ndef keep = \\X <: { a : Int } : *. \\x : X. x;\n\
        assert keep : (X <: { a : Int } : *) -> X -> Top;\n";
    assert_eq!(translate(program, "iso-sub").success(), expected);
}

#[test]
fn contravariant_bounds_choose_the_full_calculus() {
    let program = "#lang fsub\nassert (lambda X. lambda x:X. x) : All X<:Nat. X -> X;";
    let translated = translate(program, "iso-sub").success();
    assert_eq!(certified(&translated)["calculus"], "iso-sub-full");
    refused(
        &translated.replace("iso-sub-full", "iso-sub"),
        1,
        &["mismatched types"],
    );
    assert_eq!(
        certified(&translate("#lang f\n1", "iso-sub-full").success())["calculus"],
        "iso-sub-full"
    );
}

#[test]
fn a_translated_program_has_the_same_values() {
    let program = "#lang fsub
        Y <: {n:Nat}; y : Y; same = lambda a:A. a;
        case = lambda X<:{of:Nat}. lambda pack:X. {pack, succ pack.of};
        (case [{of:Nat, b:Bool}] {of=1, b=true}).1.b;
        letrec sum : Nat -> Nat = lambda n:Nat. if iszero n then 0 else n + sum (pred n) in sum 4;
        let {X, c} = {*Nat, {zero=0, get=lambda k:Nat. k + 7}} as {Some X, {zero:X, get:X->Nat}} in c.get c.zero;
        (if false then {a=1, b=2} else {a=3}).a;
        (lambda x:Nat. lambda x:Nat. (unit; x - (1 - 2))) 1 2;
        pred 0;";
    let translated = translate(program, "iso-sub").success();
    assert!(
        translated.starts_with("#lang iso-sub\nassume A : *;\n"),
        "{translated}"
    );
    assert_eq!(values(&translated, &[]), ["true", "10", "7", "3", "3", "0"]);
}

#[test]
fn what_is_not_pure_has_no_translation() {
    for (item, reason) in [
        ("ref 1", "references"),
        ("\"text\"", "strings"),
        ("lambda r:Ref Nat. r", "references"),
    ] {
        translate(&format!("#lang fsub\n1;\n{item}"), "iso-sub")
            .fails(2, &["only pure F<:", reason, "test.fun:3:1"]);
    }
    translate("#lang fsub\n1 true", "iso-sub").fails(1, &["type error"]);
}

#[test]
fn sig_translates_as_in_the_figures() {
    let program = "#lang sig\ndef Door = trait { type K; val open : K };\ndef key = \\(d : Door) => d.open;\n\
        assume front : Door;\nassert key front : front.K;";
    let expected = "#lang iso-sigma\ndef Door = Sigma K : *. { open_ : K };\n\
        def key = \\d : Door. open d as (d_K, d_members) in d_members.open_;\n\
        assume front_K : *;\nassume front_members : { open_ : front_K };\n\
        def front = pack (front_K, front_members) as Door;\nassert castdn^2 (key front) : front_K;\n";
    assert_eq!(translate(program, "iso-sigma").success(), expected);
}

#[test]
fn the_kernel_checks_the_translation_that_is_printed() {
    let program = "#lang sig\ndef Cell = trait { type T; val content : T };\n\
        def content = \\(c : Cell) => c.content;\ndef one = content (obj { type T = Int; val content = 1 });";
    let verdict = certified(program);
    assert_eq!(verdict["calculus"], "iso-sigma");
    assert_eq!(
        verdict["digest"],
        certified(&translate(program, "iso-sigma").success())["digest"]
    );
}

#[test]
fn errors_in_sig_never_speak_of_the_translation() {
    let programs = Marked::all()
        .into_iter()
        .filter(|program| program.name().ends_with(".sig"));
    let mut errors = String::new();
    for program in programs {
        let text = std::fs::read_to_string(&program.path).unwrap();
        errors += &Sandbox::with("test.sig", text)
            .cert(&["check", "test.sig"])
            .stderr;
    }
    assert!(errors.matches("type error").count() > 15, "{errors}");
    for word in ["Sigma", "cast", "pack", "open ", ".1", "_members", "pair"] {
        assert!(!errors.contains(word), "{word:?} is in {errors}");
    }
}
