#lang fsubsup
def cell = ref 41;
(/\X >: Int <: Int. \x : X. x + 1) [Int] (!cell);
