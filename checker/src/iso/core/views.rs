//! Views of terms.

use kernel::trusted::{Namespace, Term};

use super::{Theory, Tm};

impl Theory {
    #[inline]
    pub fn children(&self, term: Term) -> &[Term] {
        self.proof.terms().children(term)
    }

    /// The text of a label or of a sort's name.
    pub fn text_of(&self, text: Term) -> &str {
        self.proof.terms().as_text(text).unwrap_or_default()
    }

    /// The value of a number's or a variable's integer.
    pub fn int_of(&self, integer: Term) -> i64 {
        self.proof.terms().as_int(integer).unwrap_or_default()
    }

    /// Whether the term is the bound variable with this index.
    pub fn is_bound(&self, term: Term, index: u32) -> bool {
        matches!(self.view(term), Tm::Bound(_)) && self.proof.terms().loose(term) == index + 1
    }

    /// A binder's bound, where variables have one, and its type.
    #[inline]
    pub fn entry(&self, entry: Term) -> (Option<Term>, Term) {
        match self.view(entry) {
            Tm::Bounded(bound, of_type) => (Some(bound), of_type),
            _ => (None, entry),
        }
    }

    /// The length of the shortest context that holds the term's variables.
    pub fn reach(&self, term: Term) -> u32 {
        self.proof.terms().scope(term, Namespace::Concrete)
    }

    /// Whether the body of a single binder uses its variable.
    pub fn is_dependent(&self, body: Term) -> bool {
        self.proof.terms().loose(body) > 0
    }

    /// The head of an application, and its arguments in order.
    pub fn spine(&self, mut term: Term) -> (Term, Vec<Term>) {
        let mut arguments = Vec::new();
        while let Tm::App(function, argument) = self.view(term) {
            arguments.push(argument);
            term = function;
        }
        arguments.reverse();
        (term, arguments)
    }

    pub fn head(&self, mut term: Term) -> Term {
        while let Tm::App(function, _) = self.view(term) {
            term = function;
        }
        term
    }

    /// Whether the term is `μx : A. μy : A. x`, which `error` stands for.
    pub fn is_error(&self, term: Term) -> bool {
        let Tm::Mu(_, body) = self.view(term) else {
            return false;
        };
        matches!(self.view(body), Tm::Mu(_, inner) if self.is_bound(inner, 1))
    }

    /// An atom is shown as itself, even where a definition names it.
    pub fn is_atom(&self, term: Term) -> bool {
        use Tm::*;
        matches!(
            self.view(term),
            Var(_) | Sort(_) | Star | Top | Number(_) | Int | Bool | True | False
        )
    }
}
