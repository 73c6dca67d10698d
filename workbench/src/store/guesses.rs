//! What to try for an unknown that no rule will fill in.

use kernel::trusted::{Constructor, Namespace, Primitive, Role, RuleId, Sort};

use super::{Constraint, Reach, Relation, Store, UnknownId, Value};
use crate::clause::{Clause, Opening, Pattern};

const SMALL_NUMBERS: [i64; 5] = [0, 1, 2, 3, -1];
const LABELS: [&str; 3] = ["a", "b", "c"];
/// A body under more binders than this is offered only some of their variables.
const MOST_OPENINGS: usize = 8;

#[derive(Clone, Copy, Debug)]
pub enum Guess {
    Equal(Value, Value),
    /// The unknown is this constructor, with new unknowns for its fields.
    Head(UnknownId, Constructor),
    /// The body of this opening has the same top as its result.
    Imitate(Opening, [Value; 3]),
    /// The unknown looks like a pattern of the rule. Each bit says whether one of its parts is kept.
    Outline(UnknownId, RuleId, Pattern, u32),
}

impl Store {
    pub fn try_guess(&mut self, guess: Guess) -> bool {
        let holds = match guess {
            Guess::Equal(left, right) => self.unify(left, right),
            Guess::Imitate(opening, [body, value, result]) => {
                self.imitate(opening, body, value, result)
            }
            Guess::Outline(id, rule, pattern, mut kept) => {
                let (theory, sort) = (self.theory.clone(), self.unknown(id).sort);
                self.outline(&theory.rule(rule).clause, pattern, sort, &mut kept)
                    .is_some_and(|term| self.bind(id, term))
            }
            Guess::Head(id, head) => {
                let theory = self.theory.clone();
                let fields = theory.signature().constructors[head].fields.iter();
                let parts: Vec<Value> = fields
                    .map(|it| self.new_unknown(it.sort, Reach::ANY))
                    .collect();
                self.make(head, &parts, None)
                    .is_some_and(|term| self.bind(id, term))
            }
        };
        holds && self.spend(4) && self.propagate()
    }

    fn outline(
        &mut self,
        clause: &Clause,
        pattern: Pattern,
        sort: Sort,
        kept: &mut u32,
    ) -> Option<Value> {
        let is_kept = *kept & 1 == 1;
        *kept = kept.rotate_right(1);
        let (Pattern::Apply { head, first, .. }, true) = (pattern, is_kept) else {
            return Some(self.new_unknown(sort, Reach::ANY));
        };
        let mut parts = Vec::new();
        for field in 0..self.theory.signature().constructors[head].fields.len() {
            let sort = self.theory.signature().constructors[head].fields[field].sort;
            parts.push(self.outline(clause, clause.part(first, field), sort, kept)?);
        }
        self.make(head, &parts, None)
    }

    /// The ways to get further with a waiting constraint, the simplest first. Tells whether there are
    /// no others.
    pub fn guesses_for(&mut self, constraint: Constraint, guesses: &mut Vec<Guess>) -> bool {
        use Primitive::{Cut, Length, Lookup, Prefix, Scoped};
        let [first, second, third] = constraint.arguments.map(|it| self.walk(it));
        let unknown = match constraint.relation {
            Relation::LevelBelow(limit) => return self.levels(first, limit, guesses),
            Relation::Primitive(Lookup | Cut | Length | Scoped) => {
                let spine = self.spine(first);
                let is_open_cut =
                    constraint.relation == Relation::Primitive(Cut) && spine.rest.is_some();
                guesses.extend(is_open_cut.then_some(Guess::Equal(first, third)));
                match spine.rest {
                    Some(rest) => Value::Unknown(rest),
                    None => return self.levels(second, spine.entries, guesses),
                }
            }
            Relation::Primitive(Prefix) => {
                let spine = self.spine(second);
                let Some(rest) = spine.rest else {
                    let lengths = (0..=spine.entries).rev();
                    let prefixes = lengths.filter_map(|it| self.cut(second, spine.entries, it));
                    guesses.extend(prefixes.map(|prefix| Guess::Equal(first, prefix)));
                    return true;
                };
                guesses.push(Guess::Equal(first, second));
                Value::Unknown(rest)
            }
            Relation::Open(opening) if !opening.is_fresh && self.head(third).is_some() => {
                let variable = self.bound_variable(first, second, opening);
                guesses.push(Guess::Imitate(opening, [first, second, third]));
                guesses.extend(variable.map(|variable| Guess::Equal(first, variable)));
                return true;
            }
            // It waits for its body, or else for the level of its fresh variable.
            Relation::Open(_) if self.head(first).is_some() => self.walk(self.child(second, 0)),
            Relation::Open(_) => first,
            // It waits for the level of a variable, or else for either side.
            Relation::Rename(_) => [first, second]
                .into_iter()
                .find(|&it| self.arity(it) > 0)
                .map_or(first, |variable| self.walk(self.child(variable, 0))),
            Relation::Primitive(_) => {
                let mut open = [first, second, third].into_iter();
                open.find(|&it| self.head(it).is_none()).unwrap_or(first)
            }
        };
        if let Value::Unknown(id) = unknown {
            self.guesses_at(id, guesses);
        }
        false
    }

    fn levels(&mut self, level: Value, count: u32, guesses: &mut Vec<Guess>) -> bool {
        for number in (0..count).rev() {
            guesses.extend(self.int(number.into()).map(|it| Guess::Equal(level, it)));
        }
        self.spend(count as usize)
    }

    /// The variable that an opening replaces, if the body could be just that.
    fn bound_variable(&mut self, body: Value, value: Value, opening: Opening) -> Option<Value> {
        let sort = self.sort(body);
        let head = self.theory.signature().sorts[sort].bound_variable;
        let head = head.filter(|_| sort == self.sort(value))?;
        let index = self.int(opening.index.into())?;
        self.make(head, &[index], None)
    }

    /// Some tops that an unknown could have, the simplest first.
    pub fn guesses_at(&mut self, id: UnknownId, guesses: &mut Vec<Guess>) {
        let (sort, reach) = (self.unknown(id).sort, self.unknown(id).reach);
        if sort.is_literal() {
            return self.literals(id, guesses);
        }
        let theory = self.theory.clone();
        for &head in &theory.sort(sort).constructors {
            let is_in_scope = |namespace: Namespace| {
                (1..u32::MAX).contains(&reach.scope[namespace as usize])
                    || theory.sort(sort).least_size.is_none()
            };
            match self.role(head) {
                Role::Bound => {}
                Role::Free(namespace) if !is_in_scope(namespace) => {}
                _ => guesses.push(Guess::Head(id, head)),
            }
        }
        self.variables_around(id, guesses);
    }

    /// Offers the variables of the openings that lead to an unknown, or away from it.
    fn variables_around(&mut self, id: UnknownId, guesses: &mut Vec<Guess>) {
        let (mut chain, mut next) = (vec![id], 0);
        while next < chain.len().min(MOST_OPENINGS) {
            let watchers: Vec<Constraint> = self.watchers(chain[next]).collect();
            for constraint in watchers {
                let Relation::Open(opening) = constraint.relation else {
                    continue;
                };
                let [body, value, result] = constraint.arguments.map(|it| self.walk(it));
                if body == Value::Unknown(chain[next]) {
                    let variable = self.bound_variable(body, value, opening);
                    guesses.extend(variable.map(|variable| Guess::Equal(body, variable)));
                }
                for end in [body, result] {
                    match end {
                        Value::Unknown(other) if !chain.contains(&other) => chain.push(other),
                        _ => {}
                    }
                }
            }
            next += 1;
        }
    }

    /// A few small literals, and the neighbours of those that the unknown is compared with.
    fn literals(&mut self, id: UnknownId, guesses: &mut Vec<Guess>) {
        let mut numbers = SMALL_NUMBERS.to_vec();
        let mut labels = LABELS.map(String::from).to_vec();
        for other in self.watchers(id).flat_map(|it| it.arguments) {
            let Value::Ground(term) = self.walk(other) else {
                continue;
            };
            if let Some(number) = self.terms().as_int(term) {
                numbers.extend([number.saturating_sub(1), number, number.saturating_add(1)]);
            }
            if let Some(label) = self.terms().as_text(term) {
                labels.extend([label.to_owned(), format!("{label}a"), "A".to_owned()]);
            }
        }
        let literals: Vec<_> = match self.unknown(id).sort {
            Sort::INT => numbers
                .iter()
                .map(|&it| self.intern(|terms| terms.int(it)))
                .collect(),
            _ => labels
                .iter()
                .map(|it| self.intern(|terms| terms.text(it)))
                .collect(),
        };
        for (position, literal) in literals.iter().enumerate() {
            if let Some(literal) = literal.filter(|_| !literals[..position].contains(literal)) {
                guesses.push(Guess::Equal(Value::Unknown(id), Value::Ground(literal)));
            }
        }
    }

    /// The smallest term of a sort that has no variables, if there is one.
    pub fn smallest(&mut self, sort: Sort) -> Option<Value> {
        match sort {
            Sort::INT => return self.int(SMALL_NUMBERS[0]),
            Sort::TEXT => {
                return self
                    .intern(|terms| terms.text(LABELS[0]))
                    .map(Value::Ground);
            }
            _ => self.theory.sort(sort).least_size?,
        };
        let (theory, mut parts) = (self.theory.clone(), Vec::new());
        let head = theory.sort(sort).constructors[0];
        for field in &theory.signature().constructors[head].fields {
            self.spend(1).then_some(())?;
            parts.push(crate::deeper(|| self.smallest(field.sort))?);
        }
        self.make(head, &parts, None)
    }
}
