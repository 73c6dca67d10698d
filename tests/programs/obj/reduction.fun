#lang obj
def five = [a = 1, b = 2, c = 3, d = 4, e = 5];
def loop = [m = sigma(s : [m : Bot]) s.m].m;
def twice = \n : Int. n + n;

five.a + five.c + five.e;                                            -- => 9
((five.a := 10).c := 30).e := 50;                                    -- => [a = 10, b = 2, c = 30, d = 4, e = 50]
(five.b := loop).d;                                                  -- => 4
[];                                                                  -- => []
\x : Int. x;                                                         -- => \x. x
/\X. loop;                                                           -- => /\_. loop
(if 1 < 0 then /\X. 1 else /\X. 2) @Top;                             -- => 2
pack X = Int in 1 + 1 : X;                                           -- => pack 2
open (pack X = Top in (pack Y = Int in 2 × 3 : Int) : Some Y. Int) as X, p in open p as Y, n in n;   -- => 6
fold [mu X. Int] 7;                                                  -- => 7
1 == 1;                                                              -- => true
1 == 2;                                                              -- => false

-- By name, this takes more steps than a 64-bit integer can count.
def often = \f : Int -> Int. \n : Int. f (f (f (f n)));
often (often (often twice)) 0;                                       -- => 0

-- `pack` is strict, so this never ends.
1 + (open (pack X = Int in loop : X) as X, x in 0);                  -- => timeout
