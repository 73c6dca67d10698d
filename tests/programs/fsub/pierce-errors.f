/* Pierce's exceptions and inert terms, beside ours. */
try (lambda x:Nat. x) error with 1;  -- => 1
try raise catch 2;  -- => 2
try if true then error else 0 with try error with 3;  -- => 3
{error = 4, with = 5, ref = 6, inert = 7}.with;  -- => 5
!(ref 6);  -- => 6
f = lambda b:Bool. if b then 7 else succ inert[Nat];
f true;  -- => 7
f inert[Nat];  -- rejected: expected `Bool`, found `Int`
f false;  -- => raise
