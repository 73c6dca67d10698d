-- A type that reduces forever does not hang the checker.
def Spin = mu t : *. t;
assume z : Spin;
assert castdn^5 z : Spin;
(\x : Int. x) z;                            -- rejected: expected `Int`, found `Spin`
