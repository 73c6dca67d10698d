//! Which tokens can start and follow each wish, so that the parser drops hopeless readings at once.

use super::grammar::{Grammar, LEVELS, Symbol, Wish};
use super::lexer::{Terminal, Token};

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

impl Grammar {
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

    pub fn analyse(&mut self, terminals: usize) {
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
