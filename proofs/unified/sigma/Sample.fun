#lang iso-sigma
-- A strong sum that is opened, with the casts that its type needs.

def counter = pack (Int, { start = 40, read = \n. n + 2 }) as Sigma t : *. { start : t, read : t -> Int };
def answer = castdn^2 (open counter as (t, ops) in ops.read ops.start);
answer;
