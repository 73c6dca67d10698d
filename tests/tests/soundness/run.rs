//! Runs a closed term by the evaluation rules of its rule file.

use kernel::trusted::Term;

use crate::solve::Solver;

const MOST_GOALS: usize = 1500;
const MOST_STEPS: usize = 25;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Value,
    Stuck,
    Unknown,
}

impl Solver<'_> {
    pub fn make(&mut self, name: &str, children: &[Term]) -> Option<Term> {
        self.kernel
            .terms_mut()
            .make(
                self.rules.signature.constructors.find(name)?,
                children,
                None,
            )
            .ok()
    }

    fn arity(&self, judgment: &str) -> Option<usize> {
        let judgments = &self.rules.signature.judgments;
        judgments
            .find(judgment)
            .map(|judgment| judgments[judgment].len())
    }

    pub fn head_name(&self, term: Term) -> &str {
        self.rules
            .signature
            .constructors
            .name(self.kernel.terms().head(term))
    }

    /// An integer or a boolean is put to use, so that a value of another kind gets stuck.
    pub fn used_as(&mut self, term: Term, of_type: Term) -> Option<Term> {
        match self.head_name(of_type) {
            "Int" => self
                .make("below", &[])
                .and_then(|below| self.make("binary", &[below, term, term])),
            "Bool" => self
                .make("true", &[])
                .and_then(|yes| self.make("if", &[term, yes, yes])),
            _ => Some(term),
        }
    }

    pub fn run(&mut self, term: Term) -> Ending {
        self.forget(MOST_GOALS);
        let ending = if let (Some(store), Some(environment)) =
            (self.make("no-cells", &[]), self.make("no-bindings", &[]))
        {
            self.first(
                "evaluates",
                &[Some(store), Some(environment), Some(term), None, None],
            )
            .map(|_| Ending::Value)
        } else if let Some(store) = self.make("no-store", &[]) {
            self.with_a_store(store, term)
        } else {
            self.erased(term)
                .and_then(|term| self.by_substitution(term))
        };
        ending.unwrap_or(if self.is_inconclusive {
            Ending::Unknown
        } else {
            Ending::Stuck
        })
    }

    fn erased(&mut self, term: Term) -> Option<Term> {
        let known = match self.arity("erases") {
            None => return Some(term),
            Some(2) => vec![Some(term), None],
            Some(_) => vec![self.make("no-names", &[]), Some(term), None],
        };
        self.first("erases", &known)?.pop()
    }

    fn by_substitution(&mut self, mut term: Term) -> Option<Ending> {
        for _ in 0..MOST_STEPS {
            self.forget(MOST_GOALS);
            if self.first("value", &[Some(term)]).is_some() {
                return Some(Ending::Value);
            }
            term = self.first("reduces", &[Some(term), None])?[1];
        }
        Some(Ending::Unknown)
    }

    fn with_a_store(&mut self, mut store: Term, mut term: Term) -> Option<Ending> {
        for _ in 0..MOST_STEPS {
            self.forget(MOST_GOALS);
            if self.head_name(term) == "ref" {
                return Some(Ending::Value);
            }
            let step = self.first("reduces", &[Some(store), Some(term), None, None])?;
            (store, term) = (step[2], step[3]);
        }
        Some(Ending::Unknown)
    }
}
