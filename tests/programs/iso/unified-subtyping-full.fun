#lang iso-sub-full
assert ((X <: Top : *) -> X) <: ((X <: Int : *) -> X);
assert ((X <: Int : *) -> X) <: ((X <: Top : *) -> X);              -- rejected: that needs `Top` to be a subtype of `Int`

assert ((X <: { a : Int }) -> X -> X) <: ((X <: { a : Int, b : Int }) -> X -> { b : Int });
(\f : (X <: Int) -> X -> Top. f Int 1) (\X : *. \x : X. x);         -- => 1
