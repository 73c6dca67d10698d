#lang fun-cbv
assume Row : Int -> *;
assume blank : (n : Int) -> Row n;
assert blank 2 : Row 2;
assert (\k : Int. blank k) : (k : Int) -> Row k;
blank (1 + 1);                                                      -- rejected: write its value, `2`
