#lang obj
-- A fixpoint operator (Hriţcu, section 2.3.4). A method can invoke itself through its object, so it
-- needs no recursive type.

def fix = /\A. \f : A -> A. [again = sigma(self : [again : A]) f self.again].again;

def power = \base : Int. fix @(Int -> Int) \recur. \n. if n == 0 then 1 else base × recur (n - 1);
power 3 4;                                                             -- => 81

-- Evaluation is by name, so a fixpoint need not be a procedure.
type Stream = mu S. [head :+ Int, tail :+ S];
def from = fix @(Int -> Stream) \recur. \n. fold [Stream] [head = n, tail = recur (n + 1)];
def sum = fix @(Int -> Stream -> Int) \recur. \count. \stream.
  let cell = unfold [Stream] stream in if count == 0 then 0 else cell.head + recur (count - 1) cell.tail;
sum 100 (from 1);                                                      -- => 5050

def parity = fix @[even :+ Int -> Bool, odd :+ Int -> Bool] \both.
  [even = \n. if n == 0 then true else both.odd (n - 1), odd = \n. if n == 0 then false else both.even (n - 1)];
parity.odd 7;                                                          -- => true
