-- Traits with a type member. Sig has no casts: its translation inserts them.

def Tally = trait {
  type State : Type;
  val start : State;
  val add : Int -> State -> State;
  val total : State -> Int;
};

def summing = obj {
  type State = Int;
  val start = 0;
  val add = \n => \s => s + n;
  val total = \s => s;
} as Tally;

def averaging = obj {
  type State = { sum : Int, count : Int };
  val start = { sum = 0, count = 0 };
  val add = \n => \s => { sum = s.sum + n, count = s.count + 1 };
  val total = \s => s.sum;
} as Tally;

-- The result type depends on the argument.
def addTwice = \(t : Tally) => \(n : Int) => t.add n (t.add n t.start);
assert addTwice : (t : Tally) -> Int -> t.State;

addTwice summing 4;                                -- => 8
addTwice averaging 4;                              -- => { count = 2, sum = 8 }
(\(t : Tally) => t.total (addTwice t 5)) summing;  -- => 10
