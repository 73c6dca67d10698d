-- A data type, and a recursive function on it.
data List a = Nil | Cons a (List a);
defrec sum : List Int -> Int = \xs. case xs of Nil => 0 | Cons x rest => x + sum rest;

sum (Cons Int 1 (Cons Int 2 (Nil Int)));  -- => 3
