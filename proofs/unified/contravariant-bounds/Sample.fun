#lang iso-sub-full
-- A bound that narrows, together with recursion.

def apply = \g : (T <: { x : Int, y : Bool }) -> T -> Int. g { x : Int, y : Bool } { x = 2, y = true };
def total = mu f : Int -> Int. \n : Int. if n < 1 then 0 else n + f (n - 1);
def answer = total (apply (\T <: { x : Int }. \p : T. p.x));
answer;
