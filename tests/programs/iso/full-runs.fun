#lang fun-full
-- also run with: --small-step
def Same = \t : *. t;
def Pick = \b : Bool. if b then Int else Bool;
data Count = Zero | Next Count;
data Other = Nought | After Other;
data List a = Nil | Cons a (List a);
data Hidden = Hide (t : *) t;
assume Row : Int -> *;
assume flag : Bool;
assume chosen : if flag then Same Int else Row (2 × 3);
assume stream : mu s : *. Same Int -> s;

defrec Arity : Int -> * = \k. if k == 0 then Int else Int -> Arity (k - 1);
defrec size : Count -> Int = \c. case c of Zero => 0 | Next rest => 1 + size rest;

assert castdn [if flag then Int else Row 6] chosen : if flag then Int else Row 6;
assert castdn [mu s : *. Int -> s] stream : mu s : *. Int -> s;
assert cast [Int -> mu s : *. Int -> s] stream : Int -> mu s : *. Int -> s;
assert (\r : Row (1 + (1 + 1)). castdn [Row (1 + 2)] r) : Row (1 + (1 + 1)) -> Row (1 + 2);
assert (\x : (\t : Same *. castdn [*] t) (castup [Same *] Int). cast [Int] x + 1) : (\t : Same *. castdn [*] t) (castup [Same *] Int) -> Int;

-- A run erases the casts, which would otherwise be in the way of this call.
castdn [Int -> Int] (\x : Same Int. castdn [Int] x) 3;         -- => 3
cast [Int -> Int -> Int] (cast [Arity 2] (\(a : Int) (b : Int). a - b)) 5 2;  -- => 3
cast [Int] (cast [Pick true] 1) + (if cast [Bool] (cast [Pick false] true) then 1 else 0);  -- => 2
castdn^2 (castup^2 [Same (Same Int)] 4);                       -- => 4
size (Next (Next Zero));                                       -- => 2
Cons Count (Next Zero) (Nil Count);                            -- => Cons Count (Next Zero) (Nil Count)
After Nought;                                                  -- => After Nought
Hide Other Nought;                                             -- => Hide Other Nought
Same *;                                                        -- => *
Same (Int -> Int);                                             -- => Int -> Int
Same;                                                          -- => Same

cast [Other] Zero;                                             -- rejected: never inferred from one data type to another
cast [List Other -> Int] (\xs : List Count. 1);                -- rejected: no chain of casts joins these types
castup [Same (Same Int)] 1;                                    -- rejected: write `cast [Same (Same Int)] 1`
cast [mu s : *. Bool -> s] stream;                             -- rejected: no chain of casts joins these types
