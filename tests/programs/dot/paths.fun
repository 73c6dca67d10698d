#lang dot
type Vault = { v => type Key; def lock(n: Int): v.Key; def unlock(k: v.Key): Int };
val a: Vault = new { v => type Key = Int; def lock(n: Int): v.Key = n; def unlock(k: v.Key): Int = k };
val b: Vault = a;
val roundTrip = \v : Vault. v.unlock(v.lock(9));

type Plugin = { p => type Setting; def start(s: p.Setting): Int };
type Port = { val port: Int };
type Depth = { val depth: Int };
val web = new { type Setting = Port; def start(s: Port): Int = s.port };
val crawler = new { type Setting = Depth; def start(s: Depth): Int = s.depth };
val everything: Port & Depth = new { val port = 80; val depth = 2 };
val launch = \p : Plugin & { type Setting >: Port & Depth }. p.start(everything);

a.unlock(a.lock(7));                                                 -- => 7
roundTrip(b);                                                        -- => 9
let v = a in v.unlock(v.lock(1));                                    -- => 1
web.start(everything) + crawler.start(everything);                   -- => 82
launch(new { p => type Setting = Depth; def start(s: p.Setting): Int = s.depth + 1 });  -- => 3

a.unlock(7);                                                         -- rejected: `a.Key` is abstract here
a.unlock(b.lock(7));                                                 -- rejected: expected `a.Key`, found `b.Key`
web.start(new { val depth = 2 });                                    -- rejected: no method or field `port`
\p : Plugin. p.start(everything);                                    -- rejected: `p.Setting` is abstract here
new { type A = Int; type A = Bool };                                 -- rejected: `A` appears twice
