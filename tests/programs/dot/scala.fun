#lang dot
-- The notation of the paper, and of Scala.
type Meter {
  type Reading
  def zero: Reading
  def bump(r: Reading): Reading
  def show: Reading => Int
}
type Count { def n: Int }

val counter = new Meter {
  type Reading = Count
  def zero = new Count { def n = 0 }
  def bump(r: Reading) = new Count { def n = r.n + step }
  def show = (r: Reading) => r.n
  val step = 2
};

-- `new T { … }` shows what its type members are, and hides the members that `T` lacks.
(counter.show)(counter.bump(new Count { def n = 5 }));  -- => 7
counter.step;  -- rejected: no method or field `step`
def twice(m: Meter) = (m.show)(m.bump(m.bump(m.zero)));
twice(counter);  -- => 4
def forge(m: Meter) = m.bump(counter.zero);  -- rejected: `m.Reading` is abstract
new Count { def n = true };  -- rejected: expected `Int`, found `Bool`

-- A member needs no self variable, unless its name means something else.
val base = 100;
val sums = new {
  val base = 1
  def upTo(k: Int): Int = if k < 1 then 0 else k + upTo(k - 1)
  val double = (k: Int) => k + k
  def inner = new { def both = double(upTo(3)) + base }
};
sums.inner.both;  -- => 112
new { def loop(k: Int) = loop(k) };  -- rejected: `loop` is recursive

assert (x: Int, y: Bool) => x : Int => Bool => Int;
assert [X] => (x: X) => x : [X] => X => X;
assert x => x + 1 : Int => Int;

type Pair[A, B] { val left: A; val right: B }
type Twin[A] = Pair[A, A];
assert Twin[Twin[Int]] <: { val left: { val right: Int } };
assert Pair[Int] <: Top;  -- rejected: `Pair` takes 2 type arguments, and is given 1
assert Twin <: Top;  -- rejected: `Twin` takes 1 type argument, and is given 0
assert Count[Int] <: Top;  -- rejected: `Count` takes no type arguments

def area(w: Int) = {
  type Side = Int
  val h: Side = w + 1
  def times(k: Int) = k × h
  times(1);
  times(w)
};
area(3);  -- => 12
