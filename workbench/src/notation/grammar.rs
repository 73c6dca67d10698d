//! The grammar that a rule file's notations make.

use hashbrown::{HashMap, HashSet};
use kernel::print::{ATOMIC, Notation, Piece, Precedence};
use kernel::trusted::{Constructor, Judgment, Role, Sort};

use super::lexer::Terminal;
use super::lookahead::{Bits, Start};
use crate::Theory;

pub const LEVELS: usize = ATOMIC as usize + 1;

/// A sort by its number, or one of the two that follow the sorts: a judgment, and a term of any sort.
pub type Category = usize;

/// A category with the least precedence that is accepted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Wish(u32);

impl Wish {
    pub fn new(category: Category, precedence: Precedence) -> Self {
        Self((category * LEVELS + usize::from(precedence)) as u32)
    }

    pub fn category(self) -> Category {
        self.index() / LEVELS
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn accepts(self, production: &Production) -> bool {
        self.category() == production.category
            && self.index() % LEVELS <= usize::from(production.precedence)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Terminal(Terminal),
    /// The name of a variable.
    Name,
    Hole(Wish),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    Term(Constructor),
    Judgment(Judgment),
}

#[derive(Clone, Copy, Debug)]
pub enum Action {
    /// With the notation's position among those of its subject.
    Notation(Subject, usize),
    /// Its one hole is all that it means.
    Inner,
    Name(Sort),
    Unknown(Sort),
    Number,
    Label,
}

pub struct Production {
    pub category: Category,
    pub precedence: Precedence,
    pub symbols: Vec<Symbol>,
    pub action: Action,
    /// Of two readings the one with less is meant, since that is how the kernel would print it.
    pub penalty: u32,
}

#[derive(Default)]
pub struct Grammar {
    pub productions: Vec<Production>,
    pub judgment: Category,
    pub any_term: Category,
    /// By terminal: the productions that start with it.
    pub starting_with: Vec<Vec<usize>>,
    pub empty: Vec<usize>,
    /// By category: the productions that start with a hole for it, and how they go on.
    pub continuing: Vec<Vec<(usize, Wish, Start)>>,
    /// These three are by wish.
    pub starts: Vec<Start>,
    pub follows: Vec<Bits>,
    /// The productions that can stand at its left edge.
    pub corners: Vec<Bits>,
}

impl Grammar {
    /// A lenient one needs no parentheses around the arguments of a judgment.
    pub fn new(theory: &Theory, is_lenient: bool) -> Self {
        let sorts = theory.signature().sorts.ids().len();
        let mut grammar = Self {
            judgment: sorts,
            any_term: sorts + 1,
            ..Self::default()
        };
        grammar.add_sorts(theory);
        grammar.add_terms(theory);
        let mut arities = HashMap::new();
        for judgment in theory.signature().judgments.ids() {
            let notations = theory.calculus.notations.of_judgment(judgment);
            for position in 0..notations.len() {
                let subject = Subject::Judgment(judgment);
                let mut production = production(theory, sorts, subject, notations, position);
                // One that looks like an earlier judgment only by leaving arguments out gives way to it.
                let arity = theory.signature().judgments[judgment].len();
                production.penalty += u32::from(
                    *arities.entry(outline(&production.symbols)).or_insert(arity) != arity,
                );
                for symbol in production.symbols.iter_mut().filter(|_| is_lenient) {
                    if let Symbol::Hole(wish) = symbol {
                        *wish = Wish::new(wish.category(), 0);
                    }
                }
                grammar.productions.push(production);
            }
        }
        grammar.analyse(theory.vocabulary.terminal_count());
        grammar
    }

    fn add_sorts(&mut self, theory: &Theory) {
        let word = |text| theory.vocabulary.terminals(text).map(Symbol::Terminal);
        let class = |terminal| vec![Symbol::Terminal(terminal)];
        for sort in theory.signature().sorts.ids() {
            let (own, any_term) = (usize::from(sort), self.any_term);
            let whole = Symbol::Hole(Wish::new(own, 0));
            let mut add = |category, symbols, action, penalty| {
                self.productions.push(Production {
                    category,
                    precedence: ATOMIC,
                    symbols,
                    action,
                    penalty,
                });
            };
            add(any_term, vec![whole], Action::Inner, 0);
            add(own, class(Terminal::UNKNOWN), Action::Unknown(sort), 0);
            if sort == Sort::INT {
                let negative = || word("-").chain(class(Terminal::NUMBER));
                let bracketed = word("(").chain(negative()).chain(word(")"));
                add(own, class(Terminal::NUMBER), Action::Number, 0);
                add(own, negative().collect(), Action::Number, 1);
                add(own, bracketed.collect(), Action::Number, 1);
                add(own, class(Terminal::NUMBER_NAME), Action::Name(sort), 0);
            } else if sort == Sort::TEXT {
                add(own, class(Terminal::LABEL), Action::Label, 0);
            } else {
                add(own, class(Terminal::NAME), Action::Name(sort), 0);
                add(
                    own,
                    word("(").chain([whole]).chain(word(")")).collect(),
                    Action::Inner,
                    0,
                );
            }
        }
    }

    fn add_terms(&mut self, theory: &Theory) {
        let (constructors, mut outlines) = (&theory.signature().constructors, HashSet::new());
        let word = |text| theory.vocabulary.terminals(text).map(Symbol::Terminal);
        for head in constructors.ids() {
            let (declared, name) = (&constructors[head], constructors.name(head));
            if matches!(declared.role, Role::Bound | Role::Literal) {
                continue;
            }
            let notations = theory.calculus.notations.of_constructor(head);
            for position in 0..notations.len() {
                let (category, subject) = (usize::from(declared.sort), Subject::Term(head));
                let mut plain = production(theory, category, subject, notations, position);
                let mut add = |symbols, penalty| {
                    self.productions.push(Production {
                        precedence: ATOMIC,
                        symbols,
                        penalty,
                        ..plain
                    });
                };
                if notations.len() == 1 && declared.fields.is_empty() {
                    add(word(name).collect(), 1);
                }
                // The kernel marks the later of two constructors with one notation by its name.
                let outline = (category, outline(&plain.symbols));
                let is_twin = outlines
                    .iter()
                    .any(|(it, owner)| *it == outline && *owner != head);
                if is_twin && plain.symbols.len() > 1 {
                    let own = || plain.symbols.iter().copied();
                    add(
                        word(name)
                            .chain(word("("))
                            .chain(own())
                            .chain(word(")"))
                            .collect(),
                        1,
                    );
                    add(word(name).chain(own()).collect(), 0);
                    // The notations of a released rule set cannot be corrected.
                    plain.penalty += u32::from(theory.calculus.version.is_some());
                } else if !notations[position].is_default {
                    outlines.insert((outline, head));
                }
                self.productions.push(plain);
            }
        }
    }
}

/// The symbols, with all holes and names alike.
fn outline(symbols: &[Symbol]) -> Vec<Symbol> {
    let blur = |symbol: &Symbol| match symbol {
        Symbol::Hole(_) => Symbol::Name,
        other => *other,
    };
    symbols.iter().map(blur).collect()
}

fn production(
    theory: &Theory,
    category: Category,
    subject: Subject,
    notations: &[Notation],
    position: usize,
) -> Production {
    let (notation, mut symbols) = (&notations[position], Vec::new());
    for piece in &notation.pieces {
        match piece {
            Piece::Word(word) => {
                symbols.extend(theory.vocabulary.terminals(word).map(Symbol::Terminal))
            }
            Piece::Name(_) => symbols.push(Symbol::Name),
            &Piece::Hole(meta, precedence) => {
                symbols.push(Symbol::Hole(Wish::new(
                    notation.sorts[meta].into(),
                    precedence,
                )));
            }
        }
    }

    Production {
        category,
        precedence: notation.precedence,
        penalty: u32::from(notation.is_default && position > 0),
        action: Action::Notation(subject, position),
        symbols,
    }
}
