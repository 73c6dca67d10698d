//! Rules and goals, in the one form that the search applies.

use std::ops::Range;
use std::sync::Arc;

use kernel::trusted::{
    self, Constructor, Judgment, Premise, Primitive, Role, Rule, Signature, Sort, Term,
};

use crate::store::Renaming;

/// A position in [`Clause::variables`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Slot(pub u32);

/// The parts of a pattern stand side by side in [`Clause::parts`], from `first` on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pattern {
    Variable(Slot),
    /// A variable that stands under binders which it may not use.
    Independent(Slot),
    /// An unknown of a goal, where its variables have other numbers than at its first place. With a
    /// position in [`Clause::renamings`].
    Renamed(Slot, u32),
    Ground(Term),
    Int(i64),
    /// A position in [`Clause::texts`].
    Text(u32),
    Apply {
        head: Constructor,
        first: u32,
        naming: Naming,
    },
    /// Its parts are the body and the value.
    Open {
        first: u32,
        opening: Opening,
    },
}

/// Where the name of the variable that a term binds or declares comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Naming {
    Nothing,
    Written(Term),
    /// All the names of the binder that the rule takes apart.
    Binder,
    /// One of those names, counted from 0.
    Entry(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Opening {
    /// The bound variable that is replaced.
    pub index: u32,
    /// The value is a variable that the body cannot mention, so the result determines the body.
    pub is_fresh: bool,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub sort: Sort,
    /// How many of the binders around it it may use.
    pub binders: u32,
}

#[derive(Clone, Debug)]
pub struct Goal {
    pub judgment: Judgment,
    /// Where its arguments are in [`Clause::arguments`].
    pub arguments: Range<usize>,
}

#[derive(Clone, Debug)]
pub enum Condition {
    Fresh(Slot, Constructor, Pattern),
    Primitive(Primitive, Vec<Pattern>),
    /// The pattern stands for a term: its unknown uses no name that is out of scope there.
    Exists(Pattern),
}

#[derive(Clone, Debug, Default)]
pub struct Clause {
    pub variables: Vec<Variable>,
    pub parts: Vec<Pattern>,
    pub texts: Vec<String>,
    pub renamings: Vec<Arc<Renaming>>,
    pub conclusion: Vec<Pattern>,
    pub conditions: Vec<Condition>,
    /// The `given` variables of a rule, and then the arguments of each premise.
    pub arguments: Vec<Pattern>,
    pub given: usize,
    pub premises: Vec<Goal>,
    /// The names of its fresh variables, for binders that have none.
    pub fresh_names: String,
}

impl Clause {
    pub fn of_rule(signature: &Signature, rule: &Rule) -> Self {
        let mut translation = Translation {
            signature,
            rule,
            clause: Self::default(),
        };
        translation.run();
        translation.clause
    }

    pub fn part(&self, first: u32, position: usize) -> Pattern {
        self.parts[first as usize + position]
    }

    pub fn add_parts(&mut self, parts: &[Pattern]) -> u32 {
        self.parts.extend(parts);
        (self.parts.len() - parts.len()) as u32
    }

    pub fn add_premise(&mut self, judgment: Judgment, arguments: &[Pattern]) {
        let start = self.arguments.len();
        self.arguments.extend(arguments);
        self.premises.push(Goal {
            judgment,
            arguments: start..self.arguments.len(),
        });
    }
}

struct Translation<'r> {
    signature: &'r Signature,
    rule: &'r Rule,
    clause: Clause,
}

impl Translation<'_> {
    fn run(&mut self) {
        let rule = self.rule;
        for (position, name) in rule.metavariables.iter().enumerate() {
            let shape = rule.shape(trusted::Meta(position));
            self.clause.variables.push(Variable {
                name: name.clone(),
                sort: shape.sort,
                binders: shape.binders.len() as u32,
            });
        }
        self.clause.conclusion = self.patterns(&rule.conclusion.arguments);
        let given = rule.given.iter().map(|(meta, _)| slot(*meta));
        self.clause.arguments = given.map(Pattern::Variable).collect();
        self.clause.given = rule.given.len();
        let (mut fresh_names, mut others) = (Vec::new(), Vec::new());
        for premise in &rule.premises {
            match premise {
                Premise::Formula(formula) => {
                    let arguments = self.patterns(&formula.arguments);
                    self.clause.add_premise(formula.judgment, &arguments);
                }
                Premise::Fresh(meta, head, context) => {
                    let fresh = Condition::Fresh(slot(*meta), *head, self.pattern(context, 0));
                    self.clause.conditions.push(fresh);
                    fresh_names.push(rule.metavariables[meta.0].as_str());
                }
                Premise::Condition(primitive, arguments) => {
                    others.push(Condition::Primitive(*primitive, self.patterns(arguments)));
                }
            }
        }
        self.clause.conditions.extend(others);
        self.clause.fresh_names = fresh_names.join(" ");
    }

    fn patterns(&mut self, patterns: &[trusted::Pattern]) -> Vec<Pattern> {
        patterns.iter().map(|it| self.pattern(it, 0)).collect()
    }

    fn pattern(&mut self, pattern: &trusted::Pattern, binders: u32) -> Pattern {
        match pattern {
            trusted::Pattern::Meta(meta) if self.clause.variables[meta.0].binders < binders => {
                Pattern::Independent(slot(*meta))
            }
            trusted::Pattern::Meta(meta) => Pattern::Variable(slot(*meta)),
            trusted::Pattern::Int(value) => Pattern::Int(*value),
            trusted::Pattern::Text(text) => {
                self.clause.texts.push(text.clone());
                Pattern::Text(self.clause.texts.len() as u32 - 1)
            }
            trusted::Pattern::Apply(head, children) => {
                let fields = &self.signature.constructors[*head].fields;
                let mut parts = Vec::new();
                for (child, field) in children.iter().zip(fields) {
                    parts.push(self.pattern(child, binders + field.binders.len() as u32));
                }
                Pattern::Apply {
                    head: *head,
                    first: self.clause.add_parts(&parts),
                    naming: self.naming(*head, &parts),
                }
            }
            trusted::Pattern::Open(body, value) => {
                let parts = [self.pattern(body, binders + 1), self.pattern(value, 0)];
                let is_fresh = self.rule.premises.iter().any(|premise| {
                    matches!(premise, Premise::Fresh(meta, ..) if **value == trusted::Pattern::Meta(*meta))
                });
                Pattern::Open {
                    first: self.clause.add_parts(&parts),
                    opening: Opening {
                        index: binders,
                        is_fresh,
                    },
                }
            }
        }
    }

    fn naming(&self, head: Constructor, parts: &[Pattern]) -> Naming {
        let declared = &self.signature.constructors[head];
        match parts.first() {
            Some(Pattern::Apply {
                naming: Naming::Entry(before),
                ..
            }) if declared.role == Role::Extend => Naming::Entry(before + 1),
            _ if declared.role == Role::Extend => Naming::Entry(0),
            _ if declared.fields.iter().any(|it| !it.binders.is_empty()) => Naming::Binder,
            _ => Naming::Nothing,
        }
    }
}

fn slot(meta: trusted::Meta) -> Slot {
    Slot(meta.0 as u32)
}
