#lang iso-sigma
-- Strong sums in angle brackets.
def Pointed = ΣT : ⋆. {point : T, size : T → Int};
def p = ⟨Int, {point = 2, size = λn. n + 1} as Pointed⟩;
def q : Pointed = ⟨Bool, {point = true, size = λb. 1}⟩;
def r = ⟨Unit, {point = (), size = λu. 0}⟩ as Pointed;
def size = λs : Pointed. open s as ⟨T, s'⟩ in s'.size s'.point;
cast↓² (size p) + cast↓² (size q) + cast↓² (size r);  -- => 4
⟨5, true⟩.1;  -- => 5
cast↓² (open ⟨1, 6⟩ as ⟨x, y⟩ in y);  -- => 6
assert ⟨1, true⟩ : Int × Bool;
⟨1 + 1, true⟩;  -- rejected: the value restriction forbids this
