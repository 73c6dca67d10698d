//! The grammar that a rule file's notations make.

use hashbrown::HashSet;
use kernel::print::{ATOMIC, Notation, Piece, Precedence};
use kernel::trusted::{Constructor, Judgment, Role, Sort};

use super::lexer::{Terminal, Token};
use crate::Theory;

const LEVELS: usize = ATOMIC as usize + 1;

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

    fn index(self) -> usize {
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

#[derive(Clone, Default)]
pub struct Bits(Vec<u64>);

impl Bits {
    fn new(size: usize) -> Self {
        Self(vec![0; size.div_ceil(64)])
    }

    #[inline]
    pub fn has(&self, bit: usize) -> bool {
        self.0[bit / 64] >> (bit % 64) & 1 == 1
    }

    #[inline]
    pub fn admits(&self, token: &Token) -> bool {
        token.terminals.iter().any(|it| self.has(it.0 as usize))
    }

    /// These two tell whether anything was new.
    fn add(&mut self, bit: usize) -> bool {
        let is_new = !self.has(bit);
        self.0[bit / 64] |= 1 << (bit % 64);
        is_new
    }

    fn add_all(&mut self, other: &Self) -> bool {
        let mut is_any_new = false;
        for (own, other) in self.0.iter_mut().zip(&other.0) {
            is_any_new |= other & !*own != 0;
            *own |= other;
        }
        is_any_new
    }
}

/// What a part of the text can start with.
#[derive(Clone)]
pub struct Start {
    pub terminals: Bits,
    pub may_be_empty: bool,
}

impl Start {
    #[inline]
    pub fn admits(&self, token: &Token) -> bool {
        self.may_be_empty || self.terminals.admits(token)
    }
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
    starts: Vec<Start>,
    follows: Vec<Bits>,
    /// The productions that can stand at its left edge.
    corners: Vec<Bits>,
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
        for judgment in theory.signature().judgments.ids() {
            let notations = theory.calculus.notations.of_judgment(judgment);
            for position in 0..notations.len() {
                let subject = Subject::Judgment(judgment);
                let mut production = production(theory, sorts, subject, notations, position);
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

    #[inline]
    pub fn start(&self, wish: Wish) -> &Start {
        &self.starts[wish.index()]
    }

    #[inline]
    pub fn follow(&self, wish: Wish) -> &Bits {
        &self.follows[wish.index()]
    }

    #[inline]
    pub fn corners(&self, wish: Wish) -> &Bits {
        &self.corners[wish.index()]
    }

    fn analyse(&mut self, terminals: usize) {
        let wishes = (self.any_term + 1) * LEVELS;
        let nothing = Start {
            terminals: Bits::new(terminals),
            may_be_empty: false,
        };
        self.follows = vec![nothing.terminals.clone(); wishes];
        self.starts = vec![nothing; wishes];
        self.corners = vec![Bits::new(self.productions.len()); wishes];
        for category in [self.judgment, self.any_term] {
            self.follows[Wish::new(category, 0).index()].add(Terminal::END.0 as usize);
        }
        while (0..self.productions.len()).fold(false, |is_new, it| self.spread(it) | is_new) {}
        self.starting_with = vec![Vec::new(); terminals];
        self.continuing = vec![Vec::new(); self.any_term + 1];
        for (id, production) in self.productions.iter().enumerate() {
            match production.symbols.first() {
                None => self.empty.push(id),
                Some(Symbol::Name) => self.starting_with[Terminal::NAME.0 as usize].push(id),
                Some(Symbol::Terminal(first)) => self.starting_with[first.0 as usize].push(id),
                Some(&Symbol::Hole(wish)) => {
                    let rest = self.start_of(&production.symbols[1..]);
                    self.continuing[wish.category()].push((id, wish, rest));
                }
            }
        }
    }

    fn start_of(&self, symbols: &[Symbol]) -> Start {
        let mut start = Start {
            terminals: Bits(vec![0; self.follows[0].0.len()]),
            may_be_empty: true,
        };
        for symbol in symbols {
            start.may_be_empty = false;
            match *symbol {
                Symbol::Terminal(terminal) => start.terminals.add(terminal.0 as usize),
                Symbol::Name => start.terminals.add(Terminal::NAME.0 as usize),
                Symbol::Hole(wish) => {
                    start.may_be_empty = self.start(wish).may_be_empty;
                    start.terminals.add_all(&self.start(wish).terminals)
                }
            };
            if !start.may_be_empty {
                break;
            }
        }
        start
    }

    /// Adds what one production says about the wishes. Tells whether any of that was new.
    fn spread(&mut self, id: usize) -> bool {
        let production = &self.productions[id];
        let start = self.start_of(&production.symbols);
        let mut corners = match production.symbols.first() {
            Some(&Symbol::Hole(wish)) => self.corners(wish).clone(),
            _ => Bits::new(self.productions.len()),
        };
        corners.add(id);
        let (mut is_new, mut after) = (false, Bits(vec![0; start.terminals.0.len()]));
        for precedence in 0..=production.precedence {
            let wish = Wish::new(production.category, precedence).index();
            is_new |= self.starts[wish].terminals.add_all(&start.terminals);
            is_new |= start.may_be_empty && !self.starts[wish].may_be_empty;
            self.starts[wish].may_be_empty |= start.may_be_empty;
            is_new |= self.corners[wish].add_all(&corners);
            after.add_all(&self.follows[wish]);
        }
        for (position, symbol) in production.symbols.iter().enumerate() {
            if let Symbol::Hole(wish) = *symbol {
                let mut rest = self.start_of(&production.symbols[position + 1..]);
                if rest.may_be_empty {
                    rest.terminals.add_all(&after);
                }
                is_new |= self.follows[wish.index()].add_all(&rest.terminals);
            }
        }
        is_new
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
    let is_wrapper = matches!(symbols[..], [Symbol::Hole(_)]);
    Production {
        category,
        precedence: notation.precedence,
        penalty: u32::from(is_wrapper || notation.is_default && position > 0),
        action: Action::Notation(subject, position),
        symbols,
    }
}
