#lang dot
val o = new { z => type T = Int; val size = 1; def twice(n: Int) = n + n; def id[X](x: X) = x };

new { type A >: Top <: Bot };                                        -- rejected: only as an alias
new { z => type A >: Top <: z.B; type B >: z.A <: Bot };             -- rejected: evidence for themselves
new { type A <: Int };                                               -- rejected: `A` is not given as `type A = T`
new { val a = 1; def a(x: Int) = x };                                -- rejected: `a` appears twice
o.sise;                                                              -- rejected: did you mean `size`?
o.T;                                                                 -- rejected: `T` is a type member
o.twice;                                                             -- rejected: `twice` needs an argument
o.twice[Int](1);                                                     -- rejected: `twice` takes no type argument
o.id();                                                              -- rejected: `id` needs a type argument
o(1);                                                                -- rejected: this is not a function
(1 : o);                                                             -- rejected: `o` is a variable, and a type is needed
o.twice(Int);                                                        -- rejected: `Int` is a type, and a variable is needed
(1 : Itn);                                                           -- rejected: did you mean `Int`?
if 1 then 2 else 3;                                                  -- rejected: expected `Bool`, found `Int`
\x : { type A }. \y : x.A. y + 1;                                    -- rejected: `x.A` is abstract here: its upper bound is `Top`
\x : { type A }. \y : x.A. \x : { type A }. (y : x.A);               -- rejected: expected `x.A`, found `x'.A`
(o : { def twice(n: Top): Int });                                    -- rejected: `Top` <: `Int`
(o : { z => type T; val size: z.T; def twice(n: Int): Bool });       -- rejected: `Int` <: `Bool`

-- The goal comes back under ever more variables, as in Ghelli's example for F<:.
assume X <: [Y] -> [R <: [Z <: Y] -> [W <: Z] -> W] -> R;
assert X <: [Y <: X] -> [W <: Y] -> W;                               -- gives up: raise the limit with --budget

o.twice(21);                                                         -- => 42
9223372036854775807 + o.size;                                        -- => overflow
