//! The machine's values. They count their references, so a run keeps only what it can still reach.

use std::rc::Rc;

use kernel::trusted::Term;

use crate::dot::core::{APPLY, Core, Tm};
use crate::shared::Scalar;

/// The members of a larger object are cut short when it is printed.
const MOST_LABELS: usize = 8;

/// The position that a value has in the store of Figure 2.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Location(pub u64);

#[derive(Clone)]
pub struct Stored {
    pub location: Location,
    pub cell: Cell,
}

#[derive(Clone)]
pub enum Cell {
    Constant(Scalar),
    /// The definitions and their scope. That lacks the object itself, so no value reaches itself.
    Object(Term, Scope),
}

/// The values of the bound variables, as a list with skew-binary jump pointers.
#[derive(Clone, Default)]
pub struct Scope(Option<Rc<Link>>);

struct Link {
    value: Stored,
    length: u32,
    previous: Scope,
    jump: Scope,
}

impl Scope {
    fn length(&self) -> u32 {
        self.0.as_ref().map_or(0, |link| link.length)
    }

    fn jump(&self) -> &Self {
        self.0.as_ref().map_or(self, |link| &link.jump)
    }

    pub fn push(self, value: Stored) -> Self {
        let (near, far) = (self.jump(), self.jump().jump());
        let is_even = self.length() - near.length() == near.length() - far.length();
        let jump = if is_even { far.clone() } else { self.clone() };
        Self(Some(Rc::new(Link {
            value,
            length: self.length() + 1,
            previous: self,
            jump,
        })))
    }

    /// The value of a de Bruijn index.
    pub fn get(&self, index: u32) -> Option<&Stored> {
        let length = self.length().checked_sub(index)?;
        let mut link = self.0.as_ref()?;
        while link.length > length {
            let can_jump = link.jump.length() >= length;
            let next = if can_jump { &link.jump } else { &link.previous };
            link = next.0.as_ref()?;
        }
        Some(&link.value)
    }
}

impl Link {
    /// Lets go of other links, and hands over those that nothing else holds.
    fn release(&mut self, orphans: &mut Vec<Self>) {
        // `previous` still holds whatever this does.
        self.jump.0 = None;
        orphans.extend(self.previous.0.take().and_then(Rc::into_inner));
        if let Cell::Object(_, scope) = &mut self.value.cell {
            orphans.extend(scope.0.take().and_then(Rc::into_inner));
        }
    }
}

/// A long chain is freed in a loop, since recursion would overflow the stack.
impl Drop for Link {
    fn drop(&mut self) {
        let mut orphans = Vec::new();
        self.release(&mut orphans);
        while let Some(mut orphan) = orphans.pop() {
            orphan.release(&mut orphans);
        }
    }
}

impl Stored {
    /// A constant, or an object by its labels.
    pub fn show(&self, core: &Core) -> String {
        let definitions = match self.cell {
            Cell::Constant(Scalar::Int(value)) => return value.to_string(),
            Cell::Constant(Scalar::Bool(value)) => return value.to_string(),
            Cell::Object(definitions, _) => definitions,
        };
        let labels =
            members(core, definitions).filter_map(|(label, _)| core.terms().as_text(label));
        match &labels.take(MOST_LABELS + 1).collect::<Vec<_>>()[..] {
            [] => "<object>".into(),
            [APPLY] => "<function>".into(),
            labels if labels.len() > MOST_LABELS => {
                format!("<object {}, …>", labels[..MOST_LABELS].join(", "))
            }
            labels => format!("<object {}>", labels.join(", ")),
        }
    }

    /// A constant, or an object by its location.
    pub fn mention(&self, core: &Core) -> String {
        match self.cell {
            Cell::Object(..) => format!("#{}", self.location.0),
            Cell::Constant(_) => self.show(core),
        }
    }
}

/// Each label and its definition.
pub fn members<'c>(
    core: &'c Core,
    mut definitions: Term,
) -> impl Iterator<Item = (Term, Term)> + 'c {
    std::iter::from_fn(move || {
        let Tm::With(label, definition, rest) = core.theory.view(definitions) else {
            return None;
        };
        definitions = rest;
        Some((label, definition))
    })
}
