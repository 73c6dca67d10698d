#lang fun-full
def Same = \t : *. t;
assume Row : Int -> *;
assume rows : Int -> Row (1 + 1);
assume both : Same Int -> Same Bool;
assume nested : Same (Same Int);

assert castdn [Int -> Row 2] rows : Int -> Row 2;
assert castdn [Int -> Bool] both : Int -> Bool;
assert castdn [Int -> Same Bool] both : Int -> Same Bool;
assert castup [Same Int -> Int] (\n : Int. n) : Same Int -> Int;
assert cast [Int] nested : Int;

castdn [Int] nested;                                                -- rejected: write `cast [Int] nested`
castdn [Int -> Row 3] rows;                                         -- rejected: does not reduce to `Int -> Row 3` in one step
cast [Bool] nested;                                                 -- rejected: no chain of casts joins these types

-- A constructor is injective: the inferred chain of casts runs `before` inside the type.
data Count = Zero | Next Count;
data Equal (k : *) (a : k) (b : k) = Because { transport : (f : k -> *) -> f a -> f b };
def before : Count -> Count = \c : Count. case c of Zero => Zero | Next d => d;
def injective = \n : Count. \m : Count. \p : Equal Count (Next n) (Next m).
  cast [Equal Count n m]
    (transport Count (Next n) (Next m) p (\c : Count. Equal Count n (before c))
      (cast [(\c : Count. Equal Count n (before c)) (Next n)]
        (Because Count n n (\f : Count -> *. \x : f n. x))));
assert injective : (n : Count) -> (m : Count) -> Equal Count (Next n) (Next m) -> Equal Count n m;
