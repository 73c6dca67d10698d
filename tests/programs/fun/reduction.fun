-- Every reduction rule, as a cast takes it.
def Same = \t : *. t;
def Pick = \b : Bool. if b then Int else Bool;
def boxed = castup [Same *] Int;

assert castup^2 [Pick true] 1 : Pick true;
assert castup^2 [Pick false] true : Pick false;
assert castup^3 [Pick (1 < 2)] 1 : Pick (1 < 2);
assert castup^5 [Pick (1 + 1 == 3 - 1)] 1 : Pick (1 + 1 == 3 - 1);
assert castup [castdn boxed] 1 : castdn boxed;
assert castup^2 [castdn ((\x : Same *. x) boxed)] 1 : castdn ((\x : Same *. x) boxed);
assert cast↑² [(\s : *. \t : *. s) Int Bool] 1 : (\s : *. \t : *. s) Int Bool;

*;                                          -- => *
Int;                                        -- => Int
Same Bool;                                  -- => Bool
Same (Int -> Int);                          -- => Int -> Int
(\x : Int. \y : Int. x) 1;                  -- => _
boxed;                                      -- => boxed
2 < 1;                                      -- => false
2 == 2;                                     -- => true
mul 6 7;                                    -- => 42
(\n : Int. n) (-1) - -2;                    -- => 1
(\f : Int -> Int. f 7) (mul 6);             -- => 42
1 + 2 × 3 - 4;                              -- => 3
-9223372036854775808;                       -- => -9223372036854775808
9223372036854775807 + 1;                    -- => overflow

castup^2 [Pick (9223372036854775807 + 1 < 0)] 1;    -- rejected: reduces only once
