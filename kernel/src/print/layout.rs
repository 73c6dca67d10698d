//! Chooses the notation for one node, and turns it into tasks for the printer.

use super::notation::{ATOMIC, Notation, Piece, Precedence};
use super::printer::{Node, Place, Task};
use super::readings::{DEEPEST_WRAPPING, Follower, Outline};
use super::{Care, Printer, Style};
use crate::trusted::{Constructor, Pattern, Role, Sort, Statement, Term};

/// The longest search for a use of a bound variable.
const MOST_VISITS: usize = 1000;

/// A notation that fits a term or a judgment.
pub(super) struct Fit<'p> {
    pub notation: &'p Notation,
    /// What each metavariable matched, and under how many of the root's binders that stands.
    holes: Vec<(Node<'p>, usize)>,
    /// `None` for a judgment.
    root: Option<(Node<'p>, Constructor)>,
}

impl<'p> Printer<'p> {
    pub(super) fn parts(&self, node: Node<'p>) -> Option<(Constructor, Vec<Node<'p>>)> {
        match node {
            Node::Term(term) => Some((self.terms.head(term), nodes(self.terms.children(term)))),
            Node::Pattern(Pattern::Apply(head, children)) => {
                Some((*head, children.iter().map(Node::Pattern).collect()))
            }
            Node::Pattern(_) => None,
        }
    }

    pub(super) fn expand(&mut self, node: Node<'p>, place: Place) -> Vec<Task<'p>> {
        let constructors = &self.calculus.signature().constructors;
        let is_variable = |head| matches!(constructors[head].role, Role::Free(_));
        let parts = self.parts(node);
        if let Node::Pattern(pattern) = node
            && parts.as_ref().is_none_or(|(head, _)| is_variable(*head))
        {
            return self.meta_notation(pattern);
        }
        let Some(fit) = parts.and_then(|(head, children)| self.fit_term(node, head, &children))
        else {
            return Vec::new();
        };
        match fit.root {
            Some((_, head)) if self.needs_mark(head, &fit) => self.marked(head, &fit, place),
            _ => self.lay_out(&fit, place),
        }
    }

    pub(super) fn fit_term(
        &self,
        node: Node<'p>,
        head: Constructor,
        children: &[Node<'p>],
    ) -> Option<Fit<'p>> {
        let notations = self.calculus.notations.of_constructor(head);
        self.fit(notations, Some((node, head)), children)
    }

    pub(super) fn fit_statement(&self, statement: Statement) -> Option<Fit<'p>> {
        let notations = self.calculus.notations.of_judgment(statement.judgment);
        self.fit(notations, None, &nodes(statement.arguments))
    }

    /// The first notation that fits. One that names no bound variable fits only if it is unused.
    pub(super) fn fit(
        &self,
        notations: &'p [Notation],
        root: Option<(Node<'p>, Constructor)>,
        children: &[Node<'p>],
    ) -> Option<Fit<'p>> {
        let constructors = &self.calculus.signature().constructors;
        let fields = root.map_or(&[][..], |(_, head)| &constructors[head].fields);
        notations.iter().find_map(|notation| {
            let mut holes = Vec::new();
            for (field, (pattern, &child)) in notation.arguments.iter().zip(children).enumerate() {
                let binders = fields.get(field).map_or(0, |shape| shape.binders.len());
                let is_hidden = |binder| {
                    !notation.names(binder) && self.may_use(child, (binders - 1 - binder) as u32)
                };
                if (0..binders).any(is_hidden) || !self.matches(pattern, child, binders, &mut holes)
                {
                    return None;
                }
            }
            Some(Fit {
                notation,
                holes,
                root,
            })
        })
    }

    /// Whether the term would look like one with another constructor.
    fn needs_mark(&self, head: Constructor, fit: &Fit<'p>) -> bool {
        if self.care == Care::Plain || fit.notation.is_default {
            return false;
        }
        let sort = self.calculus.signature().constructors[head].sort;
        let outline = self.outline(fit, sort, DEEPEST_WRAPPING);
        outline.is_none_or(|outline| !self.readings().is_owner(sort, &outline, head))
    }

    /// Looks through notations that are only a hole, but not into a term of the `outer` sort again.
    fn outline(&self, fit: &Fit<'p>, outer: Sort, depth: usize) -> Option<Outline> {
        let Some(meta) = fit.notation.only_hole() else {
            return Some(Outline::of(fit.notation));
        };
        let (node, _) = fit.holes[meta];
        let (head, children) = self.parts(node)?;
        let declared = &self.calculus.signature().constructors[head];
        if declared.sort == outer || depth == 0 {
            return None;
        }
        Outline::of_leaf(declared.role, declared.sort)
            .or_else(|| self.outline(&self.fit_term(node, head, &children)?, outer, depth - 1))
    }

    /// `record{a = 1}`, or `const(…)` if the notation has no brackets of its own.
    fn marked(&mut self, head: Constructor, fit: &Fit<'p>, place: Place) -> Vec<Task<'p>> {
        let name = self.calculus.signature().constructors.name(head);
        let inside = self.lay_out(fit, place.bracketed());
        let mut tasks = vec![Task::word(name)];
        if fit.notation.has_brackets() {
            tasks.extend(inside);
        } else {
            tasks.push(Task::word("("));
            tasks.extend(inside);
            tasks.push(Task::word(")"));
        }
        tasks
    }

    pub(super) fn lay_out(&mut self, fit: &Fit<'p>, mut place: Place) -> Vec<Task<'p>> {
        let constructors = &self.calculus.signature().constructors;
        let declared = fit.root.map(|(_, head)| &constructors[head]);
        let sort = declared.map(|declared| declared.sort);
        let fields = declared.map_or(&[][..], |declared| &declared.fields);
        let binders = fields.iter().map(|field| field.binders.len()).max();
        let is_named = fit
            .notation
            .pieces
            .iter()
            .any(|it| matches!(it, Piece::Name(_)));
        let named = fit.root.filter(|_| is_named).map(|(node, _)| node);
        let (names, are_taken) = self.names_for(named, binders.unwrap_or(0), &mut place);
        let is_bracketed = self.needs_parentheses(fit, sort, place);
        let mut tasks = Vec::new();
        if is_bracketed {
            tasks.push(Task::word("("));
            place.follower = None;
        }
        for (position, piece) in fit.notation.pieces.iter().enumerate() {
            match *piece {
                Piece::Word(ref word) => tasks.push(Task::word(word)),
                Piece::Name(binder) => {
                    tasks.push(Task::Write(Style::Variable, names[binder].clone().into()));
                }
                Piece::Hole(meta, precedence) => {
                    let (node, under) = fit.holes[meta];
                    let mut inner = Place {
                        precedence,
                        follower: None,
                        scope: place.scope,
                        depth: place.depth + 1,
                    };
                    // A bare number stands where its term does, and needs parentheses there if it is negative.
                    if fit.notation.only_hole().is_some() && self.is_int(node) {
                        inner.precedence = place.precedence;
                    }
                    if self.care == Care::Exact {
                        self.delimit(fit.notation, sort, position, place, &mut inner);
                    }
                    tasks.extend((under > 0).then(|| Task::Bind(names[..under].to_vec())));
                    tasks.push(Task::Node(node, inner));
                    tasks.extend((under > 0).then_some(Task::Unbind(under)));
                    // A context names the variables of what follows it, unless it is the tail of a longer one.
                    if let Node::Term(term) = node
                        && declared.is_none_or(|declared| declared.role != Role::Extend)
                    {
                        place.scope = self.scope_of(term, place.scope);
                    }
                }
            }
        }
        tasks.extend(is_bracketed.then(|| Task::word(")")));
        tasks.extend(are_taken.then_some(Task::Release(names)));
        tasks
    }

    fn is_int(&self, node: Node) -> bool {
        matches!(node, Node::Term(term) if self.terms.as_int(term).is_some())
    }

    fn needs_parentheses(&self, fit: &Fit, sort: Option<Sort>, place: Place) -> bool {
        let notations = &self.calculus.notations;
        let alternatives = fit
            .root
            .map_or(&[][..], |(_, head)| notations.declared_for(head));
        let is_overrun = place
            .follower
            .is_some_and(|it| it.fits_in(fit.notation, alternatives));
        is_overrun || self.strength(fit.notation, sort) < place.precedence
    }

    /// A notation that ends in a term of its own sort is no atom, whatever it declares.
    fn strength(&self, notation: &Notation, sort: Option<Sort>) -> Precedence {
        let is_doubted = self.care == Care::Exact && notation.precedence == ATOMIC;
        match notation.last_hole() {
            Some((last, precedence)) if is_doubted && Some(last) == sort => precedence,
            _ => notation.precedence,
        }
    }

    /// Makes sure that a reader can tell where the hole at this position ends.
    fn delimit(
        &self,
        notation: &Notation,
        sort: Option<Sort>,
        position: usize,
        outer: Place,
        inner: &mut Place,
    ) {
        let Piece::Hole(meta, _) = notation.pieces[position] else {
            return;
        };
        let of_hole = notation.sorts[meta];
        match notation.pieces.get(position + 1) {
            None => inner.follower = outer.follower,
            Some(_) if position == 0 && sort == Some(of_hole) => {
                inner.follower = Some(Follower {
                    sort: of_hole,
                    precedence: notation.precedence,
                });
            }
            Some(Piece::Word(word)) if self.readings().goes_on_with(of_hole, word) => {
                inner.precedence = ATOMIC;
            }
            Some(_) => {}
        }
    }

    /// The names of the variables that `node` introduces, and whether they were taken for it alone.
    fn names_for(
        &mut self,
        node: Option<Node<'p>>,
        binders: usize,
        place: &mut Place,
    ) -> (Vec<String>, bool) {
        let term = match node {
            None => return (vec![String::new(); binders], false),
            Some(Node::Pattern(pattern)) => {
                return (self.fresh_names(pattern, binders.max(1)), false);
            }
            Some(Node::Term(term)) => term,
        };
        let context = self.calculus.signature().sorts[self.terms.sort(term)].context;
        if let Some(declared) = context.filter(|_| binders == 0) {
            place.scope = self.scope_of(term, place.scope);
            let level = self.terms.length(term) - 1;
            return (
                vec![self.variable(place.scope, declared.namespace, level)],
                false,
            );
        }
        let hint = self.terms.hint(term).and_then(|it| self.terms.as_text(it));
        let mut hints = hint.unwrap_or_default().split(' ');
        let names = (0..binders).map(|_| self.names.take(hints.next().unwrap_or_default(), "x"));
        (names.collect(), true)
    }

    fn matches(
        &self,
        pattern: &Pattern,
        node: Node<'p>,
        under: usize,
        holes: &mut Vec<(Node<'p>, usize)>,
    ) -> bool {
        match pattern {
            Pattern::Meta(meta) if meta.0 < holes.len() => holes[meta.0] == (node, under),
            Pattern::Apply(wanted, patterns) => self.parts(node).is_some_and(|(head, children)| {
                let is_named =
                    matches!(node, Node::Term(term) if self.suggested_name(term).is_some());
                let mut pairs = patterns.iter().zip(children);
                head == *wanted
                    && !is_named
                    && pairs.all(|(pattern, child)| self.matches(pattern, child, under, holes))
            }),
            _ => {
                holes.push((node, under));
                true
            }
        }
    }

    /// Whether `node` may use the bound variable `index`. A long search answers yes, which only
    /// makes the output more explicit.
    fn may_use(&self, node: Node<'p>, index: u32) -> bool {
        let term = match node {
            Node::Term(term) => term,
            Node::Pattern(pattern) => return self.may_use_binder(pattern),
        };
        let constructors = &self.calculus.signature().constructors;
        let mut pending = vec![(term, index)];
        for _ in 0..MOST_VISITS {
            let Some((term, index)) = pending.pop() else {
                return false;
            };
            if self.terms.loose(term) == index + 1 {
                return true;
            }
            let fields = constructors[self.terms.head(term)].fields.iter();
            let indices = fields.map(|field| index + field.binders.len() as u32);
            let children = self.terms.children(term).iter().copied().zip(indices);
            pending.extend(children.filter(|&(child, index)| self.terms.loose(child) > index));
        }
        true
    }
}

fn nodes<'p>(terms: &[Term]) -> Vec<Node<'p>> {
    terms.iter().copied().map(Node::Term).collect()
}
