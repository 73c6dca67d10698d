//! The names in the family's rule files. Each rule set has some of them.

use crate::shared::{forms, rules};

forms! {
    pub enum Tm {
        Bound(index) = "bound",
        Var(level) = "var",
        Sort(sort) = "sort",
        App(function, argument) = "app",
        /// A binder's entry is its variable's type or, where variables have bounds, `Bounded`.
        Lam(entry, body) = "lam",
        Pi(entry, codomain) = "pi",
        Mu(annotation, body) = "mu",
        CastUp(target, operand) = "castup",
        CastDn(operand) = "castdn",
        CastDnTo(target, operand) = "castdn-to",
        BareCastUp(operand) = "bare-castup",
        Top = "top",
        Bounded(bound, of_type) = "bounded",
        Sigma(first, second) = "sigma",
        Pair(first, second, of_type) = "pair",
        First(pair) = "first",
        Second(pair) = "second",
        Open(pair, body) = "open-pair",
        RecordType(fields) = "record-type",
        Record(fields) = "record",
        Select(record, label) = "select",
        NoFields = "no-fields",
        Declares(label, of_type) = "declares",
        Defines(label, value) = "defines",
        Both(earlier, later) = "both",
        Int = "Int",
        Bool = "Bool",
        Number(value) = "number",
        True = "true",
        False = "false",
        Binary(operator, left, right) = "binary",
        If(condition, yes, no) = "if",
        /// A term where it is the only sort, and otherwise the argument of `Sort`.
        Star = "star",
        Box = "box",
        NamedSort(name) = "named-sort",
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

        // Runs of files, from the second version on
        FExpression = "F-Expression", Run = "Run", TakeNone = "Take-None",
        TakeTyped = "Take-Typed", TakeRelated = "Take-Related",
        TakeAssumed = "Take-Assumed", TakeExpression = "Take-Expression",
        LeaveTyped = "Leave-Typed", LeaveRelated = "Leave-Related",
        LeaveAssumed = "Leave-Assumed", LeaveExpression = "Leave-Expression",

        // fun-cbv
        VVar = "V-Var", VMu = "V-Mu",
        RVBeta = "RV-Beta", RVMu = "RV-Mu", RVAppL = "RV-AppL", RVAppR = "RV-AppR", RVCastUp = "RV-CastUp",
        RVCastDn = "RV-CastDn", RVCastDnMu = "RV-CastDn-Mu", RVCastElim = "RV-CastElim",
        ROpLeftMu = "R-OpLeft-Mu", ROpRightMu = "R-OpRight-Mu", RIfMu = "R-If-Mu",
        TVAx = "TV-Ax", TVVar = "TV-Var", TVAbs = "TV-Abs", TVApp = "TV-App", TVAppV = "TV-AppV",
        TVProd = "TV-Prod", TVMu = "TV-Mu", TVCastUp = "TV-CastUp", TVCastDn = "TV-CastDn",
        WVNil = "WV-Nil", WVCons = "WV-Cons",
        MAppL = "M-AppL", MAppR = "M-AppR", MCastUp = "M-CastUp", MInCastDn = "M-InCastDn",
        MOpLeft = "M-OpLeft", MOpRight = "M-OpRight", MIf = "M-If",

        // fun-full
        PRed = "P-Red", PVar = "P-Var", PSort = "P-Sort", PApp = "P-App", PAbs = "P-Abs", PProd = "P-Prod",
        PMuRed = "P-MuRed", PMu = "P-Mu", PConst = "P-Const", POpRed = "P-OpRed", POp = "P-Op",
        PIfTrue = "P-IfTrue", PIfFalse = "P-IfFalse", PIf = "P-If",
        EVar = "E-Var", ESort = "E-Sort", EApp = "E-App", EAbs = "E-Abs", EProd = "E-Prod", EMu = "E-Mu",
        ECastUp = "E-CastUp", ECastDn = "E-CastDn", EConst = "E-Const", EOp = "E-Op", EIf = "E-If",
        KInt = "K-Int", KBool = "K-Bool", KNumber = "K-Number", KTrue = "K-True", KFalse = "K-False",
        REBeta = "RE-Beta", REApp = "RE-App", REMu = "RE-Mu",
        TFAx = "TF-Ax", TFVar = "TF-Var", TFAbs = "TF-Abs", TFApp = "TF-App", TFProd = "TF-Prod",
        TFMu = "TF-Mu", TFCastUp = "TF-CastUp", TFCastDn = "TF-CastDn", WFNil = "WF-Nil", WFCons = "WF-Cons",

        // iso-sub and iso-sub-full
        IVar = "I-Var", ITop = "I-Top", IApp = "I-App", ICastDn = "I-CastDn",
        IOpLeft = "I-OpLeft", IOpRight = "I-OpRight", IIf = "I-If", ISelect = "I-Select",
        VStar = "V-Star", VInert = "V-Inert", WUEmpty = "WU-Empty", WUCons = "WU-Cons",
        SAx = "S-Ax", SVarRefl = "S-VarRefl", SVarTrans = "S-VarTrans", STop = "S-Top", STopRefl = "S-TopRefl",
        SAbs = "S-Abs", SApp = "S-App", SProd = "S-Prod", SProdF = "S-ProdF",
        SCastUp = "S-CastUp", SCastDn = "S-CastDn", SSub = "S-Sub", SMu = "S-Mu",
        Typing = "Typing", FRelated = "F-Related",

        // Records
        InHere = "In-Here", InLeft = "In-Left", InRight = "In-Right",
        AscNone = "Asc-None", AscOne = "Asc-One", AscDef = "Asc-Def", AscBoth = "Asc-Both",
        CovNone = "Cov-None", CovOne = "Cov-One", CovBoth = "Cov-Both",
        FillNone = "Fill-None", FillOne = "Fill-One", FillBoth = "Fill-Both",
        TRecordType = "T-RecordType", SRecordType = "S-RecordType", TRecord = "T-Record", TSelect = "T-Select",
        VRecordType = "V-RecordType", VRecord = "V-Record",
        RField = "R-Field", RSelect = "R-Select", MSelect = "M-Select",

        // iso-sigma
        VTop = "V-Top", VSigma = "V-Sigma", VPair = "V-Pair",
        RPBeta = "RP-Beta", RPAppL = "RP-AppL", RPAppR = "RP-AppR", RPCastDn = "RP-CastDn",
        RPCastElim = "RP-CastElim", RPFst = "RP-Fst", RPProj1 = "RP-Proj1", RPProj2 = "RP-Proj2",
        RPOpen = "RP-Open", MFst = "M-Fst",
        SPAx = "SP-Ax", SPVar = "SP-Var", SPTop = "SP-Top", SPTopRefl = "SP-TopRefl", SPAbs = "SP-Abs",
        SPApp = "SP-App", SPAppV = "SP-AppV", SPProd = "SP-Prod", SPCastUp = "SP-CastUp",
        SPCastDn = "SP-CastDn", SPSigma = "SP-Sigma", SPPair = "SP-Pair", SPFst = "SP-Fst", SPSnd = "SP-Snd",
        SPOpen = "SP-Open", SPSub = "SP-Sub", WPNil = "WP-Nil", WPCons = "WP-Cons",
    }
}
