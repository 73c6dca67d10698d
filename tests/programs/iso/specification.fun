#spec stlc
#sorts Kind
#axiom Box Kind
#rule Box *
-- A corner of the cube may be extended. This is System F with a sort above Box.
data Coin = Heads | Tails;
data Switch = On | Off;

assert Box : Kind;
def Sorted : Box = *;
case Off of On => 1 | Off => 2;     -- => 2
Tails;                              -- => Tails

(Heads : Switch);                   -- rejected: expected `Switch`, found `Coin`
Kind;                               -- rejected: the sort `Kind` has no type
\k : Box. 1;                        -- rejected: add a line such as `#rule Kind * *`
