#lang iso-sub
-- Objects as packages of a hidden state and of methods, and messages that work for every interface
-- below a given one.

def Object = \I : * -> *. exists S. { state : S, methods : S -> I S };
def Account = \S : *. { balance : Int, deposit : Int -> S };
def Savings = \S : *. { balance : Int, deposit : Int -> S, addInterest : S };

-- Type operators are compared pointwise.
assert Savings <: Account;

def savings = castup [Object Savings] (pack (Int, {
  state = 100,
  methods = \n. castup [Savings Int] { balance = n, deposit = \k. n + k, addInterest = n + 5 } }));

-- `I S` is below `Account S`, so `castdn` reduces it to a record.
def balance = \I <: Account. \o : Object I.
  unpack (castdn o) as (S, p) in (castdn (p.methods p.state)).balance;

-- The result keeps the interface `I`, whatever else that offers.
def deposit = \I <: Account. \o : Object I. \k : Int.
  unpack (castdn o) as (S, p) in
    castup [Object I] (pack (S, { state = (castdn (p.methods p.state)).deposit k, methods = p.methods }));

def addInterest = \I <: Savings. \o : Object I.
  unpack (castdn o) as (S, p) in
    castup [Object I] (pack (S, { state = (castdn (p.methods p.state)).addInterest, methods = p.methods }));

balance Savings (addInterest Savings (deposit Savings savings 20));  -- => 125
