//! Views of the types that sums give rise to.

use kernel::trusted::Term;

use super::{Theory, Tm};

/// The parts of `(z : ⋆) → ((x : A) → B → z) → z`, in which `z` is loose.
pub struct WeakSum {
    pub consumer: Term,
    /// The entry of `x`.
    pub first: Term,
    pub second: Term,
}

impl Theory {
    /// `C` with its variable loose, if the type is `(λx : A. C) e.1` for this sum's `A`. Also gives `e`.
    pub fn as_opened(&self, of_type: Term, sum: Term) -> Option<(Term, Term)> {
        let Tm::App(function, argument) = self.view(of_type) else {
            return None;
        };
        match (self.view(function), self.view(argument), self.view(sum)) {
            (Tm::Lam(domain, result), Tm::First(pair), Tm::Sigma(first, _)) if domain == first => {
                Some((result, pair))
            }
            _ => None,
        }
    }

    /// `A` and `B` may yet mention `z`, and then the type is no sum.
    pub fn as_weak_sum(&self, of_type: Term) -> Option<WeakSum> {
        let function = |term| match self.view(term) {
            Tm::Pi(entry, codomain) => Some((entry, codomain)),
            _ => None,
        };
        let arrow = |term| {
            let ((bound, domain), codomain) =
                function(term).map(|(entry, codomain)| (self.entry(entry), codomain))?;
            (self.view(bound?) == Tm::Top).then_some((domain, codomain))
        };
        let (kind, rest) = arrow(of_type)?;
        let (consumer, result) = arrow(rest)?;
        let (first, rest) = function(consumer)?;
        let (second, answer) = arrow(rest)?;
        (self.view(kind) == Tm::Star && self.is_bound(result, 1) && self.is_bound(answer, 2))
            .then_some(WeakSum {
                consumer,
                first,
                second,
            })
    }
}
