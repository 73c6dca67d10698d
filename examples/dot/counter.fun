#lang dot
-- The signature hides that a state is an integer. `c` names the object itself.
type Counter = { c => type State; val zero: c.State; def next(s: c.State): c.State };

val counter: Counter = new { type State = Int; val zero = 0; def next(s: Int) = s + 1 };

counter.next(counter.zero);  -- => 1
