#lang fun-full
-- Stacks that know their height. Full casts reduce anywhere in a type, which is what shows that
-- `Above` is injective.

data Height = Floor | Above Height;
-- Leibniz equality: whatever holds of x holds of y.
data Same (k : *) (x : k) (y : k) = Because { carry : (P : k -> *) -> P x -> P y };
data Stack (a : *) (h : Height) =
    Empty (Same Height h Floor)
  | Push (rest : Height) (Same Height h (Above rest)) a (Stack a rest);

def itself : (k : *) -> (x : k) -> Same k x x = \k x. Because k x x (\P p. p);

-- From x = y and `P y` to `P x`.
def back : (k : *) -> (x : k) -> (y : k) -> Same k x y -> (P : k -> *) -> P y -> P x = \k x y same P.
  let Back = \z : k. P z -> P x in
  cast [P y -> P x] (carry k x y same Back (cast [Back x] (\p : P x. p)));

def lower : Height -> Height = \h. case h of Floor => Floor | Above rest => rest;

-- `lower (Above m)` reduces to `m` inside the type, by a chain of casts that `cast` finds.
def cancel : (m : Height) -> (n : Height) -> Same Height (Above m) (Above n) -> Same Height m n = \m n same.
  let Lowered = \h : Height. Same Height m (lower h) in
  cast [Same Height m n] (carry Height (Above m) (Above n) same Lowered (cast [Lowered (Above m)] (itself Height m)));

def push = \(a : *) (h : Height) (x : a) (s : Stack a h). Push a (Above h) h (itself Height (Above h)) x s;

-- A stack of height `Above h` is never empty.
def pop : (a : *) -> (h : Height) -> Stack a (Above h) -> Stack a h = \a h s.
  case s of
    Empty _ => error
  | Push rest same _ under => back Height h rest (cancel h rest same) (Stack a) under;

def peek : (a : *) -> (h : Height) -> Stack a (Above h) -> a = \a h s.
  case s of Empty _ => error | Push _ _ x _ => x;

def empty = Empty Int Floor (itself Height Floor);
def two = push Int (Above Floor) 20 (push Int Floor 10 empty);

peek Int (Above Floor) two;                   -- => 20
peek Int Floor (pop Int (Above Floor) two);   -- => 10
lower (Above (Above Floor));                  -- => Above Floor
