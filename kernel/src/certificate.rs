//! What a valid certificate established.

use std::sync::Arc;

use hashbrown::HashSet;

use crate::digest::ClaimHasher;
use crate::format::Header;
use crate::print::{Abbreviations, Printer};
use crate::trusted::{Judgment, Kernel, Role, Statement, Term, Theorem};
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
        self.claims
            .iter()
            .find(|claim| self.is_about_the_file(claim.judgment))
    }

    /// The arguments of a statement that are non-empty contexts of hypotheses.
    fn hypotheses<'c>(&'c self, statement: Statement<'c>) -> impl Iterator<Item = Term> + 'c {
        let (signature, terms) = (self.calculus.signature(), self.kernel.terms());
        statement.arguments.iter().copied().filter(move |&term| {
            let declared = &signature.constructors[terms.head(term)];
            declared.role == Role::Extend
                && signature.sorts[declared.sort]
                    .context
                    .is_some_and(|it| it.hypotheses)
        })
    }

    /// Whether, beside a file, some claim has an environment or a store that its author was free to choose.
    pub(crate) fn has_chosen_data(&self) -> bool {
        let (signature, terms) = (self.calculus.signature(), self.kernel.terms());
        let is_data = |&term: &Term| {
            let context = signature.sorts[terms.sort(term)].context;
            context.is_some_and(|it| !it.hypotheses)
        };
        let has_data = |claim: &Claim| {
            self.kernel
                .statement(claim.theorem)
                .arguments
                .iter()
                .any(is_data)
        };
        self.file_claim().is_some() && self.claims.iter().any(has_data)
    }

    fn file_context(&self) -> Option<Term> {
        let file = self.kernel.statement(self.file_claim()?.theorem);
        self.hypotheses(file).next()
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
        let terms = self.kernel.terms();
        let before =
            |&context: &Term| Some(terms.children(context)[0]).filter(|&it| terms.length(it) > 0);
        let prefixes = std::iter::successors(self.file_context(), before);
        let mut defined: Vec<Term> = prefixes.filter(|it| !assumed.contains(it)).collect();
        defined.reverse();
        defined
    }

    /// A claim's hypotheses are innocent only if the file claim introduces them: each is then a
    /// definition, or was added by an `assumption` rule and is listed.
    pub(crate) fn assumptions(&self) -> Vec<Assumption> {
        let (kernel, terms) = (&self.kernel, self.kernel.terms());
        let entry = |&step: &Theorem| {
            self.hypotheses(kernel.statement(step))
                .next()
                .map_or(Assumption::Step(step), Assumption::Entry)
        };
        let whole = self.file_context();
        let is_introduced = |context| {
            whole.and_then(|whole| terms.prefix(whole, terms.length(context))) == Some(context)
        };
        let unaccounted = self.claims.iter().flat_map(|claim| {
            let contexts = self.hypotheses(kernel.statement(claim.theorem));
            contexts
                .filter(|&context| !is_introduced(context))
                .map(|context| Assumption::Context(claim.name, context))
        });
        self.assumed.iter().map(entry).chain(unaccounted).collect()
    }
}
