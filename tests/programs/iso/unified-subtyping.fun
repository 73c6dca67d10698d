#lang iso-sub
def Obj = \I : * -> *. exists X. { state : X, methods : X -> I X };
def Tally = \X : *. { read : Int, tick : X };
def Resettable = \X : *. { read : Int, tick : X, reset : X };
def Rep = { n : Int };
def tally = castup [Obj Resettable]
  (pack (Rep, { state = { n = 0 },
                methods = \s : Rep. castup [Resettable Rep] { read = s.n, tick = { n = s.n + 1 }, reset = { n = 0 } } })
   as exists X. { state : X, methods : X -> Resettable X });
def read = \I <: Tally : * -> *. \o : Obj I.
  unpack (castdn o) as (X, p) in (castdn (p.methods p.state)).read;
def tick = \I <: Tally : * -> *. \o : Obj I.
  unpack (castdn o) as (X, p) in
    castup [Obj I] (pack (X, { state = (castdn (p.methods p.state)).tick, methods = p.methods })
                    as exists Y. { state : Y, methods : Y -> I Y });

assert 3 <: Top;
assert Resettable <: Tally;
assert Resettable Int <: Tally Int;
assert (Top -> Int) <: (Int -> Top);
assert ((X <: Rep : *) -> X -> X) <: ((X <: Rep : *) -> X -> Rep);

read Resettable (tick Resettable (tick Resettable tally));          -- => 2

assert Tally <: Resettable;                                         -- rejected: has no field `reset`
assert Obj Resettable <: Obj Tally;                                 -- rejected: `Resettable` is not `Tally`
assert (\t : *. t) Int <: Int;                                      -- rejected: is not a subtype of `Int`
assert ((X <: Top : *) -> X) <: ((X <: Int : *) -> X);              -- rejected: iso-sub needs equal bounds
assert (mu t : *. Top -> t) <: (mu t : *. Int -> t);                -- rejected: a recursive type is a subtype only of itself
read (\X : *. { tick : X });                                        -- rejected: not within its bound
\o : Obj Tally. unpack (castdn o) as (X, p) in p.state + 1;         -- rejected: expected `Int`, found `X`

-- also run with: --small-step
