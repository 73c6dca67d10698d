#lang stlc
1 + 1;                                                               -- => 2
letrec spin : Int -> Int = \n. spin (n + 1) in spin 0;               -- => timeout
-- also run with: --small-step
