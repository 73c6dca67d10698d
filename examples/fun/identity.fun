-- Types are terms, so the polymorphic identity is a dependent function.
def id = \a : *. \x : a. x;

id Int 42;  -- => 42
