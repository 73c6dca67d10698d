//! The names of `dot.rules`.

use crate::shared::{forms, rules};

forms! {
    pub enum Tm {
        Bound(index) = "bound",
        Var(level) = "var",
        Loc(location) = "loc",
        Top = "top",
        Bot = "bot",
        Int = "Int",
        Bool = "Bool",
        And(left, right) = "and",
        Or(left, right) = "or",
        Typ(label, lower, upper) = "typ",
        Fun(label, parameter, result) = "fun",
        Sel(path, label) = "sel",
        Rec(body) = "rec",
        Ref(path) = "ref",
        New(definitions) = "new",
        Call(receiver, label, argument) = "call",
        Number(value) = "number",
        True = "true",
        False = "false",
        Binary(operator, left, right) = "binary",
        If(condition, yes, no) = "if",
        Alias(of_type) = "alias",
        Method(body) = "method",
        NoDefs = "no-defs",
        With(label, definition, rest) = "with",
        Object(definitions) = "object",
        Constant(literal) = "constant",
        Empty = "empty",
        Extend(context, entry) = "extend",
        NoStore = "no-store",
        Allocate(store, cell) = "allocate",
        Assign(values, path) = "assign",
        ThenDefined(items, variable, term, of_type) = "then-defined",
        ThenExpression(items, term, of_type) = "then-expression",
        ThenTyped(items, term, of_type) = "then-typed",
        ThenSubtype(items, left, right) = "then-subtype",
        ThenAssumed(items, variable, of_type) = "then-assumed",
        ThenSkipped(items, variable, term, of_type) = "then-skipped",
    }
}

rules! {
    pub enum Rule {
        Bot = "Bot", Top = "Top", And11 = "And11", And12 = "And12", And2 = "And2",
        Or21 = "Or21", Or22 = "Or22", Or1 = "Or1", Typ = "Typ", Fun = "Fun",
        SelX = "SelX", Sel2 = "Sel2", Sel1 = "Sel1", BindX = "BindX", Bind1 = "Bind1", Trans = "Trans",
        Var = "Var", VarPack = "VarPack", VarUnpack = "VarUnpack", Sub = "Sub",
        VarPath = "Var-Path", VarUnpackPath = "VarUnpack-Path", SubPath = "Sub-Path",
        TAppVar = "TAppVar", TApp = "TApp", TNew = "TNew",
        DNone = "DNone", DLast = "DLast", DMore = "DMore", DTyp = "DTyp", DFun = "DFun",

        SuffixWhole = "Suffix-Whole", SuffixNext = "Suffix-Next",
        RNew = "R-New", RCall = "R-Call", RReceiver = "R-Receiver", RArgument = "R-Argument",
        SSel2 = "SSel2", SSel1 = "SSel1", TLoc = "TLoc",
        MRefl = "M-Refl", MOne = "M-One", MTrans = "M-Trans", Evaluates = "Evaluates",
        MReceiver = "M-Receiver", MArgument = "M-Argument", Value = "Value",

        PBot = "P-Bot", PTop = "P-Top", PAnd11 = "P-And11", PAnd12 = "P-And12", PAnd2 = "P-And2",
        POr21 = "P-Or21", POr22 = "P-Or22", POr1 = "P-Or1", PTyp = "P-Typ", PFun = "P-Fun",
        PSelX = "P-SelX", PSSel2 = "P-SSel2", PSSel1 = "P-SSel1", PBindX = "P-BindX", PBind1 = "P-Bind1",

        WeakenSubtype = "Weaken-Subtype", WeakenTypes = "Weaken-Types", WeakenMembers = "Weaken-Members",

        LNumber = "L-Number", LTrue = "L-True", LFalse = "L-False",
        IntX = "IntX", BoolX = "BoolX", PIntX = "P-IntX", PBoolX = "P-BoolX",
        TLiteral = "T-Literal", TConstant = "T-Constant", TOp = "T-Op", TIf = "T-If",
        RLiteral = "R-Literal", ROp = "R-Op", RIfTrue = "R-IfTrue", RIfFalse = "R-IfFalse",
        ROpLeft = "R-OpLeft", ROpRight = "R-OpRight", RIf = "R-If",
        MOpLeft = "M-OpLeft", MOpRight = "M-OpRight", MIf = "M-If",

        FEmpty = "F-Empty", FDefine = "F-Define", FTyped = "F-Typed", FSubtype = "F-Subtype", FAssume = "F-Assume",

        // Only the second version has these.
        FExpression = "F-Expression", FSkip = "F-Skip",
        BWhole = "B-Whole", BDefined = "B-Defined", BExpression = "B-Expression", BTyped = "B-Typed",
        BSubtype = "B-Subtype", BAssumed = "B-Assumed", BSkipped = "B-Skipped",
        IType = "I-Type", ISel = "I-Sel", IAnd = "I-And", IOr = "I-Or", ITyp = "I-Typ", IFun = "I-Fun",
        IRec = "I-Rec", IWeaken = "I-Weaken", ITerm = "I-Term", IVar = "I-Var", INew = "I-New", ICall = "I-Call",
        IOp = "I-Op", IIf = "I-If", INoDefs = "I-NoDefs", IAlias = "I-Alias", IMethod = "I-Method",
        RunStart = "Run-Start", RunDefine = "Run-Define", RunExpression = "Run-Expression", RunTyped = "Run-Typed",
        RunSubtype = "Run-Subtype", RunAssumed = "Run-Assumed", RunSkipped = "Run-Skipped", Run = "Run",
    }
}

pub type Theory = crate::shared::Theory<Tm, Rule>;

/// The label of a function's only method.
pub const APPLY: &str = "apply";
/// The label of a type argument's only member.
pub const TYPE_ARGUMENT: &str = "A";
/// The hints of the parameters that `val l` and `def m()` ignore. No program can spell them.
pub const FIELD: &str = "(val)";
pub const NO_PARAMETER: &str = "()";

impl Rule {
    /// Whether the rule's `given` terms start with the store, and with the context.
    pub fn is_given_store_and_context(self) -> (bool, bool) {
        use Rule::*;
        match self {
            Bot | Top | SelX | IntX | BoolX | Var | VarPath | DNone | TLiteral | TConstant => {
                (true, true)
            }
            Sel1 | Sel2 | SSel1 | SSel2 | TLoc => (false, true),
            PBot | PTop | PSelX | PIntX | PBoolX => (true, false),
            _ => (false, false),
        }
    }

    /// Whether the premise at this position has another context than the conclusion.
    pub fn changes_context(self, premise: usize) -> bool {
        use Rule::*;
        match self {
            Fun | PFun => premise == 1,
            BindX | Bind1 | PBindX | PBind1 | TNew | DFun | TLoc | SSel1 | SSel2 => true,
            _ => false,
        }
    }

    pub fn is_weakening(self) -> bool {
        matches!(
            self,
            Self::WeakenSubtype | Self::WeakenTypes | Self::WeakenMembers
        )
    }

    /// The same rule with a precise conclusion.
    pub fn precise(self) -> Option<Self> {
        use Rule::*;
        Some(match self {
            Bot => PBot,
            Top => PTop,
            And11 => PAnd11,
            And12 => PAnd12,
            And2 => PAnd2,
            Or21 => POr21,
            Or22 => POr22,
            Or1 => POr1,
            Typ => PTyp,
            Fun => PFun,
            SelX => PSelX,
            SSel2 => PSSel2,
            SSel1 => PSSel1,
            BindX => PBindX,
            Bind1 => PBind1,
            IntX => PIntX,
            BoolX => PBoolX,
            _ => return None,
        })
    }
}
