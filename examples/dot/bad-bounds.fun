#lang dot
-- A type member with the bounds S..U is evidence that S <: U, even if that is absurd.
type Absurd = { type L >: Int <: Bool };
def coerce(evidence: Absurd)(n: Int): Bool = n;

-- Bad bounds can hide in an intersection of two harmless types.
def hidden(evidence: { type L = Int } & { type L = Bool })(n: Int): Bool = n;

-- DOT is sound all the same, because no object has such a type: an object defines only aliases.
-- So `coerce` is a value, but it can never be called.
coerce;                                                              -- => <function>

-- Evidence that is true can be made, and passed around.
def cast[S, U](evidence: { type L >: S <: U })(x: S): U = x;
cast[Int, Int | Bool](new { type L = Int })(3);                      -- => 3
