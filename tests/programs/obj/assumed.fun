#lang obj
assume Key;
assume table : [find : Key -> Int, size : Int];
def one = 1;

[it = table, n = one].n;                                             -- => 1
[it = table];                                                        -- => [it = table]
table.size + one;                                                    -- => stuck
