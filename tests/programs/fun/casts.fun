-- Types are equal only up to renaming. Each step of type-level computation is one cast.
def Same = \t : *. t;
def First = \s : *. \t : *. s;
def plain = \y : Int. y;
def wrapped = \y : Same Int. y;
def once = castup [Same Int] 3;
def deep = castup^2 [First Int Bool] 7;
def Sink = mu s : *. Int -> s;
def sink = mu k : Sink. cast↑ [Sink] (\n : Int. k);

assert once : Same Int;
assert castdn once : Int;
assert castdn deep : (\t : *. Int) Bool;
assert cast↓ (cast↓ sink 1) 2 : Sink;

plain (castdn once);                        -- => 3
plain (castdn^2 deep);                      -- => 7
castdn (wrapped (castup [Same Int] 9));     -- => 9

plain once;                                 -- rejected: write `castdn once`
wrapped 3;                                  -- rejected: write `castup [Same Int] 3`
plain (castdn deep);                        -- rejected: write `castdn (castdn deep)`
castdn^3 deep;                              -- rejected: reduces only 2 times, to `Int`
castup [Int] 3;                             -- rejected: the type `Int` does not reduce
castup [Same Bool] 3;                       -- rejected: expected `Bool`, found `Int`
castup [Int -> Same Int] plain;             -- rejected: `Int -> Same Int` does not reduce
sink 1;                                     -- rejected: write `castdn sink`
