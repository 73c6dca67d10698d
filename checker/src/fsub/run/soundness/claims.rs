//! The claims of a run certificate.

use kernel::trusted::{Term, Theorem};

use super::environments::Environments;
use super::evaluate::{Evaluator, World};
use super::store::Store;
use super::values::Typed;
use super::{Goal, Known, Lemmas, Side};
use crate::fsub::core::{Accepted, Core, Effect, Rule, Tm, unexpected};
use crate::fsub::run::witness::Witness;
use crate::shared::{Diagnostic, Result};

/// Follows the interpreter through a file, one item behind it.
pub struct Certifier {
    known: Known,
    world: World,
    /// The `H` of the items so far. There is none once an assumption is seen to be unrealizable.
    environment: Option<Term>,
}

impl Certifier {
    pub fn new(core: &mut Core) -> Result<Self> {
        let world = World {
            environments: Environments::default(),
            store: Store::new(core)?,
            records: Default::default(),
        };
        Ok(Self {
            known: Known::default(),
            world,
            environment: Some(core.theory.make(Tm::NoBindings)?),
        })
    }

    fn evaluator<'e, 's>(&'e mut self, core: &'e mut Core<'s>) -> Result<Evaluator<'e, 's>> {
        Ok(Evaluator {
            lemmas: Lemmas::new(core, &mut self.known)?,
            world: &mut self.world,
        })
    }

    pub fn assume(&mut self, core: &mut Core, item: &Accepted, witness: &Witness) -> Result<()> {
        let Some(outer) = self.environment.take() else {
            return Ok(());
        };
        let mut evaluator = self.evaluator(core)?;
        let at = evaluator.extension(item.context, outer);
        self.environment = Some(match *witness {
            Witness::Needless => evaluator
                .world
                .environments
                .bind_assumed(&mut evaluator.lemmas, at)?,
            Witness::Type(of_type, ref bounds) => {
                let (held, meets) = (
                    Side {
                        environment: outer,
                        of_type,
                    },
                    evaluator.meets_bounds(bounds, outer)?,
                );
                evaluator
                    .world
                    .environments
                    .bind_type(&mut evaluator.lemmas, at, held, meets)?
            }
            Witness::Value(typing) => {
                let value = evaluator
                    .evaluate(typing, outer)?
                    .value
                    .ok_or_else(|| unexpected("a type value"))?;
                evaluator
                    .world
                    .environments
                    .bind_value(&mut evaluator.lemmas, at, value)?
            }
            Witness::Missing => {
                let warning = Diagnostic::warning(
                    item.span,
                    "the runs after this assumption are not certified",
                )
                .label("no type is known to meet these bounds")
                .note("soundness says nothing about a run under bounds that no type meets");
                core.session.report(&warning);
                return Ok(());
            }
        });
        Ok(())
    }

    /// Derives and claims the run of an item, which has ended in a value or an exception.
    pub fn run(&mut self, core: &mut Core, item: &Accepted, typing: Theorem) -> Result<()> {
        let Some(outer) = self.environment else {
            return Ok(());
        };
        let session = core.session;
        let name = item.claim.map_or_else(
            || session.source.claim_name(item.span),
            |name| core.spelling(name).to_owned(),
        );
        if core.length(outer) > 0 {
            let short = format!("H{}", core.length(outer));
            core.theory.proof.abbreviate(outer, &short)?;
        }
        let mut evaluator = self.evaluator(core)?;
        let run = evaluator.evaluate(typing, outer)?;
        match run.evaluation {
            Some(evaluation) => {
                _ = evaluator
                    .lemmas
                    .core
                    .theory
                    .proof
                    .claim(&format!("{name}.evaluates"), evaluation)?
            }
            None => session.report(
                &Diagnostic::warning(
                    item.span,
                    "the certificate does not say what this evaluates to",
                )
                .note("its run uses `timesfloat`, and the rules have no floating-point arithmetic"),
            ),
        }
        let Some(value) = run.value else {
            return Ok(());
        };
        self.environment = Some(match item.effect {
            Effect::Define(_) => {
                let at = evaluator.extension(item.context, outer);
                evaluator
                    .world
                    .environments
                    .bind_value(&mut evaluator.lemmas, at, value)?
            }
            Effect::Unpack(_) => evaluator.lemmas.side_of(value.own).environment,
            _ => {
                let of_type = evaluator.lemmas.core.type_of(typing);
                return evaluator.claim_value(
                    &name,
                    value,
                    Side {
                        environment: outer,
                        of_type,
                    },
                );
            }
        });
        Ok(())
    }
}

impl Evaluator<'_, '_> {
    fn claim_value(&mut self, name: &str, value: Typed, side: Side) -> Result<()> {
        let lemmas = &mut self.lemmas;
        let goal = lemmas.concrete(lemmas.side_of(value.own), side);
        let claims = [
            (
                "value-has-type",
                Some(lemmas.typing(value, self.world.store.typing, side)?),
            ),
            (
                "precise-subtype",
                Some(lemmas.precise(value.subtype, goal)?),
            ),
            (
                "runtime-subtype",
                lemmas.before_pushback(value.subtype, goal)?,
            ),
            ("store-has-type", self.world.store.conforms(lemmas)?),
        ];
        for (judgment, theorem) in claims {
            theorem
                .map(|theorem| {
                    lemmas
                        .core
                        .theory
                        .proof
                        .claim(&format!("{name}.{judgment}"), theorem)
                })
                .transpose()?;
        }
        Ok(())
    }
}

impl Lemmas<'_, '_> {
    /// The derivation for exactly this goal, with the same middle type, if it ends in transitivity.
    fn before_pushback(&mut self, subtype: Theorem, goal: Goal) -> Result<Option<Theorem>> {
        let (Rule::RTrans, &[first, second]) = (self.rule(subtype)?, self.core.premises(subtype))
        else {
            return Ok(None);
        };
        let middle = self.goal(first).upper;
        let premises = [
            self.fit(first, goal.between(goal.lower, middle))?,
            self.fit(second, goal.between(middle, goal.upper))?,
        ];
        self.core.theory.by(Rule::RTrans, &premises, &[]).map(Some)
    }
}
