#lang iso-sigma
-- A strong sum's first component can be named from outside, so a function may return a value of the
-- type that its argument carries.

def Monoid = Sigma t : *. { unit : t, join : t -> t -> t };
def sums = pack (Int, { unit = 0, join = \a b. a + b }) as Monoid;
def every = pack (Bool, { unit = true, join = \a b. if a then b else false }) as Monoid;

def square = \m : Monoid. open m as (t, ops) in \x : t. ops.join x (ops.join x ops.unit);
assert square : (m : Monoid) -> (\t : *. t -> t) m.1;

-- One cast reduces `sums.1` to `Int`, and the next one applies the function on types.
castdn^2 (square sums) 21;               -- => 42
cast [Bool -> Bool] (square every) true; -- => true
