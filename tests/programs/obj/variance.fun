#lang obj
type Point = [x : Int, y : Int, sum : Int];
def p = [x = 1, y = 2, sum = sigma(s : Point) s.x + s.y];
def stuckIfCovariant = [inner = [g = 0], go = ς(s : [inner : [g : Int], go : Int]) s.inner.g];

assert Point <: [x : Int];
assert [f :+ Point] <: [f :+ [x : Int]];
assert [f :- [x : Int]] <: [f :- Point];
assert [f : Point] <: [f :+ [x : Int]];
assert [a : Int, b : Bool] <: [b : Bool, a : Int];
assert [m = sigma(s : [m : Bot]) s.m].m : Point;

p.sum;                                                               -- => 3
(p.x := 10).sum;                                                     -- => 12
(p.y := sigma(s : Point) s.x + 20).sum;                              -- => 22
(\n : Int. 1) [m = sigma(s : [m : Int]) s.m].m;                      -- => 1

assert [f : Point] <: [f : [x : Int]];                               -- rejected: the member `f` is invariant
assert [f :+ Int] <: [f : Int];                                      -- rejected: the member `f` is covariant in
\o : [f :+ Int]. o.f := 1;                                           -- rejected: the member `f` is covariant, so it cannot be updated
\o : [f :- Int]. o.f;                                                -- rejected: the member `f` is contravariant, so it cannot be invoked
(stuckIfCovariant.inner := []).go;                                   -- rejected: this object has no method `g`
p.z := 3;                                                            -- rejected: no member `z`
