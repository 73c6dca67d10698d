//! Appendix A.3: derives `σ ⊢ a ⇝ e`, which erases a term's types and puts in the file's definitions.

use kernel::trusted::{Term, Theorem};

use super::core::Core;
use super::theory::{Rule, Tm};
use crate::shared::{Diagnostic, Result};

/// The variables of a file, as far as it has been run.
pub struct Declarations {
    pub scope: Term,
    /// By level, the erasure of each definition. An assumption has none.
    erasures: Vec<Option<Theorem>>,
}

struct Eraser<'e, 's> {
    core: &'e mut Core<'s>,
    erasures: &'e [Option<Theorem>],
}

impl Declarations {
    pub fn new(core: &mut Core) -> Result<Self> {
        Ok(Self {
            scope: core.make(Tm::NoNames)?,
            erasures: Vec::new(),
        })
    }

    pub fn declare(&mut self, core: &mut Core, name: &str, meaning: Tm) -> Result<()> {
        let erasure = if let Tm::Defined(value) = meaning {
            Some(self.erase(core, value)?)
        } else {
            None
        };
        if let Some(erasure) = erasure {
            core.name_term(core.argument(erasure, 2), name)?;
        }
        self.erasures.push(erasure);
        let meaning = core.make(meaning)?;
        self.scope = core.make(Tm::Declare(self.scope, meaning))?;
        Ok(core.rename(self.scope, name)?)
    }

    pub fn erase(&self, core: &mut Core, term: Term) -> Result<Theorem> {
        Eraser {
            core,
            erasures: &self.erasures,
        }
        .erases(self.scope, term)
    }
}

impl Eraser<'_, '_> {
    fn erases(&mut self, scope: Term, term: Term) -> Result<Theorem> {
        self.core.session.nested(|| self.by_form(scope, term))
    }

    fn by_form(&mut self, scope: Term, term: Term) -> Result<Theorem> {
        let (form, mut hint) = (self.core.view(term), self.core.terms().hint(term));
        let mut erase = |part| self.erases(scope, part);
        let (rule, premises, given) = match form {
            Tm::Var(level) => match self.erasures.get(self.core.scope(term) as usize - 1) {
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
                let names = hint.map_or("", |hint| self.core.spelling(hint)).to_owned();
                let (hidden, content) = names.split_once(' ').unwrap_or(("_", "_"));
                let hidden = self.core.hint(hidden)?;
                let (inner, hidden) = self.extend(scope, TYPE, hidden)?;
                let body = self.core.open_at(body, 1, hidden)?;
                hint = self.core.hint(content)?;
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
        self.core.by_named(rule, &premises, &given, hint)
    }

    fn methods(&mut self, scope: Term, methods: Term) -> Result<Theorem> {
        let Some((left, method, right)) = self.core.node(methods) else {
            return self.core.by(Rule::EObjNone, &[], &[scope]);
        };
        let Tm::Method(label, this, body) = self.core.view(method) else {
            return Err(Diagnostic::internal("a method is erased twice"));
        };
        let hint = self.core.terms().hint(method);
        let premises = [
            self.methods(scope, left)?,
            self.under(scope, TERM, body, hint)?,
            self.methods(scope, right)?,
        ];
        self.core
            .by_named(Rule::EObjNode, &premises, &[label, this], hint)
    }

    /// The scope with one more variable, and that variable.
    fn extend(
        &mut self,
        scope: Term,
        (meaning, form): Sort,
        hint: Option<Term>,
    ) -> Result<(Term, Term)> {
        let (meaning, level) = (self.core.make(meaning)?, self.core.next_level(scope));
        Ok((
            self.core.make_named(Tm::Declare(scope, meaning), hint)?,
            self.core.variable(form, level)?,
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
        let body = self.core.open(body, variable)?;
        self.erases(inner, body)
    }
}

/// How a kind of variable is declared, and how it is written.
type Sort = (Tm, fn(Term) -> Tm);
const TERM: Sort = (Tm::TermVariable, Tm::Var);
const TYPE: Sort = (Tm::TypeVariable, Tm::TVar);
