//! Transitivity pushback (Lemma 4), in the empty context.

use certs::Proof;
use kernel::trusted::Theorem;

use super::runtime::{Memory, Runtime, impossible};
use crate::dot::core::{Context, Core, Rule};
use crate::shared::{Result, Session};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Mode {
    /// Keeps the statement.
    Whole,
    /// Drops And11 and And12 at the end, and so speaks of one operand of the subtype. All the members of an
    /// object are then found in linear time, where each would have a chain of its own.
    Operand,
}

/// `cert pushback`: makes each subtyping that is claimed in the empty context precise.
pub fn pushback(session: &Session, proof: Proof) -> Result<Proof> {
    let mut core = Core::new(session, proof)?;
    let (mut memory, mut has_any) = (Memory::new(&core), false);
    for position in 0..core.theory.proof.claims_mut().len() {
        let theorem = core.theory.proof.claims_mut()[position].1;
        if !core.is_subtyping(theorem) || core.context(theorem) != core.empty {
            continue;
        }
        let store = core.theory.argument(theorem, 0);
        if core.terms().prefix(store, core.terms().length(core.store)) == Some(core.store) {
            core.store = store;
        } else {
            core.switch_store(store);
            memory = Memory::new(&core);
        }
        let precise = Runtime {
            core: &mut core,
            memory: &mut memory,
        }
        .precise_subtype(theorem)?;
        (core.theory.proof.claims_mut()[position].1, has_any) = (precise, true);
    }
    if !has_any {
        session.trace(
            "note: no subtyping is claimed in the empty context, so the claims are unchanged",
        )?;
    }
    Ok(core.theory.proof)
}

impl Runtime<'_, '_> {
    /// From `S <: U` to `S <! U`.
    pub fn precise_subtype(&mut self, subtyping: Theorem) -> Result<Theorem> {
        let (empty, pushed) = (self.core.empty, self.push_back(subtyping, Mode::Whole)?);
        let mut step = self.core.inference(pushed)?;
        step.rule = step
            .rule
            .precise()
            .ok_or_else(|| impossible("transitivity was not pushed back"))?;
        self.core.conclude(empty, &step)
    }

    /// A derivation that ends neither in Trans nor in weakening.
    pub fn push_back(&mut self, subtyping: Theorem, mode: Mode) -> Result<Theorem> {
        let subtyping = self.core.unweakened(subtyping);
        let rule = self.core.rule(subtyping)?;
        if rule != Rule::Trans
            && !(mode == Mode::Operand && matches!(rule, Rule::And11 | Rule::And12))
        {
            return Ok(subtyping);
        }
        if let Some(&known) = self.memory.pushed_back.get(&(subtyping, mode)) {
            return Ok(known);
        }
        let pushed = self.core.session.nested(|| {
            let first = self.push_back(self.core.premise(subtyping, 0), mode)?;
            if rule == Rule::Trans {
                self.push_pair(first, self.core.premise(subtyping, 1), mode)
            } else {
                Ok(first)
            }
        })?;
        self.memory.pushed_back.insert((subtyping, mode), pushed);
        Ok(pushed)
    }

    fn push_back_trans(&mut self, first: Theorem, second: Theorem, mode: Mode) -> Result<Theorem> {
        let both = self.core.trans(self.core.empty, first, second)?;
        self.push_back(both, mode)
    }

    /// Pushes back Trans of two derivations, of which the first is precise.
    fn push_pair(&mut self, first: Theorem, second: Theorem, mode: Mode) -> Result<Theorem> {
        use Rule::*;
        let (empty, second) = (self.core.empty, self.core.unweakened(second));
        let (left, right) = (self.core.inference(first)?, self.core.inference(second)?);
        let (p, q) = (&left.premises, &right.premises);
        match (left.rule, right.rule) {
            (Bot, _) => self
                .core
                .derive(empty, Bot, &[], &[self.core.right(second)]),
            (_, Top) => self.core.derive(empty, Top, &[], &[self.core.left(first)]),
            (SelX | IntX | BoolX, _) => self.push_back(second, mode),
            (_, SelX) => Ok(first),
            // A rule that looks only at the outer type takes Trans into its premises. These may be pushed back
            // in turn, so an earlier derivation, which may be larger, must not stand in for them.
            (And11 | And12 | Or1 | SSel1 | Bind1, _) => self
                .with_premises(first, |runtime, context, premise| {
                    runtime.core.trans(context, premise, second)
                }),
            (_, And2 | Or21 | Or22 | SSel2) => self
                .with_premises(second, |runtime, context, premise| {
                    runtime.core.trans(context, first, premise)
                }),
            (_, Trans) => {
                let half = self.push_back_trans(first, q[0], mode)?;
                self.push_back_trans(half, q[1], mode)
            }
            // The first rule builds the middle type and the second takes it apart.
            (And2, And11) | (Or21, Or1) => self.push_back_trans(p[0], q[0], mode),
            (And2, And12) => self.push_back_trans(p[1], q[0], mode),
            (Or22, Or1) => self.push_back_trans(p[0], q[1], mode),
            (SSel2, SSel1) => self.push_back_trans(p[1], q[1], mode),
            (Typ, Typ) => {
                let bounds = [self.compose(q[0], p[0])?, self.compose(p[1], q[1])?];
                self.core.derive(empty, Typ, &bounds, &left.given)
            }
            (Fun, Fun) => {
                let inner = self.core.context(q[1]);
                let narrowed = self.narrow(p[1], inner, q[0])?;
                let results = self.compose(narrowed, q[1])?;
                let premises = [self.compose(q[0], p[0])?, self.core.weaken(inner, results)?];
                self.core
                    .derive_named(empty, Fun, &premises, &left.given, right.hint)
            }
            (BindX, BindX | Bind1) => {
                let inner = self.core.context(p[0]);
                let narrowed = self.narrow(q[0], inner, p[0])?;
                let bodies = self.compose(p[0], narrowed)?;
                let bodies = self.core.weaken(inner, bodies)?;
                self.core
                    .derive_named(empty, right.rule, &[bodies], &[], left.hint)
            }
            _ => Err(impossible("two subtypings have no middle type in common")),
        }
    }

    /// The same last step, with each subtyping among its premises changed within its context.
    fn with_premises(
        &mut self,
        theorem: Theorem,
        change: impl Fn(&mut Self, Context, Theorem) -> Result<Theorem>,
    ) -> Result<Theorem> {
        let (empty, mut step) = (self.core.empty, self.core.inference(theorem)?);
        for premise in &mut step.premises {
            if self.core.is_subtyping(*premise) {
                let context = self.core.context(*premise);
                let changed = change(self, context, *premise)?;
                *premise = self.core.weaken(context, changed)?;
            }
        }
        self.core.conclude(empty, &step)
    }
}
