//! Lemma 11: for an empty `J`, every derivation can be made to end in another rule than transitivity.
//! In the D calculi, that includes Section 5.2's change to precise lookups.

use certs::Proof;
use kernel::print::excerpt;
use kernel::trusted::Theorem;

use super::transport::Edit;
use super::{Evidence, Goal, Known, Lemmas};
use crate::fsub::core::{Core, Rule, unexpected};
use crate::shared::{Diagnostic, Result, Session};

/// `cert pushback`.
pub fn push_back_claims(session: &Session, proof: Proof) -> Result<Proof> {
    let (mut core, mut known) = (Core::new(session, proof)?, Known::default());
    let (mut lemmas, mut has_runtime_claim) = (Lemmas::new(&mut core, &mut known)?, false);
    for position in 0..lemmas.core.theory.proof.claims_mut().len() {
        let (name, theorem) = lemmas.core.theory.proof.claims_mut()[position];
        let calculus = lemmas.core.theory.proof.calculus().clone();
        let judgment = calculus
            .signature()
            .judgments
            .name(lemmas.core.theory.proof.statement(theorem).judgment);
        has_runtime_claim |= judgment == "precise-subtype";
        let imprecise = match judgment {
            "runtime-subtype" => theorem,
            "lookup-subtype" => lemmas.with_imprecise_lookup(theorem)?,
            _ => continue,
        };
        let goal = lemmas.goal(imprecise);
        if goal.abstracts != lemmas.no_abstracts {
            let name = excerpt(lemmas.core.spelling(name).as_bytes());
            return Err(Diagnostic::invalid(format!("the claim {name} has abstract variables: its J is not empty"))
                .note("pushback (Lemma 11) holds only for an empty J")
                .note("under an abstract variable with bad bounds, a subtyping may have no derivation but by transitivity"));
        }
        lemmas.core.theory.proof.claims_mut()[position].1 = lemmas.precise(imprecise, goal)?;
        has_runtime_claim = true;
    }
    if !has_runtime_claim {
        return Err(Diagnostic::invalid(
            "the certificate has no runtime subtyping claim to push back",
        )
        .help("`cert run FILE --cert OUT` writes such claims"));
    }
    Ok(core.theory.proof)
}

impl Lemmas<'_, '_> {
    /// `<!` for exactly this goal.
    pub(super) fn precise(&mut self, theorem: Theorem, goal: Goal) -> Result<Theorem> {
        let precise = self.push_back(theorem)?;
        if self.goal(precise) == goal {
            Ok(precise)
        } else {
            self.restate(precise, goal, Edit::Keep)
        }
    }

    pub(super) fn push_back(&mut self, theorem: Theorem) -> Result<Theorem> {
        let rule = self.rule(theorem)?;
        if rule == Rule::RPrecise {
            return Ok(self.core.premise(theorem, 0));
        } else if let Some(&precise) = self.known.pushed_back.get(&theorem) {
            return Ok(precise);
        }
        let (goal, premises) = (self.goal(theorem), self.core.premises(theorem).to_vec());
        let precise = self.core.session.nested(|| match (rule, &premises[..]) {
            (Rule::RRefl, _) => self.precisely_reflexive(goal),
            (Rule::RWeaken, &[only]) => self.push_back(only),
            (Rule::RTrans, &[same, other] | &[other, same]) if self.is_reflexivity(same) => {
                self.push_back(other)
            }
            (Rule::RTrans, &[first, second]) => {
                let (first, second) = (self.push_back(first)?, self.push_back(second)?);
                self.compose(first, second)
            }
            // The value's own type {T..T} is below the bounds, and inverting that relates T itself.
            (Rule::RSelectLeft | Rule::RSelectRight, &[typing, bounds]) => {
                let value = self.typed(typing)?;
                let exact = self
                    .then(value.subtype, bounds)
                    .and_then(|it| self.invert(it, Rule::PType))?;
                let (rule, position) = if rule == Rule::RSelectLeft {
                    (Rule::PConcreteLeft, 1)
                } else {
                    (Rule::PConcreteRight, 0)
                };
                self.premise(exact, position)
                    .and_then(|bound| self.conclude(rule, &[bound], goal))
            }
            _ => Err(unexpected("a rule of runtime subtyping")),
        })?;
        self.known.pushed_back.insert(theorem, precise);
        Ok(precise)
    }

    /// Lemmas 8, 9 and 12: between two types of one form, the precise derivation ends in that form's rule.
    pub(super) fn invert(&mut self, theorem: Theorem, rule: Rule) -> Result<Theorem> {
        let precise = self.push_back(theorem)?;
        if self.rule(precise)? == rule {
            Ok(precise)
        } else {
            Err(unexpected("two types of one form"))
        }
    }

    /// `T1 <! T3`, from `T1 <! T2` and `T2 <! T3`. Under a non-empty `J`, only some pairs of rules compose.
    pub(super) fn compose(&mut self, first: Theorem, second: Theorem) -> Result<Theorem> {
        use Rule::*;
        let goal = Goal {
            upper: self.goal(second).upper,
            ..self.goal(first)
        };
        // Transitivity between a premise of the one derivation and a premise of the other.
        let join = |this: &mut Self, (before, i), (after, j)| {
            let (before, after) = (this.premise(before, i)?, this.premise(after, j)?);
            this.then(before, after)
        };
        let (rule, premises) = match (self.rule(first)?, self.rule(second)?) {
            (_, PTop) => (PTop, vec![]),
            (PBot, _) => (PBot, vec![]),
            (rule @ PConcreteLeft, _) | (rule @ PWidth, PWidth | PDepth) => {
                let (before, after) = (self.premise(first, 0)?, self.imprecise(second)?);
                (rule, vec![self.then(before, after)?])
            }
            (_, PConcreteRight) => {
                let (before, after) = (self.imprecise(first)?, self.premise(second, 0)?);
                (PConcreteRight, vec![self.then(before, after)?])
            }
            // The middle is a variable, and both sides are related to the type that it stands for.
            (PConcreteRight, PConcreteLeft) => {
                return join(self, (first, 0), (second, 0)).and_then(|it| self.push_back(it));
            }
            (PSameConcrete | PSameAbstract, _) => return self.restate(second, goal, Edit::Keep),
            (_, PSameConcrete | PSameAbstract) => return self.restate(first, goal, Edit::Keep),
            (_, rule @ (PNoFields | PBase)) => (rule, vec![]),
            (PDepth, PWidth) => (PWidth, vec![join(self, (first, 1), (second, 0))?]),
            (PDepth, PDepth) => (
                PDepth,
                vec![
                    join(self, (first, 0), (second, 0))?,
                    join(self, (first, 1), (second, 1))?,
                ],
            ),
            (rule @ PArrow, PArrow) | (rule @ PType, PType) => (
                rule,
                vec![
                    join(self, (second, 0), (first, 0))?,
                    join(self, (first, 1), (second, 1))?,
                ],
            ),
            (PRef, PRef) => (
                PRef,
                vec![
                    join(self, (first, 0), (second, 0))?,
                    join(self, (second, 1), (first, 1))?,
                ],
            ),
            (PAll, PAll) => {
                let body = self.core.premises(first).len() - 1;
                let mut premises = Vec::new();
                for bound in 0..body {
                    let (before, after) = if bound + 1 == body {
                        (second, first)
                    } else {
                        (first, second)
                    };
                    premises.push(join(self, (before, bound), (after, bound))?);
                }
                let (narrower, after) = self.quantifier_premises(second)?;
                let (before, within) = (
                    self.core.premise(first, body),
                    self.goal(self.core.premise(second, body)),
                );
                let narrowed = within.between(self.goal(before).lower, within.lower);
                let edit = Edit::Narrow(self.core.length(goal.abstracts), narrower);
                let before = self.transport(before, narrowed, edit)?;
                premises.push(self.then(before, after)?);
                (PAll, premises)
            }
            _ => return Err(unexpected("derivations with one middle type")),
        };
        self.conclude(rule, &premises, goal)
    }

    /// The premises of P-All: that the right-hand bounds meet the left-hand ones, and the bodies.
    pub(super) fn quantifier_premises(&mut self, precise: Theorem) -> Result<(Evidence, Theorem)> {
        let body = self.core.premises(precise).len() - 1;
        let premises = (0..=body)
            .map(|position| self.premise(precise, position))
            .collect::<Result<Vec<_>>>()?;
        Ok((Evidence::of_bounds(&premises[..body]), premises[body]))
    }

    /// From `<:` to `<<:`.
    pub(super) fn with_precise_lookup(&mut self, theorem: Theorem) -> Result<Theorem> {
        self.change_layer(theorem, [Rule::RTrans, Rule::LTrans], |this, theorem| {
            let precise = this.precise(theorem, this.goal(theorem))?;
            this.core.theory.by(Rule::LPrecise, &[precise], &[])
        })
    }

    /// From `<<:` to `<:`.
    pub(super) fn with_imprecise_lookup(&mut self, theorem: Theorem) -> Result<Theorem> {
        self.change_layer(theorem, [Rule::LTrans, Rule::RTrans], |this, theorem| {
            this.imprecise(this.core.premise(theorem, 0))
        })
    }

    /// Keeps the tree of transitivities, and converts its leaves.
    fn change_layer(
        &mut self,
        theorem: Theorem,
        [from, to]: [Rule; 2],
        leaf: fn(&mut Self, Theorem) -> Result<Theorem>,
    ) -> Result<Theorem> {
        if let Some(&changed) = self.known.in_other_layer.get(&theorem) {
            return Ok(changed);
        }
        let changed = self.core.session.nested(|| {
            if self.rule(theorem)? != from {
                return leaf(self, theorem);
            }
            let mut change = |position| {
                self.change_layer(self.core.premise(theorem, position), [from, to], leaf)
            };
            let premises = [change(0)?, change(1)?];
            self.core.theory.by(to, &premises, &[])
        })?;
        self.known.in_other_layer.insert(theorem, changed);
        Ok(changed)
    }
}
