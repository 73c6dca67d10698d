-- One `mu` serves for recursive types and for recursive terms. Casts fold and unfold the type.
def Stream = mu s : *. (r : *) -> (Int -> s -> r) -> r;

def cons = \head : Int. \tail : Stream. castup [Stream] (\r k. k head tail);
def head = \s : Stream. castdn s Int (\first rest. first);
def tail = \s : Stream. castdn s Stream (\first rest. rest);

defrec add : Stream -> Stream -> Stream = \s t. cons (head s + head t) (add (tail s) (tail t));
defrec fibonacci : Stream = cons 0 (cons 1 (add fibonacci (tail fibonacci)));
defrec at : Int -> Stream -> Int = \n s. if n == 0 then head s else at (n - 1) (tail s);

-- Call-by-name would take exponential time here, but each term is evaluated and certified once.
at 80 fibonacci;  -- => 23416728348467685
