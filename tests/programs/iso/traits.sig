def Clock = trait { type T : Type; val zero : T; val next : T -> T; val read : T -> Int };
def plain = obj { type T = Int; val zero = 0; val next = \(n : Int) => n + 1; val read = \(n : Int) => n } as Clock;
def afterTwo = \(c : Clock) => c.read (c.next (c.next c.zero));
def origin = λ(c : Clock) ⇒ c.zero;

assert origin : (c : Clock) -> c.T;
assert (\(d : Clock) => d.next (origin d)) : (d : Clock) -> d.T;

afterTwo plain;                                                     -- => 2
origin plain + 5;                                                   -- => 5

\(c : Clock) => c.zero + 1;                                         -- rejected: expected `Int`, found `c.T`
\(a : Clock) => \(b : Clock) => a.read b.zero;                      -- rejected: expected `a.T`, found `b.T`
obj { type T = Bool; val zero = 0; val next = \(b : Bool) => b; val read = \(b : Bool) => 1 } as Clock;  -- rejected: expected `Bool`, found `Int`

-- also run with: --small-step
