#lang obj
-- Self variables without annotations, and the thesis's own notations.
assume A;
assume B;
assume call : [arg :₋ A, eval :₊ B];

[x = 1, y = sigma(s) s.x].y;                                         -- => 1
[a = sigma(s) s.b + s.c, b = sigma(s) s.c + 1, c = 20].a;            -- => 41
[sum = ς(s) λn : Int. if n < 1 then 0 else n + s.sum (n - 1)].sum 4; -- => 10
[n = 1, next = sigma(s) s.n := s.n + 1].next.n;                      -- => 2
[me = sigma(s) s, n = 3].me.n;                                       -- => 3
[outer = 5, in = sigma(s) [a = s.outer, b = sigma(t) t.a + s.outer]].in.b;  -- => 10
assert [loop = sigma(s) s.loop].loop : Bot;

-- A method that only invokes itself takes the type of the one that replaces it.
[unset = sigma(s) s.unset].unset := [];                              -- => [unset = []]
([arg = sigma(s) s.arg, eval = sigma(s) s.arg].arg := 7).eval + 1;   -- => 8

-- Inside, an object may do what its expected type forbids to others.
assert [arg = sigma(s) s.arg, eval = sigma(s) (call.arg := s.arg).eval] : [arg :- A, eval :+ B];
([n = 1, reset = sigma(s) (s.n := 0).n] : [n :+ Int, reset :+ Int]).reset;  -- => 0
assert [n :0 Int, m :₀ Int] <: [n : Int, m :+ Top];

[a = 1, b = sigma(s) s.c];                                           -- rejected: no member `c`
[a = true, b = sigma(s) s.a + 1];                                    -- rejected: expected `Int`, found `Bool`
[a = sigma(s) if s.a == 0 then true else false];                     -- rejected: was inferred as `[a : Bool]`
[a = sigma(s : [a :- Int]) s.a];                                     -- rejected: is contravariant
([a = 1, b = sigma(s) s.a] : [a :- Int, b : Int]).a;                 -- rejected: is contravariant

type Choice = All X. X -> X -> X;
def true : Choice = Λ. λyes. λno. yes;
def false : Choice = Λ. λyes. λno. no;
true @Int 1 2;                                                       -- => 1
(\b : Choice. b @Choice false true) true @Int 1 2;                   -- => 2
if 1 < 2 then 3 else 4;                                              -- => 3
if true then 3 else 4;                                               -- rejected: expected `Bool`
