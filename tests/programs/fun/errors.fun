data Seq a = End | More a (Seq a);
data Packed = Pack { carrier : *, content : carrier, size : Int };
data Shape = Disc { radius : Int } | Dot;
data Empty;
def Same = \t : *. t;
def length = \s : Seq Int. case s of End => 0 | More _ _ => 1;
def fold = \n : Int. n + 1;
assume wrapped : Same (Seq Int);

size (Pack Bool true 1);                            -- => 1
fold 1;                                             -- => 2
if false then error else 1;                         -- => 1
case End Int of More x _ => error | End => 7;       -- => 7
More Int (1 + 1) (End Int);                         -- => More Int 2 (End Int)
More (Seq Int) (End Int) error;                     -- => More (Seq Int) (End Int) <error>
Pack (Seq Int) (End Int) (0 - 1);                   -- => Pack (Seq Int) (End Int) (-1)
radius (Disc 3);                                    -- => 3
radius Dot;                                         -- => error

lenght;                                             -- rejected: did you mean `length`?
\x. x;                                              -- rejected: the type of `x` is not known here
error;                                              -- rejected: write `(error : A)`
content;                                            -- rejected: the field `content` has no accessor
assert (\x. x) : Same (Int -> Int);                 -- rejected: write `castup [Same (Int -> Int)] (…)`
assert (\x : Bool. 1) : Int -> Int;                 -- rejected: expected `Int`, found `Bool`
case wrapped of End => 0 | _ => 1;                  -- rejected: write `castdn wrapped`
case 1 of End => 0;                                 -- rejected: needs a value of a data type
case End Int of Edn => 0;                           -- rejected: did you mean `End`?
case End Int of More a x rest => 0;                 -- rejected: leave the type's parameters out
case End Int of End => 0 | End => 1;                -- rejected: this branch is never taken
case End Int of _ => 0 | End => 1;                  -- rejected: this branch is never taken
case End Int of More (x : Bool) _ => 0;             -- rejected: expected `Int`, found `Bool`
\p : Packed. case p of Pack t x _ => x;             -- rejected: cannot mention its pattern's variables
data Twice = One | One;                             -- rejected: `One` appears twice
\x : Same Int. (x : Same (Same Int));               -- rejected: write `castup [Same (Same Int)] x`
\x : Same Int. (x : (\t : *. Int) Bool);            -- rejected: (castdn x)`
\z : (mu t : *. t). castdn^1000000000000 z;         -- gives up: --max-depth
