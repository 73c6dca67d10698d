/* The corners of the language of `fullfsub`. /* Comments nest. */ */
Bot = All X. X;
Shape;
Round <: Shape;
origin : Round;
Tally = {Some T<:{total:Nat}, {start:T, bump:T->T}};
tally = {*{total:Nat, step:Nat},
         {start={total=0, step=5}, bump=lambda t:{total:Nat, step:Nat}. {total=t.total+t.step, step=t.step}}} as Tally;
{T,ops} = tally;
parity = fix (lambda p:{even:Nat->Bool, odd:Nat->Bool}.
  {odd=lambda n:Nat. if iszero n then false else p.even (pred n),
   even=lambda n:Nat. if iszero n then true else p.odd (pred n)});

(ops.bump (ops.bump ops.start)).total;                               -- => 10
ops.start;                                                           -- => {step = 5, total = 0}
parity.odd 7;                                                        -- => true
parity;                                                              -- => _
tally;                                                               -- => _
lambda u:Unit. origin as Shape;                                      -- => _
lambda b:Bot. b [Nat];                                               -- => _
(lambda f:Colour->Top. f) (lambda c:Colour. c) as Colour->Colour;    -- => _
"tab\there \"quoted\" \065";                                         -- => "tab\there \"quoted\" A"
2.5;                                                                 -- => 2.5
timesfloat 1.5 4.0;                                                  -- => 6.0
(unit; unit; pred 0);                                                -- => 0
{1, {2, "three"}, {}}.2.2;                                           -- => "three"
{10, 9, 8, 7, 6, 5, 4, 3, 2, 1};                                     -- => {10, 9, 8, 7, 6, 5, 4, 3, 2, 1}
{};                                                                  -- => {}
mul 6 7;                                                             -- => 42
(if false then lambda r:{a:Nat}. {p=r.a, q=1} else lambda r:{b:Nat}. {p=r.b}) {a=1, b=2};  -- => {p = 2}
(lambda X<:{a:Nat}. lambda x:X. x) as All X<:{a:Nat,b:Nat}. X->{a:Nat}; -- => _
(lambda X. lambda c:Colour. lambda x:X. c) [Nat];                    -- => _
origin;                                                              -- => stuck

let {U,o} = tally in o.start;                                        -- rejected: the hidden type `U` would leave its scope
{*Bool, {start=true, bump=lambda b:Bool. b}} as Tally;               -- rejected: does not meet the upper bound
{*Nat, 0} as Nat;                                                    -- rejected: not the type of a package
let {U,o} = parity in 0;                                             -- rejected: this is not a package
{a=1, a=2};                                                          -- rejected: `a` appears twice
ops.bmup;                                                            -- rejected: did you mean `bump`?
(1; 2);                                                              -- rejected: expected `Unit`, found `Int`
lambda x. x;                                                         -- rejected: the type of `x` is not known
(lambda X. lambda x:X. x) 3;                                         -- rejected: pass it a type first
(lambda X. lambda x:X. x) Nat;                                       -- rejected: this is not a function
succ Tally;                                                          -- rejected: is a type, not a term
lambda X. lambda x:X. lambda X. (x as X);                            -- rejected: expected `X`, found `X'`
fix (lambda n:Nat. true);                                            -- rejected: that needs `Bool <: Int`
/\X >: Nat. 0;                                                       -- rejected: fsub has no lower bounds
{Type = Nat};                                                        -- rejected: fsub has no first-class types
