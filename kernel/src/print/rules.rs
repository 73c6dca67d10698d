//! Prints rules, and what a step did wrong.

use super::notation::{ATOMIC, Piece};
use super::printer::{Node, Place, Task};
use super::{Printed, Printer, Style, tame};
use crate::trusted::{
    Constructor, Fault, Formula, Meta, Origin, Pattern, Premise, Primitive, Refusal, Role, Rule,
    RuleId,
};

impl Origin {
    pub const ALL: [Self; 4] = [
        Self::Paper,
        Self::Admissible,
        Self::Extension,
        Self::Assumption,
    ];

    pub fn name(self) -> &'static str {
        ["paper", "admissible", "extension", "assumption"][self as usize]
    }
}

/// Digits stand for the arguments.
fn template(primitive: Primitive) -> &'static str {
    match primitive {
        Primitive::Lookup => "0(1) = 2",
        Primitive::Cut => "2 = 0 up to 1",
        Primitive::Length => "|0| = 1",
        Primitive::Prefix => "0 ⊑ 1",
        Primitive::Scoped => "fv(1) ⊆ dom(0)",
        Primitive::Independent => "0 ignores its binder",
        Primitive::Less => "0 < 1",
        Primitive::AtMost => "0 ≤ 1",
        Primitive::Distinct => "0 ≠ 1",
        Primitive::Add => "0 + 1 = 2",
        Primitive::Subtract => "0 − 1 = 2",
        Primitive::Multiply => "0 × 1 = 2",
    }
}

fn hole(pattern: &Pattern, precedence: u8) -> Task<'_> {
    Task::Node(
        Node::Pattern(pattern),
        Place {
            precedence,
            ..Place::default()
        },
    )
}

fn filled<'p>(template: &'p str, arguments: &'p [Pattern]) -> Vec<Task<'p>> {
    let mut tasks = Vec::new();
    for part in template.split_inclusive(|c: char| c.is_ascii_digit()) {
        let words = part.trim_end_matches(|c: char| c.is_ascii_digit());
        tasks.push(Task::word(words));
        if let Ok(position) = part[words.len()..].parse::<usize>() {
            tasks.push(hole(&arguments[position], 1));
        }
    }
    tasks
}

impl<'p> Printer<'p> {
    /// The lines of a rule: its premises, then its conclusion.
    pub fn rule(&mut self, rule: RuleId) -> Vec<Printed> {
        let rule = &self.calculus.rules.rules[rule];
        self.rule = Some(rule);
        let premises = rule.premises.iter().map(|premise| match premise {
            Premise::Formula(formula) => self.formula(formula),
            Premise::Fresh(meta, _, context) => self.run(vec![
                self.meta(*meta),
                Task::word(" fresh in "),
                hole(context, 1),
            ]),
            Premise::Condition(primitive, arguments) => {
                let membership =
                    (*primitive == Primitive::Lookup).then(|| self.membership(arguments));
                let tasks = membership
                    .flatten()
                    .unwrap_or_else(|| filled(template(*primitive), arguments));
                self.run(tasks)
            }
        });
        let mut lines: Vec<Printed> = premises.collect();
        lines.push(self.formula(&rule.conclusion));
        lines
    }

    /// A lookup as `x : T ∈ Γ`, where the entry is `: T` and makes no sense without its name.
    fn membership(&self, arguments: &'p [Pattern]) -> Option<Vec<Task<'p>>> {
        let [context, level, entry] = arguments else {
            return None;
        };
        let signature = self.calculus.signature();
        let sort = match context {
            Pattern::Meta(meta) => self.rule?.shape(*meta).sort,
            Pattern::Apply(head, _) => signature.constructors[*head].sort,
            _ => return None,
        };
        let constructors = &signature.constructors;
        let extends = |&head: &Constructor| {
            constructors[head].sort == sort && constructors[head].role == Role::Extend
        };
        let notation = self
            .calculus
            .notations
            .declared_for(constructors.ids().find(extends)?)
            .last()?;
        let gap = match &notation.pieces[..] {
            [.., Piece::Name(_), Piece::Hole(..)] => "",
            [.., Piece::Name(_), Piece::Word(gap), Piece::Hole(..)] if gap == " " => gap,
            _ => return None,
        };
        Some(vec![
            hole(level, 1),
            Task::word(gap),
            hole(entry, 0),
            Task::word(" ∈ "),
            hole(context, 1),
        ])
    }

    fn formula(
        &mut self,
        Formula {
            judgment,
            arguments,
        }: &'p Formula,
    ) -> Printed {
        let arguments: Vec<Node> = arguments.iter().map(Node::Pattern).collect();
        let notations = self.calculus.notations.of_judgment(*judgment);
        let fit = self.fit(notations, None, &arguments);
        let tasks = fit.map_or(Vec::new(), |fit| self.lay_out(&fit, Place::default()));
        self.run(tasks)
    }

    fn meta_name(&self, meta: Meta) -> String {
        self.rule.map_or(String::new(), |rule| {
            tame(&rule.metavariables[meta.0]).into_owned()
        })
    }

    fn meta(&self, meta: Meta) -> Task<'p> {
        Task::Write(Style::Variable, self.meta_name(meta).into())
    }

    /// The patterns that no notation of the rule file covers.
    pub(super) fn meta_notation(&self, pattern: &'p Pattern) -> Vec<Task<'p>> {
        match pattern {
            Pattern::Meta(meta) => vec![self.meta(*meta)],
            Pattern::Int(value) => vec![Task::Write(Style::Literal, value.to_string().into())],
            Pattern::Text(value) => vec![Task::Write(Style::Literal, tame(value))],
            Pattern::Apply(_, level) => level.iter().map(|level| hole(level, ATOMIC)).collect(),
            Pattern::Open(body, value) => {
                vec![
                    hole(body, ATOMIC),
                    Task::word("⟨"),
                    hole(value, 0),
                    Task::word("⟩"),
                ]
            }
        }
    }

    /// In a rule, a binder or a new entry is named after the fresh variable that stands for it.
    pub(super) fn fresh_names(&self, pattern: &Pattern, count: usize) -> Vec<String> {
        let constructors = &self.calculus.signature().constructors;
        let Pattern::Apply(head, children) = pattern else {
            return Vec::new();
        };
        let sort = |binder: usize| {
            constructors[*head]
                .fields
                .iter()
                .find_map(|field| field.binders.get(binder))
        };
        let name = |binder: usize| {
            let mut fitting =
                self.rule
                    .iter()
                    .flat_map(|rule| &rule.premises)
                    .filter_map(|premise| {
                        let Premise::Fresh(meta, variable, context) = premise else {
                            return None;
                        };
                        let fits = sort(binder).map_or(children.first() == Some(context), |&it| {
                            it == constructors[*variable].sort
                        });
                        fits.then(|| self.meta_name(*meta))
                    });
            fitting.nth(
                (0..binder)
                    .filter(|&earlier| sort(earlier) == sort(binder))
                    .count(),
            )
        };
        (0..count)
            .map(|binder| name(binder).unwrap_or(format!("x{}", "'".repeat(binder))))
            .collect()
    }

    pub(super) fn may_use_binder(&self, pattern: &Pattern) -> bool {
        match pattern {
            Pattern::Meta(meta) => self
                .rule
                .is_none_or(|rule| !rule.shape(*meta).binders.is_empty()),
            Pattern::Apply(_, children) => children.iter().any(|child| self.may_use_binder(child)),
            other => matches!(other, Pattern::Open(..)),
        }
    }

    /// Says which premise of which rule failed, what was expected and what was found.
    pub fn refusal(&mut self, rule: Option<RuleId>, Refusal { premise, fault }: Refusal) -> String {
        let (signature, terms) = (self.calculus.signature(), self.terms);
        let mut show = |term| self.term(term, None);
        let cause = match fault {
            Fault::Arity { expected, found } => {
                format!("wrong number of arguments: expected {expected}, found {found}")
            }
            Fault::Sort { expected, found } => {
                let [expected, sort] =
                    [expected, terms.sort(found)].map(|sort| signature.sorts.name(sort));
                format!(
                    "expected a term of sort `{expected}`, found {} of sort `{sort}`",
                    show(found)
                )
            }
            Fault::Judgment { expected, found } => {
                let [expected, found] =
                    [expected, found].map(|judgment| signature.judgments.name(judgment));
                format!("expected a step that proves `{expected}`, found one that proves `{found}`")
            }
            Fault::Constructor { expected, found } => {
                format!(
                    "expected a `{}` term, found {}",
                    signature.constructors.name(expected),
                    show(found)
                )
            }
            Fault::Term { expected, found } => {
                format!("expected {}, found {}", show(expected), show(found))
            }
            Fault::Unbound(term) => {
                format!("{} uses a bound variable outside its binder", show(term))
            }
            Fault::Scope { context, found } => {
                format!("{} is out of scope in {}", show(found), show(context))
            }
            Fault::Condition(left, right) => {
                format!(
                    "the side condition fails for {} and {}",
                    show(left),
                    show(right)
                )
            }
            Fault::Number(number) => {
                format!(
                    "{} is not an index or level: those are from 0 to 2^31 - 1",
                    show(number)
                )
            }
            Fault::OutOfMemory => "the system has no more memory".into(),
            Fault::TooManyTerms => "there are too many terms".into(),
        };
        let Some(rule) = rule else { return cause };
        let (name, Rule { premises, .. }) = (
            self.calculus.rules.rules.name(rule),
            &self.calculus.rules.rules[rule],
        );
        match premise {
            None => format!("rule {name}: {cause}"),
            Some(line) if line == premises.len() => format!("rule {name}, conclusion: {cause}"),
            Some(line) => format!("rule {name}, premise `{}`: {cause}", self.rule(rule)[line]),
        }
    }
}
