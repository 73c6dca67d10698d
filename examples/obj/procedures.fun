#lang obj
-- Procedures as objects (Hriţcu, sections 2.3.1 and 3.4). A call stores the argument in `arg` and then
-- invokes `eval`. The caller only writes the one and only reads the other, so `[arg :- A, eval :+ B]`
-- has the subtyping of `A -> B`.

-- Nothing reads an argument before a call has stored one, so it starts out as a loop.
def unset = [loop = sigma(self : [loop : Bot]) self.loop].loop;

def procedure = /\A. /\B. \body : A -> B.
  ([arg = unset, eval = sigma(self : [arg : A, eval : B]) body self.arg] : [arg :- A, eval :+ B]);
def call = /\A. /\B. \f : [arg :- A, eval :+ B]. \a : A. (f.arg := a).eval;

type Sized = [size :+ Int];
type Crate = [size : Int, fragile : Bool];

def double : [arg :- Sized, eval :+ Crate] =
  procedure @Sized @Crate \thing. [size = thing.size × 2, fragile = false];

-- It may be given more than it asks for, and be asked for less than it gives.
assert [arg :- Sized, eval :+ Crate] <: [arg :- Crate, eval :+ Sized];
assert Sized -> Crate <: Crate -> Sized;

(call @Crate @Sized double [size = 21, fragile = true]).size;          -- => 42

-- The call is by name: an argument that is not used is never evaluated.
call @Int @Bool (procedure @Int @Bool \_. true) unset;                 -- => true
