/* Our keywords and operators are names in a file that binds them. */
exists = lambda p:Nat->Bool. p 0;
forall = lambda ref:Nat. {try = ref, catch = true};
def = 1;
assert = lambda assume:{def : Nat}. assume.def;
raise = lambda type:Nat. succ type;
exists (lambda n:Nat. iszero n);  -- => true
(forall def).try;  -- => 1
let {X, catch} = {*Nat, 2} as {Some X<:Nat, X} in raise catch;  -- => 3
assert {def = 4};  -- => 4

++ = lambda n:Nat. succ (succ n);
+ = lambda m:Nat. lambda n:Nat. if iszero m then n else succ n;
++ (+ 1 2);  -- => 5
let && = lambda a:Bool. lambda b:Bool. if a then b else false in && true false;  -- => false
(lambda ~@:Nat->Nat. {$$ = ~@ 4}.$$) ++;  -- => 6

(lambda n:Nat.2.5) 0;  -- => 2.5
{{1, 7}, 3}.1.2;  -- => 7
