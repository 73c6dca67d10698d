//! Appendix A.3: derives `σ ⊢ a ⇝ e`, which erases a term's types and puts in the file's definitions.

use kernel::trusted::{Term, Theorem};

use crate::obj::core::{Rule, Theory, Tm};
use crate::shared::{Diagnostic, Result, Session};

/// The variables of a file, as far as it has been run.
pub struct Declarations {
    pub scope: Term,
    /// By level, the erasure of each definition. An assumption has none.
    erasures: Vec<Option<Theorem>>,
}

struct Eraser<'e> {
    session: &'e Session,
    theory: &'e mut Theory,
    erasures: &'e [Option<Theorem>],
}

impl Declarations {
    pub fn new(theory: &mut Theory) -> Result<Self> {
        Ok(Self {
            scope: theory.make(Tm::NoNames)?,
            erasures: Vec::new(),
        })
    }

    pub fn declare(
        &mut self,
        session: &Session,
        theory: &mut Theory,
        name: &str,
        meaning: Tm,
    ) -> Result<()> {
        let erasure = if let Tm::Defined(value) = meaning {
            Some(self.erase(session, theory, value)?)
        } else {
            None
        };
        if let Some(erasure) = erasure {
            theory.name_term(theory.argument(erasure, 2), name)?;
        }
        self.erasures.push(erasure);
        let meaning = theory.make(meaning)?;
        self.scope = theory.make(Tm::Declare(self.scope, meaning))?;
        Ok(theory.proof.rename(self.scope, name)?)
    }

    pub fn erase(&self, session: &Session, theory: &mut Theory, term: Term) -> Result<Theorem> {
        Eraser {
            session,
            theory,
            erasures: &self.erasures,
        }
        .erases(self.scope, term)
    }
}

impl Eraser<'_> {
    fn erases(&mut self, scope: Term, term: Term) -> Result<Theorem> {
        self.session.nested(|| self.by_form(scope, term))
    }

    fn by_form(&mut self, scope: Term, term: Term) -> Result<Theorem> {
        let (form, mut hint) = (self.theory.view(term), self.theory.proof.terms().hint(term));
        let mut erase = |part| self.erases(scope, part);
        let (rule, premises, given) = match form {
            Tm::Var(level) => match self.erasures.get(self.theory.scope(term) as usize - 1) {
                Some(&Some(definition)) => (Rule::EDef, vec![definition], vec![scope, level]),
                _ => (Rule::EVar, vec![], vec![scope, level]),
            },
            Tm::Object(methods) => (Rule::EObj, vec![self.methods(scope, methods)?], vec![]),
            Tm::Invoke(object, label) => (Rule::EInv, vec![erase(object)?], vec![label]),
            Tm::Update(object, label, this, body) => (
                Rule::EUpd,
                vec![erase(object)?, self.under(scope, TERM, body, hint)?],
                vec![label, this],
            ),
            Tm::Lam(parameter, body) => (
                Rule::ELam,
                vec![self.under(scope, TERM, body, hint)?],
                vec![parameter],
            ),
            Tm::App(function, argument) => {
                (Rule::EApp, vec![erase(function)?, erase(argument)?], vec![])
            }
            Tm::Fold(recursive, operand) => (Rule::EFold, vec![erase(operand)?], vec![recursive]),
            Tm::Unfold(recursive, operand) => {
                (Rule::EUnfold, vec![erase(operand)?], vec![recursive])
            }
            Tm::TAbs(bound, body) => (
                Rule::ETAbs,
                vec![self.under(scope, TYPE, body, hint)?],
                vec![bound],
            ),
            Tm::TApp(function, argument) => (Rule::ETApp, vec![erase(function)?], vec![argument]),
            Tm::Pack(bound, witness, content, interface) => (
                Rule::EPack,
                vec![self.under(scope, TYPE, content, hint)?],
                vec![bound, witness, interface],
            ),
            Tm::Unpack(package, bound, interface, body, result) => {
                let package = erase(package)?;
                let names = hint
                    .map_or("", |hint| self.theory.spelling(hint))
                    .to_owned();
                let (hidden, content) = names.split_once(' ').unwrap_or(("_", "_"));
                let hidden = self.theory.hint(hidden)?;
                let (inner, hidden) = self.extend(scope, TYPE, hidden)?;
                let body = self.theory.proof.open_at(body, 1, hidden)?;
                hint = self.theory.hint(content)?;
                (
                    Rule::EOpen,
                    vec![package, self.under(inner, TERM, body, hint)?],
                    vec![bound, interface, result],
                )
            }
            Tm::Number(value) => (Rule::ENumber, vec![], vec![scope, value]),
            Tm::True => (Rule::ETrue, vec![], vec![scope]),
            Tm::False => (Rule::EFalse, vec![], vec![scope]),
            Tm::Binary(operator, left, right) => {
                (Rule::EOp, vec![erase(left)?, erase(right)?], vec![operator])
            }
            Tm::If(condition, yes, no) => (
                Rule::EIf,
                vec![erase(condition)?, erase(yes)?, erase(no)?],
                vec![],
            ),
            other => return Err(Diagnostic::internal(format!("{other:?} has no erasure"))),
        };
        self.theory.by_named(rule, &premises, &given, hint)
    }

    fn methods(&mut self, scope: Term, methods: Term) -> Result<Theorem> {
        let Some((left, method, right)) = self.theory.node(methods) else {
            return self.theory.by(Rule::EObjNone, &[], &[scope]);
        };
        let Tm::Method(label, this, body) = self.theory.view(method) else {
            return Err(Diagnostic::internal("a method is erased twice"));
        };
        let hint = self.theory.proof.terms().hint(method);
        let premises = [
            self.methods(scope, left)?,
            self.under(scope, TERM, body, hint)?,
            self.methods(scope, right)?,
        ];
        self.theory
            .by_named(Rule::EObjNode, &premises, &[label, this], hint)
    }

    /// The scope with one more variable, and that variable.
    fn extend(
        &mut self,
        scope: Term,
        (meaning, form): Sort,
        hint: Option<Term>,
    ) -> Result<(Term, Term)> {
        let (meaning, level) = (self.theory.make(meaning)?, self.theory.next_level(scope));
        Ok((
            self.theory.make_named(Tm::Declare(scope, meaning), hint)?,
            self.theory.variable(form, level)?,
        ))
    }

    fn under(
        &mut self,
        scope: Term,
        sort: Sort,
        body: Term,
        hint: Option<Term>,
    ) -> Result<Theorem> {
        let (inner, variable) = self.extend(scope, sort, hint)?;
        let body = self.theory.proof.open(body, variable)?;
        self.erases(inner, body)
    }
}

/// How a kind of variable is declared, and how it is written.
type Sort = (Tm, fn(Term) -> Tm);
const TERM: Sort = (Tm::TermVariable, Tm::Var);
const TYPE: Sort = (Tm::TypeVariable, Tm::TVar);
