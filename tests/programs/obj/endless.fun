#lang obj
-- No term comes back, so each step is paid for.
[up = sigma(s : [up : Int -> Int]) \n. if n < 0 then 0 else 1 + s.up (n + 1)].up 0;   -- => timeout
