#lang dsubsup
def id = \t : {Type}. \x : t.Type. x;
def pass = \t : {Type}. t;
def sealed : {Type <: Int} = {Type = Int};
def open' = {Type = Int};
def widen = \t : {Type : Int..Top}. (3 : t.Type);

assert id {Type = Int} : Int -> Int;
assert id open' : open'.Type -> Int;
assert pass : {Type} -> {Type};
assert sealed.Type <: Int;
assert (\b : {Type : Top..Bot}. \n : Int. (n : Bool)) : {Type : Top..Bot} -> Int -> Bool;

id {Type = Int} 3;                                                   -- => 3
widen open' + 1;                                                     -- => 4
id {Type = Int -> Int};                                              -- => _

assert Int <: sealed.Type;                                           -- rejected: `Int` is not a subtype of `sealed.Type`
widen sealed;                                                        -- rejected: that needs `Int <: Bot`
id (pass open') 3;                                                   -- rejected: expected `Bot`, found `Int`
