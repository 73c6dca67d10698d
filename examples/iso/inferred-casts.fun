-- With `#infer casts`, each cast that a program needs is found for it.
-- `cert check --elaborated` shows what was found.
#infer casts

def Both = \t : *. (r : *) -> (t -> t -> r) -> r;
def both : (t : *) -> t -> t -> Both t = \t a b r k. k a b;
def sum = \p : Both Int. p Int (\a b. a + b);

sum (both Int 40 2);  -- => 42
