#infer casts
-- also run with: --small-step
def Same = \t : *. t;
def Encoding = (r : *) -> (Int -> r) -> r;
data Metres = InMetres Int;
data Feet = InFeet Int;

def metres = \m : Same Metres. case m of InMetres k => k;

metres (InMetres 3);                          -- => 3
cast [Encoding] (InFeet 4) Int (\k. k);       -- => 4
metres (cast [Metres] (\r k. k 5));           -- => 5
cast [Same Feet] (InFeet 6);                  -- => _

metres (InFeet 3);                            -- rejected: expected `Same Metres`, found `Feet`
(InFeet 3 : Metres);                          -- rejected: never inferred from one data type to another
cast [Metres] (InFeet 3);                     -- rejected: never inferred from one data type to another
(InFeet 3 : Encoding);                        -- rejected: expected `Encoding`, found `Feet`
InFeet 3 Int;                                 -- rejected: expected a function
