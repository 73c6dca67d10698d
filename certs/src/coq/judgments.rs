//! Some rules as inductive relations: one for each judgment, mutual only where the rules are.

use kernel::trusted::Judgment;

use super::clause::Clause;
use super::mutual;
use super::vocabulary::{Vocabulary, mutual_groups};

pub struct Judgments<'c> {
    vocabulary: &'c Vocabulary<'c>,
    clauses: Vec<&'c Clause<'c>>,
}

impl<'c> Judgments<'c> {
    pub fn new(vocabulary: &'c Vocabulary, clauses: impl Iterator<Item = &'c Clause<'c>>) -> Self {
        Self {
            vocabulary,
            clauses: clauses.collect(),
        }
    }

    pub fn concluding(&self, judgment: Judgment) -> impl Iterator<Item = &'c Clause<'c>> {
        let clauses = self.clauses.iter().copied();
        clauses.filter(move |it| it.rule.conclusion.judgment == judgment)
    }

    /// The judgments that cite one another. Each group comes after those that it cites.
    pub fn groups(&self) -> Vec<Vec<Judgment>> {
        mutual_groups(self.vocabulary.rules.signature.judgments.ids(), |it| {
            self.concluding(it).flat_map(Clause::cited).collect()
        })
    }

    pub fn declaration(&self, group: &[Judgment]) -> String {
        let vocabulary = self.vocabulary;
        let relations = group.iter().map(|&judgment| {
            let sorts: String = vocabulary.rules.signature.judgments[judgment]
                .iter()
                .map(|&sort| format!("{} -> ", vocabulary.sort(sort)))
                .collect();
            let constructors: String = self.concluding(judgment).map(Clause::constructor).collect();
            let name = vocabulary.judgment(judgment);
            format!("{name} : {sorts}Prop :={constructors}")
        });
        mutual("Inductive", relations)
    }
}
