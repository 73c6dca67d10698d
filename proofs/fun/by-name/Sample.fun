#lang fun
def Same = \t : *. t;
defrec triangle : Int -> Int = \n. if n < 1 then 0 else n + triangle (n - 1);
castdn (castup [Same Int] (triangle 2));
