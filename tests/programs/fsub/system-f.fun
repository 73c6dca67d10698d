#lang f
def id = /\X. \x : X. x;
id [All X. X -> X] id [Int] 5;                                       -- => 5
id [Int] true;                                                       -- rejected: expected `Int`, found `Bool`
(\r : {a : Int}. r.a) {a = 1, b = 2};                                -- rejected: f has no subtyping

-- also run with: --small-step
