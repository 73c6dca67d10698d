#lang obj
type Num = mu N. [zero : Bool, pred : N, succ : N];
type NumBody = [zero : Bool, pred : Num, succ : Num];
def nought = fold [Num] [
  zero = true,
  pred = sigma(s : NumBody) fold [Num] s,
  succ = sigma(s : NumBody) fold [Num] ((s.zero := false).pred := fold [Num] s)];
def next = \n : Num. (unfold [Num] n).succ;
def count = [go = sigma(c : [go : Num -> Int])
  \n : Num. if (unfold [Num] n).zero then 0 else 1 + c.go (unfold [Num] n).pred].go;
def getX = /\P <: [x :+ Int]. \q : P. q.x;
def token = pack T <: Top = Int in [it = 6, use = \t : Int. t + 1] : [it :+ T, use :+ T -> Int];

assert (mu X. [next :+ X, v :+ Int]) <: (mu X. [next :+ X]);
assert (mu X. X -> Int) <: (mu Y. Y -> Int);
assert (All X. X -> X) <: (All X <: Int. X -> Int);
assert (Some X <: Int. X) <: (Some X. X);

count (next (next (next nought)));                                   -- => 3
getX @[x : Int, y : Int] [x = 4, y = 5];                             -- => 4
open token as T, t in t.use t.it;                                    -- => 7

assert (mu X. X -> Int) <: (mu X. X -> Top);                         -- rejected: assuming only `X' <: X`
assert (mu X. [next : X, v : Int]) <: (mu X. [next : X]);            -- rejected: the member `next` is invariant
\n : mu X. X. n;                                                     -- rejected: not contractive
nought.zero;                                                         -- rejected: unfold [Num]
open token as T, t in t.it + 1;                                      -- rejected: expected `Int`, found `T`
