#lang dot
-- `cert pushback` makes each of these precise. Before the first variable, the context is empty already.
assert Bot <: Int;
assert Bool <: Top;
assert Int | Bool <: Bool | Int;
assert Int <: Int | Bool;
assert Bool <: Int | Bool;
assert Int & Bool <: Int;
assert Int & Bool & Top <: Bool;
assert Int <: Int & Top;
assert { type A = Int } <: { type A <: Int };
assert Top -> Int <: Int -> Top;
assert { z => type A = Int; val a: Int } <: { z => type A; val a: z.A };
assert { z => type A; val a: z.A } <: { val a: Top };
assert { def f(x: Top): Int; def g(x: Top): Int; def h(x: Top): Int } <: { def h(x: Int): Int | Bool };

-- These are claimed again after the run, with locations for their variables.
val m: { z => type A >: Int; type B >: z.A <: Int | Bool } = new { type A = Int; type B = Int | Bool };
assert m.A <: m.A;
assert Int <: m.B;
assert m.A <: Bool | Int;
assert { val a: m.A } <: { val a: m.B };

(1 : m.A);                                                           -- => 1
((1 : m.A) : m.B);                                                   -- => 1
((true : Bool | Int) : Int | Bool);                                  -- => true
true;                                                                -- => true
(m : Top);                                                           -- => <object A, B>

-- Narrowing: the second subtyping is about a wider variable than the first.
val id = \t : { type A }. \x : t.A. x;
val narrower: (t : { type A <: Int }) -> t.A -> Int = id;
val narrowest: (t : { type A = Int }) -> Int -> Top = narrower;
narrowest;                                                           -- => <function>
narrowest[Int](4);                                                   -- => 4
val cell = new { z => type E = Int; val get: z.E = 5 };
val bounded: { z => type E <: Int; val get: z.E } = cell;
val plain: { z => type E; val get: Int } = bounded;
plain;                                                               -- => <object E, get>
(plain : { val get: Int }).get;                                      -- => 5
