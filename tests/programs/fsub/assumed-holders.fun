-- An assumed variable that holds a type is run with its upper bound.
#lang dsub
assume t : {Type <: Int};
(\f : t.Type -> Int. 1) (\x : t.Type. x);                            -- => 1
succ 9223372036854775807;                                            -- => overflow
assume u : {Type};
