#lang dsub
def size = \t : {Type <: {size : Int}}. \x : t.Type. {of = x, is = x.size};
(size {Type = {size : Int, big : Bool}} {size = 2, big = false}).of.big;  -- => false
\t : {Type : Int..Top}. t;                                           -- rejected: dsub has no lower bounds
