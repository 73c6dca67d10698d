#lang fsub
def knot = ref (\n : Int. n);
def cell = ref 0;
def swapIn = /\X. \r : Ref X. \v : X. let old = !r in (r := v; old);

knot := (\n : Int. if n == 0 then 0 else 2 + (!knot) (n - 1));       -- => unit
(!knot) 4;                                                           -- => 8
swapIn [Int] cell 3 + !cell;                                         -- => 3
try 1 + raise catch 7;                                               -- => 7
try (cell := 5; raise) catch !cell;                                  -- => 5
knot;                                                                -- => _
1 + raise;                                                           -- => raise

assert Ref {a : Int, b : Int} <: Ref {a : Int};                      -- rejected: `Ref` is invariant
cell := true;                                                        -- rejected: expected `Int`, found `Bool`
