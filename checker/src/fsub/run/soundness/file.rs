//! The `run` claim: one derivation that takes the file's items in order, from the empty environment and store.

use kernel::trusted::{Term, Theorem};

use crate::fsub::core::{Core, Rule, Tm, unexpected};
use crate::shared::Result;

pub(super) struct FileRun {
    file: Theorem,
    /// The `ran` judgment about the items that have been taken.
    so_far: Theorem,
    /// Each longer beginning of the file's items, the shortest last.
    ahead: Vec<Term>,
}

impl FileRun {
    pub fn new(core: &mut Core, file: Theorem) -> Result<Self> {
        let earlier = |&items: &Term| core.theory.proof.terms().children(items).first().copied();
        let mut ahead: Vec<Term> =
            std::iter::successors(Some(core.theory.argument(file, 1)), earlier).collect();
        ahead.pop();
        Ok(Self {
            file,
            so_far: core.theory.by(Rule::RanNothing, &[file], &[])?,
            ahead,
        })
    }

    pub fn environment(&self, core: &Core) -> Term {
        core.theory.argument(self.so_far, 4)
    }

    fn next_item(&self, core: &Core) -> Result<Tm> {
        let items = self.ahead.last().ok_or_else(|| unexpected("an item"))?;
        Ok(core.theory.view(*items))
    }

    /// Takes the next item. `premises` are about the run of its term, if it has one.
    pub fn take(&mut self, core: &mut Core, premises: &[Theorem]) -> Result<()> {
        let (rule, first, given) = match self.next_item(core)? {
            Tm::ThenTyped(_, term, of_type) => (Rule::RanTyped, None, vec![term, of_type]),
            Tm::ThenBelow(_, lower, upper) => (Rule::RanSubtype, None, vec![lower, upper]),
            Tm::ThenDefined(..) => (Rule::RanDefine, None, vec![]),
            Tm::ThenExpression(..) => (Rule::RanExpression, None, vec![]),
            Tm::ThenAssumed(_, _, of_type) => (Rule::RanAssume, None, vec![of_type]),
            Tm::ThenAssumedHolder(_, _, of_type, held) => {
                (Rule::RanAssumeHolder, None, vec![of_type, held])
            }
            Tm::ThenAssumedType(_, _, bounds) => {
                let parts = core.theory.proof.terms().children(bounds).to_vec();
                let stands_for = core.theory.by(Rule::StandsFor, &[], &parts)?;
                (Rule::RanAssumeType, Some(stands_for), vec![])
            }
            Tm::ThenUnpacked(.., package) => {
                (Rule::RanUnpack, Some(self.opens(core, package)?), vec![])
            }
            _ => return Err(unexpected("an item")),
        };
        let cited = [&[self.so_far], first.as_slice(), premises].concat();
        self.so_far = core.theory.by(rule, &cited, &given)?;
        self.ahead.pop();
        Ok(())
    }

    fn opens(&self, core: &mut Core, package: Term) -> Result<Theorem> {
        core.theory.by(Rule::Opens, &[self.so_far], &[package])
    }

    /// Claims the run, which stops before the next item if there is one.
    pub fn stop(self, core: &mut Core) -> Result<()> {
        let begins = self.begins_with(core, &self.ahead)?;
        claim(core, Rule::Run, &[self.file, begins, self.so_far])
    }

    /// Claims the run, which ends because the next item's `evaluation` raises an exception.
    pub fn raise(mut self, core: &mut Core, evaluation: Theorem) -> Result<()> {
        let (rule, opens) = match self.next_item(core)? {
            Tm::ThenDefined(..) => (Rule::RunRaiseDefine, None),
            Tm::ThenUnpacked(.., package) => {
                (Rule::RunRaiseUnpack, Some(self.opens(core, package)?))
            }
            _ => (Rule::RunRaiseExpression, None),
        };
        self.ahead.pop();
        let before = [self.file, self.begins_with(core, &self.ahead)?, self.so_far];
        claim(
            core,
            rule,
            &[&before, opens.as_slice(), &[evaluation]].concat(),
        )
    }

    /// That the file begins with what is left of it without the last items of `dropped`.
    fn begins_with(&self, core: &mut Core, dropped: &[Term]) -> Result<Theorem> {
        let mut begins = core.theory.by(Rule::ItemsAll, &[self.file], &[])?;
        for &items in dropped {
            let rule = match core.theory.view(items) {
                Tm::ThenTyped(..) => Rule::BeforeTyped,
                Tm::ThenBelow(..) => Rule::BeforeSubtype,
                Tm::ThenDefined(..) => Rule::BeforeDefine,
                Tm::ThenExpression(..) => Rule::BeforeExpression,
                Tm::ThenAssumed(..) => Rule::BeforeAssume,
                Tm::ThenAssumedHolder(..) => Rule::BeforeAssumeHolder,
                Tm::ThenAssumedType(..) => Rule::BeforeAssumeType,
                Tm::ThenUnpacked(..) => Rule::BeforeUnpack,
                _ => return Err(unexpected("an item")),
            };
            begins = core.theory.by(rule, &[begins], &[])?;
        }
        Ok(begins)
    }
}

fn claim(core: &mut Core, rule: Rule, premises: &[Theorem]) -> Result<()> {
    let run = core.theory.by(rule, premises, &[])?;
    core.theory.proof.claim("whole-run", run)?;
    Ok(())
}
