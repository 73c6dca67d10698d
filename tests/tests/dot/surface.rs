//! The surface syntax: what is printed, what is refused, and what is warned of.

use crate::cert;

#[test]
fn types_are_printed_as_they_are_written() {
    let types = [
        "{ z => type A >: Int <: Int | Bool; def f(x: z.A): z.A; val g: Int; def h(): Bool }",
        "(Int -> Int) -> (Int | Bool) & Top -> Bot",
        "(x: { type A }) -> x.A -> x.A",
        "{ def id[T <: Int]: T -> T }",
        "[T] -> { type Elem = T }",
        "{ z => z.B & { type B } }",
        "{ z => { y => val a: z.A; val b: y.B } }",
    ];
    for written in types {
        let listed = cert("check", &format!("assume v : {written}"), &["--types"]).success();
        assert_eq!(listed, format!("v : {written}\n"));
    }
}

#[test]
fn sugar_means_what_it_stands_for() {
    for (sugar, meaning) in [
        ("Int -> Bool", "{ def apply(x: Int): Bool }"),
        ("{ val a: Int }", "{ def a(x: Any): Int }"),
        (
            "{ def m(a: Int, b: Bool): Nothing }",
            "{ def m(a: Int): Bool -> Bot }",
        ),
        (
            "{ def m[T >: Int](x: T): T }",
            "{ def m(t: { type A : Int..Top }): t.A -> t.A }",
        ),
        ("{ val b: Int; type A }", "{ type A } & { val b: Int }"),
        (
            "{ type A } { z => val a: z.A }",
            "{ z => { type A } & { val a: z.A } }",
        ),
    ] {
        let listed = cert(
            "check",
            &format!("type T = {meaning}; assume v : {sugar}"),
            &["--types"],
        )
        .success();
        assert_eq!(listed, "v : T\n", "{sugar}");
    }
}

#[test]
fn syntax_errors_name_their_cause() {
    for (program, cause) in [
        ("{ val a = 1 }", "an object starts with `new`"),
        ("{ val a = 1 + 1\n (a + 2) }", "a `;` may be missing here"),
        ("{ val a = 1\n -a }", "a `;` may be missing here"),
        ("new Thing", "`new T { … }`"),
        ("{ z => val a = 1 }", "a block has no self variable"),
        (
            "new { val a: Int }",
            "an object defines each of its members",
        ),
        (
            "assume o : { def f(x: Int) }",
            "a declaration states the member's type",
        ),
        ("new { a = 1 }", "expected `type`, `def` or `val`"),
        ("new { val a = 1", "in these members"),
        ("(\\x : Int. x) 1", "a function is applied as `f(x)`"),
        ("assume v : a.b.L", "`let p = a.b in …`"),
        ("type T <: Int", "assume X <: U"),
        ("assert { type A } <: ", "expected a type"),
        ("assert { type A >: } <: Top", "expected a type"),
        ("assert 1 + : Int", "expected an expression"),
    ] {
        cert("check", program, &[]).fails(1, &["syntax error", cause]);
    }
}

#[test]
fn likely_slips_are_warned_of() {
    for (program, warning) in [
        (
            "\\x : { type Item }. \\y : x.Itme. y",
            "`x` declares no type member `Itme`",
        ),
        (
            "type T = { z => type Item; val a: z.Itme }; 1",
            "`z` declares no type member `Itme`",
        ),
        (
            "new { val f = \\x : Int. x }.f(1)",
            "`f` is a field, and ignores this argument",
        ),
    ] {
        cert("check", program, &["--types"]).fails(0, &["warning", warning]);
    }
}

#[test]
fn a_line_that_is_taken_for_an_argument_is_pointed_out() {
    cert("check", "{ val a = 1\n (2); a }", &[]).fails(1, &["a `;` may be missing at the end"]);
}

#[test]
fn an_outer_name_that_hides_a_member_is_warned_of() {
    for (program, result, reasons) in [
        (
            "val x = 10; new { val x = 1; val y = x + 1 }.y",
            11,
            ["the outer `x`", "write `self.x`"],
        ),
        (
            "def f(n: Int) = 100; new { z => def f(n: Int): Int = f(n) }.f(3)",
            100,
            ["the outer `f`", "write `z.f`"],
        ),
        (
            "new { def mul(a: Int)(b: Int) = 0; val r = mul(2)(3) }.r",
            6,
            ["the predefined `mul`", "`self.mul`"],
        ),
        (
            "type T = Int; new { type T = Bool; val a: T = 1 }.a",
            1,
            ["the outer `T`", "`self.T`"],
        ),
        (
            "type T = Int; type U = { z => type T; val a: T }; 1",
            1,
            ["the outer `T`", "`z.T`"],
        ),
    ] {
        let output = cert("run", program, &[]);
        output.fails(0, &reasons);
        assert_eq!(output.stderr.matches("warning").count(), 1, "{output:?}");
        assert_eq!(output.stdout, format!("{result} : Int\n"));
    }
}

#[test]
fn a_name_that_cannot_be_meant_as_the_member_is_not_warned_of() {
    for program in [
        "def make(x: Int) = new { val x = x; val y = x + 1 }",
        "def make(x: Int) = new { val x = x + 1 }",
        "def make[T](x: T) = new { type T = T; val get: T = x }",
        "new { val x = 1; def f(x: Int) = x; val g = { val x = 2; x } }",
        "new { z => val z = 1; val y = z.z }",
    ] {
        assert_eq!(cert("check", program, &[]).stderr, "", "{program}");
    }
}

#[test]
fn a_selection_of_what_is_no_type_member_is_warned_of_inside_its_object_too() {
    let program =
        "val o = new { s => val inner = 1; def f(x: s.inner) = x }; def g(x: o.inner) = x";
    let warnings = cert("check", program, &[]).stderr;
    for variable in ["s", "o"] {
        assert!(
            warnings.contains(&format!("`{variable}` declares no type member `inner`")),
            "{warnings}"
        );
    }
    let evidence =
        "assume X; assume e : { type L >: X <: { type T = Int } }; assume s : X; assert s.T <: Int";
    assert_eq!(cert("check", evidence, &[]).stderr, "");
}

#[test]
fn an_endless_branch_hides_no_short_derivation() {
    let endless = "type S = { z => type A : Top .. { w => type B >: w.B }; type B : { type B >: Int } .. Bot };";
    let listed = cert(
        "check",
        &format!("assume x : Bot; {endless} assert S <: Bot"),
        &["--types"],
    )
    .success();
    assert!(listed.ends_with("S <: Bot\n"), "{listed}");
}
