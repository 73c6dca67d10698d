//! The names that follow "where". Those that were made up are numbered in the order in which they appear.

use hashbrown::{HashMap, HashSet};
use kernel::Certificate;
use kernel::print::Style;
use kernel::trusted::Term;

use super::Styled;

/// Texts to suggest as names. The printer tells their uses apart by primes, which become numbers here.
#[derive(Clone, Copy)]
pub struct Stems {
    pub of_types: Term,
    pub of_terms: Term,
}

pub struct Definition {
    pub name: String,
    pub body: Styled,
    /// The position of the first claim that needs it.
    pub first_use: usize,
}

pub struct Numbering<'t> {
    unused: HashMap<String, Styled>,
    /// The names that the certificate suggests.
    own: HashSet<&'t str>,
    /// The names of variables, labels and definitions.
    taken: HashSet<String>,
    counts: HashMap<String, usize>,
    new_names: HashMap<String, String>,
    /// By stem and body, since the printer may give one text two names.
    by_text: HashMap<(String, String), String>,
    /// Each comes after those that its body uses.
    pub definitions: Vec<Definition>,
}

impl Stems {
    /// Nothing, if there is no room for more terms.
    pub fn add_to(certificate: &mut Certificate) -> Option<Self> {
        let terms = certificate.kernel.terms_mut();
        Some(Self {
            of_types: terms.text("T0_0").ok()?,
            of_terms: terms.text("t0_0").ok()?,
        })
    }
}

impl<'t> Numbering<'t> {
    pub fn new<'j>(
        certificate: &'t Certificate,
        stems: Stems,
        definitions: HashMap<String, Styled>,
        judgments: impl Iterator<Item = &'j Styled>,
    ) -> Self {
        let suggested = certificate.abbreviations.values();
        let own = suggested.filter(|&&name| name != stems.of_types && name != stems.of_terms);
        let own: HashSet<&str> = own
            .filter_map(|&it| certificate.kernel.terms().as_text(it))
            .collect();
        let mut taken: HashSet<String> = own.iter().map(|&name| name.to_owned()).collect();
        let mut note = |text: &Styled| {
            let names = text
                .pieces()
                .filter(|it| matches!(it.0, Style::Variable | Style::Literal));
            for (_, name) in names {
                taken.get_or_insert_with(name, str::to_owned);
            }
        };
        judgments.for_each(&mut note);
        definitions.values().for_each(note);
        Self {
            unused: definitions,
            own,
            taken,
            counts: HashMap::new(),
            new_names: HashMap::new(),
            by_text: HashMap::new(),
            definitions: Vec::new(),
        }
    }

    /// Defines the names that a judgment of the claim at `position` needs, and puts them in it.
    pub fn renumber(&mut self, judgment: &mut Styled, position: usize) {
        let mut pending = Vec::new();
        for name in judgment.abbreviations() {
            pending.extend(self.unused.remove_entry(name));
            while let Some((name, body)) = pending.pop() {
                let inner = body
                    .abbreviations()
                    .find_map(|it| self.unused.remove_entry(it));
                match inner {
                    Some(inner) => pending.extend([(name, body), inner]),
                    None => self.define(name, &body, position),
                }
            }
        }
        *judgment = judgment.with_names(&self.new_names);
    }

    fn define(&mut self, printed: String, body: &Styled, first_use: usize) {
        let body = body.with_names(&self.new_names);
        let unprimed = printed.split('\'').next().unwrap_or_default();
        let is_own = self.own.contains(unprimed) || self.own.contains(&*printed);
        let stem = if is_own {
            unprimed
        } else {
            unprimed.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_')
        };
        let key = (stem.to_owned(), body.marked().to_owned());
        if !self.by_text.contains_key(&key) {
            let name = if is_own {
                printed.clone()
            } else {
                self.next_name(stem)
            };
            self.by_text.insert(key.clone(), name.clone());
            self.definitions.push(Definition {
                name,
                body,
                first_use,
            });
        }
        self.new_names.insert(printed, self.by_text[&key].clone());
    }

    fn next_name(&mut self, stem: &str) -> String {
        let count = self.counts.entry_ref(stem).or_default();
        loop {
            *count += 1;
            let name = format!("{stem}{count}");
            if !self.taken.contains(&name) {
                return name;
            }
        }
    }
}
