//! What a valid certificate says, for people and as JSON.

use std::fmt;

use hashbrown::HashSet;
use serde::Serialize;

use crate::Certificate;
use crate::certificate::Assumption;
use crate::print::{is_identifier, look, tame};
use crate::trusted::{Origin, RuleId, Term};

#[derive(Serialize)]
pub struct Verdict<'c> {
    valid: bool,
    calculus: &'c str,
    title: &'c str,
    rules_digest: String,
    /// The file that the user supplied in place of the built-in rules.
    pub rules_file: Option<String>,
    source: &'c str,
    source_digest: String,
    pub digest: String,
    steps: usize,
    claim_count: usize,
    claims: Vec<ClaimText<'c>>,
    definitions: Vec<Definition>,
    /// Whether the claims use more names than `definitions` explains.
    more_definitions: bool,
    pub assumptions: Vec<String>,
    pub rules_used: Vec<RuleUse<'c>>,
}

#[derive(Serialize)]
struct ClaimText<'c> {
    name: String,
    judgment: &'c str,
    text: String,
}

#[derive(Serialize)]
struct Definition {
    name: String,
    text: String,
}

#[derive(Serialize)]
pub struct RuleUse<'c> {
    pub name: &'c str,
    pub origin: &'static str,
    citation: &'c str,
    count: u64,
    /// The rule is the paper's, or only lists the items of a file.
    #[serde(skip)]
    pub is_within_paper: bool,
}

/// How much of the claims to print. Assumptions and rules are always listed whole.
#[derive(Clone, Copy)]
pub struct Extent {
    pub claims: usize,
    pub definitions: usize,
    pub width: usize,
}

impl<'c> Verdict<'c> {
    pub fn new(certificate: &'c Certificate, extent: Extent) -> Self {
        let Certificate {
            header,
            calculus,
            kernel,
            ..
        } = certificate;
        let mut printer = certificate.printer(extent.width);
        printer.names_large_contexts = true;
        if extent.definitions == usize::MAX {
            printer.share(
                certificate
                    .claims
                    .iter()
                    .flat_map(|claim| kernel.statement(claim.theorem).arguments.iter().copied()),
            );
        }
        // A name that is odd, or looks like an earlier one, is shown with its code points.
        let mut seen = HashSet::<String>::new();
        let mut claim_name = |name: Term| {
            let name = kernel.terms().as_text(name).unwrap_or_default();
            let is_new = seen.insert(look(name));
            let is_plain = name
                .split(['-', '.'])
                .all(|part| is_identifier(part) || part.parse::<u64>().is_ok());
            if is_plain && (is_new || name.is_ascii()) {
                name.to_owned()
            } else {
                format!("\"{}\"", name.escape_default())
            }
        };
        let file = certificate.file_claim();
        let items = certificate
            .claims
            .iter()
            .filter(|claim| file.is_none_or(|file| file.name != claim.name));
        let claims = file
            .into_iter()
            .chain(items)
            .take(extent.claims)
            .map(|claim| ClaimText {
                name: claim_name(claim.name),
                judgment: calculus.signature().judgments.name(claim.judgment),
                text: printer.statement(kernel.statement(claim.theorem)).text,
            });
        let claims = claims.collect();
        let assumptions =
            certificate
                .assumptions()
                .into_iter()
                .map(|assumption| match assumption {
                    Assumption::Entry(context) => printer.last_entry(context).text,
                    Assumption::Step(theorem) => printer.statement(kernel.statement(theorem)).text,
                    Assumption::Context(name, context) => {
                        format!(
                            "{}, the context of {}, which no file claim introduces",
                            printer.term(context, None),
                            claim_name(name)
                        )
                    }
                });
        let assumptions = assumptions.collect();
        let mut definitions =
            std::iter::from_fn(|| printer.definition()).map(|(name, body)| Definition {
                name,
                text: body.text,
            });
        let used = calculus
            .rules
            .rules
            .ids()
            .filter(|&rule| certificate.uses[usize::from(rule)] > 0);
        Self {
            valid: true,
            calculus: calculus.name(),
            title: &calculus.title,
            rules_digest: header.rules.to_string(),
            rules_file: None,
            source: &header.source_name,
            source_digest: header.source.to_string(),
            digest: certificate.digest().to_string(),
            steps: certificate.theorems.len(),
            claim_count: certificate.claims.len(),
            claims,
            definitions: definitions.by_ref().take(extent.definitions).collect(),
            more_definitions: definitions.next().is_some(),
            assumptions,
            rules_used: used.map(|rule| RuleUse::new(certificate, rule)).collect(),
        }
    }
}

impl<'c> RuleUse<'c> {
    fn new(certificate: &'c Certificate, id: RuleId) -> Self {
        let rules = &certificate.calculus.rules.rules;
        let (name, rule, count) = (
            rules.name(id),
            &rules[id],
            certificate.uses[usize::from(id)],
        );
        let is_within_paper =
            rule.origin == Origin::Paper || certificate.is_about_the_file(rule.conclusion.judgment);
        Self {
            name,
            origin: rule.origin.name(),
            citation: &rule.citation,
            count,
            is_within_paper,
        }
    }
}

impl fmt::Display for Verdict<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let from = self.rules_file.as_ref().map_or("built in".into(), |file| {
            format!("NOT BUILT IN, supplied as {}", tame(file))
        });
        writeln!(
            out,
            "  rules   {}: {} ({from})",
            tame(self.calculus),
            tame(self.title)
        )?;
        writeln!(
            out,
            "  source  \"{}\"\n  steps   {}\n  digest  {}",
            tame(self.source),
            self.steps,
            self.digest
        )?;
        writeln!(out, "proves")?;
        self.claims
            .iter()
            .try_for_each(|claim| writeln!(out, "  {}: {}", claim.name, claim.text))?;
        if self.claim_count > self.claims.len() {
            writeln!(
                out,
                "  … and {} more claims: see `kernel show`",
                self.claim_count - self.claims.len()
            )?;
        }
        if !self.definitions.is_empty() {
            writeln!(out, "where")?;
        }
        self.definitions
            .iter()
            .try_for_each(|it| writeln!(out, "  {} = {}", it.name, it.text))?;
        if self.more_definitions {
            writeln!(out, "  … and more: see `kernel show`")?;
        }
        writeln!(
            out,
            "{}",
            if self.assumptions.is_empty() {
                "assuming nothing"
            } else {
                "assuming"
            }
        )?;
        self.assumptions
            .iter()
            .try_for_each(|assumption| writeln!(out, "  {assumption}"))?;
        writeln!(out, "by the paper's rules and")?;
        let mut others: Vec<_> = self
            .rules_used
            .iter()
            .filter(|rule| rule.origin != Origin::Paper.name())
            .collect();
        others.sort_by_key(|rule| (rule.origin, rule.citation));
        for group in others.chunk_by(|a, b| (a.origin, a.citation) == (b.origin, b.citation)) {
            let names: Vec<&str> = group.iter().map(|rule| rule.name).collect();
            writeln!(
                out,
                "  {} ({}): {}",
                group[0].origin,
                tame(group[0].citation),
                names.join(", ")
            )?;
        }
        if others.is_empty() {
            writeln!(out, "  no others")
        } else {
            Ok(())
        }
    }
}
