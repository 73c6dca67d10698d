#lang fun
#spec f
assert * : Box;
assert (\a : *. \x : a. x) : (a : *) -> a -> a;
assert * : *;                                                       -- rejected: expected `*`, found `Box`
\a : *. a;                                                          -- rejected: no rule for (Box, Box)
\n : Int. Int;                                                      -- rejected: no rule for (*, Box)
