#lang fun-cbv
-- Arguments are evaluated before a call, in types as in terms.

data Colour = Red | Green;
data List a = Nil | Cons a (List a);

defrec count : Colour -> List Colour -> Int = \wanted xs.
  case xs of
    Nil => 0
  | Cons c rest =>
      count wanted rest + (case wanted of Red => (case c of Red => 1 | _ => 0) | Green => (case c of Green => 1 | _ => 0));

defrec repeat : (a : *) -> Int -> a -> List a = \a n x.
  if n == 0 then Nil a else Cons a x (repeat a (n - 1) x);

repeat Int 2 (3 × 7);                                     -- => Cons Int 21 (Cons Int 21 (Nil Int))
count Red (Cons Colour Green (repeat Colour 3 Red));      -- => 3

-- A type may depend only on a value. `blank (1 + 1)` would be refused, and so would `Nil (List Int)`.
assume Row : Int -> *;
assume blank : (n : Int) -> Row n;
assert blank 2 : Row 2;
