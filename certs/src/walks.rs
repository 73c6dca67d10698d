//! Walks over sorts and shared terms, for the export and the explanations.

use hashbrown::{HashMap, HashSet};
use kernel::trusted::{Constructor, Role, Signature, Sort, Term, Terms};

/// The sorts whose terms may hold a constructor that is `wanted`, below constructors that are `open`.
pub fn sorts_holding(
    signature: &Signature,
    wanted: impl Fn(Constructor) -> bool,
    open: impl Fn(Role) -> bool,
) -> HashSet<Sort> {
    let (constructors, mut sorts) = (&signature.constructors, HashSet::new());
    loop {
        let known = sorts.len();
        for head in constructors.ids() {
            let declared = &constructors[head];
            if wanted(head)
                || open(declared.role) && declared.fields.iter().any(|it| sorts.contains(&it.sort))
            {
                sorts.insert(declared.sort);
            }
        }
        if sorts.len() == known {
            return sorts;
        }
    }
}

/// The sorts whose terms may hold a variable, bound or free.
pub fn sorts_with_variables(signature: &Signature) -> HashSet<Sort> {
    let is_variable = |head| {
        matches!(
            signature.constructors[head].role,
            Role::Bound | Role::Free(_)
        )
    };
    sorts_holding(signature, is_variable, |_| true)
}

/// The value of `root` in `known`, which `compute` fills in for children before their parents.
pub fn bottom_up<T: Clone>(
    terms: &Terms,
    root: Term,
    known: &mut HashMap<Term, T>,
    mut compute: impl FnMut(Term, &HashMap<Term, T>) -> T,
) -> T {
    let mut pending = Vec::from_iter((!known.contains_key(&root)).then_some(root));
    while let Some(&term) = pending.last() {
        match terms
            .children(term)
            .iter()
            .find(|&child| !known.contains_key(child))
        {
            Some(&child) => pending.push(child),
            None => {
                known.insert(term, compute(term, known));
                pending.pop();
            }
        }
    }
    known[&root].clone()
}
