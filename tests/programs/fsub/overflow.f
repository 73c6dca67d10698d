pred (-9223372036854775807);                                         -- => -9223372036854775808
succ 9223372036854775807;                                            -- => overflow
-- also run with: --small-step
