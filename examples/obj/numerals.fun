#lang obj
-- Numerals as objects (after Hriţcu, section 2.3.3). A numeral answers with other numerals, so its type is
-- recursive, and `fold` and `unfold` convert between the type and its body. Erasure removes both.

type Nat = mu N. [isZero :+ Bool, less :+ N, more :+ N];
type Inside = [isZero : Bool, less : Nat, more : Nat];

-- `more` updates its own object rather than building a new one, so the copy has a `more` that counts on
-- from the copy.
def zero = fold [Nat] [
  isZero = true,
  less = sigma(self : Inside) fold [Nat] self,
  more = sigma(self) fold [Nat] ((self.less := fold [Nat] self).isZero := false)];

def more = \n : Nat. (unfold [Nat] n).more;

-- Applies `step` to `start`, as many times as the numeral says.
def repeat = /\R. \step : R -> R. \start : R.
  [times = sigma(self : [times : Nat -> R]) \n.
    let digits = unfold [Nat] n in if digits.isZero then start else step (self.times digits.less)].times;

def plus = \m : Nat. repeat @Nat more m;
def times = \m : Nat. repeat @Nat (plus m) zero;
def toInt = repeat @Int (\i. i + 1) 0;

def two = more (more zero);
def three = more two;

toInt (plus two three);                                                -- => 5
toInt (times three (times two three));                                 -- => 18
toInt (unfold [Nat] three).less;                                       -- => 2

-- The members are covariant, so the Amber rule lets a numeral pass for something that only counts down.
type Countdown = mu C. [isZero :+ Bool, less :+ C];
assert Nat <: Countdown;
(unfold [Countdown] (unfold [Countdown] (more zero)).less).isZero;     -- => true
