#lang fsub
def cell = ref 41;
(/\X <: Int. \x : X. try raise catch x + 1) [Int] (!cell);
