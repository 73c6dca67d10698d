-- Data types and pattern matching, certified through their Scott encodings.
data Seq a = End | More a (Seq a);
data Option (a : *) = None | Some a;
data Mappable (f : * -> *) = MkMappable { over : (a : *) -> (b : *) -> (a -> b) -> f a -> f b };
data Metres = Metres' Int;
data Feet = Feet' Int;

defrec total : Seq Int -> Int = \s : Seq Int.
  case s of End => 0 | More x rest => x + total rest;
defrec mapSeq : (a : *) -> (b : *) -> (a -> b) -> Seq a -> Seq b = \a. \b. \f. \s.
  case s of
    End => End b
  | More (x : a) (rest : Seq a) => More b (f x) (mapSeq a b f rest);
def seqs : Mappable Seq = MkMappable Seq mapSeq;
def orElse = \d : Int. \o : Option Int. case o of Some n => n | _ => d;
defrec from : Int -> Seq Int = \n : Int. More Int n (from (n + 1));
def second = \s : Seq Int. case s of End => 0 | More _ t => (case t of End => 0 | More y _ => y);
def some = More Int 1 (More Int 2 (More Int 3 (End Int)));

assert More : (a : *) -> a -> Seq a -> Seq a;

total some;                                              -- => 6
total (over Seq seqs Int Int (\n : Int. n × n) some);    -- => 14
orElse 8 (None Int);                                     -- => 8
orElse 8 (Some Int 2);                                   -- => 2
second (from 10);                                        -- => 11

More Int true (End Int);                                 -- rejected: expected `Int`, found `Bool`
More Int 1 (End Bool);                                   -- rejected: expected `Seq Int`, found `Seq Bool`
MkMappable Int;                                          -- rejected: expected `* -> *`, found `*`
case some of None => 0 | Some n => n;                    -- rejected: `None` is not a constructor of `Seq`
case some of End => 0 | More x rest => true;             -- rejected: expected `Int`, found `Bool`
assert Metres' 1 : Feet;                                 -- rejected: expected `Feet`, found `Metres`
