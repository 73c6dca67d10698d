#lang fsub
type Node = {next : Ref (Int -> Int), weight : Int};
def node = \weight : Int. {weight = weight, next = ref (\n : Int. weight)};
def link = \from : Node. \to : Node. from.next := (\n. if n == 0 then 0 else from.weight + (!to.next) (n - 1));
def a = node 1; def b = node 10; def c = node 100; def d = node 1000; def e = node 10000;
def view = /\X. \r : Ref X. {get = \u : Unit. !r, set = \x : X. r := x};
def shape = view [{w : Int}] (ref {w = 1, h = 2});
def alias = /\X. /\Y <: X. \r : Ref (Y -> X). r;

(link a b; link b c; link c d; link d e; link e a; (!a.next) 7);     -- => 11122
e;                                                                   -- => {next = <loc #4>, weight = 10000}
(shape.set {w = 3, d = 4}; shape.get unit);                          -- => {d = 4, w = 3}
alias [Int] [Int] (alias [Int] [Int] a.next);                        -- => <loc #0>
ref unit;                                                            -- => <loc #6>

\r : Ref Int. (r : Ref Top);                                         -- rejected: `Ref` is invariant
a.next 1;                                                            -- rejected: read the reference first
!3;                                                                  -- rejected: this is not a reference
raise 3;                                                             -- rejected: say which type it is to have
