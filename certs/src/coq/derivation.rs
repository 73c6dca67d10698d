//! Each step as a definition: its rule's constructor, applied to terms and to proofs of its hypotheses.

use std::collections::BTreeSet;

use hashbrown::HashMap;
use kernel::trusted::{Kernel, Pattern, Primitive, Refusal, Role, RuleId, Sort, Term, Theorem};

use super::clause::{Clause, Hypothesis, Placed, Walk};
use super::terms::Definitions;
use super::vocabulary::{Kind, Style, Vocabulary};
use super::{applied, atom};
use crate::Step;

/// Coq is left to walk a tree of at most this many nodes.
const LARGEST_WALKED: u32 = 100;

type Result<T> = std::result::Result<T, Refusal>;

/// A walk over a particular term.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Fact {
    Open { body: Term, index: u32, value: Term },
    Reach(Term, Kind),
}

pub struct Derivation<'r, 'k> {
    pub definitions: Definitions<'r>,
    /// The rules that were applied to a large term.
    pub long_winded: BTreeSet<RuleId>,
    vocabulary: &'r Vocabulary<'r>,
    kernel: &'k mut Kernel,
    /// The number of the lemma about each large term.
    facts: HashMap<Fact, usize>,
}

impl Fact {
    fn subject(self) -> Term {
        let (Self::Open { body: term, .. } | Self::Reach(term, _)) = self;
        term
    }
}

impl<'r, 'k> Derivation<'r, 'k> {
    pub fn new(kernel: &'k mut Kernel, definitions: Definitions<'r>) -> Self {
        let vocabulary = definitions.vocabulary;
        Self {
            definitions,
            long_winded: BTreeSet::new(),
            vocabulary,
            kernel,
            facts: HashMap::new(),
        }
    }

    pub fn step(&mut self, theorem: Theorem, step: Step, clause: &Clause) -> Result<()> {
        let values = self
            .kernel
            .instantiation(step.rule, step.cited, step.given)?;
        let mut arguments: Vec<String> = values.iter().map(|&term| self.spell(term)).collect();
        let facts = clause
            .walks
            .iter()
            .map(|walk| self.fact(walk, &values))
            .collect::<Result<Vec<_>>>()?;
        let mut rule = self.vocabulary.rule(step.rule).to_owned();
        let is_large = facts.iter().any(|&fact| self.is_large(fact));
        let scope_computes = is_large || self.vocabulary.style == Style::SelfContained;
        if is_large {
            rule = format!("Sharing.{rule}'");
            self.long_winded.insert(step.rule);
            for fact in facts {
                self.establish(fact)?;
                arguments.extend(self.result_and_proof(fact)?);
            }
        }
        let mut cited = step
            .cited
            .iter()
            .map(|premise| format!("s{}", premise.index()));
        for hypothesis in &clause.hypotheses {
            arguments.push(match *hypothesis {
                Hypothesis::Formula(_) => cited.next().unwrap_or_default(),
                Hypothesis::Fresh(meta, ..) => atom("same", [self.spell(values[meta.0])]),
                Hypothesis::Closed(..) | Hypothesis::Scoped(..) if scope_computes => {
                    "computed".into()
                }
                Hypothesis::Closed(ref term, binders) => {
                    self.by_reach(term, Kind::Bound, binders, &values)?
                }
                Hypothesis::Scoped(context, ref term) => {
                    let kind = self.vocabulary.kind_in(clause.sort(context));
                    let context = self.evaluate(context, 0, &values)?;
                    let length = self.kernel.terms().length(context);
                    self.by_reach(term, kind, length as usize, &values)?
                }
                Hypothesis::Condition(primitive, patterns) => {
                    self.condition(primitive, clause.sort(&patterns[0]), patterns, &values)?
                }
            });
        }
        let (statement, terms) = (self.kernel.statement(theorem), self.kernel.terms());
        let stated = statement
            .arguments
            .iter()
            .map(|&term| self.definitions.spell(terms, term));
        let stated = applied(self.vocabulary.judgment(statement.judgment), stated);
        self.define(
            format!("s{}", theorem.index()),
            &stated,
            &applied(&rule, arguments),
        );
        Ok(())
    }

    fn define(&mut self, name: String, statement: &str, proof: &str) {
        self.definitions.text += &format!("Local Definition {name} : {statement} := {proof}.\n");
    }

    fn spell(&mut self, term: Term) -> String {
        self.definitions.spell(self.kernel.terms(), term)
    }

    /// Proves a module's predicate about the variables of a term, which need at most `most` binders or entries.
    fn by_reach(
        &mut self,
        term: &Placed,
        kind: Kind,
        most: usize,
        values: &[Term],
    ) -> Result<String> {
        let term = self.evaluate(&term.pattern, term.depth, values)?;
        let reach = &self.vocabulary.measures[&self.kernel.terms().sort(term)].reach;
        Ok(format!(
            "({reach}'{} {} {most} computed)",
            kind.name(),
            self.spell(term)
        ))
    }

    fn condition(
        &mut self,
        primitive: Primitive,
        sort: Sort,
        patterns: &[Pattern],
        values: &[Term],
    ) -> Result<String> {
        let vocabulary = self.vocabulary;
        let mut spelled = |position: usize| {
            self.evaluate(&patterns[position], 0, values)
                .map(|term| self.spell(term))
        };
        Ok(match primitive {
            Primitive::Prefix if vocabulary.style == Style::Module => {
                let (prefix, shorter) = (&vocabulary.contexts[&sort].prefix, spelled(0)?);
                format!("({prefix}' {shorter} {} (same {shorter}))", spelled(1)?)
            }
            Primitive::Prefix => atom("same", [spelled(0)?]),
            Primitive::Length => atom("same", [spelled(1)?]),
            Primitive::Less => "(same Lt)".into(),
            Primitive::AtMost => {
                let compare = if sort == Sort::TEXT {
                    "String.compare"
                } else {
                    "Z.compare"
                };
                format!(
                    "(not_above ({compare} {} {}) computed)",
                    spelled(0)?,
                    spelled(1)?
                )
            }
            Primitive::Distinct => {
                let differ = if sort == Sort::TEXT {
                    "texts_differ"
                } else {
                    "ints_differ"
                };
                format!("({differ} {} {} (same false))", spelled(0)?, spelled(1)?)
            }
            _ => format!("(same (Some {}))", spelled(2)?),
        })
    }

    /// The term that a pattern of the rule stands for, under `depth` binders.
    fn evaluate(&mut self, pattern: &Pattern, depth: u32, values: &[Term]) -> Result<Term> {
        Ok(match pattern {
            Pattern::Meta(meta) => values[meta.0],
            Pattern::Int(value) => self.kernel.terms_mut().int(*value)?,
            Pattern::Text(value) => self.kernel.terms_mut().text(value)?,
            Pattern::Apply(head, children) => {
                let fields = children.iter().zip(self.vocabulary.fields(*head));
                let children = fields.map(|(child, field)| {
                    self.evaluate(child, depth + field.shape.binders.len() as u32, values)
                });
                let children = children.collect::<Result<Vec<_>>>()?;
                self.kernel.terms_mut().make(*head, &children, None)?
            }
            Pattern::Open(body, value) => {
                let (body, value) = (
                    self.evaluate(body, depth + 1, values)?,
                    self.evaluate(value, 0, values)?,
                );
                self.kernel.terms_mut().open(body, depth, value)?
            }
        })
    }

    fn fact(&mut self, walk: &Walk, values: &[Term]) -> Result<Fact> {
        Ok(match walk {
            Walk::Open { body, value } => Fact::Open {
                body: self.evaluate(&body.pattern, body.depth, values)?,
                index: body.depth - 1,
                value: self.evaluate(&value.pattern, 0, values)?,
            },
            Walk::Reach(term, kind) => {
                Fact::Reach(self.evaluate(&term.pattern, term.depth, values)?, *kind)
            }
        })
    }

    /// Only the test of local closure enters a context.
    fn is_large(&mut self, fact: Fact) -> bool {
        let (terms, subject) = (self.kernel.terms(), fact.subject());
        let enters = matches!(fact, Fact::Reach(_, Kind::Bound))
            || self.vocabulary.role(terms.head(subject)) != Role::Extend;
        enters
            && !self.parts(fact).is_empty()
            && self.definitions.size(self.kernel.terms(), subject) > LARGEST_WALKED
    }

    /// The facts from which this one follows.
    fn parts(&self, fact: Fact) -> Vec<Fact> {
        let terms = self.kernel.terms();
        let (head, children) = (terms.head(fact.subject()), terms.children(fact.subject()));
        match fact {
            Fact::Open { body, index, .. } if terms.loose(body) <= index => {
                vec![Fact::Reach(body, Kind::Bound)]
            }
            Fact::Open { index, value, .. } => {
                let fields = self
                    .vocabulary
                    .opened_fields(terms.sort(value), head)
                    .into_iter();
                let part = |body, binders: usize| Fact::Open {
                    body,
                    index: index + binders as u32,
                    value,
                };
                fields
                    .map(|(field, _)| part(children[field.number - 1], field.shape.binders.len()))
                    .collect()
            }
            Fact::Reach(_, kind) => {
                let fields = self.vocabulary.measured_fields(head).into_iter();
                fields
                    .map(|(field, _)| Fact::Reach(children[field.number - 1], kind))
                    .collect()
            }
        }
    }

    /// Proves a lemma for `root` if it is large, after those of its large parts.
    fn establish(&mut self, root: Fact) -> Result<()> {
        let mut pending = vec![(root, false)];
        while let Some((fact, has_parts)) = pending.pop() {
            if has_parts {
                self.prove(fact)?;
            } else if !self.facts.contains_key(&fact) && self.is_large(fact) {
                pending.push((fact, true));
                pending.extend(self.parts(fact).into_iter().map(|part| (part, false)));
            }
        }
        Ok(())
    }

    fn prove(&mut self, fact: Fact) -> Result<()> {
        let (vocabulary, subject) = (self.vocabulary, fact.subject());
        let parts = self
            .parts(fact)
            .into_iter()
            .map(|part| self.result_and_proof(part));
        let parts = parts.collect::<Result<Vec<_>>>()?.concat();
        let ([result, _], spelled) = (self.result_and_proof(fact)?, self.spell(subject));
        let terms = self.kernel.terms();
        let (head, sort) = (
            vocabulary.constructor(terms.head(subject)),
            terms.sort(subject),
        );
        let (function, parameters) = match fact {
            Fact::Open { index, value, .. } => (
                &vocabulary.opens[&(terms.sort(value), sort)],
                format!("{index} {}", self.definitions.spell(terms, value)),
            ),
            Fact::Reach(_, kind) => (&vocabulary.measures[&sort].reach, kind.name().to_owned()),
        };
        let proof = match fact {
            Fact::Open { index, .. } if terms.loose(subject) <= index => {
                let reach = format!("({} Bound {spelled})", vocabulary.measures[&sort].reach);
                let within = atom(
                    "Sharing.at_most",
                    [&reach, &parts[0], &index.to_string(), &parts[1], "computed"],
                );
                format!("Sharing.{function}'' {parameters} {spelled} {within}")
            }
            _ => {
                let children = terms
                    .children(subject)
                    .iter()
                    .map(|&child| self.definitions.spell(terms, child));
                applied(
                    &format!("Sharing.{function}'{head} {parameters}"),
                    children.chain(parts),
                )
            }
        };
        let number = self.facts.len();
        self.define(
            format!("fact{number}"),
            &format!("{function} {parameters} {spelled} = {result}"),
            &proof,
        );
        self.facts.insert(fact, number);
        Ok(())
    }

    /// What the walk gives, and a proof of that: its lemma, or else computation.
    fn result_and_proof(&mut self, fact: Fact) -> Result<[String; 2]> {
        let result = match fact {
            Fact::Open { body, index, value } => {
                let opened = self.kernel.terms_mut().open(body, index, value)?;
                self.spell(opened)
            }
            Fact::Reach(term, Kind::Bound) => self.kernel.terms().loose(term).to_string(),
            Fact::Reach(term, Kind::Free(namespace)) => {
                self.kernel.terms().scope(term, namespace).to_string()
            }
        };
        let proof = self
            .facts
            .get(&fact)
            .map_or_else(|| atom("same", [&result]), |number| format!("fact{number}"));
        Ok([result, proof])
    }
}
