#lang fun-cbv
-- A recursive type by value, as a recursive function of a dummy argument.
def Stream = μs : Unit → ⋆. λu : Unit. Int → s ();
def skip = λu : Unit. 3;
assert () : Unit;
assert λx : Stream (). cast↓² x : Stream () → Int → Stream ();
skip ();  -- => 3
skip 1;  -- rejected: expected `Unit`, found `Int`
def Unit = Int;
assert 1 : Unit;
