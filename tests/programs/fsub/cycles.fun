#lang fsubsup
-- The bounds make A, B and C equal, so the search goes round in circles unless it remembers its goals.
assume A; assume B; assume C; assume D;
assume AB >: A <: B;
assume BC >: B <: C;
assume CA >: C <: A;
assume Grows >: A <: A -> A;
assert C <: B;
assert (A -> B -> C) <: (C -> A -> B);
assert B <: C -> B -> A -> C;

assert A <: D;                                                       -- rejected: `A` is not a subtype of `D`
assert (A -> A) <: A;                                                -- rejected: is not a subtype of `A`
