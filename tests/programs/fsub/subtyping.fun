#lang fsub
assume A <: Top -> Top;
assume B <: A;
assert B <: Top -> Top;
assert (A -> B) <: (B -> A);
assert (∀X. X → X) <: (∀X <: A. X → Top);
assert (ΛX <: B. λx : X. x x) : All X <: B. X -> Top;
assert A <: B;                                                       -- rejected: `A` is not a subtype of `B`
assert (Top -> Top) <: A;                                            -- rejected: `Top -> Top` is not a subtype of `A`
assert (All X <: A. X) <: (All X. X);                                -- rejected: that needs `Top <: A`

-- Ghelli's judgment: the textbook algorithm never returns on it.
assume G <: All X. All N <: (All Y <: X. All M <: Y. M). N;
assert G <: (All Z <: G. All M <: Z. M);                             -- gives up: raise the limit with --budget
