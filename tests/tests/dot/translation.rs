//! `cert translate --to dot` keeps programs well typed, and keeps their results.

use support::{Sandbox, values};

fn translation(program: &str) -> support::Output {
    Sandbox::with("test.fun", program).cert(&["translate", "test.fun", "--to", "dot"])
}

#[track_caller]
fn agrees(program: &str, expected: &[&str]) {
    let plain = Sandbox::with("test.fun", program)
        .cert(&["run", "test.fun"])
        .success();
    assert_eq!(
        Vec::from_iter(plain.lines().filter_map(|line| line.split(" : ").next())),
        expected
    );
    assert_eq!(values(&translation(program).success(), &[]), expected);
}

#[test]
fn type_abstraction_becomes_a_method_of_an_object_with_a_type_member() {
    let translated =
        translation("#lang fsub\nid = lambda X<:Int. lambda x:X. x; id [Int] 1;").success();
    assert_eq!(
        translated,
        "#lang dot\nval id = \\X : { type A <: Int }. \\x : X.A. x;\nid[Int](1);\n"
    );
}

#[test]
fn bounded_quantification_and_its_extensions() {
    agrees(
        "#lang fsub
         twice = lambda X. lambda f:X->X. lambda x:X. f (f x);
         twice [All X. X->X] (lambda g:All X. X->X. g) (lambda Y. lambda y:Y. y) [Bool] true;
         new = lambda R<:{val:Int->Int}. lambda r:R. {r, r.val (pred 3)};
         (new [{val:Int->Int, other:Unit}] {val=lambda n:Int. n + 1, other=unit}).2;
         letrec sum:Int->Int = lambda n:Int. if iszero n then 0 else n + sum (pred n) in sum 4;
         let {T, p} = {*Int, {1, lambda n:Int. n < 2}} as {Some T, {T, T->Bool}} in p.2 p.1;",
        &["true", "3", "10", "true"],
    );
}

#[test]
fn lower_bounds_and_first_class_types() {
    agrees(
        "#lang fsubsup\n(lambda X >: Int <: Int. lambda x:X. x + 1) [Int] 2;",
        &["3"],
    );
    agrees(
        "#lang dsubsup
         def cast = \\t : {Type : Int..Bool}. \\n : Int. (n : Bool);
         def same = \\t : {Type}. \\x : t.Type. x;
         def int = {Type = Int};
         same int 4 + same {Type = Int} 1;",
        &["5"],
    );
}

#[test]
fn fields_are_still_evaluated_with_their_record() {
    let program = "#lang fsub\n{a = 1, b = 9223372036854775807 + 1}.a;";
    assert_eq!(values(&translation(program).success(), &[]), ["overflow"]);
}

#[test]
fn what_dot_lacks_is_refused() {
    for (item, lacking) in [("ref 1", "references"), ("\"text\"", "strings")] {
        translation(&format!("#lang fsub\n{item};"))
            .fails(2, &["no translation", lacking, "test.fun:2:1"]);
    }
}
