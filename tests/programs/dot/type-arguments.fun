#lang dot
-- Type arguments that are inferred.
type Cell[T] = { val get: T };
type Sink[T] = { def put(x: T): Int };
def id[T](x: T) = x;
def pick[T](first: Bool, a: T, b: T): T = if first then a else b;
def cell[T](x: T): Cell[T] = new { val get = x };
def map[A, B](c: Cell[A], f: A -> B): Cell[B] = cell(f(c.get));
def fold[A, B](f: B -> A -> B)(zero: B)(c: Cell[A]): B = f(zero)(c.get);
def small[T <: Int](x: T): T = x;
def held[T](box: { type E <: T; val e: T }): T = box.e;
val sinks = new { def ignore[T]: Sink[T] = new { def put(x: T) = 0 } };

id(1) + 1;  -- => 2
id(id(id(id(id(id(id(id(id(id(id(id(id(id(id(id(id(id(id(id(id(id(id(id(3))))))))))))))))))))))));  -- => 3
id(id)(4) + id[Int](1);  -- => 5
assert pick(true, 1, false) : Int | Bool;
assert pick(true, 1, false) : Int;  -- rejected: mismatched types
map(cell(2), \n. n > 1).get && true;  -- => true
map(map(cell(2), n => cell(n)), c => c.get + 1).get + 1;  -- => 4
fold(\sum. \n. sum + n)(10)(cell(5));  -- => 15
held(new { type E = Int; val e = 6 }) + 1;  -- => 7
(sinks.ignore : Sink[Bool]).put(true);  -- => 0
sinks.ignore;  -- rejected: needs a type argument
small(true);  -- rejected: the type argument would be `Bool`
id(\x. x);  -- rejected: the type of `x` is not known here
assert id(\x. x) : Int -> Int;
