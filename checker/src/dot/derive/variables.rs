//! What is known of a variable: its types by unpacking, the bounds of its members, and packing.

use std::rc::Rc;

use hashbrown::{HashMap, HashSet};
use kernel::trusted::{Term, Theorem};

use super::subtype::{attempt, require};
use super::{Lookup, Reach, Solver, Sort, Typings};
use crate::dot::core::{Context, Level, Rule, Tm};
use crate::shared::Result;

/// All that the declarations of `x.L` say.
#[derive(Clone, Copy, Default)]
pub struct Bounds {
    pub is_declared: bool,
    /// `S <: x.L`, unless `S` would be `⊥`.
    pub lower: Option<Theorem>,
    /// `x.L <: U`, unless `U` would be `⊤`.
    pub upper: Option<Theorem>,
}

/// The search for the types of one variable.
struct Packing {
    context: Context,
    variable: Term,
    views: Rc<[Theorem]>,
    reach: Reach,
    tried: HashMap<Term, Option<Theorem>>,
}

impl Solver<'_, '_> {
    /// The derivations `x :! T` for the last variable, from which all others follow by subtyping alone: its
    /// declared type, the body of each self type in one of them, and the upper bound of each selection.
    pub(super) fn views(&mut self, cut: Context) -> Result<Rc<[Theorem]>> {
        if let Some(known) = self.findings.views.get(cut, ()) {
            return Ok(Rc::clone(known));
        }
        let views = self.step(|solver| solver.find_views(cut))?;
        self.findings.views.insert(cut, (), Rc::clone(&views));
        Ok(views)
    }

    fn find_views(&mut self, cut: Context) -> Result<Rc<[Theorem]>> {
        let level = Level(self.core.length(cut) - 1);
        let (variable, number) = (
            self.core.variable(level)?,
            self.core.theory.proof.int(level.0.into())?,
        );
        let declared = self.core.derive(cut, Rule::VarPath, &[], &[number])?;
        let is_a_member = self.core.label(self.core.right(declared)).is_some();
        if is_a_member && !self.findings.effort.uses_evidence {
            return Ok([declared].into());
        }
        let mut pending = vec![declared];
        let (mut views, mut seen, mut own_selections) = (Vec::new(), HashSet::new(), Vec::new());
        loop {
            let known = views.len();
            while let Some(view) = pending.pop() {
                if !seen.insert(self.core.right(view)) {
                    continue;
                }
                views.push(view);
                pending.extend(self.by_evidence(cut, view)?);
                for projection in self.conjuncts(cut, self.core.right(view))?.labelled(None) {
                    let part = self.sub_path(cut, view, projection)?;
                    if part != view {
                        pending.extend(self.by_evidence(cut, part)?);
                    }
                    match self.core.theory.view(self.core.right(part)) {
                        Tm::Rec(_) => pending.push(self.core.derive(
                            cut,
                            Rule::VarUnpackPath,
                            &[part],
                            &[],
                        )?),
                        Tm::Sel(path, label) if path == variable => {
                            own_selections.push((part, label))
                        }
                        Tm::Sel(path, label) => {
                            let upper = self.bounds(cut, path, label)?.upper;
                            pending.extend(
                                upper
                                    .map(|sel1| self.sub_path(cut, part, sel1))
                                    .transpose()?,
                            );
                        }
                        _ => {}
                    }
                }
            }
            if views.len() == known || own_selections.is_empty() {
                return Ok(views.into());
            }
            // The bounds of the variable's own members depend on its views, so both grow to a fixed point.
            self.findings.views.insert(cut, (), views.as_slice().into());
            for &(part, label) in &own_selections {
                let upper = self
                    .step(|solver| solver.find_bounds(cut, &views, label))?
                    .upper;
                pending.extend(
                    upper
                        .map(|sel1| self.sub_path(cut, part, sel1))
                        .transpose()?,
                );
            }
        }
    }

    /// The supertypes that a view has through the type members of earlier variables.
    fn by_evidence(&mut self, cut: Context, view: Theorem) -> Result<Vec<Theorem>> {
        let (of_type, length) = (self.core.right(view), self.core.length(cut) - 1);
        if !self.findings.effort.uses_evidence || self.core.scope(of_type) > length {
            return Ok(Vec::new());
        }
        let wider = self.bridged_supertypes(self.core.prefix(cut, length), of_type)?;
        wider
            .into_iter()
            .map(|subtyping| self.sub_path(cut, view, subtyping))
            .collect()
    }

    fn sub_path(&mut self, cut: Context, path: Theorem, subtyping: Theorem) -> Result<Theorem> {
        if self.core.left(subtyping) == self.core.right(subtyping) {
            return Ok(path);
        }
        self.core
            .derive(cut, Rule::SubPath, &[path, subtyping], &[])
    }

    pub fn bounds(&mut self, context: Context, path: Term, label: Term) -> Result<Bounds> {
        let Some(variable) = self.core.level(path) else {
            return Ok(Bounds::default());
        };
        let cut = self.core.cut(context, variable);
        if let Some(&mut known) = self.findings.bounds.get(cut, label) {
            return Ok(known);
        }
        // A search that these very bounds start must do without them.
        self.findings.bounds.insert(cut, label, Bounds::default());
        let views = self.views(cut)?;
        let bounds = self.step(|solver| solver.find_bounds(cut, &views, label))?;
        self.findings.bounds.insert(cut, label, bounds);
        Ok(bounds)
    }

    /// Several declarations give the union of their lower bounds, and the intersection of their upper ones.
    fn find_bounds(&mut self, cut: Context, views: &[Theorem], label: Term) -> Result<Bounds> {
        let (mut bounds, mut seen) = (Bounds::default(), HashSet::new());
        for &view in views {
            for member in self.members_of_view(
                cut,
                self.core.right(view),
                &mut Lookup::new(label, Sort::Type),
            )? {
                let Tm::Typ(_, lower, upper) = self.core.theory.view(self.core.right(member))
                else {
                    continue;
                };
                let declared = self.sub_path(cut, view, member)?;
                bounds.is_declared = true;
                if lower != self.core.bot && seen.insert((Rule::Sel2, lower)) {
                    let premises = [
                        self.core.reflexivity(cut, lower)?,
                        self.core.derive(cut, Rule::Top, &[], &[upper])?,
                    ];
                    let sel2 = self.select(cut, Rule::Sel2, declared, premises, label)?;
                    bounds.lower = Some(self.combine(cut, Rule::Or1, bounds.lower, sel2)?);
                }
                if upper != self.core.top && seen.insert((Rule::Sel1, upper)) {
                    let premises = [
                        self.core.derive(cut, Rule::Bot, &[], &[lower])?,
                        self.core.reflexivity(cut, upper)?,
                    ];
                    let sel1 = self.select(cut, Rule::Sel1, declared, premises, label)?;
                    bounds.upper = Some(self.combine(cut, Rule::And2, bounds.upper, sel1)?);
                }
            }
        }
        Ok(bounds)
    }

    /// Sel1 or Sel2, after Typ has dropped the other bound.
    fn select(
        &mut self,
        cut: Context,
        rule: Rule,
        path: Theorem,
        typ: [Theorem; 2],
        label: Term,
    ) -> Result<Theorem> {
        let one_bound = self.core.derive(cut, Rule::Typ, &typ, &[label])?;
        let path = self.sub_path(cut, path, one_bound)?;
        self.core.derive(cut, rule, &[path], &[])
    }

    fn combine(
        &mut self,
        cut: Context,
        rule: Rule,
        earlier: Option<Theorem>,
        new: Theorem,
    ) -> Result<Theorem> {
        earlier.map_or(Ok(new), |earlier| {
            self.core.derive(cut, rule, &[earlier, new], &[])
        })
    }

    /// From `x :! T` to `x : T`, rule by rule.
    fn as_typing(&mut self, path: Theorem) -> Result<Theorem> {
        let mut step = self.core.inference(path)?;
        if let Some(premise) = step.premises.first_mut() {
            *premise = self.core.session.nested(|| self.as_typing(*premise))?;
        }
        step.rule = match step.rule {
            Rule::VarPath => Rule::Var,
            Rule::VarUnpackPath => Rule::VarUnpack,
            _ => Rule::Sub,
        };
        let cut = self.core.context(path);
        self.core.conclude(cut, &step)
    }

    /// The types of the variable that are a method with this label.
    pub fn methods_of_variable(
        &mut self,
        context: Context,
        variable: Level,
        label: Term,
    ) -> Result<Typings> {
        let cut = self.core.cut(context, variable);
        if let Some(known) = self.findings.methods.get(cut, label) {
            return Ok(known.clone());
        }
        let mut found = Typings::new();
        for &view in self.views(cut)?.iter() {
            for member in self.members_of_view(
                cut,
                self.core.right(view),
                &mut Lookup::new(label, Sort::Method),
            )? {
                let typing = self.as_typing(view)?;
                found.push(self.core.sub(cut, typing, member)?);
            }
        }
        // What was not found may yet be, once a search has more room.
        if !found.is_empty() && self.findings.effort.most_binders.is_none() {
            self.findings.methods.insert(cut, label, found.clone());
        }
        Ok(found)
    }

    /// Derives `x : T`, with VarUnpack and VarPack where subtyping alone does not reach.
    pub fn variable_has(
        &mut self,
        context: Context,
        variable: Level,
        goal: Term,
        reach: Reach,
    ) -> Result<Option<Theorem>> {
        let (views, variable) = (
            self.views(self.core.cut(context, variable))?,
            self.core.variable(variable)?,
        );
        self.pack(
            &mut Packing {
                context,
                variable,
                views,
                reach,
                tried: HashMap::new(),
            },
            goal,
        )
    }

    fn pack(&mut self, packing: &mut Packing, goal: Term) -> Result<Option<Theorem>> {
        if let Some(&known) = packing.tried.get(&goal) {
            return Ok(known);
        }
        packing.tried.insert(goal, None);
        let found = self.step(|solver| solver.find_packing(packing, goal))?;
        packing.tried.insert(goal, found);
        Ok(found)
    }

    fn find_packing(&mut self, packing: &mut Packing, goal: Term) -> Result<Option<Theorem>> {
        let Packing {
            context,
            variable,
            reach,
            ..
        } = *packing;
        for &view in packing.views.iter() {
            if let Some(subtyping) = self.subtype(context, self.core.right(view), goal, reach)? {
                let typing = self.as_typing(view)?;
                return self.core.sub(context, typing, subtyping).map(Some);
            }
        }
        match self.core.theory.view(goal) {
            Tm::Rec(body) => self.pack_as(packing, body, self.core.terms().hint(goal)),
            Tm::Or(left, right) => {
                attempt!(self.pack_below(packing, left, goal));
                self.pack_below(packing, right, goal)
            }
            Tm::Sel(path, label) => match self.bounds(context, path, label)?.lower {
                Some(sel2) => self.pack_below(packing, self.core.left(sel2), goal),
                None => Ok(None),
            },
            // No rule introduces an intersection. But {z ⇒ A ∧ B} is below {z ⇒ A} ∧ B, so one VarPack does.
            Tm::And(..) => {
                let body = self.merge_self_types(context, goal, &mut HashMap::new())?;
                if self.core.theory.proof.open(body, variable)? == goal {
                    return Ok(None);
                }
                let packed = require!(self.pack_as(packing, body, None));
                let subtyping =
                    require!(self.subtype(context, self.core.right(packed), goal, reach));
                self.core.sub(context, packed, subtyping).map(Some)
            }
            _ => Ok(None),
        }
    }

    fn pack_as(
        &mut self,
        packing: &mut Packing,
        body: Term,
        hint: Option<Term>,
    ) -> Result<Option<Theorem>> {
        let opened = self.core.theory.proof.open(body, packing.variable)?;
        let premise = require!(self.pack(packing, opened));
        self.core
            .derive_named(packing.context, Rule::VarPack, &[premise], &[body], hint)
            .map(Some)
    }

    fn pack_below(
        &mut self,
        packing: &mut Packing,
        part: Term,
        goal: Term,
    ) -> Result<Option<Theorem>> {
        let typing = require!(self.pack(packing, part));
        let subtyping = require!(self.subtype(packing.context, part, goal, packing.reach));
        self.core.sub(packing.context, typing, subtyping).map(Some)
    }

    /// The intersection, with the body of each self type in its place, all under one binder. A selection
    /// counts as its lower bound, if that has a self type.
    fn merge_self_types(
        &mut self,
        context: Context,
        part: Term,
        done: &mut HashMap<Term, Term>,
    ) -> Result<Term> {
        if let Some(&known) = done.get(&part) {
            return Ok(known);
        }
        done.insert(part, part);
        let merged = self.step(|solver| match solver.core.theory.view(part) {
            Tm::Rec(body) => Ok(body),
            Tm::And(left, right) => {
                let left = solver.merge_self_types(context, left, done)?;
                let right = solver.merge_self_types(context, right, done)?;
                solver.core.theory.make(Tm::And(left, right))
            }
            Tm::Sel(path, label) => {
                let Some(sel2) = solver.bounds(context, path, label)?.lower else {
                    return Ok(part);
                };
                let merged = solver.merge_self_types(context, solver.core.left(sel2), done)?;
                Ok(if merged == solver.core.left(sel2) {
                    part
                } else {
                    merged
                })
            }
            _ => Ok(part),
        })?;
        done.insert(part, merged);
        Ok(merged)
    }
}
