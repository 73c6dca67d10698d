//! What a valid certificate says. `text.rs` writes it for people, and `serde` as JSON.

mod listing;
mod text;

use serde::Serialize;

use crate::certificate::Assumption;
use crate::print::{Care, Printer, is_identifier, is_unmistakable};
use crate::trusted::{Origin, RuleId, Term};
use crate::{Advisory, Certificate, Claim};
use listing::{Listing, Program};

/// So many of the entries that definitions bind are repeated, unless all claims are given.
const MOST_PROVISOS: usize = 6;

const CHOSEN_DATA: &str =
    "a claim holds for the environment and store that it shows, which need not be the program's";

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
    /// A warning about reading `claims`.
    caveat: Option<&'static str>,
    definitions: Vec<Definition>,
    /// Whether the claims use more names than `definitions` explains.
    more_definitions: bool,
    pub assumptions: Vec<String>,
    /// What the file's definitions bind. Later claims hold only if those have values.
    provisos: Vec<String>,
    #[serde(skip)]
    pub proviso_count: usize,
    pub rules_used: Vec<RuleUse<'c>>,
    pub advisories: Vec<Advisory>,
    /// The Coq theorem that the rule set is safe.
    pub soundness: Option<&'static str>,
    #[serde(skip)]
    rule_set: Option<String>,
    /// It stands in place of `claims`.
    #[serde(skip)]
    listing: Option<Listing>,
    /// The stores and environments that a listing names and does not explain.
    #[serde(skip)]
    unexplained: Vec<String>,
    #[serde(skip)]
    is_whole: bool,
}

#[derive(Serialize)]
struct ClaimText<'c> {
    name: String,
    judgment: &'c str,
    text: String,
    /// Another judgment has the same notation.
    #[serde(skip)]
    has_twin: bool,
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

impl Extent {
    pub const WHOLE: Self = Self {
        claims: usize::MAX,
        definitions: usize::MAX,
        width: usize::MAX,
    };
}

impl<'c> Verdict<'c> {
    /// Gives the claims as judgments.
    pub fn new(certificate: &'c Certificate, extent: Extent) -> Self {
        let is_whole = extent.definitions == usize::MAX;
        let care = if is_whole { Care::Exact } else { Care::Wary };
        let mut printer = certificate.printer(extent.width).with_care(care);
        let statement = |claim: &Claim| certificate.kernel.statement(claim.theorem);
        if is_whole {
            let arguments = certificate
                .claims
                .iter()
                .flat_map(|it| statement(it).arguments);
            printer.share(arguments.copied());
        }
        let file = certificate.file_claim();
        let is_other = |claim: &&Claim| file.is_none_or(|file| file.name != claim.name);
        let ordered = file
            .into_iter()
            .chain(certificate.claims.iter().filter(is_other));
        let claims = ordered.take(extent.claims).map(|claim| ClaimText {
            name: claim_name(certificate, claim.name),
            judgment: certificate
                .calculus
                .signature()
                .judgments
                .name(claim.judgment),
            text: printer.statement(statement(claim)).text,
            has_twin: printer.has_twin(statement(claim)),
        });
        let claims = claims.collect();
        let mut verdict = Self {
            claims,
            caveat: certificate.has_chosen_data().then_some(CHOSEN_DATA),
            is_whole,
            ..Self::grounds(certificate, &mut printer, extent)
        };
        verdict.explain_names(&mut printer, extent.definitions);
        verdict
    }

    /// Gives the file as a listing of at most `most_items`. Without a file it is as `new`.
    pub fn listed(certificate: &'c Certificate, extent: Extent, most_items: usize) -> Self {
        let Some(program) = Program::claimed_by(certificate) else {
            return Self::new(certificate, extent);
        };
        let mut printer = certificate.printer(extent.width).with_care(Care::Wary);
        let listing = program.list(&mut printer, most_items);
        // A run gives the results itself, so its reader has no need of the other claims.
        let has_caveat = listing.run.is_none() && certificate.has_chosen_data();
        let mut verdict = Self {
            listing: Some(listing),
            caveat: has_caveat.then_some(CHOSEN_DATA),
            ..Self::grounds(certificate, &mut printer, extent)
        };
        verdict.explain_names(&mut printer, most_items.max(extent.definitions));
        verdict
    }

    /// All but the claims.
    fn grounds(certificate: &'c Certificate, printer: &mut Printer, extent: Extent) -> Self {
        let Certificate {
            header, calculus, ..
        } = certificate;
        let assumptions = certificate.assumptions();
        let defined = certificate.defined_entries(&assumptions);
        let most = if extent.claims == usize::MAX {
            usize::MAX
        } else {
            MOST_PROVISOS
        };
        let provisos = defined
            .iter()
            .take(most)
            .map(|&it| printer.last_entry(it).text)
            .collect();
        let rules = calculus.rules.rules.ids();
        let used = rules.filter(|&rule| certificate.uses[usize::from(rule)] > 0);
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
            claims: Vec::new(),
            caveat: None,
            definitions: Vec::new(),
            more_definitions: false,
            assumptions: assumptions
                .iter()
                .map(|it| describe(certificate, printer, it))
                .collect(),
            provisos,
            proviso_count: defined.len(),
            rules_used: used.map(|rule| RuleUse::new(certificate, rule)).collect(),
            advisories: certificate.advisories(),
            soundness: calculus.safety_theorem(),
            rule_set: calculus.versioned_name(),
            listing: None,
            unexplained: Vec::new(),
            is_whole: false,
        }
    }

    fn explain_names(&mut self, printer: &mut Printer, most: usize) {
        loop {
            if self.listing.is_some() {
                self.unexplained
                    .extend(std::iter::from_fn(|| printer.skip_data()));
            }
            let Some((name, body)) = printer.definition() else {
                return;
            };
            if self.definitions.len() == most {
                self.more_definitions = true;
                return;
            }
            self.definitions.push(Definition {
                name,
                text: body.text,
            });
        }
    }
}

fn describe(certificate: &Certificate, printer: &mut Printer, assumption: &Assumption) -> String {
    match *assumption {
        Assumption::Entry(context) => printer.last_entry(context).text,
        Assumption::Step(theorem) => {
            printer
                .statement(certificate.kernel.statement(theorem))
                .text
        }
        Assumption::Context(name, context) => {
            let (context, name) = (printer.term(context, None), claim_name(certificate, name));
            format!("{context}, the context of {name}, which no file claim introduces")
        }
    }
}

/// A name that is odd, or could look like another, is shown with its code points.
fn claim_name(certificate: &Certificate, name: Term) -> String {
    let name = certificate.kernel.terms().as_text(name).unwrap_or_default();
    let is_plain = |part: &str| is_identifier(part) || part.parse::<u64>().is_ok();
    if name.split(['-', '.']).all(is_plain) && name.chars().all(is_unmistakable) {
        name.to_owned()
    } else {
        crate::print::quoted(name, is_unmistakable)
    }
}

impl<'c> RuleUse<'c> {
    fn new(certificate: &'c Certificate, id: RuleId) -> Self {
        let rules = &certificate.calculus.rules.rules;
        let rule = &rules[id];
        let lists_items = certificate.is_about_the_file(rule.conclusion.judgment);
        Self {
            name: rules.name(id),
            origin: rule.origin.name(),
            citation: &rule.citation,
            count: certificate.uses[usize::from(id)],
            is_within_paper: rule.origin == Origin::Paper || lists_items,
        }
    }
}
