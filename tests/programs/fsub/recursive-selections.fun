-- A dependent function may be applied to the variable of `fix`, which has no value and holds no type.
#lang dsubsup
type Absurd = {Type : (Int -> Top)..{Type <: Bool}};
def identity = \y : {Type}. \x : y.Type. x;

-- Under absurd bounds a function seems to hold a type, and `f.Type` is below `Bool`.
def count = fix (\f : Int -> Int. let use = \b : Absurd. identity f in let wider : (b : Absurd) -> Bot -> Bool = use in \n : Int. n);
count;                                                               -- => _

-- `f.Type` in the caller is `y.Type` in `later`, where `y` has the value that `f` gives.
def later = \y : Int -> Top. \b : Absurd. identity y;
def again = fix (\f : Int -> Top. \n : Int. let use = later f in let wider : (b : Absurd) -> Bot -> Bool = use in \m : Int. n);
again 2;                                                             -- => _

type Getter = {get : Int -> Top};
def also = \y : Getter. \b : {Type : Getter..{Type}}. identity y;
(fix (\r : Getter. {get = \n : Int. let use = also r in \m : Int. n})).get 3; -- => _

assume g : Int -> Int;
let use = \b : Absurd. identity g in let wider : (b : Absurd) -> Bot -> Bool = use in 4; -- => 4
