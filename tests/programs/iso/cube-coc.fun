#lang fun
#spec coc
assert (\a : *. a) : * -> *;
assert (\n : Int. Int) : Int -> *;
assert (\p : Int -> *. \h : (n : Int) -> p n. h 3) : (p : Int -> *) -> ((n : Int) -> p n) -> p 3;
\a : Box. a;                                                        -- rejected: the sort `Box` has no type
(\a : *. a) *;                                                      -- rejected: expected `*`, found `Box`
