#lang dsubsup
assume base : {Type <: Int};
assume outside : Int -> Int;
def id = \t : {Type}. \x : t.Type. x;
def low = \t : {Type : Int..Top}. \n : Int. (n : t.Type);
def high = (low : (t : {Type : Int..Int}) -> t.Type -> Int);
def int = {Type = Int};
def kind = {Type = {Type <: Int}};
def nested = \k : {Type <: {Type <: Int}}. \t : k.Type. \x : t.Type. x + 1;
def alias = {Type = int.Type};
def sum = fix (\sum : Int -> Int. \n : Int. if n == 0 then 0 else n + sum (n - 1));
def pair = fix (\p : {x : Int, y : Unit -> Int}. {x = 4, y = \u : Unit. p.x});

high int 3;                                                          -- => 3
high;                                                                -- => _
low alias 4;                                                         -- => 4
id alias (id int 5);                                                 -- => 5
((6 : int.Type) : alias.Type);                                       -- => 6
nested kind int 6;                                                   -- => 7
let t = {Type = Bool} in id t;                                       -- => _
(if true then int else {Type = Bool});                               -- => {Type = Int}
id base;                                                             -- => _
sum 10;                                                              -- => 55
pair.y unit;                                                         -- => 4
(id : (t : {Type : Int..Top}) -> Int -> t.Type);                     -- => _
(id : (t : {Type <: Int}) -> t.Type -> t.Type);                      -- => _
(low : (t : {Type : Int..Top}) -> Bot -> t.Type);                    -- => _

\n : Int. \x : n.Type. x;                                            -- rejected: `n` holds no type
\x : int. x;                                                         -- rejected: the type that it holds is `int.Type`
id Int;                                                              -- rejected: a type is written `{Type = Int}`
fix (\t : {Type : Top..Bot}. t);                                     -- rejected: only functions and records can be recursive
/\X. 1;                                                              -- rejected: dsubsup has no type variables
ref 1;                                                               -- rejected: dsubsup has no references
