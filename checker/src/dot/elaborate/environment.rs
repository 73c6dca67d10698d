//! What lasts from one item to the next. An item's tree does not.

use hashbrown::{HashMap, HashSet};
use kernel::trusted::Term;

use super::Checker;
use super::attempts::Choices;
use crate::dot::core::{APPLY, Context, Core, TYPE_ARGUMENT, Tm};
use crate::dot::derive::{Effort, Findings, Placeholders};
use crate::dot::print::{Printer, SourceNames};
use crate::shared::{Result, Span};

pub struct Environment<'s> {
    pub core: Core<'s>,
    names: SourceNames<'s>,
    findings: Findings,
    findings_by_evidence: Findings,
    placeholders: Placeholders,
    /// The parameters of each abbreviation that has some, by the place of its name.
    holes: HashMap<Span, Vec<Term>>,
    warned: HashSet<Span>,
    apply: Term,
    type_argument: Term,
}

impl<'s> Environment<'s> {
    pub fn new(mut core: Core<'s>) -> Result<Self> {
        let mut names = SourceNames::default();
        for (name, form) in [
            ("Any", Tm::Top),
            ("Nothing", Tm::Bot),
            ("Int", Tm::Int),
            ("Bool", Tm::Bool),
        ] {
            names.types.push(name, core.theory.make(form)?);
        }
        let apply = core.theory.proof.text(APPLY)?;
        let type_argument = core.theory.proof.text(TYPE_ARGUMENT)?;
        Ok(Self {
            core,
            names,
            findings: Findings::new(Effort::default()),
            findings_by_evidence: Findings::new(Effort::EVIDENCE),
            placeholders: Placeholders::default(),
            holes: HashMap::new(),
            warned: HashSet::new(),
            apply,
            type_argument,
        })
    }

    pub fn checker(&mut self) -> Checker<'_, 's> {
        Checker {
            core: &mut self.core,
            names: &mut self.names,
            findings: &mut self.findings,
            findings_by_evidence: &mut self.findings_by_evidence,
            placeholders: &mut self.placeholders,
            holes: &mut self.holes,
            warned: &mut self.warned,
            apply: self.apply,
            type_argument: self.type_argument,
            selves: Vec::new(),
            objects: Vec::new(),
            inferred: HashMap::new(),
            inferring: 0,
            choices: Choices::default(),
            has_implicit_self: false,
            arguments: HashMap::new(),
            second_tries: 0,
        }
    }

    pub fn printer(&self, source: Context) -> Printer<'_, 's> {
        Printer::new(&self.core, &self.names, source)
    }
}
