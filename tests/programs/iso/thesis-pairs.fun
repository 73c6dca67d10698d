#lang iso-sub
-- Pairs, packages and `⊤`, in the notation of the thesis.
def Machine = λI : ⋆ → ⋆. ∃S. S × (S → I S);
def Dial = λS : ⋆. {read : Int, turn : S};
def dial = pack [Int, (4, λs : Int. cast↑ [Dial Int] {read = s, turn = s + 1})] up Machine Dial;
def read = λI ≤ Dial : ⋆ → ⋆. λo : Machine I. unpack (cast↓ o) as [S, (s, m)] in (cast↓ (m s)).read;
def turn = λI ≤ Dial : ⋆ → ⋆. λo : Machine I.
  unpack (cast↓ o) as [S, (s, m)] in pack [S, ((cast↓ (m s)).turn, m)] up (Machine I);
read Dial (turn Dial dial);  -- => 5

def Both = Int × Bool;
def square = λA : ⋆. A × A;
assert (1, true) : Both;
assert Both ≤ Int × ⊤;
fst (snd (true, (2 × 3, ())));  -- => 6
unpack pack [7, true] as Both as [n, _] in n;  -- => 7
assert (true, 1) : Both;  -- rejected: expected `Int`, found `Bool`
assert Int × 2 : ⋆;  -- rejected: expected a type
fst 1;  -- rejected: expected a package

assume f : ⋆ → ⋆;
assume g : Int → Bool → Int;
assert f Int ≤ ⊤ Int;
assert g 1 true ≤ ⊤ 1 true;
assert μx : ⋆. ⊤ x : ⋆;
assert (μx : ⋆. f x) ≤ (μx : ⋆. ⊤ x);  -- rejected: a recursive type is a subtype only of itself
