//! The claims of a run certificate.

use kernel::trusted::{Term, Theorem};

use super::environments::Environments;
use super::evaluate::{Evaluator, World};
use super::file::FileRun;
use super::store::Store;
use super::values::Typed;
use super::{Goal, Known, Lemmas, Side};
use crate::fsub::core::{Accepted, Core, Effect, Rule, unexpected};
use crate::fsub::run::witness::Witness;
use crate::shared::{Diagnostic, Result};

/// Follows the interpreter through a file, one item behind it.
pub struct Certifier {
    known: Known,
    world: World,
    /// There is none once the run has been claimed. Nothing after that is certified.
    run: Option<FileRun>,
}

impl Certifier {
    pub fn new(core: &mut Core, file: Theorem) -> Result<Self> {
        let world = World {
            environments: Environments::default(),
            store: Store::new(core)?,
            records: Default::default(),
        };
        Ok(Self {
            known: Known::default(),
            world,
            run: Some(FileRun::new(core, file)?),
        })
    }

    fn evaluator<'e, 's>(&'e mut self, core: &'e mut Core<'s>) -> Result<Evaluator<'e, 's>> {
        Ok(Evaluator {
            lemmas: Lemmas::new(core, &mut self.known)?,
            world: &mut self.world,
        })
    }

    /// The `H` of the items so far, while the run goes on.
    fn environment(&self, core: &Core) -> Option<Term> {
        self.run.as_ref().map(|run| run.environment(core))
    }

    fn take(&mut self, core: &mut Core, premises: &[Theorem]) -> Result<()> {
        self.run
            .as_mut()
            .map_or(Ok(()), |run| run.take(core, premises))
    }

    /// For an assertion.
    pub fn pass(&mut self, core: &mut Core) -> Result<()> {
        self.take(core, &[])
    }

    /// Claims the run of the items so far.
    pub fn stop(&mut self, core: &mut Core) -> Result<()> {
        self.run.take().map_or(Ok(()), |run| run.stop(core))
    }

    pub fn assume(&mut self, core: &mut Core, item: &Accepted, witness: &Witness) -> Result<()> {
        let Some(outer) = self.environment(core) else {
            return Ok(());
        };
        let mut evaluator = self.evaluator(core)?;
        let at = evaluator.extension(item.context, outer);
        match *witness {
            Witness::Needless => {
                let environments = &mut evaluator.world.environments;
                environments.bind_assumed(&mut evaluator.lemmas, at)?;
            }
            Witness::Type(of_type, ref bounds) => {
                let held = Side {
                    environment: outer,
                    of_type,
                };
                let meets = evaluator.meets_bounds(bounds, outer)?;
                let environments = &mut evaluator.world.environments;
                environments.bind_type(&mut evaluator.lemmas, at, held, meets)?;
            }
            Witness::Value(typing) => {
                let value = evaluator.evaluate(typing, outer)?.value;
                let value = value.ok_or_else(|| unexpected("a type value"))?;
                let environments = &mut evaluator.world.environments;
                environments.bind_value(&mut evaluator.lemmas, at, value)?;
            }
            Witness::Missing => {
                let warning = Diagnostic::warning(
                    item.span,
                    "the runs after this assumption are not certified",
                )
                .label("no type is known to meet these bounds")
                .note("soundness says nothing about a run under bounds that no type meets");
                core.session.report(&warning);
                return self.stop(core);
            }
        }
        self.take(core, &[])
    }

    /// Derives and claims the run of an item, which has ended in a value or an exception.
    pub fn run(&mut self, core: &mut Core, item: &Accepted, typing: Theorem) -> Result<()> {
        let Some(outer) = self.environment(core) else {
            return Ok(());
        };
        let name = item.claim.map_or_else(
            || core.session.source.claim_name(item.span),
            |name| core.spelling(name).to_owned(),
        );
        if core.length(outer) > 0 {
            let short = format!("H{}", core.length(outer));
            core.theory.proof.abbreviate(outer, &short)?;
        }
        let expected = Side {
            environment: outer,
            of_type: core.type_of(typing),
        };
        let mut evaluator = self.evaluator(core)?;
        let run = evaluator.evaluate(typing, outer)?;
        evaluator.claim(&name, "evaluates", run.evaluation)?;
        let mut premises = vec![run.evaluation];
        match (run.value, item.effect) {
            (None, _) => {
                let file = self.run.take();
                return file.map_or(Ok(()), |file| file.raise(core, run.evaluation));
            }
            (Some(value), Effect::Define(_)) => {
                let at = evaluator.extension(item.context, outer);
                let environments = &mut evaluator.world.environments;
                environments.bind_value(&mut evaluator.lemmas, at, value)?;
            }
            // The package's client has made both bindings.
            (Some(_), Effect::Unpack(_)) => {}
            (Some(value), _) => {
                premises.extend([value.own, evaluator.claim_value(&name, value, expected)?]);
            }
        }
        self.take(core, &premises)
    }
}

impl Evaluator<'_, '_> {
    fn claim(&mut self, item: &str, judgment: &str, theorem: Theorem) -> Result<()> {
        let proof = &mut self.lemmas.core.theory.proof;
        proof.claim(&format!("{item}.{judgment}"), theorem)?;
        Ok(())
    }

    /// Gives the precise subtyping from the value's own type to the `expected` one.
    fn claim_value(&mut self, name: &str, value: Typed, expected: Side) -> Result<Theorem> {
        let lemmas = &mut self.lemmas;
        let goal = lemmas.concrete(lemmas.side_of(value.own), expected);
        let typing = lemmas.typing(value, self.world.store.typing, expected)?;
        let precise = lemmas.precise(value.subtype, goal)?;
        let imprecise = lemmas.before_pushback(value.subtype, goal)?;
        let conforms = self.world.store.conforms(lemmas)?;
        self.claim(name, "value-has-type", typing)?;
        self.claim(name, "precise-subtype", precise)?;
        if let Some(imprecise) = imprecise {
            self.claim(name, "runtime-subtype", imprecise)?;
        }
        if let Some(conforms) = conforms {
            self.claim(name, "store-has-type", conforms)?;
        }
        Ok(precise)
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
