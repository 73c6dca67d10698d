#lang dot
assume s : { type A; type B; type C };
assume o : { type A };

assert Int <: Int | Bool;
assert (s.A & s.B) | (s.A & s.C) <: s.A & (s.B | s.C);
assert { def f(x: Top): Int; def g(): Int } <: { def f(x: Int): Top };
assert { z => type A; def f(x: z.A): z.A } <: { type A };
assert { z => type A = Int; def f(x: Int): Int } <: { z => type A; def f(x: z.A): z.A };
assert (Int -> { z => type A; def f(): z.A }) <: (Int -> { type A });
assert o : { z => type A };

-- Bad bounds are harmless in code that can never be called.
assert (\p : { type L >: Top <: Bot }. \n : Int. (n : Bool)) : { type L >: Top <: Bot } -> Int -> Bool;
assert (\p : { type L = Int } & { type L = Bool }. \n : Int. (n : Bool)) : Top;

assert Int | Bool <: Int;                                            -- rejected: `Bool` <: `Int`
assert s.A & (s.B | s.C) <: (s.A & s.B) | (s.A & s.C);               -- rejected: is not a subtype of `s.A & s.B | s.A & s.C`
assert { type A } <: { z => type A };                                -- rejected: no rule Bind2
assert new { type L = Int } : { type L >: Top <: Bot };              -- rejected: `Top` <: `Int`

val loop = new { z => type A = z.B; type B = z.A };
assert loop.A <: loop.B;
assert loop.A <: Int;                                                -- rejected: no derivation can rest on itself
new { z => type A = z.B; type B = z.A; def f(x: Int): z.A = x };     -- rejected: no derivation can rest on itself
