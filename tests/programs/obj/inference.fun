#lang obj
assume never : Bot;
assume flag : Bool;
type Point = [x : Int, y : Int];
type List = mu L. [head :+ Int, tail :+ L];
def origin : Point = [x = 0, y = 0];
def hidden = pack X <: [x : Int] = Point in [it = origin, use = \p : X. p.y] : [it : X, use : X -> Int];

-- `Bot` is of every shape.
assert never.m : Bot;
assert never 1 : Bot;
assert never @Int : Bot;
assert (never.x := 1) : Point;
assert (never.z := true) : Point;
assert open never as X, x in x : Bot;
assert /\X <: Bot. \x : X. x.m : All X <: Bot. X -> Int;

-- Annotations come from the expected type.
assert \p. p.x : Point -> Int;
assert /\P. \p. p.x : All P <: Point. P -> Int;
assert /\X. \x : X. x : All X <: Int. X -> Int;
assert [x = 1, y = sigma(s) s.x, z = true] : Point;
assert [x = sigma(s) s.z, y = 1, z = 3] : Point;
assert let n = 1 in if flag then [x = n, y = n] else origin : Point;
assert pack X = Int in 1 : X : Some X. X;
assert \p : (Some X. X). open p as X <: Top, x : X in 1 : (Some X. X) -> Int;
assert open hidden as X <: Top, h : [it :+ X] in h.it : Top : Top;
assert mul : Int -> Int -> Int;

(\n. n + 1) 2;                                                       -- => 3
mul 6 -7;                                                            -- rejected: found `Int -> Int`
mul 6 (-7);                                                          -- => -42
[if = 1, type = 2].type;                                             -- => 2
[m = sigma(unused) 4].m;                                             -- => 4
let Int = 1 in let mul = Int in mul + Int;                           -- => 2
(/\P <: Point. \p : P. p.x := 9) @Point origin;                      -- => [x = 9, y = 0]
open hidden as X, h in h.use h.it + h.it.x;                          -- => 0

\x. x;                                                               -- rejected: the type of `x` is not known here
(\x. x : Int);                                                       -- rejected: `Int` is no procedure type
[x = sigma(s : Point) 1, y = sigma(s : [x : Int]) 2];                -- rejected: disagree on its type
[x = sigma(s : Point) 1];                                            -- rejected: this object has no method `y`
[x = sigma(s : Point) 1, y = 2, z = 3];                              -- rejected: no member `z`
[x = sigma(s : Point) true, y = 2];                                  -- rejected: expected `Int`, found `Bool`
[head = sigma(s : List) 1];                                          -- rejected: and `fold` the object
[x = 1, x = 2];                                                      -- rejected: `x` appears twice
/\P <: Point. \p : P. p.x := sigma(s : P) 1;                         -- rejected: must be an object type
assert /\P <: Point. \p : P. p.x := 1 : All P <: Point. P -> P;      -- rejected: expected `P`, found `Point`
[width = 1].widht;                                                   -- rejected: did you mean `width`?
origin 1;                                                            -- rejected: expected a procedure
origin @Int;                                                         -- rejected: expected a term of a universal type
hidden.it;                                                           -- rejected: open the package first
/\X. \x : X. x.m;                                                    -- rejected: known only to be below `Top`
(/\X. 1) 2;                                                          -- rejected: give it a type first
(/\X <: Point. 1) @Int;                                              -- rejected: outside its bound
pack X <: Point = Int in 1 : X;                                      -- rejected: `Int` is not a subtype of `Point`
pack 1;                                                              -- rejected: does not say what it hides
open 1 as X, x in x;                                                 -- rejected: expected a package
open hidden as X, h in h.it.y;                                       -- rejected: no member `y`
open hidden as X, h in h.it : X;                                     -- rejected: unknown name `X`
open hidden as X, h in open hidden as Y, k in h.use k.it;            -- rejected: expected `X`, found `Y`
fold [Point] origin;                                                 -- rejected: expected a recursive type
unfold [List] origin;                                                -- rejected: expected `List`, found `Point`
Point;                                                               -- rejected: `Point` is a type, not a term
\p : origin. p;                                                      -- rejected: `origin` is a term, not a type
if 1 then 2 else 3;                                                  -- rejected: expected `Bool`, found `Int`
