#lang iso-sub
-- also run with: --small-step
def Same = \t : *. t;
def Stream = mu s : *. { head : Int, tail : s };
def Named = { name : Int };
def Counter = Sigma X <: Named. { seed : X, next : X -> X };
data List a = Nil | Cons a (List a);
assume Shape <: { area : Int, corners : Int };
assume Square <: Shape;
assume square : Square;
assume Wrap <: Same;
assume small <: 3;

defrec from : Int -> Stream = \k. castup [Stream] { head = k, tail = from (k + 1) };
defrec total : List Named -> Int = \xs. case xs of Nil => 0 | Cons x rest => x.name + total rest;
def counter = pack ({ name : Int, step : Int }, { seed = { name = 1, step = 2 }, next = \c. { name = c.name + c.step, step = c.step } }) as Counter;

assert Square <: { area : Int };
assert { a : Int } <: {};
assert { a : Square, b : Int } <: { a : Shape };
assert small <: 3;
assert Wrap Int <: Same Int;
assert (\x : Int. 3) <: (\x : Int. Top);
assert castup [Same *] Square <: castup [Same *] Shape;
assert castdn (castup [Same *] Square) <: castdn (castup [Same *] Shape);
assert Counter <: (exists X <: Named. { seed : X });
assert (\w : Wrap Int. castdn w + 1) : Wrap Int -> Int;
assert (\F : * -> *. \x : F Int. x) Top : (Top : * -> *) Int -> (Top : * -> *) Int;

(castdn (castdn (from 1)).tail).head;                               -- => 2
total (Cons Named { name = 4, extra = true } (Nil Named));          -- => 4
unpack counter as (X, c) in (c.next (c.next c.seed)).name;          -- => 5
(if 1 < 2 then { a = 1, b = 2 } else { a = 3, c = true }).a;        -- => 1
{ b = 1 + 1, a = { c = ({} : {}) } };                               -- => { a = { c = {} }, b = 2 }
(\X <: Named. \x : X. x) { name : Int, age : Int } { name = 1, age = 2 };  -- => { age = 2, name = 1 }
Same *;                                                             -- => *
Same Named;                                                         -- => Named
Same (Int -> Int);                                                  -- => Int -> Int
Same;                                                               -- => Same
castup [Same Int] 1;                                                -- => castup [Same Int] 1

-- Top has every type, so a run may end in an inert term.
(\k : Int. k + 1) Top;                                              -- => Top + 1
(\k : Int. k) 1 + (\k : Int. k) Top;                                -- => 1 + Top
if (\b : Bool. b) Top then 1 else 2;                                -- => if Top then 1 else 2
(\f : Int -> Named. (f 1).name) Top;                                -- => (Top 1).name
(\x : Same Int. castdn x) Top;                                      -- => castdn Top
square.area;                                                        -- => square.area

square.aera;                                                        -- rejected: did you mean `area`?
{ a = 1, a = 2 };                                                   -- rejected: `a` appears twice
(3).area;                                                           -- rejected: expected a record
Top.area;                                                           -- rejected: `Top` has every type
assert Shape <: Square;                                             -- rejected: is not a subtype of `Square`
assert { a : { b : Int } } <: { a : { b : Bool } };                 -- rejected: that needs `Int` to be a subtype of `Bool`
(castup [Wrap Int] 1);                                              -- rejected: the type `Wrap Int` does not reduce
unpack counter as (X, c) in c;                                      -- rejected: cannot mention `X` or `c`
unpack 3 as (X, c) in 1;                                            -- rejected: expected a package
pack (Int, { seed = 1, next = \k. k }) as Counter;                  -- rejected: `Int` is not a subtype of `Named`
pack (Int, 1) as Int;                                               -- rejected: a package needs a sum type
