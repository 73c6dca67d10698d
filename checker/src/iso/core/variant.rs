//! The calculi of the family, and how they differ.

use super::Rule;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variant {
    ByName,
    ByValue,
    Full,
    Sub,
    SubFull,
    Sigma,
    /// Elaborates to `Sigma`, and has neither casts nor subtyping of its own.
    Sig,
}

impl Variant {
    /// Its judgment is `Γ ⊢ e₁ ≤ e₂ : A`, and it has `Top` and records.
    pub fn is_unified(self) -> bool {
        self.has_bounds() || self.has_strong_sums()
    }

    pub fn has_subtyping(self) -> bool {
        self.is_unified() && self != Self::Sig
    }

    pub fn has_bounds(self) -> bool {
        matches!(self, Self::Sub | Self::SubFull)
    }

    pub fn has_strong_sums(self) -> bool {
        matches!(self, Self::Sigma | Self::Sig)
    }

    /// Arguments are evaluated before a call, so types may depend only on values.
    pub fn is_strict(self) -> bool {
        self == Self::ByValue || self.has_strong_sums()
    }

    /// The counterpart here of a rule that is named as in the first calculus that has it.
    #[inline]
    pub fn counterpart(self, rule: Rule) -> Rule {
        use Rule::*;
        let column = match self {
            Self::ByName => return rule,
            Self::ByValue => 0,
            Self::Full => 1,
            Self::Sub | Self::SubFull => 2,
            Self::Sigma | Self::Sig => 3,
        };
        let row = match rule {
            TAx => [TVAx, TFAx, SAx, SPAx],
            TVar => [TVVar, TFVar, SVarRefl, SPVar],
            TAbs => [TVAbs, TFAbs, SAbs, SPAbs],
            TApp => [TVApp, TFApp, SApp, SPApp],
            TVAppV => [rule, rule, rule, SPAppV],
            TProd => [TVProd, TFProd, SProd, SPProd],
            TMu => [TVMu, TFMu, SMu, rule],
            TCastUp => [TVCastUp, TFCastUp, SCastUp, SPCastUp],
            TCastDn => [TVCastDn, TFCastDn, SCastDn, SPCastDn],
            STop => [rule, rule, rule, SPTop],
            SSub => [rule, rule, rule, SPSub],
            WNil => [WVNil, WFNil, WUEmpty, WPNil],
            WCons => [WVCons, WFCons, WUCons, WPCons],
            FTyped => [rule, rule, FRelated, FRelated],
            RBeta => [RVBeta, REBeta, rule, RPBeta],
            RApp => [RVAppL, REApp, rule, RPAppL],
            RMu => [rule, REMu, rule, rule],
            RCastDn => [RVCastDn, rule, rule, RPCastDn],
            MApp => [MAppL, rule, rule, MAppL],
            _ => return rule,
        };
        row[column]
    }
}
