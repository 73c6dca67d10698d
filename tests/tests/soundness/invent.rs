//! Small random terms of any rule set, and their measures.

use fastrand::Rng;
use kernel::trusted::*;

/// The constructors that one episode may use.
pub struct Alphabet<'s> {
    pub signature: &'s Signature,
    pub constructors: Vec<Constructor>,
}

pub fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> Option<T> {
    rng.choice(choices).copied()
}

impl Alphabet<'_> {
    /// A term whose free variables have levels below `levels`. They need not be of the right kind.
    pub fn term(
        &self,
        terms: &mut Terms,
        rng: &mut Rng,
        shape: &Shape,
        levels: u32,
        depth: u32,
    ) -> Option<Term> {
        match shape.sort {
            Sort::INT => return terms.int(rng.i64(0..3)).ok(),
            Sort::TEXT => return terms.text(if rng.u8(0..4) == 0 { "b" } else { "a" }).ok(),
            _ => {}
        }
        let is_rare = rng.u8(0..4) == 0;
        let is_fit = |&head: &Constructor| {
            let declared = &self.signature.constructors[head];
            declared.sort == shape.sort
                && match declared.role {
                    Role::Bound => shape.binders.contains(&shape.sort),
                    Role::Free(namespace) => {
                        levels > 0 && (namespace == self.namespace() || is_rare)
                    }
                    _ => {
                        depth > 0
                            || declared
                                .fields
                                .iter()
                                .all(|field| field.sort <= Sort::TEXT || field.sort != shape.sort)
                    }
                }
        };
        let mut fitting: Vec<Constructor> =
            self.constructors.iter().copied().filter(is_fit).collect();
        let is_leaf = |&head: &Constructor| {
            self.signature.constructors[head]
                .fields
                .iter()
                .all(|field| field.sort <= Sort::TEXT)
        };
        if depth == 0 && fitting.iter().any(is_leaf) {
            fitting.retain(is_leaf);
        }
        let head = pick(rng, &fitting)?;
        let declared = &self.signature.constructors[head];
        let children = match declared.role {
            Role::Bound => {
                vec![
                    terms
                        .int(
                            shape
                                .binders
                                .iter()
                                .rev()
                                .position(|&sort| sort == shape.sort)?
                                as i64,
                        )
                        .ok()?,
                ]
            }
            Role::Free(_) => vec![terms.int(rng.u32(0..levels).into()).ok()?],
            _ => {
                let child = |field: &Shape| {
                    let shape = Shape {
                        sort: field.sort,
                        binders: [&shape.binders[..], &field.binders].concat(),
                    };
                    self.term(terms, rng, &shape, levels, depth.saturating_sub(1))
                };
                declared.fields.iter().map(child).collect::<Option<_>>()?
            }
        };
        terms.make(head, &children, None).ok()
    }

    fn namespace(&self) -> Namespace {
        hypotheses(self.signature).1.namespace
    }
}

/// The sort of typing contexts.
pub fn hypotheses(signature: &Signature) -> (Sort, Context) {
    let contexts = signature
        .sorts
        .ids()
        .filter_map(|sort| Some((sort, signature.sorts[sort].context?)));
    contexts
        .into_iter()
        .find(|(_, context)| context.hypotheses)
        .expect("a typing context")
}

/// The nodes of a term as a tree, literals aside, and how many of them are variables. `None` past `most` nodes.
pub fn measure(
    signature: &Signature,
    terms: &Terms,
    term: Term,
    most: usize,
) -> Option<(usize, usize)> {
    let (mut pending, mut nodes, mut variables) = (vec![term], 0, 0);
    while let Some(term) = pending.pop().filter(|_| nodes <= most) {
        let role = signature.constructors[terms.head(term)].role;
        nodes += usize::from(role != Role::Literal);
        variables += usize::from(matches!(role, Role::Bound | Role::Free(_)));
        pending.extend(terms.children(term));
    }
    (nodes <= most).then_some((nodes, variables))
}
