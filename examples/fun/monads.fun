-- A record of operations over a type constructor plays the part of a type class.
data Monad (m : * -> *) = MkMonad {
  pure : (a : *) -> a -> m a,
  bind : (a : *) -> (b : *) -> m a -> (a -> m b) -> m b
};

data Checked a = Failed | Passed a;

def checked : Monad Checked = MkMonad Checked
  Passed
  (\a b first next. case first of Failed => Failed b | Passed x => next x);

-- Written once, for any monad.
def both = \m : * -> *. \M : Monad m. \left : m Int. \right : m Int.
  bind m M Int Int left (\x. bind m M Int Int right (\y. pure m M Int (x + y)));

def positive = \n : Int. if 0 < n then Passed Int n else Failed Int;

both Checked checked (positive 20) (positive 22);  -- => Passed Int 42
both Checked checked (positive 20) (positive 0);   -- => Failed Int
