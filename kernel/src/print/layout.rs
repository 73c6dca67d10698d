//! Chooses the notation for one node, and turns it into tasks for the printer.

use super::notation::{Notation, Piece};
use super::printer::{Node, Place, Task};
use super::{Printer, Style};
use crate::trusted::{Constructor, Pattern, Role};

impl<'p> Printer<'p> {
    fn parts(&self, node: Node<'p>) -> Option<(Constructor, Vec<Node<'p>>)> {
        match node {
            Node::Term(term) => Some((
                self.terms.head(term),
                self.terms
                    .children(term)
                    .iter()
                    .copied()
                    .map(Node::Term)
                    .collect(),
            )),
            Node::Pattern(Pattern::Apply(head, children)) => {
                Some((*head, children.iter().map(Node::Pattern).collect()))
            }
            Node::Pattern(_) => None,
        }
    }

    pub(super) fn expand(&mut self, node: Node<'p>, place: Place) -> Vec<Task<'p>> {
        match (self.parts(node), node) {
            (Some((head, _)), Node::Pattern(pattern)) if self.is_variable(head) => {
                self.meta_notation(pattern)
            }
            (Some((head, children)), _) => self.apply(
                &self.calculus.notations.constructors[usize::from(head)],
                Some((node, head)),
                &children,
                place,
            ),
            (None, Node::Pattern(pattern)) => self.meta_notation(pattern),
            (None, Node::Term(_)) => Vec::new(),
        }
    }

    fn is_variable(&self, head: Constructor) -> bool {
        matches!(
            self.calculus.signature().constructors[head].role,
            Role::Free(_)
        )
    }

    /// Lays out the first notation that fits. One that names no bound variable fits only if it is unused.
    pub(super) fn apply(
        &mut self,
        notations: &'p [Notation],
        root: Option<(Node<'p>, Constructor)>,
        children: &[Node<'p>],
        mut place: Place,
    ) -> Vec<Task<'p>> {
        let fields = root.map_or(&[][..], |(_, head)| {
            &self.calculus.signature().constructors[head].fields
        });
        let binders = |field: usize| fields.get(field).map_or(0, |shape| shape.binders.len());
        let fitting = notations.iter().find_map(|notation| {
            let mut holes = Vec::new();
            let is_named = |binder| {
                notation
                    .pieces
                    .iter()
                    .any(|piece| matches!(piece, Piece::Name(named) if *named == binder))
            };
            let fits = notation.arguments.iter().zip(children).enumerate().all(
                |(field, (pattern, &child))| {
                    (0..binders(field)).all(|binder| {
                        is_named(binder)
                            || !self.may_use(child, (binders(field) - 1 - binder) as u32)
                    }) && self.matches(pattern, child, binders(field), &mut holes)
                },
            );
            fits.then_some((notation, holes))
        });
        let Some((notation, holes)) = fitting else {
            return Vec::new();
        };
        let is_named = notation
            .pieces
            .iter()
            .any(|piece| matches!(piece, Piece::Name(_)));
        let count = (0..fields.len()).map(binders).max().unwrap_or(0);
        let (names, taken) = self.names_for(
            root.filter(|_| is_named).map(|root| root.0),
            count,
            &mut place,
        );
        let bracket = notation.precedence < place.precedence;
        let mut tasks = Vec::from_iter(bracket.then(|| Task::Write(Style::Notation, "(".into())));
        for piece in &notation.pieces {
            match *piece {
                Piece::Word(ref word) => tasks.push(Task::Write(Style::Notation, word.into())),
                Piece::Name(binder) => {
                    tasks.push(Task::Write(Style::Variable, names[binder].clone().into()))
                }
                Piece::Hole(meta, precedence) => {
                    let (node, under) = holes[meta];
                    // A bare number stands where its term does, and needs parentheses there if it is negative.
                    let is_bare = notation.pieces.len() == 1
                        && matches!(node, Node::Term(it) if self.terms.as_int(it).is_some());
                    let precedence = if is_bare {
                        place.precedence
                    } else {
                        precedence
                    };
                    tasks.extend((under > 0).then(|| Task::Bind(names[..under].to_vec())));
                    tasks.push(Task::Node(
                        node,
                        Place {
                            precedence,
                            depth: place.depth + 1,
                            ..place
                        },
                    ));
                    tasks.extend((under > 0).then_some(Task::Unbind(under)));
                    // A context names the variables of what follows it, unless it is the tail of a longer one.
                    if let Node::Term(term) = node
                        && root.is_none_or(|(_, head)| {
                            self.calculus.signature().constructors[head].role != Role::Extend
                        })
                    {
                        place.scope = self.scope_of(term, place.scope);
                    }
                }
            }
        }
        tasks.extend(bracket.then(|| Task::Write(Style::Notation, ")".into())));
        tasks.extend(taken.then_some(Task::Release(names)));
        tasks
    }

    /// The names of the variables that `node` introduces, and whether they were taken for it alone.
    fn names_for(
        &mut self,
        node: Option<Node<'p>>,
        binders: usize,
        place: &mut Place,
    ) -> (Vec<String>, bool) {
        match node {
            None => (vec![String::new(); binders], false),
            Some(Node::Pattern(pattern)) => (self.fresh_names(pattern, binders.max(1)), false),
            Some(Node::Term(term)) => {
                match self.calculus.signature().sorts[self.terms.sort(term)].context {
                    Some(declared) if binders == 0 => {
                        place.scope = self.scope_of(term, place.scope);
                        (
                            vec![self.variable(
                                place.scope,
                                declared.namespace,
                                self.terms.length(term) - 1,
                            )],
                            false,
                        )
                    }
                    _ => {
                        let mut hints = self
                            .terms
                            .hint(term)
                            .and_then(|hint| self.terms.as_text(hint))
                            .unwrap_or_default()
                            .split(' ');
                        (
                            (0..binders)
                                .map(|_| self.names.take(hints.next().unwrap_or_default(), "x"))
                                .collect(),
                            true,
                        )
                    }
                }
            }
        }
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
                    matches!(node, Node::Term(term) if self.suggested.contains_key(&term));
                head == *wanted
                    && !is_named
                    && patterns
                        .iter()
                        .zip(children)
                        .all(|(pattern, child)| self.matches(pattern, child, under, holes))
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
        let (mut pending, constructors) =
            (vec![(term, index)], &self.calculus.signature().constructors);
        for _ in 0..1000 {
            let Some((term, index)) = pending.pop() else {
                return false;
            };
            if self.terms.loose(term) == index + 1 {
                return true;
            }
            let fields = constructors[self.terms.head(term)]
                .fields
                .iter()
                .map(|field| index + field.binders.len() as u32);
            let children = self.terms.children(term).iter().copied().zip(fields);
            pending.extend(children.filter(|&(child, index)| self.terms.loose(child) > index));
        }
        true
    }
}
