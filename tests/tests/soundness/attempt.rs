//! A use of a rule in the making. It only proposes a step: the kernel decides.

use kernel::trusted::*;

#[derive(Clone)]
pub struct Attempt<'r> {
    pub id: RuleId,
    pub rule: &'r Rule,
    values: Vec<Option<Term>>,
    /// The terms found where the rule has an `open`.
    opened: Vec<(&'r Pattern, Term)>,
    /// The theorem chosen for each premise that is a judgment.
    pub cited: Vec<Option<Theorem>>,
}

impl<'r> Attempt<'r> {
    pub fn new(rules: &'r Rules, id: RuleId) -> Self {
        let rule = &rules.rules[id];
        let (values, cited) = (
            vec![None; rule.metavariables.len()],
            vec![None; rule.premises.len()],
        );
        Self {
            id,
            rule,
            values,
            opened: Vec::new(),
            cited,
        }
    }

    /// The judgments that still need a theorem, with their positions.
    pub fn open_premises(&self) -> impl Iterator<Item = (usize, &'r Formula)> {
        self.rule
            .premises
            .iter()
            .enumerate()
            .filter_map(|(position, premise)| match premise {
                Premise::Formula(formula) if self.cited[position].is_none() => {
                    Some((position, formula))
                }
                _ => None,
            })
    }

    pub fn matches(&mut self, terms: &Terms, pattern: &'r Pattern, term: Term) -> bool {
        match pattern {
            Pattern::Meta(meta) => *self.values[meta.0].get_or_insert(term) == term,
            Pattern::Int(value) => terms.as_int(term) == Some(*value),
            Pattern::Text(value) => terms.as_text(term) == Some(value),
            Pattern::Apply(head, patterns) => {
                terms.head(term) == *head
                    && patterns
                        .iter()
                        .zip(terms.children(term))
                        .all(|(pattern, &child)| self.matches(terms, pattern, child))
            }
            Pattern::Open(..) => self.found_for(pattern).map_or_else(
                || (self.opened.push((pattern, term)), true).1,
                |known| known == term,
            ),
        }
    }

    fn found_for(&self, pattern: &Pattern) -> Option<Term> {
        self.opened
            .iter()
            .find(|known| known.0 == pattern)
            .map(|known| known.1)
    }

    pub fn build(&self, terms: &mut Terms, pattern: &Pattern) -> Option<Term> {
        match pattern {
            Pattern::Meta(meta) => self.values[meta.0],
            Pattern::Int(value) => terms.int(*value).ok(),
            Pattern::Text(value) => terms.text(value).ok(),
            Pattern::Apply(head, patterns) => {
                let children: Vec<Term> = patterns
                    .iter()
                    .map(|it| self.build(terms, it))
                    .collect::<Option<_>>()?;
                terms.make(*head, &children, None).ok()
            }
            Pattern::Open(..) => self
                .found_for(pattern)
                .or_else(|| self.build_under(terms, pattern, 0)),
        }
    }

    fn build_under(&self, terms: &mut Terms, pattern: &Pattern, binders: u32) -> Option<Term> {
        let Pattern::Open(body, value) = pattern else {
            return self.build(terms, pattern);
        };
        let (body, value) = (
            self.build_under(terms, body, binders + 1)?,
            self.build(terms, value)?,
        );
        terms.open(body, binders, value).ok()
    }

    pub fn known_arguments(&self, terms: &mut Terms, formula: &Formula) -> Vec<Option<Term>> {
        formula
            .arguments
            .iter()
            .map(|pattern| self.build(terms, pattern))
            .collect()
    }

    /// The attempt with `theorem` for the premise at `position`, if it fits.
    pub fn citing(&self, kernel: &mut Kernel, position: usize, theorem: Theorem) -> Option<Self> {
        let Premise::Formula(formula) = &self.rule.premises[position] else {
            return None;
        };
        let (arguments, terms) = (kernel.statement(theorem).arguments, kernel.terms());
        let clashes = |(pattern, &term): (&Pattern, &Term)| matches!(pattern, Pattern::Apply(head, _) if *head != terms.head(term));
        if formula.arguments.iter().zip(arguments).any(clashes) {
            return None;
        }
        let mut next = self.clone();
        next.cited[position] = Some(theorem);
        let fits = formula
            .arguments
            .iter()
            .zip(arguments)
            .all(|(pattern, &term)| next.matches(terms, pattern, term));
        (fits && next.propagate(kernel.terms_mut())).then_some(next)
    }

    /// Learns what the side conditions and the `open`s determine. False if one is seen to fail.
    pub fn propagate(&mut self, terms: &mut Terms) -> bool {
        let rule = self.rule;
        let holds = rule
            .premises
            .iter()
            .all(|premise| match self.output(terms, premise) {
                Some((pattern, term)) => {
                    term.is_some_and(|term| self.matches(terms, pattern, term))
                }
                None => true,
            });
        for premise in &rule.premises {
            if let Premise::Fresh(meta, head, context) = premise
                && let Some(context) = self.build(terms, context)
            {
                let level = terms.int(terms.length(context).into());
                self.values[meta.0] = level
                    .and_then(|level| terms.make(*head, &[level], None))
                    .ok();
            }
        }
        for (pattern, term) in self.opened.clone() {
            if let Pattern::Open(body, value) = pattern
                && let (Pattern::Meta(meta), Some(value)) = (&**body, self.build(terms, value))
                && self.values[meta.0].is_none()
            {
                self.values[meta.0] = terms.close(term, 0, value).ok().flatten();
            }
        }
        holds
    }

    /// The output of a side condition whose inputs are known, and the term that it must match.
    fn output(
        &self,
        terms: &mut Terms,
        premise: &'r Premise,
    ) -> Option<(&'r Pattern, Option<Term>)> {
        let Premise::Condition(primitive, arguments) = premise else {
            return None;
        };
        match (primitive, &arguments[..]) {
            (Primitive::Lookup | Primitive::Cut, [context, level, output]) => {
                let (context, level) = (self.build(terms, context)?, self.build(terms, level)?);
                let cut = u32::try_from(terms.as_int(level)?)
                    .ok()
                    .and_then(|level| terms.prefix(context, level + 1));
                Some((
                    output,
                    cut.map(|cut| {
                        if *primitive == Primitive::Cut {
                            cut
                        } else {
                            terms.children(cut)[1]
                        }
                    }),
                ))
            }
            (Primitive::Prefix, [root @ Pattern::Apply(..), context]) => {
                let context = self.build(terms, context)?;
                Some((root, terms.prefix(context, 0)))
            }
            _ => None,
        }
    }

    /// Asks `invent` for each given term that is still unknown. False if it has none.
    pub fn supply(&mut self, mut invent: impl FnMut(&Shape) -> Option<Term>) -> bool {
        for (meta, shape) in &self.rule.given {
            self.values[meta.0] = self.values[meta.0].or_else(|| invent(shape));
        }
        self.rule
            .given
            .iter()
            .all(|(meta, _)| self.values[meta.0].is_some())
    }

    pub fn conclude(&self, kernel: &mut Kernel) -> Result<Theorem, Refusal> {
        let cited: Vec<Theorem> = self.cited.iter().flatten().copied().collect();
        let given: Vec<Term> = self
            .rule
            .given
            .iter()
            .filter_map(|(meta, _)| self.values[meta.0])
            .collect();
        kernel.step(self.id, &cited, &given, None)
    }
}
