#lang obj
type Counter = mu C. [get :+ Int, next :+ C];
def counter = [count = 0, get = sigma(s : [count : Int, get : Int]) s.count];
def ones = [it = sigma(s : [it : Counter]) fold [Counter] [get = 1, next = s.it]].it;
def twice = /\X. \f : X -> X. \x : X. f (f x);
def hidden = pack X = Int in [seed = 20, read = \n : Int. n + 1] : [seed : X, read : X -> Int];
assert [a : Int, b : Bool] <: [a :+ Top];
(counter.count := 41).get + (unfold [Counter] ones).get;
open hidden as X, p in twice @Int (\n : Int. n + n) (p.read p.seed)
