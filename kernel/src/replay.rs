//! Feeds the lines of a certificate to the core, and holds each claim against its step.

use std::io::{self, Read};
use std::sync::Arc;

use hashbrown::HashSet;

use crate::digest::ClaimHasher;
use crate::error::invalid;
use crate::format::{
    self, BinaryReader, Header, Kind, Line, MAGIC, MOST_TEXT_BYTES, Reader, TextReader,
};
use crate::lookahead::Batch;
use crate::print::{Abbreviations, excerpt, tame};
use crate::trusted::{
    Constructor, Fault, Kernel, Origin, Refusal, RuleId, Statement, Term, Theorem,
};
use crate::{Calculus, Certificate, Claim, Error};

const MESSAGE_WIDTH: usize = 300;

#[derive(Clone)]
#[non_exhaustive]
pub struct Options {
    /// A rule set to use in place of the built-in ones.
    pub rules: Option<Arc<Calculus>>,
    pub max_bytes: u64,
    pub max_terms: u32,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            rules: None,
            max_bytes: 4 << 30,
            max_terms: 25_000_000,
        }
    }
}

/// Verifies a certificate in either encoding.
pub fn verify(input: impl Read, options: &Options) -> Result<Certificate, Error> {
    replay(input, options, |_, _| Ok(()))
}

/// As [`verify`], and shows `observe` each line once it is accepted.
pub fn replay(
    mut input: impl Read,
    options: &Options,
    observe: impl FnMut(&Line, &Certificate) -> io::Result<()>,
) -> Result<Certificate, Error> {
    let mut start = Vec::new();
    input.by_ref().take(4).read_to_end(&mut start)?;
    let mut input = start.chain(input).take(options.max_bytes.saturating_add(1));
    let result = if start.first() == MAGIC.first() {
        read(BinaryReader::new(&mut input), options, observe)
    } else if format::utf16_order(&start).is_some() {
        let mut bytes = Vec::new();
        input.read_to_end(&mut bytes)?;
        format::decode(bytes)
            .map_err(invalid)
            .and_then(|text| read(TextReader::new(text.as_bytes()), options, observe))
    } else {
        read(TextReader::new(&mut input), options, observe)
    };
    let too_long = format!(
        "the certificate has more than {} bytes: raise --max-bytes",
        options.max_bytes
    );
    if input.limit() == 0 {
        Err(Error::Limit(too_long))
    } else {
        result
    }
}

fn read(
    mut reader: impl Reader,
    options: &Options,
    mut observe: impl FnMut(&Line, &Certificate) -> io::Result<()>,
) -> Result<Certificate, Error> {
    let header = reader
        .header()
        .map_err(|error| error.at(format_args!("line {}", reader.line_number())))?;
    let mut replay = Replay::new(header, options).map_err(|error| error.at("line 2"))?;
    let (rules, mut batch) = (Arc::clone(&replay.so_far.calculus.rules), Batch::default());
    let at = |number: u64| move |error: Error| error.at(format_args!("line {number}"));
    while batch
        .lines()
        .last()
        .is_none_or(|(_, line)| line.kind != Kind::End)
    {
        let unreadable = batch.refill(&mut reader, &rules);
        batch.touch(&replay.so_far);
        for (number, line) in batch.lines() {
            replay.accept(line).map_err(at(*number))?;
            observe(line, &replay.so_far)?;
        }
        unreadable.map_err(at(reader.line_number()))?;
    }
    let cause = match reader.is_at_end() {
        Ok(true) => return Ok(replay.so_far),
        Ok(false) => invalid("there is more after (end)"),
        Err(error) => error,
    };
    Err(at(reader.line_number())(cause))
}

/// The rule set that the header names. A certificate can only choose among those that the user trusts.
fn choose_rules(header: &Header, options: &Options) -> Result<Arc<Calculus>, Error> {
    let (name, digest) = (excerpt(header.calculus.as_bytes()), header.rules);
    let calculus = match &options.rules {
        Some(supplied) => Arc::clone(supplied),
        None => match Calculus::built_in_with(&header.calculus, digest)? {
            Some(calculus) => calculus,
            None if Calculus::versions(&header.calculus).next().is_some() => {
                Calculus::built_in(&header.calculus)?
            }
            None => {
                return Err(invalid(format!(
                    "no built-in rule set is named {name}: give its file with --rules"
                )));
            }
        },
    };
    if calculus.digest() == digest && calculus.name() == header.calculus {
        return Ok(calculus);
    }
    Err(invalid(format!(
        "the certificate needs the rule set {name} with digest {digest}, but the rule set `{}` has digest {}",
        tame(calculus.name()),
        calculus.digest()
    )))
}

struct Replay {
    so_far: Certificate,
    claim_names: HashSet<Term>,
    steps: Vec<Theorem>,
    terms: Vec<Term>,
}

impl Replay {
    fn new(header: Header, options: &Options) -> Result<Self, Error> {
        let calculus = choose_rules(&header, options)?;
        let (kernel, uses) = (
            Kernel::new(Arc::clone(&calculus.rules), options.max_terms),
            vec![0; calculus.rules.rules.ids().len()],
        );
        let (theorems, terms, claims, abbreviations, assumed) = Default::default();
        let hasher = ClaimHasher::new(calculus.digest());
        let so_far = Certificate {
            header,
            calculus,
            kernel,
            theorems,
            terms,
            claims,
            abbreviations,
            uses,
            assumed,
            hasher,
        };
        Ok(Self {
            so_far,
            claim_names: HashSet::new(),
            steps: Vec::new(),
            terms: Vec::new(),
        })
    }

    #[inline]
    fn accept(&mut self, line: &Line) -> Result<(), Error> {
        resolve('s', &line.steps, &self.so_far.theorems, &mut self.steps)?;
        resolve('t', &line.terms, &self.so_far.terms, &mut self.terms)?;
        let text = match line.text.len() {
            0 if line.kind != Kind::Term(Constructor::TEXT) => None,
            0..=MOST_TEXT_BYTES => Some(
                self.so_far
                    .kernel
                    .terms_mut()
                    .text(&line.text)
                    .map_err(|fault| self.refuse(None, fault.into()))?,
            ),
            _ => {
                return Err(invalid(format!(
                    "a text has at most {MOST_TEXT_BYTES} bytes"
                )));
            }
        };
        let Certificate {
            kernel, calculus, ..
        } = &mut self.so_far;
        let term = match (line.kind, &self.steps[..], &self.terms[..], text) {
            (Kind::Step(rule), cited, given, hint) => {
                let is_assumed = calculus.rules.rules[rule].origin == Origin::Assumption;
                let theorem = kernel
                    .step(rule, cited, given, hint)
                    .map_err(|refusal| self.refuse(Some(rule), refusal))?;
                self.so_far.theorems.push(theorem);
                self.so_far.uses[usize::from(rule)] += 1;
                self.so_far.assumed.extend(is_assumed.then_some(theorem));
                return Ok(());
            }
            (Kind::Int(value), [], [], None) => kernel.terms_mut().int(value),
            (Kind::Term(Constructor::TEXT), [], [], Some(text)) => Ok(text),
            (Kind::Term(head), [], children, hint) if head != Constructor::TEXT => {
                let made = kernel.terms_mut().make(head, children, None);
                made.inspect(|&term| {
                    hint.into_iter()
                        .for_each(|hint| kernel.terms_mut().set_hint(term, hint))
                })
            }
            (Kind::Name, [], &[term], Some(name)) => {
                self.so_far.abbreviations.entry(term).or_insert(name);
                return Ok(());
            }
            (Kind::Claim(judgment), &[theorem], _, Some(name)) => {
                return self.claim(
                    Claim {
                        name,
                        theorem,
                        judgment,
                    },
                    &line.text,
                );
            }
            (Kind::End, [], [], None) if self.so_far.claims.is_empty() => {
                return Err(invalid("the certificate has no claim"));
            }
            (Kind::End, [], [], None) => return Ok(()),
            _ => return Err(invalid("this kind of line takes other arguments")),
        };
        let term = term.map_err(|fault| self.refuse(None, fault.into()))?;
        self.so_far.terms.push(term);
        Ok(())
    }

    fn claim(&mut self, claim: Claim, name: &str) -> Result<(), Error> {
        let Certificate {
            kernel,
            calculus,
            hasher,
            claims,
            ..
        } = &mut self.so_far;
        let (stated, proved) = (
            Statement {
                judgment: claim.judgment,
                arguments: &self.terms,
            },
            kernel.statement(claim.theorem),
        );
        if stated != proved {
            let sorts = &calculus.signature().judgments[claim.judgment];
            let is_well_sorted = stated
                .arguments
                .iter()
                .map(|&term| kernel.terms().sort(term))
                .eq(sorts.iter().copied());
            // The certificate's own names could hide the difference.
            let no_names = Abbreviations::new();
            let mut printer =
                crate::print::Printer::new(calculus, kernel.terms(), &no_names, MESSAGE_WIDTH);
            let stated = if is_well_sorted {
                printer.statement(stated).text
            } else {
                "arguments of the wrong number or sort".into()
            };
            let (name, proved) = (excerpt(name.as_bytes()), printer.statement(proved));
            return Err(invalid(format!(
                "the claim {name} is not what its step proves\n  expected {stated}\n  found    {proved}"
            )));
        }
        if !self.claim_names.insert(claim.name) {
            return Err(invalid(format!(
                "two claims are named {}",
                excerpt(name.as_bytes())
            )));
        }
        hasher.add(kernel.terms(), proved);
        claims.push(claim);
        Ok(())
    }

    #[cold]
    fn refuse(&self, rule: Option<RuleId>, refusal: Refusal) -> Error {
        if refusal.fault == Fault::TooManyTerms {
            let count = self.so_far.kernel.terms().count();
            return Error::Limit(format!(
                "the certificate needs more than {count} terms: raise --max-terms"
            ));
        }
        invalid(self.so_far.printer(MESSAGE_WIDTH).refusal(rule, refusal))
    }
}

#[inline]
fn resolve<T: Copy>(
    letter: char,
    numbers: &[u32],
    earlier: &[T],
    resolved: &mut Vec<T>,
) -> Result<(), Error> {
    resolved.clear();
    for &number in numbers {
        let missing = || {
            invalid(format!(
                "{letter}{number} is not defined on an earlier line"
            ))
        };
        resolved.push(*earlier.get(number as usize).ok_or_else(missing)?);
    }
    Ok(())
}
