//! `cert translate --to obj` keeps programs well typed, and keeps their results.

use support::{Output, Sandbox, values};

fn translation(program: &str) -> Output {
    Sandbox::with("test.fun", program).cert(&["translate", "test.fun", "--to", "obj"])
}

#[track_caller]
fn agrees(program: &str, expected: &[&str]) {
    assert_eq!(values(program, &[]), expected);
    let translated = translation(program).success();
    assert!(
        !translated.replace("/\\", "").contains('\\'),
        "a procedure is left in {translated}"
    );
    assert_eq!(values(&translated, &[]), expected);
}

#[test]
fn a_procedure_becomes_an_object_and_an_application_an_update() {
    let translated = translation("#lang stlc\nnext = lambda n:Int. n + 1; next 2;").success();
    let expected = "#lang obj\n\
        def next : [arg :- Int, eval :+ Int] = \
        [arg = sigma(n) n.arg, eval = sigma(n : [arg : Int, eval : Int]) n.arg + 1];\n\
        (next.arg := 2).eval;\n";
    assert_eq!(translated, expected);
}

#[test]
fn simply_typed_programs_keep_their_values() {
    agrees(
        "#lang stlc
         twice = lambda f:Nat->Nat. lambda x:Nat. f (f x);
         twice (twice (lambda x:Nat. x + 3)) 1;
         letrec sum:Nat->Nat = lambda n:Nat. if iszero n then 0 else n + sum (pred n) in sum 4;
         (if false then lambda x:Unit. 1 else lambda _:Unit. 2) unit;
         {1, {open = true}}.2.open;
         let x = 1 in let x = x + 1 in (lambda x:Nat. lambda y:Nat. x - y) 7 x;",
        &["13", "10", "2", "true", "5"],
    );
}

#[test]
fn no_name_is_captured_or_misread() {
    agrees(
        "#lang stlc
         self = 5;
         sigma = lambda arg:Nat. lambda eval:Nat. arg + pred eval + pred self;
         same = lambda mu:A. lambda A:Nat. mu;
         fix (lambda self:Nat->Nat. lambda fold:Nat. if iszero fold then sigma 1 2 else self 0) 3;",
        &["6"],
    );
}

#[test]
fn the_variances_keep_the_subtyping_of_procedures() {
    agrees(
        "#lang fsub
         assert {a:Int} -> {a:Int, b:Int} <: {a:Int, c:Bool} -> {b:Int};
         call = lambda R<:{a:Int}. lambda f:R->{b:Int}. lambda r:R. (f r).b + r.a;
         call [{a:Int, c:Bool}] (lambda r:{a:Int}. {a = 0, b = r.a}) {a = 4, c = true};
         let {T, p} = {*Int, {1, lambda n:Int. n < 2}} as {Some T, {T, T->Bool}} in p.2 p.1;",
        &["8", "true"],
    );
}

#[test]
fn what_obj_lacks_is_refused() {
    for (item, lacking) in [("ref 1", "references"), ("\"text\"", "strings")] {
        translation(&format!("#lang fsub\n1;\n{item};"))
            .fails(2, &[&format!("obj has no {lacking}"), "test.fun:3:"]);
    }
    translation("#lang stlc\n1 true").fails(1, &["type error"]);
}
