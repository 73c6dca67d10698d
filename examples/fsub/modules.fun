#lang dsubsup
-- In the D calculi a type is a value, and `x.Type` is the type that the variable x holds.
def twice = \t : {Type}. \f : t.Type -> t.Type. \x : t.Type. f (f x);

-- The argument is no variable, so the result's type comes from its bounds.
twice {Type = Int} (\n. n + 10) 1;                                   -- => 21

-- Types can be computed. Which one this is, only a run can tell: its type keeps what both have in common.
def chosen = if 1 < 2 then {Type = {id : Int, admin : Bool}} else {Type = {id : Int, guest : Bool}};
assert chosen.Type <: {id : Int};

-- The lower bound lets values in, and the upper bound lets fields out.
def user : chosen.Type = {id = 7, admin = true, guest = false};
twice chosen (\u. u) user;                                           -- => {admin = true, guest = false, id = 7}
user.id;                                                             -- => 7
