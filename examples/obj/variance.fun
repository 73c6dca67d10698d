#lang obj
-- Objects, method update, and what the variance of a member allows.

type Account = [balance : Int, rate : Int, interest : Int];

-- A method names its own object. One annotation gives the type of the whole.
def savings = [balance = 200, rate = 3, interest = sigma(self : Account) self.balance × self.rate];
savings.interest;                                                      -- => 600

-- An update makes a new object. The other methods see the change, because `self` is bound late.
(savings.rate := 5).interest;                                          -- => 1000
(savings.interest := sigma(self) self.balance + 1).interest;           -- => 201
savings.rate;                                                          -- => 3

-- Members may be forgotten.
assert Account <: [balance : Int];

-- A plain member is invariant: it can be invoked and updated, so its type is fixed. A member marked `+`
-- can only be invoked, and its type may grow. One marked `-` can only be updated, and its type may shrink.
type Branch = [best : Account];
type Report = [best :+ [balance :+ Int]];
type Inbox = [best :- [balance : Int, rate : Int, interest : Int, owner : Int]];
assert Branch <: Report;
assert Branch <: Inbox;

def audit = \report : Report. report.best.balance;
audit [best = savings, open = true];                                   -- => 200

-- The branches of `if` are joined: only what both have is left.
if savings.rate < 4 then [ok = true, code = 0] else [ok = false];      -- => [code = 0, ok = true]
