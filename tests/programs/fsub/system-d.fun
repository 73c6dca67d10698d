#lang d
def twice = \t : {Type}. \f : t.Type -> t.Type. \x : t.Type. f (f x);
twice {Type = Int} (\n. n + 3) 1;                                    -- => 7
\t : {Type <: Int}. t;                                               -- rejected: d has no upper bounds
