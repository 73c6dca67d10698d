#lang obj
-- Booleans as polymorphic choices (Hriţcu, sections 2.3.2 and 3.6.1), and as objects.

type Choice = All R. R -> R -> R;

def yes : Choice = /\R. \first. \second. first;
def no : Choice = /\R. \first. \second. second;
def not = \c : Choice. c @Choice no yes;
def either = \c : Choice. \d : Choice. c @Choice yes d;
def differ = \c : Choice. \d : Choice. c @Choice (not d) d;
def decide = \c : Choice. c @Bool true false;

decide (either no (not no));                                           -- => true
decide (differ yes yes);                                               -- => false

-- Bounds tell the two apart. `Yes` says that the second argument cannot be the result.
type Yes = All R. All First <: R. All Second <: R. First -> Second -> First;
type Either = All R. All First <: R. All Second <: R. First -> Second -> R;
assert Yes <: Either;

-- As objects: store both branches, and ask the object which one it picks.
def on = /\R. \default : R.
  [then = default, else = default, pick = sigma(self : [then : R, else : R, pick : R]) self.then];
def off = /\R. \default : R. (on @R default).pick := sigma(self) self.else;
def choose = \switch : [then :- Int, else :- Int, pick :+ Int]. ((switch.then := 1).else := 2).pick;

choose (on @Int 0);                                                    -- => 1
choose (off @Int 0);                                                   -- => 2
