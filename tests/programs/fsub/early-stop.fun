-- A run that ends early claims the items before the end, whatever kinds of item follow.
#lang fsub
def half = timesfloat 0.5 1.0;
timesfloat half (timesfloat 2.0 3.0);                                -- => 3.0
assert half : Float;
assert Int <: Top;
def stopped : Int = raise;                                           -- => raise
assert stopped : Int;
assert Int <: Top;
assume n : Int;
assume X <: Int;
{Y, y} = {*Int, 1} as {Some Y, Y};
def later = 1;
later;
