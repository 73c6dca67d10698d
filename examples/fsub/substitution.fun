#lang f
-- Small enough to follow step by step: `cert run --small-step --trace`.
(/\X. \f : X -> X. \x : X. f (f x)) [Int] (\n : Int. n × n) 3;       -- => 81
-- also run with: --small-step
