-- Definitions without `def` or `;`, and objects without `as`.
Tally = trait {
  type T: Type;
  val zero: T;
  val count: T -> Int;
}
start = λ(t:Tally) => t.count t.zero
Plain = obj {
  type T = Int;
  val zero = 7;
  val count = λn => n;
}
other = obj { type L = Bool; val flag = true };
assert other : trait { type L; val flag : Bool };
start Plain;  -- => 7
other.flag;  -- => true
start other;  -- rejected: mismatched types
Twin = trait { type T; val zero: Int; val count: Int };
obj { type T = Int; val zero = 0; val count = 0 };  -- rejected: both `Tally` and `Twin` have these members
