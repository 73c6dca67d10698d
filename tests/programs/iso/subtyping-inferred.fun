#lang iso-sub
#infer casts
-- also run with: --small-step
def Object = \I : * -> *. exists S. { state : S, methods : S -> I S };
def Lamp = \S : *. { lit : Bool, toggle : S };
def Dimmer = \S : *. { lit : Bool, toggle : S, level : Int };

def dimmer : Object Dimmer = pack (Int, { state = 0, methods = \k. { lit = 0 < k, toggle = 5 - k, level = k } });
def lit = \I <: Lamp. \o : Object I. unpack o as (S, p) in (p.methods p.state).lit;
def toggle : (I <: Lamp) -> Object I -> Object I = \I o.
  unpack o as (S, p) in pack (S, { state = (p.methods p.state).toggle, methods = p.methods });

lit Dimmer dimmer;                      -- => false
lit Dimmer (toggle Dimmer dimmer);      -- => true
lit Lamp dimmer;                        -- => false

\o : Object Lamp. lit Dimmer o;         -- rejected: no chain of casts joins these types
