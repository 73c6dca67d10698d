//! A verdict as a person reads it.

use std::fmt::{self, Formatter};

use super::listing::{Listing, Reach};
use super::{RuleUse, Verdict};
use crate::print::tame;
use crate::trusted::Origin;

/// So many unexplained names are listed.
const MOST_NAMES: usize = 8;

impl fmt::Display for Verdict<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        self.write_heading(out)?;
        self.write_advisories(out)?;
        match &self.listing {
            Some(listing) => self.write_listing(listing, out)?,
            None => self.write_claims(out)?,
        }
        self.write_definitions(out)?;
        if let Some(caveat) = self.caveat {
            writeln!(out, "{caveat}")?;
        }
        self.write_assumptions(out)?;
        self.write_rules(out)?;
        match (self.soundness, &self.rule_set) {
            (Some(theorem), Some(name)) => writeln!(out, "safety theorem for {name}: {theorem}"),
            (None, Some(name)) => writeln!(out, "no safety theorem is proved for {name}"),
            (_, None) => writeln!(out, "no safety theorem is known for these rules"),
        }
    }
}

impl Verdict<'_> {
    fn write_heading(&self, out: &mut Formatter) -> fmt::Result {
        let from = match &self.rules_file {
            Some(file) => format!("NOT BUILT IN, supplied as {}", tame(file)),
            None => "built in".into(),
        };
        writeln!(
            out,
            "  rules   {}: {} ({from})",
            tame(self.calculus),
            tame(self.title)
        )?;
        writeln!(
            out,
            "  source  \"{}\"",
            tame(self.source).replace('"', "\\\"")
        )?;
        writeln!(out, "  steps   {}", self.steps)?;
        writeln!(out, "  digest  {}", self.digest)
    }

    fn write_advisories(&self, out: &mut Formatter) -> fmt::Result {
        let rule_set = self.rule_set.as_deref().unwrap_or_default();
        for advisory in &self.advisories {
            writeln!(
                out,
                "advisory: {rule_set} has a known flaw that touches this certificate"
            )?;
            writeln!(out, "  {}\n  {}", advisory.flaw, advisory.remedy)?;
        }
        Ok(())
    }

    fn write_listing(&self, listing: &Listing, out: &mut Formatter) -> fmt::Result {
        let what = match listing.run {
            Some(Reach::End) => "this program and its run",
            Some(Reach::Start) => "this program and the start of its run",
            None => "this program",
        };
        let setting = listing.setting.as_ref().map(|it| format!(", in {it}"));
        writeln!(out, "proves {what}{}", setting.unwrap_or_default())?;
        for line in &listing.lines {
            writeln!(out, "  {line}")?;
        }
        match self.claim_count - 1 - usize::from(listing.run.is_some()) {
            0 => Ok(()),
            1 => writeln!(out, "and 1 more claim, which `kernel show` prints"),
            more => writeln!(out, "and {more} more claims, which `kernel show` prints"),
        }
    }

    fn write_claims(&self, out: &mut Formatter) -> fmt::Result {
        writeln!(out, "proves")?;
        for claim in &self.claims {
            write!(out, "  {}: {}", claim.name, claim.text)?;
            if claim.has_twin {
                write!(out, "  -- {}", claim.judgment)?;
            }
            writeln!(out)?;
        }
        match self.claim_count - self.claims.len() {
            0 => Ok(()),
            more => writeln!(out, "  … and {more} more claims: see `kernel show`"),
        }
    }

    fn write_definitions(&self, out: &mut Formatter) -> fmt::Result {
        if !self.definitions.is_empty() || !self.unexplained.is_empty() {
            writeln!(out, "where")?;
        }
        for definition in &self.definitions {
            writeln!(out, "  {} = {}", definition.name, definition.text)?;
        }
        if !self.unexplained.is_empty() {
            let shown = &self.unexplained[..self.unexplained.len().min(MOST_NAMES)];
            let names = some_of(shown, self.unexplained.len());
            writeln!(
                out,
                "  `kernel show` prints the stores and environments: {names}"
            )?;
        }
        if self.more_definitions {
            writeln!(out, "  … and more: see `kernel show`")?;
        }
        Ok(())
    }

    fn write_assumptions(&self, out: &mut Formatter) -> fmt::Result {
        if self.proviso_count > 0 {
            writeln!(
                out,
                "each claim holds only if the definitions before it have values; they bind"
            )?;
            writeln!(out, "  {}", some_of(&self.provisos, self.proviso_count))?;
        }
        match (self.assumptions.is_empty(), self.proviso_count) {
            (true, 0) => writeln!(out, "assuming nothing")?,
            (true, _) => writeln!(out, "assuming nothing else")?,
            (false, _) => writeln!(out, "assuming")?,
        }
        self.assumptions
            .iter()
            .try_for_each(|it| writeln!(out, "  {it}"))
    }

    fn write_rules(&self, out: &mut Formatter) -> fmt::Result {
        writeln!(out, "by the paper's rules and")?;
        let is_other = |rule: &&RuleUse| rule.origin != Origin::Paper.name();
        let mut others: Vec<&RuleUse> = self.rules_used.iter().filter(is_other).collect();
        if others.is_empty() {
            return writeln!(out, "  no others");
        }
        others.sort_by_key(|rule| (rule.origin, rule.citation));
        for of_origin in others.chunk_by(|a, b| a.origin == b.origin) {
            let origin = of_origin[0].origin;
            let groups = of_origin.chunk_by(|a, b| a.citation == b.citation);
            if self.is_whole {
                for group in groups {
                    writeln!(
                        out,
                        "  {origin} ({}): {}",
                        tame(group[0].citation),
                        names(group)
                    )?;
                }
            } else if origin == Origin::Extension.name() {
                let topics: Vec<_> = groups.map(|group| tame(group[0].citation)).collect();
                writeln!(out, "  {origin}: {}", topics.join("; "))?;
            } else {
                writeln!(out, "  {origin}: {}", names(of_origin))?;
            }
        }
        Ok(())
    }
}

fn names(rules: &[&RuleUse]) -> String {
    let names: Vec<&str> = rules.iter().map(|rule| rule.name).collect();
    names.join(", ")
}

/// The first few of `count` things.
fn some_of(first: &[String], count: usize) -> String {
    match count - first.len() {
        0 => first.join(", "),
        more => format!("{} and {more} more", first.join(", ")),
    }
}
