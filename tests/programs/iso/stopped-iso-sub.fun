#lang iso-sub
-- A run claims the items before the one at which it stops.
assume early : Int;
def one = 1;
one + 1;        -- => 2
(error : Int);  -- => error
assume late : Int;
def two = 2;
two + 1;
