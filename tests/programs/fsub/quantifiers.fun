#lang fsubsup
-- Subtyping between quantified types, which pushback narrows and type application substitutes into.
type Wide = {a : Int, b : Int};
type Narrow = {a : Int};
def pick : All X >: Wide. X -> Wide -> X = /\X >: Wide. \x : X. \w : Wide. if w.a < 0 then x else w;
def once = (pick : All X >: Wide <: Narrow. X -> Wide -> Narrow);
def twice = (once : All X >: Narrow <: Narrow. Wide -> Wide -> X);
def absurd = /\X >: Int <: Bool. \n : Int. n;
def call = /\X >: Int <: Int -> Int. \n : Int. n 1;
def whole = /\X >: {a : Int} <: {a : Bool}. ({a = 1} : {a : Bool});
def never = \b : Bot. {f = b 1, p = b.l, t = b [Int], r = !b, u = let {X, x} = b in 1};
assume Above >: Wide <: Narrow;

twice [Narrow] {a = 1, b = 2} {a = 3, b = 4};                        -- => {a = 3, b = 4}
twice;                                                               -- => _
(absurd : All X >: Int <: Bool. Int -> Bool);                        -- => _
(never : Bot -> Top);                                                -- => _
((\n : Int. n) : Bot -> Int);                                        -- => _
({a = 1, b = 2} : Above).a;                                          -- => 1
(/\X. /\Y >: X. \x : X. (x : Y)) [Int] [Top] 5;                      -- => 5
def cell = (/\X >: Int <: Int. \r : Ref X. (r : Ref Int)) [Int] (ref 1);
{Hidden, secret} = {*Int, 3} as {Some X >: Int, X};
(4 : Hidden);                                                        -- => 4

pick [Int];                                                          -- rejected: does not meet the lower bound
assert (All X <: Narrow. X) <: (All X <: Wide. Int);                 -- rejected: all that is known is `X <: Wide`
