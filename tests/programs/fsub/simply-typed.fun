#lang stlc
(\f : Int -> Int. f (f 1)) (\n : Int. n + n);                        -- => 4
\x : Int. x x;                                                       -- rejected: this is not a function

-- also run with: --small-step
