-- Types are equal only up to renaming. Each step of computation in a type is a cast.
def Same = \t : *. t;
def three = castup [Same Int] 3;

castdn three + 1;  -- => 4
