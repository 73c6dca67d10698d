#lang obj
-- Bounded existential types: a package hides a type, all but its bound.

-- Anyone can read a stamp's time, but only the clock can make a stamp.
type Clock = Some Stamp <: [time :+ Int]. [start :+ Stamp, tick :+ Stamp -> Stamp];

def clock = pack Stamp <: [time :+ Int] = [time : Int, step : Int] in
  [start = [time = 0, step = 15], tick = \stamp. stamp.time := stamp.time + stamp.step]
  : [start :+ Stamp, tick :+ Stamp -> Stamp];

open clock as Stamp, c in (c.tick (c.tick c.start)).time;              -- => 30

-- The hidden type cannot leave `open`, so its bound stands in for it.
def first = open clock as Stamp, c in c.start;
assert first : [time :+ Int];

-- The bound may be forgotten.
assert Clock <: Some Stamp. [start :+ Stamp];

-- With every annotation, as in the thesis.
open clock as S <: [time :+ Int], c : [start :+ S] in c.start.time : Int;   -- => 0
