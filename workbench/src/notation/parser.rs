//! Finds every way in which the grammar covers the tokens.
//!
//! It reads what can stand at the left edge of a wish, and then grows that by the productions that
//! start with a hole. One token of lookahead leaves a single way for most text, in linear time.

use std::ops::Range;

use super::Problem;
use super::grammar::{Grammar, Symbol, Wish};
use super::lexer::{Terminal, Token};
use crate::deeper;

/// Past this much work for each token, the text has too many readings.
const WORK_PER_TOKEN: usize = 200;
const LEAST_WORK: usize = 5_000_000;

pub type NodeId = u32;

#[derive(Clone, Copy)]
pub struct Node {
    pub production: u32,
    /// Where its children start: a node for each hole, and a token for each name.
    pub first_child: u32,
    /// In tokens.
    pub start: u32,
    pub end: u32,
    /// Another way to read the same tokens, or else the node itself.
    pub other: NodeId,
}

#[derive(Default)]
pub struct Forest {
    pub tokens: Vec<Token>,
    pub nodes: Vec<Node>,
    pub children: Vec<u32>,
}

impl Forest {
    pub fn node(&self, id: NodeId) -> Node {
        self.nodes[id as usize]
    }

    /// The node, and the others that read the same tokens.
    pub fn alternatives(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(id), |&id| {
            Some(self.node(id).other).filter(|&it| it != id)
        })
    }

    /// In bytes.
    pub fn span(&self, id: NodeId) -> Range<usize> {
        let Node { start, end, .. } = self.node(id);
        let first = self.tokens[start as usize].start as usize;
        match end > start {
            true => first..self.tokens[end as usize - 1].end as usize,
            false => first..first,
        }
    }
}

/// A node that may still grow.
#[derive(Clone, Copy)]
struct Item {
    node: NodeId,
    is_grown: bool,
}

/// A wish that was tried at some token.
struct Known {
    wish: Wish,
    /// Where its nodes are in `results`.
    nodes: Range<u32>,
    /// The one that was tried at the same token before it.
    earlier: Option<u32>,
}

pub struct Parser<'p> {
    grammar: &'p Grammar,
    forest: &'p mut Forest,
    first_token: u32,
    /// By token, from the first: the last entry of `known` that starts there.
    latest: Vec<Option<u32>>,
    known: Vec<Known>,
    results: Vec<NodeId>,
    /// The stacks of the calls that are under way.
    items: Vec<Item>,
    found: Vec<NodeId>,
    children: Vec<u32>,
    depth_left: u32,
    work_left: usize,
    pub trouble: Option<Problem>,
    /// The first token that nothing took in.
    pub furthest: u32,
    /// A token at which to note what is expected, and those notes.
    pub watched: Option<u32>,
    pub expected: Vec<Symbol>,
}

/// The state of one call of [`Parser::parse`].
#[derive(Clone, Copy)]
struct Attempt {
    production: usize,
    start: u32,
    first_child: usize,
    first_item: usize,
}

impl<'p> Parser<'p> {
    pub fn new(grammar: &'p Grammar, forest: &'p mut Forest, start: u32, most_depth: u32) -> Self {
        let tokens = forest.tokens.len() - start as usize;
        Self {
            grammar,
            forest,
            first_token: start,
            latest: vec![None; tokens],
            known: Vec::new(),
            results: Vec::new(),
            items: Vec::new(),
            found: Vec::new(),
            children: Vec::new(),
            depth_left: most_depth,
            work_left: LEAST_WORK + WORK_PER_TOKEN * tokens,
            trouble: None,
            furthest: start,
            watched: None,
            expected: Vec::new(),
        }
    }

    /// The node that covers all tokens from `start` on.
    pub fn whole(&mut self, wish: Wish, start: u32) -> Option<NodeId> {
        let results = self.parse(wish, start);
        let last = self.forest.tokens.len() as u32 - 1;
        let ends: Vec<_> = results.map(|it| self.results[it]).collect();
        if ends
            .iter()
            .any(|&node| Some(self.forest.node(node).end) == self.watched)
        {
            self.expected.push(Symbol::Terminal(Terminal::END));
        }
        let whole = ends
            .into_iter()
            .find(|&it| self.forest.node(it).end == last);
        whole.filter(|_| self.trouble.is_none())
    }

    fn token(&self, position: u32) -> &Token {
        &self.forest.tokens[position as usize]
    }

    /// Gives positions in `results`: one node for each token at which the wish can end.
    fn parse(&mut self, wish: Wish, start: u32) -> Range<usize> {
        if self.watched == Some(start) {
            self.expected.push(Symbol::Hole(wish));
        }
        if !self.grammar.start(wish).admits(self.token(start)) || self.trouble.is_some() {
            return 0..0;
        }
        let latest = &mut self.latest[(start - self.first_token) as usize];
        let entry = |position: Option<u32>| position.map(|it| &self.known[it as usize]);
        let mut tried = std::iter::successors(entry(*latest), |known| entry(known.earlier));
        if let Some(Known { nodes, .. }) = tried.find(|known| known.wish == wish) {
            return nodes.start as usize..nodes.end as usize;
        }
        // A wish that needs itself at the same place finds nothing there.
        let (own, nodes) = (self.known.len(), 0..0);
        let earlier = latest.replace(own as u32);
        self.known.push(Known {
            wish,
            nodes,
            earlier,
        });
        if self.depth_left == 0 {
            self.trouble = Some(Problem::TooDeep);
            return 0..0;
        }
        self.depth_left -= 1;
        let first_found = self.found.len();
        deeper(|| self.search(wish, start));
        self.depth_left += 1;
        let first = self.results.len();
        self.results.extend(self.found.drain(first_found..));
        self.known[own].nodes = first as u32..self.results.len() as u32;
        first..self.results.len()
    }

    fn search(&mut self, wish: Wish, start: u32) {
        let (grammar, first_item) = (self.grammar, self.items.len());
        let (corners, first_child) = (grammar.corners(wish), self.children.len());
        let attempt = |production| Attempt {
            production,
            start,
            first_child,
            first_item,
        };
        let terminals = self.token(start).terminals;
        for (position, terminal) in terminals.iter().enumerate() {
            let is_new = !terminals[..position].contains(terminal);
            for &production in grammar.starting_with[terminal.0 as usize]
                .iter()
                .filter(|_| is_new)
            {
                if corners.has(production) {
                    self.go_on(attempt(production), 0, start);
                }
            }
        }
        for &production in grammar.empty.iter().filter(|&&it| corners.has(it)) {
            self.go_on(attempt(production), 0, start);
        }
        let first_found = self.found.len();
        while let Some(id) = self.next_item(first_item) {
            let node = self.forest.node(id);
            let (own, next) = (
                &grammar.productions[node.production as usize],
                *self.token(node.end),
            );
            let is_watched = self.watched == Some(node.end);
            if wish.accepts(own) && (is_watched || grammar.follow(wish).admits(&next)) {
                self.accept(id, first_found);
            }
            for (production, hole, rest) in &grammar.continuing[own.category] {
                if corners.has(*production)
                    && (is_watched || rest.admits(&next))
                    && hole.accepts(own)
                {
                    self.children.push(id);
                    self.go_on(attempt(*production), 1, node.end);
                    self.children.pop();
                }
            }
        }
        self.items.truncate(first_item);
    }

    /// The shortest item that has not grown yet. Shorter ones than that are done with.
    fn next_item(&mut self, first: usize) -> Option<NodeId> {
        let end = |item: &Item| self.forest.node(item.node).end;
        let waiting = self.items[first..].iter_mut().filter(|it| !it.is_grown);
        let item = waiting.min_by_key(|it| end(it))?;
        item.is_grown = true;
        let (node, least, mut kept) = (item.node, end(item), first);
        for position in first..self.items.len() {
            if end(&self.items[position]) >= least {
                self.items[kept] = self.items[position];
                kept += 1;
            }
        }
        self.items.truncate(kept);
        Some(node)
    }

    /// Nodes of several precedences may end at one token. They become one, through a node of no production.
    fn accept(&mut self, id: NodeId, first_found: usize) {
        let node = self.forest.node(id);
        match self.found[first_found..].last() {
            Some(&earlier) if self.forest.node(earlier).end == node.end => {
                self.forest.children.extend([earlier, id]);
                let either =
                    self.add_node(EITHER, self.forest.children.len() - 2, node.start, node.end);
                self.found.pop();
                self.found.push(either);
            }
            _ => self.found.push(id),
        }
    }

    fn add_node(&mut self, production: u32, first_child: usize, start: u32, end: u32) -> NodeId {
        let other = self.forest.nodes.len() as u32;
        self.forest.nodes.push(Node {
            production,
            first_child: first_child as u32,
            start,
            end,
            other,
        });
        other
    }

    /// Matches the symbols of a production from number `next` on, at the token `position`.
    fn go_on(&mut self, attempt: Attempt, mut next: usize, mut position: u32) {
        let (symbols, height) = (
            &self.grammar.productions[attempt.production].symbols,
            self.children.len(),
        );
        self.work_left = self
            .work_left
            .saturating_sub(1 + self.items.len() - attempt.first_item);
        if self.work_left == 0 {
            self.trouble.get_or_insert(Problem::TooManyReadings);
        }
        while self.trouble.is_none() {
            self.furthest = self.furthest.max(position);
            let terminal = match symbols.get(next) {
                None => {
                    self.finish(attempt, position);
                    break;
                }
                Some(&Symbol::Hole(wish)) => {
                    self.fill(attempt, next, wish, position);
                    break;
                }
                Some(&Symbol::Terminal(terminal)) => terminal,
                Some(Symbol::Name) => {
                    self.children.push(position);
                    Terminal::NAME
                }
            };
            if !self.token(position).is(terminal) {
                // That `Int` could go on as `Int()` is not worth saying.
                let is_usual =
                    self.grammar.productions[attempt.production].penalty == 0 || next > 1;
                if self.watched == Some(position) && is_usual {
                    self.expected.push(Symbol::Terminal(terminal));
                }
                break;
            }
            (next, position) = (next + 1, position + 1);
        }
        self.children.truncate(height);
    }

    fn fill(&mut self, attempt: Attempt, hole: usize, wish: Wish, position: u32) {
        for result in self.parse(wish, position) {
            let node = self.results[result];
            self.children.push(node);
            self.go_on(attempt, hole + 1, self.forest.node(node).end);
            self.children.pop();
        }
    }

    fn finish(&mut self, attempt: Attempt, end: u32) {
        let first_child = self.forest.children.len();
        self.forest
            .children
            .extend(&self.children[attempt.first_child..]);
        let id = self.add_node(attempt.production as u32, first_child, attempt.start, end);
        let kind = |production: usize| {
            let production = &self.grammar.productions[production];
            (production.category, production.precedence)
        };
        let is_alike = |item: &&Item| {
            let node = self.forest.node(item.node);
            node.end == end && kind(node.production as usize) == kind(attempt.production)
        };
        let Some(&Item { node: first, .. }) =
            self.items[attempt.first_item..].iter().find(is_alike)
        else {
            return self.items.push(Item {
                node: id,
                is_grown: false,
            });
        };
        let second = std::mem::replace(&mut self.forest.nodes[first as usize].other, id);
        if second != first {
            self.forest.nodes[id as usize].other = second;
        }
    }
}

/// In place of a production: the node is either of its two children.
pub const EITHER: u32 = u32::MAX;
