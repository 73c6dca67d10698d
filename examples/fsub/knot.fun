#lang fsub
-- Recursion without `fix`: the cell holds a function that reads the cell. The store has a cycle, but its
-- typing has none, which is why the run's certificate is a finite derivation.
def cell = ref (\n : Int. 1);
def factorial = \n : Int. if n < 0 then raise else if n == 0 then 1 else n × (!cell) (n - 1);

cell := factorial;                                                   -- => unit
factorial 5;                                                         -- => 120
try factorial (-1) catch 0;                                          -- => 0
