#lang fun
#infer casts
def Same = \t : *. t;
def Two = \t : *. (r : *) -> (t -> t -> r) -> r;
def two : (t : *) -> t -> t -> Two t = \t. \a. \b. \r. \k. k a b;
def add = \p : Two Int. p Int (\a : Int. \b : Int. a + b);
def Spin = mu t : *. t;

add (two Int 40 2);                                                 -- => 42
(\n : Same (Same Int). n + 1) 4;                                    -- => 5

add (two Bool true false);                                          -- rejected: expected `Two Int`, found `Two Bool`
\z : Spin. z + 1;                                                   -- rejected: no chain of casts joins these types

-- also run with: --small-step
