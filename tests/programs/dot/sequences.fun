#lang dot
-- A covariant container as a module, then the same module behind an interface.
val impl = new { m =>
  type Seq = { s =>
    type Item
    def done(): Bool
    def first(): s.Item
    def rest(): m.Seq & { type Item <: s.Item }
  }
  def none(): m.Seq & { type Item = Bot } = new { s =>
    type Item = Bot
    def done(): Bool = true
    def first(): Bot = s.first()
    def rest(): Bot = s.rest()
  }
  def add[T](x: T)(xs: m.Seq & { type Item <: T }): m.Seq & { type Item = T } = new { s =>
    type Item = T
    def done(): Bool = false
    def first(): T = x
    def rest(): m.Seq & { type Item <: T } = xs
  }
};

type Api = { m =>
  type Seq <: { s => type Item; def done(): Bool; def first(): s.Item; def rest(): m.Seq & { type Item <: s.Item } }
  def none(): m.Seq & { type Item = Bot }
  def add[T](x: T)(xs: m.Seq & { type Item <: T }): m.Seq & { type Item <: T }
};
val seqs: Api = impl;
val three = seqs.add[Int](1)(seqs.add[Int](2)(seqs.add[Int](3)(seqs.none())));
val math = new { self =>
  def sum(xs: seqs.Seq & { type Item <: Int }): Int = if xs.done() then 0 else xs.first() + self.sum(xs.rest())
};

assert three : seqs.Seq & { type Item <: Int | Bool };

three.first();                                                       -- => 1
three.rest().rest().first() + 10;                                    -- => 13
math.sum(three);                                                     -- => 6
three.rest();                                                        -- => _

math.sum(impl.none());                                               -- rejected: `seqs.Seq` is abstract here
math.sum(seqs.add[Bool](true)(seqs.none()));                         -- rejected: `Bool` <: `Int`
seqs.add[Bool](true)(three);                                         -- rejected: `Int` <: `Bool`
