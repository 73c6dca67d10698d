-- also run with: --small-step
def Cell = trait { type T; val content : T; val show : T -> Int };
def Crate = trait { type U : Type; val content : U; val show : U -> Int };
def Grid = trait { type Size : { rows : Int, columns : Int } val area : Int };
def Maker = trait { type F : Type -> Type; val make : (a : Type) -> a -> F a };
assume Row : Int -> Type;
assume outside : Cell;

def seven = obj { type T = Int; val content = 7; val show = \(k : T) => k } as Cell;
def content = \(c : Cell) => c.content;
def show : Cell -> Int = \c => c.show c.content;
def both = \(a : Cell) => \(b : Cell) => show a + show b;
def wrap = \(c : Cell) => obj { type T = c.T; val content = content c; val show = c.show } as Cell;

assert content outside : outside.T;
assert both : Cell -> Cell -> Int;
assert (\(g : Grid) => \(r : Row g.Size.rows) => r) : (g : Grid) -> Row g.Size.rows -> Row g.Size.rows;
assert (\(m : Maker) => m.make Int 1) : (m : Maker) -> m.F Int;
assert seven.content : seven.T;

both seven (obj { type T = Bool; val content = true; val show = \b => if b then 1 else 0 });  -- => 8
seven.show seven.content;                                      -- => 7
seven;                                                         -- => seven
wrap seven;                                                    -- => _

\(c : Cell) => c.U;                                            -- rejected: `Cell` has no member `U`
\(c : Crate) => show c;                                        -- rejected: expected `Cell`, found `Crate`
\(c : Cell) => c.contnet;                                      -- rejected: did you mean `content`?
obj { type U = Int; val content = 1 } as Cell;                 -- rejected: its type member is `T`
obj { type T = Int; val content = 1 } as Cell;                 -- rejected: missing `show`
obj { type T = Int; val extra = 1 } as Cell;                   -- rejected: `Cell` has no member `extra`
obj { type T = Row 1 } as Cell;                                -- rejected: the other types may depend on a type member
obj { type T = Int } as Int;                                   -- rejected: the type of an object must be a trait
show (wrap seven);                                             -- rejected: must be a variable or an `obj`
(wrap seven).content;                                          -- rejected: members are selected only from a variable
(c : Cell) -> Row (c.show c.content);                          -- rejected: may mention `c` only as `c.T`
trait { type Inner : Cell };                                   -- rejected: cannot be a trait
(\(a : Type) => \(x : a) => x) Cell;                           -- rejected: a trait cannot stand for a type parameter
trait { type T; val T : Int };                                 -- rejected: `T` appears twice
({ a = 1, b = 2 } : { a : Int });                              -- rejected: expected `{ a : Int }`
assert content : Int;                                          -- rejected: found `(c : Cell) -> c.T`
