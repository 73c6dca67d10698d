#lang dot
-- A module is an object, and its signature is a type.
-- `Stack` has an upper bound but no lower one, so only the module can make a stack.
type Stacks = { m =>
  type Stack <: { s =>
    type Item
    val depth: Int
    def top(): s.Item
    def pop(): m.Stack & { type Item <: s.Item }
  }
  val empty: m.Stack & { type Item = Bot }
  def push[T](x: T)(below: m.Stack & { type Item <: T }): m.Stack & { type Item <: T }
};

val stacks: Stacks = new { m =>
  type Stack = { s =>
    type Item
    val depth: Int
    def top(): s.Item
    def pop(): m.Stack & { type Item <: s.Item }
  }
  -- DOT has no exceptions. A method that never returns has the type Bot.
  def fail(): Bot = m.fail()
  val empty = new { type Item = Bot; val depth = 0; def top() = m.fail(); def pop() = m.fail() }
  def push[T](x: T)(below: m.Stack & { type Item <: T }) = new {
    type Item = T
    val depth = below.depth + 1
    def top() = x
    def pop() = below
  }
};

val two = stacks.push[Int](20)(stacks.push[Int](10)(stacks.empty));
two.top() + two.pop().top();                                         -- => 30

-- A stack is covariant: pushing a boolean on integers gives a stack of either.
val mixed = stacks.push[Int | Bool](true)(two);
mixed.depth;                                                         -- => 3
mixed.top();                                                         -- => true

-- A recursive method states its result type.
val fold = new { f =>
  def over[T, R](step: T -> R -> R, start: R)(s: stacks.Stack & { type Item <: T }): R =
    if s.depth == 0 then start else step(s.top())(f.over[T, R](step, start)(s.pop()))
};
fold.over[Int, Int](\x. \product. x × product, 1)(two);              -- => 200
