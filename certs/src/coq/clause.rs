//! A rule as a Coq proposition, with the tests that the kernel makes without being asked spelled out.

use kernel::print::tame;
use kernel::trusted::{
    Constructor, Formula, Judgment, Meta, Pattern, Premise, Primitive, Rule, RuleId, Sort,
};

use super::names::{self, RESULT, comment};
use super::vocabulary::{Kind, Style, Vocabulary};
use super::{applied, atom};

/// A pattern that stands under this many binders of the rule.
#[derive(Clone, PartialEq)]
pub struct Placed {
    pub pattern: Pattern,
    pub depth: u32,
}

pub enum Hypothesis<'r> {
    Formula(&'r Formula),
    Fresh(Meta, Constructor, &'r Pattern),
    Condition(Primitive, &'r [Pattern]),
    /// The term needs at most this many binders.
    Closed(Placed, usize),
    /// The context declares the term's free variables.
    Scoped(&'r Pattern, Placed),
}

/// A walk over a term, which Coq makes as over a tree.
#[derive(Clone, PartialEq)]
pub enum Walk {
    Open { body: Placed, value: Placed },
    Reach(Placed, Kind),
}

pub struct Clause<'r> {
    vocabulary: &'r Vocabulary<'r>,
    pub id: RuleId,
    pub rule: &'r Rule,
    variables: Vec<String>,
    pub hypotheses: Vec<Hypothesis<'r>>,
    /// Each comes after the walks whose results it uses.
    pub walks: Vec<Walk>,
}

/// Whether a walk is written in place, or as a variable that an equation defines.
#[derive(Clone, Copy, PartialEq)]
enum Walks {
    InPlace,
    Named,
}

impl Placed {
    pub fn top(pattern: &Pattern) -> Self {
        Self {
            pattern: pattern.clone(),
            depth: 0,
        }
    }
}

impl Walk {
    pub fn open(body: &Pattern, value: &Pattern, depth: u32) -> Self {
        Self::Open {
            body: Placed {
                pattern: body.clone(),
                depth: depth + 1,
            },
            value: Placed::top(value),
        }
    }
}

impl<'r> Clause<'r> {
    /// Every rule, in the order of the rule file.
    pub fn all(vocabulary: &'r Vocabulary<'r>) -> Vec<Self> {
        let rules = vocabulary.rules.rules.ids();
        rules.map(|rule| Self::new(vocabulary, rule)).collect()
    }

    /// The judgments of the premises.
    pub fn cited(&self) -> impl Iterator<Item = Judgment> {
        self.hypotheses.iter().filter_map(|it| match it {
            Hypothesis::Formula(formula) => Some(formula.judgment),
            _ => None,
        })
    }

    fn new(vocabulary: &'r Vocabulary<'r>, id: RuleId) -> Self {
        let rule = &vocabulary.rules.rules[id];
        let variables = vocabulary.names.local(&rule.metavariables);
        let mut clause = Self {
            vocabulary,
            id,
            rule,
            variables,
            hypotheses: Vec::new(),
            walks: Vec::new(),
        };
        for premise in &rule.premises {
            match premise {
                Premise::Formula(formula) => clause.hypotheses.push(Hypothesis::Formula(formula)),
                Premise::Fresh(meta, head, context) => clause
                    .hypotheses
                    .push(Hypothesis::Fresh(*meta, *head, context)),
                Premise::Condition(primitive, arguments) => match (primitive, &arguments[..]) {
                    (Primitive::Scoped, [context, term]) => {
                        clause.require_scoped(context, Placed::top(term))
                    }
                    (Primitive::Independent, [term]) => clause.require_closed(term, 0),
                    _ => clause
                        .hypotheses
                        .push(Hypothesis::Condition(*primitive, arguments)),
                },
            }
        }
        let patterns = rule.premises.iter().flat_map(|premise| match premise {
            Premise::Formula(Formula { arguments, .. }) | Premise::Condition(_, arguments) => {
                &arguments[..]
            }
            Premise::Fresh(.., context) => std::slice::from_ref(context),
        });
        patterns
            .chain(&rule.conclusion.arguments)
            .for_each(|pattern| clause.find_opens(pattern, 0));
        for (meta, shape) in &rule.given {
            clause.require_closed(&Pattern::Meta(*meta), shape.binders.len());
        }
        clause
    }

    fn require_closed(&mut self, term: &Pattern, binders: usize) {
        if self.vocabulary.measures.contains_key(&self.sort(term)) {
            self.add_walk(Walk::Reach(Placed::top(term), Kind::Bound));
            self.hypotheses
                .push(Hypothesis::Closed(Placed::top(term), binders));
        }
    }

    fn require_scoped(&mut self, context: &'r Pattern, term: Placed) {
        let is_known =
            |it: &Hypothesis| matches!(it, Hypothesis::Scoped(a, b) if (*a, b) == (context, &term));
        if self
            .vocabulary
            .measures
            .contains_key(&self.sort(&term.pattern))
            && !self.hypotheses.iter().any(is_known)
        {
            self.add_walk(Walk::Reach(
                term.clone(),
                self.vocabulary.kind_in(self.sort(context)),
            ));
            self.hypotheses.push(Hypothesis::Scoped(context, term));
        }
    }

    fn add_walk(&mut self, walk: Walk) {
        if !self.walks.contains(&walk) {
            self.walks.push(walk);
        }
    }

    /// Opening a body with a fresh variable includes the test that the body is in scope without it.
    fn find_opens(&mut self, pattern: &Pattern, depth: u32) {
        match pattern {
            Pattern::Apply(head, children) => {
                for (child, field) in children.iter().zip(self.vocabulary.fields(*head)) {
                    self.find_opens(child, depth + field.shape.binders.len() as u32);
                }
            }
            Pattern::Open(body, value) => {
                self.find_opens(body, depth + 1);
                self.find_opens(value, 0);
                if self.opener(body, value).is_some() {
                    self.add_walk(Walk::open(body, value, depth));
                }
                for premise in &self.rule.premises {
                    if let Premise::Fresh(meta, _, context) = premise
                        && **value == Pattern::Meta(*meta)
                    {
                        // A metavariable reads the same at every depth.
                        let depth = if matches!(**body, Pattern::Meta(_)) {
                            0
                        } else {
                            depth + 1
                        };
                        self.require_scoped(
                            context,
                            Placed {
                                pattern: (**body).clone(),
                                depth,
                            },
                        );
                    }
                }
            }
            Pattern::Meta(_) | Pattern::Int(_) | Pattern::Text(_) => {}
        }
    }

    pub fn sort(&self, pattern: &Pattern) -> Sort {
        match pattern {
            Pattern::Meta(meta) => self.rule.shape(*meta).sort,
            Pattern::Int(_) => Sort::INT,
            Pattern::Text(_) => Sort::TEXT,
            Pattern::Apply(head, _) => self.vocabulary.rules.signature.constructors[*head].sort,
            Pattern::Open(body, _) => self.sort(body),
        }
    }

    fn opener(&self, body: &Pattern, value: &Pattern) -> Option<&'r String> {
        self.vocabulary
            .opens
            .get(&(self.sort(value), self.sort(body)))
    }

    /// The rule as a constructor of its judgment.
    pub fn constructor(&self) -> String {
        let (
            Rule {
                origin, citation, ..
            },
            name,
        ) = (self.rule, self.vocabulary.rule(self.id));
        let origin = comment(&format!("{}: {}", origin.name(), tame(citation)));
        format!("\n{origin}\n| {name} :{}", self.proposition(Walks::InPlace))
    }

    /// The rule as a lemma that takes the result of each walk, and a proof of it, after the metavariables.
    pub fn long_winded(&self) -> String {
        let (name, proposition) = (
            self.vocabulary.rule(self.id),
            self.proposition(Walks::Named),
        );
        let results = self.walks.iter().map(|walk| self.result(walk) + " <-");
        let (introduced, rule) = (
            applied(&applied("intros", &self.variables), results),
            atom(name, &self.variables),
        );
        let proof = match self.vocabulary.style {
            Style::SelfContained => format!("exact {rule}"),
            Style::Module => {
                format!("intros. apply {rule}; try assumption; auto 2 with basic nocore")
            }
        };
        format!("\nLemma {name}' :{proposition}.\nProof. {introduced}. {proof}. Qed.\n")
    }

    fn proposition(&self, walks: Walks) -> String {
        let typed: Vec<_> = (0..)
            .map(|meta| self.rule.shape(Meta(meta)).sort)
            .take(self.variables.len())
            .zip(&self.variables)
            .collect();
        let binders = typed.chunk_by(|a, b| a.0 == b.0).map(|run| {
            let names: Vec<&str> = run.iter().map(|(_, name)| name.as_str()).collect();
            format!("({} : {})", names.join(" "), self.vocabulary.sort(run[0].0))
        });
        let mut text = if typed.is_empty() {
            String::new()
        } else {
            applied(" forall", binders) + ","
        };
        for walk in self.walks.iter().filter(|_| walks == Walks::Named) {
            text += &format!(
                "\n    forall {0}, {1} = {0} ->",
                self.result(walk),
                self.walk(walk, walks)
            );
        }
        text.extend(
            self.hypotheses
                .iter()
                .map(|it| format!("\n    {} ->", self.hypothesis(it, walks))),
        );
        text + "\n    " + &self.hypothesis(&Hypothesis::Formula(&self.rule.conclusion), walks)
    }

    fn hypothesis(&self, hypothesis: &Hypothesis, walks: Walks) -> String {
        let (vocabulary, top) = (self.vocabulary, |pattern| self.term(pattern, 0, walks));
        let length = |context| {
            format!(
                "{} {}",
                vocabulary.contexts[&self.sort(context)].length,
                top(context)
            )
        };
        let at_most = |term: &Placed, kind, most: String| {
            let reach = self.result(&Walk::Reach(term.clone(), kind));
            match vocabulary.style {
                Style::SelfContained => format!("({reach} <=? {most}) = true"),
                Style::Module => format!("fits {reach} ({most}) = true"),
            }
        };
        match *hypothesis {
            Hypothesis::Formula(it) => applied(
                vocabulary.judgment(it.judgment),
                it.arguments.iter().map(top),
            ),
            Hypothesis::Fresh(meta, head, context) => {
                format!(
                    "{} = {} ({})",
                    self.variables[meta.0],
                    vocabulary.constructor(head),
                    length(context)
                )
            }
            Hypothesis::Closed(ref term, binders) if walks == Walks::Named => {
                at_most(term, Kind::Bound, binders.to_string())
            }
            Hypothesis::Closed(Placed { ref pattern, .. }, binders) => {
                format!(
                    "{} {binders} {}",
                    vocabulary.measures[&self.sort(pattern)].closed,
                    top(pattern)
                )
            }
            Hypothesis::Scoped(context, ref term) if walks == Walks::Named => at_most(
                term,
                vocabulary.kind_in(self.sort(context)),
                length(context),
            ),
            Hypothesis::Scoped(context, Placed { ref pattern, depth }) => {
                let scoped = &vocabulary.scoped[&(self.sort(context), self.sort(pattern))];
                applied(scoped, [top(context), self.term(pattern, depth, walks)])
            }
            Hypothesis::Condition(primitive, arguments) => {
                let [a, b, c] =
                    [0, 1, 2].map(|position| arguments.get(position).map(top).unwrap_or_default());
                let sort = self.sort(&arguments[0]);
                let context = || &vocabulary.contexts[&sort];
                match primitive {
                    Primitive::Lookup => format!("{} {a} {b} = Some {c}", context().lookup),
                    Primitive::Cut => format!("{} {a} {b} = Some {c}", context().cut),
                    Primitive::Length => format!("{} {a} = {b}", context().length),
                    Primitive::Prefix => format!("{} {a} {b}", context().prefix),
                    Primitive::Less if sort == Sort::TEXT => format!("String.compare {a} {b} = Lt"),
                    Primitive::AtMost if sort == Sort::TEXT => {
                        format!("String.compare {a} {b} <> Gt")
                    }
                    Primitive::Less => format!("{a} < {b}"),
                    Primitive::AtMost => format!("{a} <= {b}"),
                    Primitive::Distinct => format!("{a} <> {b}"),
                    Primitive::Add => format!("in_64_bits ({a} + {b}) = Some {c}"),
                    Primitive::Subtract => format!("in_64_bits ({a} - {b}) = Some {c}"),
                    Primitive::Multiply => format!("in_64_bits ({a} * {b}) = Some {c}"),
                    Primitive::Scoped | Primitive::Independent => {
                        unreachable!("these are hypotheses of their own")
                    }
                }
            }
        }
    }

    fn result(&self, walk: &Walk) -> String {
        format!(
            "{RESULT}{}",
            1 + self.walks.iter().take_while(|known| *known != walk).count()
        )
    }

    fn walk(&self, walk: &Walk, walks: Walks) -> String {
        let term = |placed: &Placed| self.term(&placed.pattern, placed.depth, walks);
        match walk {
            Walk::Open { body, value } => {
                let open =
                    &self.vocabulary.opens[&(self.sort(&value.pattern), self.sort(&body.pattern))];
                applied(
                    open,
                    [(body.depth - 1).to_string(), term(value), term(body)],
                )
            }
            Walk::Reach(placed, kind) => applied(
                &self.vocabulary.measures[&self.sort(&placed.pattern)].reach,
                [kind.name(), &term(placed)],
            ),
        }
    }

    fn term(&self, pattern: &Pattern, depth: u32, walks: Walks) -> String {
        match pattern {
            Pattern::Meta(meta) => self.variables[meta.0].clone(),
            Pattern::Int(value) => names::int(*value),
            Pattern::Text(value) => names::text(value),
            Pattern::Apply(head, children) => {
                let fields = children.iter().zip(self.vocabulary.fields(*head));
                let children = fields.map(|(child, field)| {
                    self.term(child, depth + field.shape.binders.len() as u32, walks)
                });
                atom(self.vocabulary.constructor(*head), children)
            }
            Pattern::Open(body, value) if self.opener(body, value).is_none() => {
                self.term(body, depth + 1, walks)
            }
            Pattern::Open(body, value) => match walks {
                Walks::InPlace => {
                    format!("({})", self.walk(&Walk::open(body, value, depth), walks))
                }
                Walks::Named => self.result(&Walk::open(body, value, depth)),
            },
        }
    }
}
