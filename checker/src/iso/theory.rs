//! The names of `fun.rules`.

use crate::shared::{forms, rules};

forms! {
    pub enum Tm {
        Bound(index) = "bound",
        Var(level) = "var",
        Sort(sort) = "sort",
        App(function, argument) = "app",
        Lam(domain, body) = "lam",
        Pi(domain, codomain) = "pi",
        Mu(annotation, body) = "mu",
        CastUp(target, operand) = "castup",
        CastDn(operand) = "castdn",
        Int = "Int",
        Bool = "Bool",
        Number(value) = "number",
        True = "true",
        False = "false",
        Binary(operator, left, right) = "binary",
        If(condition, yes, no) = "if",
        Star = "star",
        NoSpec = "no-spec",
        WithAxiom(spec, sort, its_type) = "with-axiom",
        WithRule(spec, domain, codomain, product) = "with-rule",
        Extend(context, entry) = "extend",
    }
}

rules! {
    pub enum Rule {
        VSort = "V-Sort", VAbs = "V-Abs", VProd = "V-Prod", VCastUp = "V-CastUp",
        VInt = "V-Int", VBool = "V-Bool", VNumber = "V-Number", VTrue = "V-True", VFalse = "V-False",
        RBeta = "R-Beta", RApp = "R-App", RMu = "R-Mu", RCastDn = "R-CastDn", RCastElim = "R-CastElim",
        ROp = "R-Op", ROpLeft = "R-OpLeft", ROpRight = "R-OpRight",
        RIfTrue = "R-IfTrue", RIfFalse = "R-IfFalse", RIf = "R-If",
        MRefl = "M-Refl", MStep = "M-Step", MApp = "M-App", MCastDn = "M-CastDn",
        MOp = "M-Op", MIfTrue = "M-IfTrue", MIfFalse = "M-IfFalse", Evaluates = "Evaluates",
        TAx = "T-Ax", TVar = "T-Var", TAbs = "T-Abs", TApp = "T-App", TProd = "T-Prod", TMu = "T-Mu",
        TCastUp = "T-CastUp", TCastDn = "T-CastDn", WNil = "W-Nil", WCons = "W-Cons",
        TInt = "T-Int", TBool = "T-Bool", TNumber = "T-Number", TTrue = "T-True", TFalse = "T-False",
        TOp = "T-Op", TIf = "T-If", Weaken = "Weaken",
        AxHere = "Ax-Here", AxPastAxiom = "Ax-PastAxiom", AxPastRule = "Ax-PastRule",
        PrHere = "Pr-Here", PrPastRule = "Pr-PastRule",
        FEmpty = "F-Empty", FTyped = "F-Typed", FAssume = "F-Assume",
    }
}

pub type Theory = crate::shared::Theory<Tm, Rule>;
