#lang iso-sigma
def Step = Sigma t : *. t -> t;
def up = pack (Int, \y : Int. y + 1) as Step;
def Source = Σt : *. { seed : t, show : t -> Int };
def seven = pack (Int, { seed = 7, show = \n : Int. n }) as Source;
def seedOf = \s : Source. open s as (t, r) in r.seed;

assert up.1 : *;
assert up.2 : (\t : *. t -> t) up.1;
assert castdn^2 up.2 : Int -> Int;
assert seedOf : (s : Source) -> (\t : *. t) s.1;
assert Source <: (Sigma t : *. { seed : t });

castdn^2 up.2 41;                                                   -- => 42
castdn^2 (seedOf seven);                                            -- => 7

up.2 41;                                                            -- rejected: write `castdn^2 up.2`
((\q : Step. q) up).2;                                              -- rejected: the type of a second projection mentions the pair
\s : Step. castdn s.2;                                              -- rejected: `(\t : *. t -> t) s.1` does not reduce
pack (Int, \b : Bool. b) as Step;                                   -- rejected: expected `Int`, found `Bool`
assert (Sigma x : Int. Int) <: (Sigma x : Top. Int);                -- rejected: must have the same type

-- also run with: --small-step
