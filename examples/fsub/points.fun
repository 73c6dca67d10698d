#lang fsub
-- One item of each kind.
type Point = {x : Int, y : Int};
assume origin : Point;
def right = \p : Point. p.x + 1;
assert Point <: {x : Int};
right {x = 2, y = 5};  -- => 3
