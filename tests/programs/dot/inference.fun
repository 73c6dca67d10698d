#lang dot
-- Members are found through unions, bounds, Bot and self types.
val either = if 1 < 2 then new { val a = 1; val b = 2 } else new { val a = true; val c = 3 };
assert either.a : Int | Bool;
either.a;                                                            -- => 1
either.b;                                                            -- rejected: only one side of a union
assert \x : Bot. x.anything(1).more : Bot -> Bot;
assert (\x : Bot. \n : Int. (n : x.L)) : Top;
def size[T <: { val size: Int }](x: T) = x.size;
size[{ val size: Int; val b: Bool }](new { val size = 3; val b = true });   -- => 3
size[Int](3);                                                        -- rejected: no method or field `size`
assert \x : { type A <: Int } | { type A <: Bool }. \y : x.A. (y : Int | Bool) : Top;
assert \x : { z => z.Self & { type Self <: { val n: Int } } }. x.n + 1 : Top;

-- Of several signatures, one is picked for each call.
def both(f: (Int -> Int) & (Bool -> Bool)) = if f(true) then f(1) else 0;
assert both : (Int -> Int) & (Bool -> Bool) -> Int;
\f : (Int -> Int) & (Bool -> Bool). f(new {});                       -- rejected: first of 2 signatures

-- Transitivity goes through type members that neither side mentions.
assert \p : { type L >: Int <: Bool }. \n : Int. if n then 1 else 2 : Top;
assert \p : { type L >: Int <: { val a: Bool } }. \n : Int. n.a : Top;
assert \n : Int. \x : Bot. (n : Bool) : Top;
assert \p : { z => type A >: Int <: z.B; type B }. (1 : p.B) : Top;
assert (p : { type L : Int..Bool }) -> Int <: (p : { type L : Int..Bool }) -> Bool;
\p : { type L >: Int <: Int | Bool }. (1 : Bool);                    -- rejected: expected `Bool`, found `Int`

-- A variable that leaves scope is replaced by its bounds: upper ones in results, lower ones in parameters.
type Codec = { c => type T >: Int <: Int | Bool; def next(x: c.T): c.T };
def codec(): Codec = new { type T = Int; def next(x: Int) = x + 1 };
assert (let c = codec() in \x : c.T. c.next(x)) : Int -> Int | Bool;
assert (let c = codec() in \x : c.T. c.next(x)) : Bool -> Top;       -- rejected: `Bool` <: `c.T`
codec().next(1);                                                     -- => 2
(let c = codec() in \x : c.T. c.next(x))(4);                         -- => 5
(let r = new { z => type S = { def self(): z.S }; def self(): z.S = z } in r.self()).self();   -- => _

-- Result types are inferred in the order of use, whatever the order of the source.
val o = new { z => def a(x: Int) = z.b(x) + z.c; def b(x: Int) = x × z.c; val c = 3; def me() = z };
o.a(2);                                                              -- => 9
o.me().c;                                                            -- => 3
new { z => def f(n: Int) = z.g(n); def g(n: Int) = z.f(n) };         -- rejected: `f` is recursive

-- What is expected fills in parameters, and makes recursion possible without a result type.
val down: { def f(n: Int): Int } = new { z => def f(n) = if n < 1 then 0 else 2 + z.f(n - 1) };
down.f(3);                                                           -- => 6
val parity: { def even(n: Int): Bool; def odd(n: Int): Bool } = new { z => def even(n) = if n == 0 then true else z.odd(n - 1); def odd(n) = if n == 0 then false else z.even(n - 1) };
parity.odd(3);                                                       -- => true
(new { z => val a = new { val p = 1; val q = 2 }; val b = z.a.q } : { val a: { val p: Int }; val b: Int }).b;   -- => 2
(\f : Int -> Int. f(f(1)))(\n. mul n 3);                             -- => 9
\x. x;                                                               -- rejected: the type of `x` is not known

-- Packing, of a variable or of a term that is let-bound for it.
val flat: { type A = Int; val a: Int; val b: Bool } = new { type A = Int; val a = 1; val b = true };
type HasA = { z => type A; val a: z.A };
(flat : HasA);                                                       -- => _
((flat : { type A = Int; val a: Int }) : HasA | Int);                -- => _
(flat : HasA & { z => val b: Bool } & { val a: Int }).a;             -- => 1
(flat : HasA { z => val b: Bool }).b;                                -- => true

-- A type parameter's bound may mention it.
def larger[T <: { def beats(other: T): Bool }](a: T, b: T) = if a.beats(b) then a else b;
type Number = { val n: Int; def beats(other: { val n: Int }): Bool };
def number(n: Int): Number = new { val n = n; def beats(other) = other.n < n };
larger[Number](number(2), number(7)).n;                              -- => 7

-- A cycle is seen although each turn of it adds a variable with bad bounds.
val one = new { z => type A = { def f(x: Bot): z.A }; type B = { def f(x: Bot): z.B; val b: Int } };
assert one.A <: one.B;                                               -- rejected: is not a subtype of
