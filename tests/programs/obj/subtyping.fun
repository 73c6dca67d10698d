#lang obj
assume N <: Int;
assume M <: N;
assume Any;
assume Never <: Bot;
type Point = [x : Int, y : Int];

assert M <: Int;
assert Any <: Top;
assert Bot <: Point;
assert Never <: Int -> Int;
assert Point <: Point;
assert Point <: [];
assert [a : Int, b : Int, c : Int, d : Int, e : Int] <: [a :+ Top, e :- M];
assert [a : Int, b : Int, c : Int] <: [a :+ Int, b : Int, c :- Int];
assert [f : Never] <: [f : Bot];
assert Top -> M <: Int -> N;
assert (All X <: Int. X -> X) <: (All X <: N. X -> Int);
assert (Some X <: M. [it : X]) <: (Some X <: Int. [it :+ Int]);
assert (mu X. Top) <: (mu X. Top);
assert (mu X. Bot) <: (mu X. Int);
assert (mu X. Bool) <: (mu X. Top);
assert (mu X. Top -> X) <: (mu X. Int -> X);
assert (mu X. All Y. [it :+ X, y : Y]) <: (mu X. All Y <: Int. [it :+ X]);
assert (mu X. Some Y <: X. Y) <: (mu X. Some Y. X);
assert (mu X. [a :+ mu Y. [up :+ X, n : Int, b :- mu Z. [up :- Y]]]) <: (mu X. [a :+ mu Y. [up :+ X, b :- mu Z. [up :- Y, n : Int]]]);
assert (μX. ∃Y ≤ ⊥. X → ⊤) <: ⊤;

assert Int <: N;                                              -- rejected: `Int` is not a subtype of `N`
assert N <: Bool;                                             -- rejected: `N` is known only by its bound
assert Point <: [z : Int];                                    -- rejected: `Point` has no member `z`
assert Int -> Int <: Top -> Int;                              -- rejected: parameters are compared the other way round
assert Int -> Int <: Int -> N;                                -- rejected: in the result, `Int` is not a subtype of `N`
assert [f :- Int] <: [f :+ Top];                              -- rejected: `f` is contravariant in `[f :- Int]`, so it cannot be invoked
assert [f :+ Int] <: [f :- Bot];                              -- rejected: `f` is covariant in `[f :+ Int]`, so it cannot be updated
assert [f :+ Int] <: [f :+ N];                                -- rejected: `f` is covariant: it can be invoked, so its type can only grow
assert [f :- N] <: [f :- Int];                                -- rejected: `f` is contravariant: it can be updated, so its type can only shrink
assert [f : N] <: [f : Int];                                  -- rejected: make it covariant: `f :+ Int`
assert (All X <: Int. X) <: (All X. X);                       -- rejected: the bounds of `All` are compared the other way round
assert (Some X. X) <: (Some X <: Int. X);                     -- rejected: in the bound of `Some`
assert (Some X <: Int. X) <: (Some Y. Bool);                  -- rejected: under the quantifier
assert (All X. X) <: (Some X. X);                             -- rejected: this subtyping does not hold
assert (mu X. [a :+ X]) <: [a :+ mu X. [a :+ X]];             -- rejected: convert with `unfold [
assert [a :+ mu X. [a :+ X]] <: (mu X. [a :+ X]);             -- rejected: convert with `fold [
assert (mu A. [f :- A, n : Int]) <: (mu B. [f :- B]);         -- rejected: assuming only `A <: B`
assert (mu X. mu Y. X -> Y) <: Top;                           -- rejected: this is itself a recursive type
assert (mu X. N) <: Top;                                      -- rejected: this is a type variable
assert [a : Int, a : Int] <: Top;                             -- rejected: `a` appears twice

-- Ghelli's divergent query, with `All Y <: A. Y` for "not A".
type Theta = All X. All Y <: (All Z <: X. All W <: Z. W). Y;
assume G <: Theta;
assert G <: All Z <: G. All W <: Z. W;                        -- gives up: SynSubUniv
