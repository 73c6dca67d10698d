-- Data types and `case` are sugar: the kernel sees their Scott encodings and the casts that fold them.
data List a = Nil | Cons a (List a);

defrec map : (a : *) -> (b : *) -> (a -> b) -> List a -> List b = \a b f xs.
  case xs of
    Nil => Nil b
  | Cons x rest => Cons b (f x) (map a b f rest);

defrec take : (a : *) -> Int -> List a -> List a = \a n xs.
  if n == 0 then Nil a else case xs of Nil => Nil a | Cons x rest => Cons a x (take a (n - 1) rest);

-- Evaluation is lazy, so a list may be infinite.
defrec from : Int -> List Int = \n. Cons Int n (from (n + 1));

take Int 3 (map Int Int (\n. n × n) (from 1));  -- => Cons Int 1 (Cons Int 4 (Cons Int 9 (Nil Int)))
