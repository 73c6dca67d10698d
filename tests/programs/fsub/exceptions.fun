#lang fsubsup
-- An exception passes through every form, and leaves the store as it was when it was raised.
def log = ref 0;
def note = \digit : Int. (log := !log × 10 + digit; digit);

try raise 1 catch 1;                                                 -- => 1
try note raise catch 2;                                              -- => 2
try raise [Int] catch 3;                                             -- => 3
try !(ref (raise : Int)) catch 4;                                    -- => 4
try (raise := 1; 0) catch 5;                                         -- => 5
try (log := raise; 0) catch 6;                                       -- => 6
try raise + 1 catch 7;                                               -- => 7
try pred (1 + raise) catch 8;                                        -- => 8
try if raise then 0 else 0 catch 9;                                  -- => 9
try timesfloat raise 1.0 catch 1.5;                                  -- => 1.5
try timesfloat 1.0 raise catch 2.5;                                  -- => 2.5
try (fix (raise : Int -> Int)) catch 10;                             -- => 10
try {a = 1, b = raise}.a catch 11;                                   -- => 11
try 12 catch note 9;                                                 -- => 12
try (try raise catch raise) catch 13;                                -- => 13

-- Fields run in the order in which they are written.
{z = note 1, m = 0, a = note 2};                                     -- => {a = 2, m = 0, z = 1}
try {z = note 3, a = raise, b = note 4}.z catch 0;                   -- => 0
!log;                                                                -- => 123
raise;                                                               -- => raise
