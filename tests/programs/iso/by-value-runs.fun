#lang fun-cbv
-- also run with: --small-step
def Same = \t : *. t;
def id = \a : *. \x : a. x;
data Count = Zero | Next Count;
data Tally = None | Stroke Tally;
data List a = Nil | Cons a (List a);
data Point = At { x : Int, y : Int };
data Hidden = Hide (t : *) t (t -> Int);
assume n : Int;
assume Row : Int -> *;

defrec size : Count -> Int = \c. case c of Zero => 0 | Next rest => 1 + size rest;
defrec double : Count -> Count = \c. case c of Zero => Zero | Next rest => Next (Next (double rest));
defrec map : (a : *) -> (b : *) -> (a -> b) -> List a -> List b = \a b f xs.
  case xs of Nil => Nil b | Cons first rest => Cons b (f first) (map a b f rest);

double (Next Zero);                                            -- => Next (Next Zero)
map Count Int size (Cons Count (Next Zero) (Nil Count));       -- => Cons Int 1 (Nil Int)
y (At (1 + 1) (2 + 2));                                        -- => 4
case Hide Bool true (\b. if b then 1 else 0) of Hide t v f => f v;  -- => 1

-- Values.
*;                                                             -- => *
Int -> Bool;                                                   -- => Int -> Bool
id * Int;                                                      -- => Int
id * Bool;                                                     -- => Bool
id Int n;                                                      -- => n
castup [Same Int] (1 + 2);                                     -- => castup [Same Int] 3

-- A mu is a value until something looks at it.
mu k : Int. 1;                                                 -- => _
(mu k : Int. 1) + 2;                                           -- => 3
id Int (mu k : Int. 1) + id Int (mu k : Int. 2);               -- => 3
if id Bool (mu b : Bool. 1 < 2) then 1 else 0;                 -- => 1
castdn (mu s : Same Int. castup [Same Int] 5);                 -- => 5

-- A cast evaluates the argument first.
assert castup^2 [(\k : Int. Row k) (1 + 1)] (error : Row 2) : (\k : Int. Row k) (1 + 1);

Nil (List Int);                                                -- rejected: the value restriction forbids this
\xs : List (List Int). case xs of Nil => 0 | _ => 1;           -- rejected: `List Int` is not a value
\k : Int. id (Row k);                                          -- rejected: make it the argument of a function
size (Stroke None);                                            -- rejected: expected `Count`, found `Tally`

-- An argument is evaluated although it is not used.
(\k : Int. 1) error;                                           -- => error
