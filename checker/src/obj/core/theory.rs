//! The names of `obj.rules`.

use crate::shared::{forms, rules};

forms! {
    pub enum Tm {
        TBound(index) = "tbound",
        TVar(level) = "tvar",
        Top = "Top",
        Bot = "Bot",
        Int = "Int",
        Bool = "Bool",
        Arrow(parameter, result) = "arrow",
        ObjectType(members) = "object-type",
        Mu(body) = "mu",
        Forall(bound, body) = "forall",
        Exists(bound, body) = "exists",

        Invariant = "invariant",
        Covariant = "covariant",
        Contravariant = "contravariant",
        Member(label, variance, of_type) = "member",
        NoMembers = "no-members",
        Members(left, member, right) = "members",
        Method(label, this, body) = "method",
        BareMethod(label, body) = "bare-method",
        NoMethods = "no-methods",
        Methods(left, method, right) = "methods",

        Bound(index) = "bound",
        Var(level) = "var",
        Object(methods) = "object",
        Invoke(object, label) = "invoke",
        Update(object, label, this, body) = "update",
        Lam(parameter, body) = "lam",
        App(function, argument) = "app",
        Unfold(recursive, operand) = "unfold",
        Fold(recursive, operand) = "fold",
        TAbs(bound, body) = "tabs",
        TApp(function, argument) = "tapp",
        Pack(bound, witness, content, interface) = "pack",
        Unpack(package, bound, interface, body, result) = "unpack",
        Number(value) = "number",
        True = "true",
        False = "false",
        Binary(operator, left, right) = "binary",
        If(condition, yes, no) = "if",

        BareUpdate(object, label, body) = "bare-update",
        BareLam(body) = "bare-lam",
        BareTAbs(body) = "bare-tabs",
        BareTApp(function) = "bare-tapp",
        BarePack(content) = "bare-pack",
        BareUnpack(package, body) = "bare-unpack",

        TermVariable = "term-variable",
        TypeVariable = "type-variable",
        Defined(value) = "defined",
        NoNames = "no-names",
        Declare(scope, meaning) = "declare",
    }
}

rules! {
    pub enum Rule {
        EnvEmpty = "EnvEmpty", EnvVar = "EnvVar", EnvTypeVar = "EnvTypeVar", TypeTop = "TypeTop",
        TypeBot = "TypeBot", TypeVar = "TypeVar", TypeProc = "TypeProc", TypeObj = "TypeObj",
        TypeRec = "TypeRec", TypeUniv = "TypeUniv", TypeExist = "TypeExist", SynSubRefl = "SynSubRefl",
        SynSubTrans = "SynSubTrans", SynSubTop = "SynSubTop", SynSubBot = "SynSubBot",
        SynSubVar = "SynSubVar", SynSubProc = "SynSubProc", SynSubObj1 = "SynSubObj1",
        SynSubObj2 = "SynSubObj2", SynSubRec = "SynSubRec", SynSubUniv = "SynSubUniv",
        SynSubExist = "SynSubExist", SynSub = "SynSub", SynVar = "SynVar", SynLam = "SynLam",
        SynApp = "SynApp", SynObj = "SynObj", SynInv = "SynInv", SynUpd = "SynUpd", SynUnfold = "SynUnfold",
        SynFold = "SynFold", SynTAbs = "SynTAbs", SynTApp = "SynTApp", SynPack = "SynPack",
        SynOpen = "SynOpen", ContrTop = "ContrTop", ContrBot = "ContrBot", ContrProc = "ContrProc",
        ContrObj = "ContrObj", ContrUniv = "ContrUniv", ContrExist = "ContrExist",

        LabelsNone = "LabelsNone", LabelsNode = "LabelsNode", TypeObjNone = "TypeObjNone",
        TypeObjNode = "TypeObjNode", InWhole = "InWhole", InLeft = "InLeft", InRight = "InRight",
        InHere = "InHere", SubObj1None = "SubObj1None", SubObj1Node = "SubObj1Node",
        SubCovariant = "SubCovariant", SubContravariant = "SubContravariant", SubInvariant = "SubInvariant",
        SubObj2Same = "SubObj2Same", SubObj2Keep = "SubObj2Keep", SubObj2Change = "SubObj2Change",
        ObjNone = "ObjNone", ObjNode = "ObjNode", InvCovariant = "InvCovariant",
        InvInvariant = "InvInvariant", UpdContravariant = "UpdContravariant", UpdInvariant = "UpdInvariant",

        TypeInt = "TypeInt", TypeBool = "TypeBool", ContrInt = "ContrInt", ContrBool = "ContrBool",
        TNumber = "T-Number", TTrue = "T-True", TFalse = "T-False", WeakenType = "WeakenType",
        WeakenSub = "WeakenSub", Weaken = "Weaken", RegularLeft = "RegularLeft",
        RegularRight = "RegularRight", RegularSubRec = "RegularSubRec", FEmpty = "F-Empty",
        FTyped = "F-Typed", FSubtype = "F-Subtype", FDef = "F-Def", FAssume = "F-Assume",
        FAssumeType = "F-AssumeType", TOp = "T-Op", TIf = "T-If",

        EVar = "E-Var", EObj = "E-Obj", EObjNone = "E-ObjNone", EObjNode = "E-ObjNode", EInv = "E-Inv",
        EUpd = "E-Upd", ELam = "E-Lam", EApp = "E-App", EFold = "E-Fold", EUnfold = "E-Unfold",
        ETAbs = "E-TAbs", ETApp = "E-TApp", EPack = "E-Pack", EOpen = "E-Open", EDef = "E-Def",
        ENumber = "E-Number", ETrue = "E-True", EFalse = "E-False", EOp = "E-Op", EIf = "E-If",

        VObj = "V-Obj", VTAbs = "V-TAbs", VPack = "V-Pack", RedInv = "Red-Inv", RedUpd = "Red-Upd",
        RedCtx = "Red-Ctx", RedTApp = "Red-TApp", RedOpen = "Red-Open", CtxInv = "Ctx-Inv",
        CtxUpd = "Ctx-Upd", CtxTApp = "Ctx-TApp", CtxPack = "Ctx-Pack", CtxOpen = "Ctx-Open",
        FindHere = "Find-Here", FindLeft = "Find-Left", FindRight = "Find-Right",
        ReplaceHere = "Replace-Here", ReplaceLeft = "Replace-Left", ReplaceRight = "Replace-Right",
        VLam = "V-Lam", RedApp = "Red-App", CtxApp = "Ctx-App", VNumber = "V-Number", VTrue = "V-True",
        VFalse = "V-False", RedOp = "Red-Op", RedIfTrue = "Red-IfTrue", RedIfFalse = "Red-IfFalse",
        CtxLeft = "Ctx-Left", CtxRight = "Ctx-Right", CtxIf = "Ctx-If",

        MRefl = "M-Refl", MStep = "M-Step", MFewer = "M-Fewer", Evaluates = "Evaluates", MCtx = "M-Ctx",
        ReachRun = "Reach-Run", ReachHole = "Reach-Hole", ReachTrans = "Reach-Trans", Safe = "Safe",

        MethodsNone = "MethodsNone", MethodsNode = "MethodsNode", FExpression = "F-Expression",
        RanEmpty = "Ran-Empty", RanExpression = "Ran-Expression", RanTyped = "Ran-Typed",
        RanSubtype = "Ran-Subtype", RanDef = "Ran-Def", RanAssume = "Ran-Assume",
        RanAssumeType = "Ran-AssumeType", Run = "Run", StopExpression = "Stop-Expression",
        StopTyped = "Stop-Typed", StopSubtype = "Stop-Subtype", StopDef = "Stop-Def",
        StopAssume = "Stop-Assume", StopAssumeType = "Stop-AssumeType",
    }
}

pub type Theory = crate::shared::Theory<Tm, Rule>;
