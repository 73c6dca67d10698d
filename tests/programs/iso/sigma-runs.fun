#lang iso-sigma
-- also run with: --small-step
def Same = \t : *. t;
def Step = Sigma t : *. t -> t;
def Pair = Sigma a : Int. { rest : Top };
def up = pack (Int, \y. y + 1) as Step;
def id = \t : *. \x : t. x;
assume n : Int;

assert Int <: Top;
assert (\t : *. { a : t, b : t }) Int <: (\t : *. { a : t }) Int;
assert (pack (1, Int) as Sigma a : Int. *) <: (pack (1, Top) as Sigma a : Int. *);
assert (pack (1, Int) as Sigma a : Int. *).1 <: (pack (1, Top) as Sigma a : Int. *).1;
assert castup [Same *] Int <: castup [Same *] Top;
assert (\p : Step. open p as (t, f) in \x. f (f x)) : (p : Step) -> (\t : *. t -> t) p.1;
assert (\P : Same Int -> *. \x : P (castup 1). x) (\k. Int) : (\k : Same Int. Int) (castup 1) -> (\k : Same Int. Int) (castup 1);

(id Pair (pack (7, { rest = true }))).1;                         -- => 7
castdn^2 (open up as (t, f) in castup [Same (t -> t)] f);        -- => _
castdn^3 (open up as (t, f) in castup [Same (t -> t)] f) 1;      -- => 2
castdn (id Int 1 + 1 == 2 : Bool);                               -- rejected: the type `Bool` does not reduce
id (Int -> Int) (\k. k) (id Int 2);                              -- => 2
{ a = 1, b = error };                                            -- rejected: unknown name `error`
(id { a : Int } { a = 1 + 1 }).a;                                -- => 2
id Int n;                                                        -- => n
id * Top;                                                        -- => Top
id * *;                                                          -- => *
id * Step;                                                       -- => Step
id * (Int -> Int);                                               -- => Int -> Int
id Step up;                                                      -- => up

pack (1 + 1, { rest = 1 }) as Pair;                              -- rejected: write its value, `2`
open (id Step up) as (t, f) in 1;                                -- rejected: the type of an `open` mentions the pair
\p : (Sigma a : Int. *). open p as (a, T) in \x : T. x;          -- rejected: cannot mention `T`
id (Same Int);                                                   -- rejected: the value restriction forbids this
castup 1;                                                        -- rejected: the type to cast to is not known here
(1).1;                                                           -- rejected: expected a pair
(Top : Int);                                                     -- rejected: expected `Int`, found `*`
