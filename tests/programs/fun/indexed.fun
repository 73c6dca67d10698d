-- Data as an index, recursion in negative position, and a hidden representation.
data Depth = Root | Below Depth;
data Tree (d : Depth) = Leaf | Node (label : Int) (l : Tree (Below d)) (r : Tree (Below d));
assert Node Root 1 (Leaf (Below Root)) (Leaf (Below Root)) : Tree Root;
Node Root 1 (Leaf (Below Root)) (Leaf Root);             -- rejected: expected `Tree (Below Root)`, found `Tree Root`

data Dyn = Number Int | Function (Dyn -> Dyn);
def call = \f : Dyn. \x : Dyn. case f of Function g => g x | Number _ => x;
def number = \v : Dyn. case v of Number n => n | Function _ => 0;
number (call (call (Function (\f : Dyn. call f f)) (Function (\y : Dyn. y))) (Number 5));  -- => 5

def Hidden = \P : * -> *. (r : *) -> ((s : *) -> P s -> r) -> r;
def hide = \P : * -> *. \s : *. \v : P s.
  castup [Hidden P] (\r : *. \k : (t : *) -> P t -> r. k s v);
data Machine (s : *) = MkMachine { start : s, step : s -> s, read : s -> Int };
def byThree = hide Machine Int (MkMachine Int 0 (\n : Int. n + 3) (\n : Int. n));
castdn byThree Int (\s : *. \m : Machine s. read s m (step s m (step s m (start s m))));    -- => 6
castdn byThree Int (\s : *. \m : Machine s. start s m);  -- rejected: expected `Int`, found `s`
