#lang obj
-- A run that stops leaves each later item without a result.
assume n : Int;
assert n : Top;
1 + 1;                                                               -- => 2
n + 1;                                                               -- => stuck
def later = 3;
assume Key;
assume key : Key;
assert key : Top;
assert Key <: Top;
