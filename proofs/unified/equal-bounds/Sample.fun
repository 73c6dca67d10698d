#lang iso-sub
-- Bounded quantification, record subtyping, recursion and a cast.

def first = \T <: { x : Int }. \p : T. p.x;
def total = mu f : Int -> Int. \n : Int. if n < 1 then 0 else n + f (n - 1);
def answer = first { x : Int, y : Bool } { x = total 2, y = true } + castdn (castup [(\T : *. T) Int] 1);
answer;
