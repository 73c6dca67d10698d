//! What a valid certificate established.

use std::sync::Arc;

use hashbrown::HashSet;

use crate::digest::ClaimHasher;
use crate::format::Header;
use crate::print::{Abbreviations, Printer};
use crate::trusted::{Judgment, Kernel, Sort, Statement, Term, Theorem};
use crate::{Calculus, Digest};

/// The judgment that covers a whole file, and so accounts for the hypotheses of its items.
const FILE_JUDGMENT: &str = "file";

pub struct Claim {
    pub name: Term,
    pub theorem: Theorem,
    pub judgment: Judgment,
}

/// A certificate that the kernel accepted.
pub struct Certificate {
    #[doc(hidden)]
    pub header: Header,
    #[doc(hidden)]
    pub calculus: Arc<Calculus>,
    #[doc(hidden)]
    pub kernel: Kernel,
    /// The theorem of each step line and the term of each term line, by number.
    #[doc(hidden)]
    pub theorems: Vec<Theorem>,
    #[doc(hidden)]
    pub terms: Vec<Term>,
    #[doc(hidden)]
    pub claims: Vec<Claim>,
    #[doc(hidden)]
    pub abbreviations: Abbreviations,
    /// How many steps use each rule.
    #[doc(hidden)]
    pub uses: Vec<u64>,
    /// The conclusions of the steps whose rule is marked `assumption`.
    pub(crate) assumed: Vec<Theorem>,
    pub(crate) hasher: ClaimHasher,
}

/// A hypothesis that claims rest on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Assumption {
    /// The last entry of this context was assumed.
    Entry(Term),
    /// This claim is stated in this context, which is not part of the file's.
    Context(Term, Term),
    /// An `assumption` rule concluded this, and it has no hypothesis to point at.
    Step(Theorem),
}

impl Certificate {
    /// Covers the rule set and the claims, but not the proof, the names or the encoding.
    pub fn digest(&self) -> Digest {
        self.hasher.digest()
    }

    #[doc(hidden)]
    pub fn printer(&self, width: usize) -> Printer<'_> {
        Printer::new(
            &self.calculus,
            self.kernel.terms(),
            &self.abbreviations,
            width,
        )
    }

    pub(crate) fn is_about_the_file(&self, judgment: Judgment) -> bool {
        self.calculus.signature().judgments.name(judgment) == FILE_JUDGMENT
    }

    pub(crate) fn file_claim(&self) -> Option<&Claim> {
        let file = self.calculus.signature().judgments.find(FILE_JUDGMENT)?;
        self.claims.iter().find(|claim| claim.judgment == file)
    }

    /// The arguments of a statement that are contexts of hypotheses.
    fn contexts<'c>(&'c self, statement: Statement<'c>) -> impl Iterator<Item = Term> + 'c {
        let signature = self.calculus.signature();
        let has_hypotheses = |sort| {
            signature.sorts[sort]
                .context
                .is_some_and(|it| it.hypotheses)
        };
        let sorts = &signature.judgments[statement.judgment];
        let arguments = std::iter::zip(sorts, statement.arguments);
        arguments.filter_map(move |(&sort, &term)| has_hypotheses(sort).then_some(term))
    }

    fn has_entries(&self, context: Term) -> bool {
        self.kernel.terms().length(context) > 0
    }

    /// The first context of hypotheses in a theorem that is not empty.
    fn hypotheses(&self, theorem: Theorem) -> Option<Term> {
        let mut contexts = self.contexts(self.kernel.statement(theorem));
        contexts.find(|&context| self.has_entries(context))
    }

    /// Whether, beside a file, some claim has an environment or a store that its author was free to choose.
    pub(crate) fn has_chosen_data(&self) -> bool {
        let signature = self.calculus.signature();
        let is_data = |&sort: &Sort| {
            let context = signature.sorts[sort].context;
            context.is_some_and(|it| !it.hypotheses)
        };
        let has_data = |claim: &Claim| signature.judgments[claim.judgment].iter().any(is_data);
        self.file_claim().is_some() && self.claims.iter().any(has_data)
    }

    /// The file's context, if it has entries.
    fn file_context(&self) -> Option<Term> {
        self.hypotheses(self.file_claim()?.theorem)
    }

    /// The prefixes of the file's context whose last entry a definition added, shortest first.
    pub(crate) fn defined_entries(&self, assumptions: &[Assumption]) -> Vec<Term> {
        let assumed = assumptions
            .iter()
            .filter_map(|assumption| match assumption {
                Assumption::Entry(context) => Some(*context),
                _ => None,
            });
        let assumed: HashSet<Term> = assumed.collect();
        let Some(whole) = self.file_context() else {
            return Vec::new();
        };
        let terms = self.kernel.terms();
        let prefixes = (1..=terms.length(whole)).filter_map(|it| terms.prefix(whole, it));
        prefixes.filter(|it| !assumed.contains(it)).collect()
    }

    /// A claim's hypotheses are innocent only if the file claim introduces them: each is then a
    /// definition, or was added by an `assumption` rule and is listed.
    pub(crate) fn assumptions(&self) -> Vec<Assumption> {
        let assumed = |&step: &Theorem| {
            let entry = self.hypotheses(step);
            entry.map_or(Assumption::Step(step), Assumption::Entry)
        };
        let mut assumptions: Vec<Assumption> = self.assumed.iter().map(assumed).collect();
        let (terms, file) = (self.kernel.terms(), self.file_context());
        let is_introduced = |context| {
            file.and_then(|file| terms.prefix(file, terms.length(context))) == Some(context)
        };
        for claim in &self.claims {
            for context in self.contexts(self.kernel.statement(claim.theorem)) {
                if self.has_entries(context) && !is_introduced(context) {
                    assumptions.push(Assumption::Context(claim.name, context));
                }
            }
        }
        // The file and its run each assume the same entry.
        let mut seen = HashSet::new();
        assumptions.retain(|&assumption| seen.insert(assumption));
        assumptions
    }
}
