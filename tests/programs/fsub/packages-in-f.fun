#lang f
assume A;
{S, stack} = {*Int, {empty = 0, push = \s : Int. s + 1}} as {Some S, {empty : S, push : S -> S}};
stack.push stack.empty;                                              -- => 1
(/\X. \x : X. {it = x}) [A -> A] (\a. a);                            -- => _
/\X. \x : X. x;                                                      -- => _
/\X <: A. 1;                                                         -- rejected: f has no upper bounds
assert A <: A;                                                       -- rejected: f has no subtyping
if true then 1 else false;                                           -- rejected: the first branch sets the type
