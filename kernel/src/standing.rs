//! What is known about a built-in rule set: its flaws, and the theorem that it is safe.

use serde::Serialize;

use crate::{Calculus, Certificate};

const ADVISORIES: &str = include_str!("advisories.txt");
const SOUNDNESS: &str = include_str!("soundness.txt");

/// A known flaw of released rule sets.
#[derive(Serialize)]
pub struct Advisory {
    pub rule_sets: Vec<&'static str>,
    /// It touches a certificate that claims one of these judgments, or uses one of these rules.
    pub affects: Vec<&'static str>,
    pub flaw: &'static str,
    pub remedy: &'static str,
}

fn rows(table: &'static str) -> impl Iterator<Item = &'static str> {
    table
        .lines()
        .filter(|line| !line.trim().is_empty() && !line.starts_with('#'))
}

impl Advisory {
    pub fn all() -> impl Iterator<Item = Self> {
        rows(ADVISORIES).map(|row| {
            let mut columns = row.splitn(4, " | ").map(str::trim);
            let mut column = || columns.next().unwrap_or_default();
            Self {
                rule_sets: column().split_whitespace().collect(),
                affects: column().split_whitespace().collect(),
                flaw: column(),
                remedy: column(),
            }
        })
    }
}

impl Calculus {
    /// Such as `v1/fun`. A user's own rule set has none.
    pub(crate) fn versioned_name(&self) -> Option<String> {
        Some(format!("{}/{}", self.version?, self.name()))
    }

    /// The Coq theorem, in `proofs/`, that a well-typed program never gets stuck.
    pub(crate) fn safety_theorem(&self) -> Option<&'static str> {
        let name = self.versioned_name()?;
        let mut proved = rows(SOUNDNESS).filter_map(|row| row.split_once(char::is_whitespace));
        proved.find(|row| row.0 == name).map(|row| row.1.trim())
    }
}

impl Certificate {
    #[doc(hidden)]
    pub fn advisories(&self) -> Vec<Advisory> {
        let Some(rule_set) = self.calculus.versioned_name() else {
            return Vec::new();
        };
        let is_touched = |name: &&str| {
            let judgment = self.calculus.signature().judgments.find(name);
            let rule = self.calculus.rules.rules.find(name);
            judgment.is_some_and(|it| self.claims.iter().any(|claim| claim.judgment == it))
                || rule.is_some_and(|it| self.uses[usize::from(it)] > 0)
        };
        Advisory::all()
            .filter(|advisory| advisory.rule_sets.contains(&rule_set.as_str()))
            .filter(|advisory| advisory.affects.iter().any(is_touched))
            .collect()
    }
}
