/* The syntax of the checkers that accompany Types and Programming Languages. */
Named = {name:String};
keep = lambda X<:{size:Nat}. lambda r:X. {whole=r, bigger=succ r.size};
Numeral = All X. (X->X) -> X -> X;
three = (lambda X. lambda s:X->X. lambda z:X. s (s (s z))) as Numeral;
square = lambda n:Numeral. lambda X. lambda s:X->X. n [X] (n [X] s);
flag = {*Bool, {off=false, flip=lambda b:Bool. if b then false else true, show=lambda b:Bool. if b then 1 else 0}}
       as {Some F, {off:F, flip:F->F, show:F->Nat}};

(keep [{size:Nat, heavy:Bool}] {size=4, heavy=true}).whole.heavy;    -- => true
square three [Nat] (lambda n:Nat. succ n) 0;                         -- => 9
let {F,ops} = flag in ops.show (ops.flip ops.off);                   -- => 1
(if true then {a=1, b=false} else {c=unit, a=2}).a;                  -- => 1
{3, false}.1;                                                        -- => 3
letrec double:Nat->Nat = lambda n:Nat. if iszero n then 0 else succ (succ (double (pred n))) in double 21;  -- => 42
(lambda X. lambda Y<:X. lambda y:Y. (lambda x:X. x) y) [Nat->Top] [Top->Nat] (lambda t:Top. 0);             -- => _

keep [Named];                                                        -- rejected: the field `size` is missing
lambda X<:Nat. lambda f:X->X. f 0;                                   -- rejected: expected `X`, found `Int`
let {F,ops} = flag in if ops.off then 1 else 0;                      -- rejected: expected `Bool`, found `F`
(if true then {a=1, b=false} else {c=unit, a=2}).b;                  -- rejected: this has no field `b`

-- also run with: --small-step
