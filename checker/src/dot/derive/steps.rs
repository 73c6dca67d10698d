//! Single steps of typing and subtyping, which the checker and the runtime both take.
//!
//! A derivation is kept in the shortest context and store that it needs, and weakened where it is used.

use kernel::trusted::{Term, Theorem};
use smallvec::SmallVec;

use crate::dot::core::{Context, Core, Memo, Rule, Tm};
use crate::shared::Result;

/// The last step of a derivation, without the store and the context that it is given.
pub struct Inference {
    pub rule: Rule,
    pub premises: Vec<Theorem>,
    pub given: Vec<Term>,
    pub hint: Option<Term>,
}

impl Core<'_> {
    pub fn inference(&self, theorem: Theorem) -> Result<Inference> {
        let (rule, step) = (self.rule(theorem)?, self.theory.proof.steps().get(theorem));
        let (store, context) = rule.is_given_store_and_context();
        let given = step.given[usize::from(store) + usize::from(context)..].to_vec();
        Ok(Inference {
            rule,
            premises: step.cited.to_vec(),
            given,
            hint: self.theory.proof.steps().hint(theorem),
        })
    }

    /// The same statement in this context and the current store, which extend its own.
    #[inline(always)]
    pub fn weaken(&mut self, context: Context, theorem: Theorem) -> Result<Theorem> {
        let statement = self.theory.proof.statement(theorem);
        if statement.arguments.first_chunk() == Some(&[self.store, context.0]) {
            return Ok(theorem);
        }
        self.carry(context, theorem)
    }

    fn carry(&mut self, context: Context, theorem: Theorem) -> Result<Theorem> {
        let judgment = self.theory.proof.statement(theorem).judgment;
        let Some(rule) = self.weakening[usize::from(judgment)] else {
            return Ok(theorem);
        };
        let original = self.unweakened(theorem);
        self.theory.by(rule, &[original], &[self.store, context.0])
    }

    /// The shortest context in which all these hold, given that their own are prefixes of one.
    pub fn context_for<const N: usize>(&self, theorems: [Theorem; N]) -> Context {
        let contexts = theorems.into_iter().map(|theorem| self.context(theorem));
        contexts
            .max_by_key(|&context| self.length(context))
            .unwrap_or(self.empty)
    }

    /// Applies a rule of typing or subtyping in a context, and weakens its premises to fit.
    pub fn derive(
        &mut self,
        context: Context,
        rule: Rule,
        premises: &[Theorem],
        given: &[Term],
    ) -> Result<Theorem> {
        self.derive_named(context, rule, premises, given, None)
    }

    pub fn derive_named(
        &mut self,
        context: Context,
        rule: Rule,
        premises: &[Theorem],
        given: &[Term],
        hint: Option<Term>,
    ) -> Result<Theorem> {
        let mut cited = SmallVec::<[Theorem; 4]>::new();
        for (position, &premise) in premises.iter().enumerate() {
            let place = if rule.changes_context(position) {
                self.context(premise)
            } else {
                context
            };
            cited.push(self.weaken(place, premise)?);
        }
        let (takes_store, takes_context) = rule.is_given_store_and_context();
        if !takes_store && !takes_context {
            return self.theory.by_named(rule, &cited, given, hint);
        }
        let mut terms = SmallVec::<[Term; 4]>::new();
        if takes_store {
            terms.push(self.store);
        }
        if takes_context {
            terms.push(context.0);
        }
        given.iter().for_each(|&term| terms.push(term));
        self.theory.by_named(rule, &cited, &terms, hint)
    }

    pub fn conclude(&mut self, context: Context, step: &Inference) -> Result<Theorem> {
        self.derive_named(context, step.rule, &step.premises, &step.given, step.hint)
    }

    /// Trans, unless one of the two says nothing.
    pub fn trans(&mut self, context: Context, first: Theorem, second: Theorem) -> Result<Theorem> {
        match (self.left(first), self.right(first), self.right(second)) {
            (left, middle, _) if left == middle => Ok(second),
            (_, middle, right) if middle == right => Ok(first),
            _ => self.derive(context, Rule::Trans, &[first, second], &[]),
        }
    }

    /// Sub, unless it would change nothing.
    pub fn sub(
        &mut self,
        context: Context,
        typing: Theorem,
        subtyping: Theorem,
    ) -> Result<Theorem> {
        if self.left(subtyping) == self.right(subtyping) {
            return Ok(typing);
        }
        self.derive(context, Rule::Sub, &[typing, subtyping], &[])
    }

    /// Lemma 2: a type is a subtype of itself.
    pub fn reflexivity(&mut self, context: Context, of_type: Term) -> Result<Theorem> {
        let context = self.prefix(context, self.scope(of_type));
        if let Some(&mut known) = self.reflexive.get(context, of_type) {
            return Ok(known);
        }
        let theorem = self
            .session
            .nested(|| self.derive_reflexivity(context, of_type))?;
        self.reflexive.insert(context, of_type, theorem);
        Ok(theorem)
    }

    fn derive_reflexivity(&mut self, context: Context, of_type: Term) -> Result<Theorem> {
        let (form, hint) = (self.theory.view(of_type), self.terms().hint(of_type));
        let mut halves = |left, right, [first, second, both]: [Rule; 3]| {
            let same = [
                self.reflexivity(context, left)?,
                self.reflexivity(context, right)?,
            ];
            let first = self.derive(context, first, &same[..1], &[right])?;
            let second = self.derive(context, second, &same[1..], &[left])?;
            self.derive(context, both, &[first, second], &[])
        };
        match form {
            Tm::And(left, right) => halves(left, right, [Rule::And11, Rule::And12, Rule::And2]),
            Tm::Or(left, right) => halves(left, right, [Rule::Or21, Rule::Or22, Rule::Or1]),
            Tm::Typ(label, lower, upper) => {
                let bounds = [
                    self.reflexivity(context, lower)?,
                    self.reflexivity(context, upper)?,
                ];
                self.derive(context, Rule::Typ, &bounds, &[label])
            }
            Tm::Fun(label, parameter, result) => {
                let (inner, result) = (
                    self.extend(context, parameter, hint)?,
                    self.open_next(context, result)?,
                );
                let result = self.reflexivity(inner, result)?;
                let premises = [
                    self.reflexivity(context, parameter)?,
                    self.weaken(inner, result)?,
                ];
                self.derive_named(context, Rule::Fun, &premises, &[label], hint)
            }
            Tm::Rec(body) => {
                let body = self.open_next(context, body)?;
                let inner = self.extend(context, body, hint)?;
                let body = self.reflexivity(inner, body)?;
                let body = self.weaken(inner, body)?;
                self.derive_named(context, Rule::BindX, &[body], &[], hint)
            }
            Tm::Sel(path, label) => self.derive(context, Rule::SelX, &[], &[path, label]),
            Tm::Int => self.derive(context, Rule::IntX, &[], &[]),
            Tm::Bool => self.derive(context, Rule::BoolX, &[], &[]),
            Tm::Bot => self.derive(context, Rule::Bot, &[], &[of_type]),
            _ => self.derive(context, Rule::Top, &[], &[of_type]),
        }
    }

    /// Derives `(literal c T)`.
    pub fn literal(&mut self, literal: Term) -> Result<Theorem> {
        match self.theory.view(literal) {
            Tm::Number(value) => self.theory.by(Rule::LNumber, &[], &[value]),
            Tm::True => self.theory.by(Rule::LTrue, &[], &[]),
            _ => self.theory.by(Rule::LFalse, &[], &[]),
        }
    }

    /// Goes on in another store, which need not extend the current one.
    pub fn switch_store(&mut self, store: Term) {
        self.store = store;
        self.reflexive = Memo::default();
    }
}
