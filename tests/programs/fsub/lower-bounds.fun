#lang fsubsup
assume A <: Top;
assume B <: Top;
assume C <: Top;
assume U >: A <: C;
assume V >: A <: B;
def absurd = /\X >: Top <: Bot. \n : Int. (n : Bool);
assert A <: B;
assert (B -> A) <: (A -> C);
assert Bot <: A;
assert B <: C;                                                       -- rejected: `B` is not a subtype of `C`
absurd [Int];                                                        -- rejected: does not meet the lower bound
absurd [Top];                                                        -- rejected: does not meet the upper bound
