#lang dot
-- What the first attempt misses, and a later one finds.

-- The other signatures of a member.
type Cow = { val food: { val kg: Int } } & { val food: { val green: Bool } };
def green(c: Cow) = c.food.green;
def both(c: Cow) = let a = c.food in let b = c.food in if b.green then a.kg else 0;
def neither(c: Cow) = c.food.wet;  -- rejected: no method or field `wet`
def one(c: Cow) = let a = c.food in if a.green then a.kg else 0;  -- rejected: no method or field `kg`
both(new { val food = new { val kg = 3; val green = true } });  -- => 3

-- The parameter's type, where the argument's own does not fit.
type Box = { b => type T; val get: b.T };
def make(n: Int): Box = new { type T = Int; val get = n };
def open(b: Box): b.T = b.get;
open(let h = make(4) in new { type T = h.T; val get = h.get });  -- => 4
def overloaded(o: { def m(f: Int -> Int): Int } & { def m(f: Bool -> Bool): Bool }) = o.m(\b. b && b);

-- Evidence for the type members of a later variable.
def use[X](ev: { type L >: X <: { type T = Int } })(s: X)(t: s.T): Int = t;
def late[X](s: X)(ev: { type L >: X <: { type T = Int } })(t: s.T): Int = t;  -- rejected: Sub-Path sees only the earlier ones
use[{ type T = Int }](new { type L = { type T = Int } })(new { type T = Int })(5);  -- => 5

-- An endless branch hides no short derivation.
type S = { z => type A : Top .. { w => type B >: w.B }; type B : { type B >: Int } .. Bot };
def absurd(x: Bot)(s: S): Bot = s;

-- The rule that is missing.
type Show = { m => type T; def show(a: m.T): Int };
def f(m: Show { type T = Int }): { type T = Int; def show(a: Int): Int } = m;  -- rejected: no rule for intersection introduction
def f(m: Show { type T = Int }): { type T = Int; def show(a: Int): Int } = m;  -- rejected: `Int` <: `m'.T`
assert Cow <: { val food: { val kg: Int; val green: Bool } };  -- rejected: no rule for merging two members
assert Box & (Int | Bool) <: Box & Int | Box & Bool;  -- rejected: no rule for distributivity

-- The cause that is named.
val n = new { type T = Any; type U = Nothing };
assert n.T <: Int;  -- rejected: `n.T` is an alias of `Top`
assert Int <: n.U;  -- rejected: `n.U` is an alias of `Bot`
val mine: Show = new { def show(a) = a };  -- rejected: the type member `T` is missing
val mine: Show = new { type T = Bool; def show(a) = a };  -- rejected: found `this.T`
