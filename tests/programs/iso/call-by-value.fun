#lang fun-cbv
def id = \a : *. \x : a. x;
def Same = \t : *. t;
def spin = mu f : Int -> Int. \n : Int. f n;
data Seq a = End | More a (Seq a);

id Int (20 + 22);                                                   -- => 42
castdn (castup [Same Int] (1 + 2));                                 -- => 3
case More Int 4 (End Int) of End => spin 0 | More x rest => x;      -- => 4
(\x : Int. 1) (spin 0);                                             -- => timeout

id (Same Int);                                                      -- rejected: the result of a function of type `(a : *) -> a -> a` depends on its argument
castup [mu s : *. Int] 3;                                           -- rejected: a `mu` is a value under call-by-value

-- also run with: --small-step
