#lang dot
val o = new { z => def spin(n: Int): Bot = z.spin(n + 1); def first(a: Int)(b: Int) = a };
val yes = 1 == 1;

o.first(1)(2);                                                       -- => 1
new { val a = 1 }.a;                                                 -- => 1
(1 + 2) × (3 - 4);                                                   -- => -3
if true then 1 else o.spin(0);                                       -- => 1
if 1 == 2 then o.spin(0) else 2 < 1;                                 -- => false
if false then 0 else mul 2 3;                                        -- => 6
yes;                                                                 -- => true
new {};                                                              -- => <object>
o.first(1);                                                          -- => <function>

-- Locations replace the file's variables in every form of term and type.
val holder = new { type T = Int };
type Uses = { z => type L <: holder.T | Bool; def get(x: z.L): holder.T };
new { type U = Uses; val n = if yes then o.first(1)(2) + 1 else 0 }.n;  -- => 2

-- An assumption stops only the runs that rest on it.
assume unknown : Int;
val derived = unknown + 1;
o.first(3)(4);                                                       -- => 3

-- Arguments are evaluated even if they are not used.
o.first(1)(o.spin(0));                                               -- => timeout

-- The run stops before every kind of item.
val later = 1;
assert later : Int;
assert Int <: Top;
assume other : Int;
val skipped = other;
