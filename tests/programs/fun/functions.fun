-- Dependent functions, general recursion, integers. No #lang line: this is Fun.
def id = \a : *. \x : a. x;
def const = λa : ⋆. λb : ⋆. λx : a. λy : b. x;
def twice : (a : *) -> (a -> a) -> a -> a = \a. \f. \x. f (f x);
defrec sumTo : Int -> Int = \n : Int. if n == 0 then 0 else n + sumTo (n - 1);
def power2 = mu p : Int -> Int. \n : Int. if n < 1 then 1 else 2 × p (n - 1);

assert * : *;
assert id : (a : *) -> a -> a;
assert id : Πb : ⋆. Πy : b. b;
assert id ((a : *) -> a -> a) id : (a : *) -> a -> a;
assert (\b : *. const b) : (b : *) -> (c : *) -> b -> c -> b;
assert (\a : *. \x : a. \a : *. x) : (a : *) -> a -> (b : *) -> a;

id Int 3;                                   -- => 3
twice Int (\n : Int. n + 20) 2;             -- => 42
sumTo 100;                                  -- => 5050
power2 10;                                  -- => 1024
let t = Int in id t (0 - 5);                -- => -5
(\x : Int. 1) (mu y : Int. y);              -- => 1

id Bool 3;                                                          -- rejected: expected `Bool`, found `Int`
3 4;                                                                -- rejected: expected a function
\x : 3. x;                                                          -- rejected: expected a type
mu x : Int. true;                                                   -- rejected: expected `Int`, found `Bool`
if 1 then 2 else 3;                                                 -- rejected: expected `Bool`, found `Int`
assert (\b : *. const b) : (b : *) -> (c : *) -> c -> c -> c;       -- rejected: mismatched types
assert (\a : *. \x : a. \a : *. x) : (a : *) -> a -> (b : *) -> b;  -- rejected: expected `a`, found `a'`
