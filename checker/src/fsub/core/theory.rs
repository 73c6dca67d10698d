//! The names of the family's rule files. No one rule set has them all.

use crate::shared::{forms, rules};

forms! {
    pub enum Tm {
        Bound(index) = "bound", Var(level) = "var", TBound(index) = "tbound", TVar(level) = "tvar",
        AVar(level) = "avar",

        Lam(domain, body) = "lam", App(function, argument) = "app",
        TLam(bounds, body) = "tlam", TApp(function, argument) = "tapp",
        TypeValue(held) = "type", Let(value, body) = "let", Fix(function) = "fix",
        Number(value) = "number", True = "true", False = "false", UnitValue = "unit",
        Text(text) = "string", Decimal(digits) = "float",
        Binary(operator, left, right) = "binary", If(condition, yes, no) = "if",
        Pred(operand) = "pred", TimesFloat(left, right) = "timesfloat",
        Record(inits) = "record", NoInits = "no-inits", Init(label, value, rest) = "init",
        Project(record, label) = "project",
        NewRef(content) = "ref", Deref(reference) = "deref", Assign(reference, content) = "assign",
        Raise = "raise", Try(body, handler) = "try",

        Top = "Top", Bot = "Bot", Arrow(domain, codomain) = "arrow", All(bounds, body) = "all",
        Pi(domain, codomain) = "pi", Type(lower, upper) = "Type", Select(variable) = "select",
        Int = "Int", Bool = "Bool", Unit = "Unit", String = "String", Float = "Float", Base(name) = "base",
        RecordType(fields) = "Record", NoFields = "no-fields", Field(label, of_type, rest) = "field",
        Ref(content) = "Ref",
        Unbounded = "unbounded", Under(upper) = "under", Between(lower, upper) = "between",

        Empty = "empty", Extend(context, entry) = "extend", Has(of_type) = "has", Ranges(bounds) = "ranges",

        ThenTyped(items, term, of_type) = "then-typed", ThenBelow(items, lower, upper) = "then-below",
        ThenDefined(items, variable, term) = "then-defined",
        ThenExpression(items, term, of_type) = "then-expression",
        ThenAssumed(items, variable, of_type) = "then-assumed",
        ThenAssumedHolder(items, variable, of_type, held) = "then-assumed-holder",
        ThenAssumedType(items, variable, bounds) = "then-assumed-type",
        ThenUnpacked(items, type_variable, variable, package) = "then-unpacked",

        NoBindings = "no-bindings", With(environment, binding) = "with", Fixes(closure) = "fixes",
        Closure(environment, term) = "closure", TypeClosure(environment, held) = "type-closure",
        NoAbstracts = "no-abstracts", Suppose(abstracts, hypothesis) = "suppose",
        Hypothetical(environment, bounds) = "hypothetical",
        NoCells = "no-cells", Cell(location, value) = "cell", Cells(left, right) = "cells",
        NoLocations = "no-locations", Allot(store_typing, cell_type) = "allot",
        Holding(environment, of_type) = "holding",
    }
}

rules! {
    pub enum Rule {
        STop = "S-Top", SBot = "S-Bot", SSameVar = "S-SameVar", SUpper = "S-Upper", SLower = "S-Lower",
        SArrow = "S-Arrow", SAll = "S-All", SType = "S-Type", SRef = "S-Ref", STrans = "S-Trans",
        SRefl = "S-Refl", SNoFields = "S-NoFields", SDepth = "S-Depth", SWidth = "S-Width",

        TVar = "T-Var", TAbs = "T-Abs", TApp = "T-App", TAppVar = "T-AppVar", TTAbs = "T-TAbs",
        TTApp = "T-TApp", TType = "T-Type", TSub = "T-Sub", TConst = "T-Const", TOp = "T-Op", TIf = "T-If",
        TPred = "T-Pred", TTimesFloat = "T-TimesFloat", TLet = "T-Let", TFix = "T-Fix",
        TNoFields = "T-NoFields", TLastField = "T-LastField", TField = "T-Field", TProject = "T-Project",
        TRef = "T-Ref", TDeref = "T-Deref", TAssign = "T-Assign", TRaise = "T-Raise", TTry = "T-Try",
        KNumber = "K-Number", KTrue = "K-True", KFalse = "K-False", KUnit = "K-Unit", KString = "K-String",
        KFloat = "K-Float", FieldsAll = "Fields-All", FieldsRest = "Fields-Rest",
        RecFunction = "Rec-Function", RecRecord = "Rec-Record",

        FEmpty = "F-Empty", FTyped = "F-Typed", FDefine = "F-Define", FAssume = "F-Assume",
        FSubtype = "F-Subtype", FAssumeType = "F-AssumeType", FUnpack = "F-Unpack", Trivial = "Trivial",
        FExpression = "F-Expression", FAssumeHolder = "F-AssumeHolder",

        RanNothing = "Ran-Nothing", RanTyped = "Ran-Typed", RanSubtype = "Ran-Subtype", RanDefine = "Ran-Define",
        RanExpression = "Ran-Expression", RanAssume = "Ran-Assume", RanAssumeHolder = "Ran-AssumeHolder",
        RanAssumeType = "Ran-AssumeType", RanUnpack = "Ran-Unpack", StandsFor = "Stands-For", Opens = "Opens",
        ItemsAll = "Items-All", BeforeTyped = "Before-Typed", BeforeSubtype = "Before-Subtype",
        BeforeDefine = "Before-Define", BeforeExpression = "Before-Expression", BeforeAssume = "Before-Assume",
        BeforeAssumeHolder = "Before-AssumeHolder", BeforeAssumeType = "Before-AssumeType",
        BeforeUnpack = "Before-Unpack", Run = "Run", RunRaiseExpression = "Run-RaiseExpression",
        RunRaiseDefine = "Run-RaiseDefine", RunRaiseUnpack = "Run-RaiseUnpack",

        EConst = "E-Const", EVar = "E-Var", EAbs = "E-Abs", EApp = "E-App", ETAbs = "E-TAbs", ETApp = "E-TApp",
        EType = "E-Type", EOp = "E-Op", EPredZero = "E-PredZero", EPred = "E-Pred", EIfTrue = "E-IfTrue",
        EIfFalse = "E-IfFalse", ELet = "E-Let", EFix = "E-Fix", EAgain = "E-Again",
        ENoFields = "E-NoFields", ELastField = "E-LastField", EField = "E-Field", EProject = "E-Project",
        SlotsAll = "Slots-All", SlotsRest = "Slots-Rest",
        ETimesFloat = "E-TimesFloat", RealLiteral = "Real-Literal", RealProduct = "Real-Product",
        ERef = "E-Ref", EDeref = "E-Deref", EAssign = "E-Assign",
        ERaise = "E-Raise", ETry = "E-Try", ECatch = "E-Catch",
        XFunction = "X-Function", XArgument = "X-Argument", XTApp = "X-TApp", XRef = "X-Ref", XDeref = "X-Deref",
        XTarget = "X-Target", XAssign = "X-Assign", XOpLeft = "X-OpLeft", XOpRight = "X-OpRight",
        XPred = "X-Pred", XIf = "X-If", XFloatLeft = "X-FloatLeft", XFloatRight = "X-FloatRight", XLet = "X-Let",
        XFix = "X-Fix", XField = "X-Field", XLaterField = "X-LaterField", XProject = "X-Project",
        SpanOne = "Span-One", SpanBoth = "Span-Both", SizeEmpty = "Size-Empty", SizeCells = "Size-Cells",
        StoreFirst = "Store-First", StoreNext = "Store-Next", StoreRight = "Store-Right",
        StoreBeside = "Store-Beside", ReadHere = "Read-Here", ReadLeft = "Read-Left", ReadRight = "Read-Right",
        WriteHere = "Write-Here", WriteLeft = "Write-Left", WriteRight = "Write-Right",

        RPrecise = "R-Precise", RTrans = "R-Trans", RRefl = "R-Refl", RWeaken = "R-Weaken",
        RSelectLeft = "R-SelectLeft", RSelectRight = "R-SelectRight", LPrecise = "L-Precise", LTrans = "L-Trans",
        PTop = "P-Top", PBot = "P-Bot", PBase = "P-Base", PArrow = "P-Arrow", PAll = "P-All", PType = "P-Type",
        PRef = "P-Ref", PNoFields = "P-NoFields", PDepth = "P-Depth", PWidth = "P-Width",
        PSameAbstract = "P-SameAbstract", PAbstractLeft = "P-AbstractLeft", PAbstractRight = "P-AbstractRight",
        PSameConcrete = "P-SameConcrete", PConcreteLeft = "P-ConcreteLeft", PConcreteRight = "P-ConcreteRight",
        PSameTypeless = "P-SameTypeless", RAbsurd = "R-Absurd", TypelessCompound = "Typeless-Compound",
        TypelessFix = "Typeless-Fix", TypelessFunction = "Typeless-Function", TypelessRecord = "Typeless-Record",
        NConst = "N-Const", NAbs = "N-Abs", NApp = "N-App", NType = "N-Type", NOp = "N-Op", NIf = "N-If",
        NPred = "N-Pred", NTimesFloat = "N-TimesFloat", NLet = "N-Let", NFix = "N-Fix", NRecord = "N-Record",
        NProject = "N-Project",
        BInt = "B-Int", BBool = "B-Bool", BUnit = "B-Unit", BString = "B-String", BFloat = "B-Float",
        BNamed = "B-Named",

        CEmpty = "C-Empty", CValue = "C-Value", CType = "C-Type", CFix = "C-Fix", CAssumed = "C-Assumed",
        VConst = "V-Const", VAbs = "V-Abs", VTAbs = "V-TAbs", VType = "V-Type", VSub = "V-Sub", VLoc = "V-Loc",
        VNoFields = "V-NoFields", VLastField = "V-LastField", VField = "V-Field", VProduct = "V-Product",
        CellsOne = "Cells-One", CellsBoth = "Cells-Both", StoreEmpty = "Store-Empty", StoreTyped = "Store-Typed",
        VGrow = "V-Grow", CGrow = "C-Grow", CellsGrow = "Cells-Grow",
    }
}

pub type Theory = crate::shared::Theory<Tm, Rule>;
