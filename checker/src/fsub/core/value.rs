//! Values and environments. They count their references, so a run keeps only what it can still reach,
//! and the cycles that it has tied through references.

use std::cell::RefCell;
use std::mem::take;
use std::rc::Rc;

use kernel::trusted::Term;

#[derive(Clone, Default)]
pub enum Value {
    Int(i64),
    Bool(bool),
    Float(f64),
    /// `unit` or a string.
    Constant(Term),
    /// `⟨H, λx : T. t⟩` or `⟨H, ΛY. t⟩`.
    Closure(Environment, Term),
    /// `⟨H, T⟩`.
    Type(Environment, Term),
    Record(Rc<Record>),
    Location(Rc<Cell>),
    /// Only in an environment: the variable of `fix` applied to this closure.
    Recursive(Environment, Term),
    /// Only at the top level: the variable of an `assume` item.
    #[default]
    Assumed,
}

pub struct Record {
    /// In the order of the labels.
    pub fields: Vec<(Term, Value)>,
}

pub struct Cell {
    /// Its position in the store.
    pub location: usize,
    pub content: RefCell<Value>,
}

/// The values of the bound variables. Those of a file's items are kept apart, by level.
#[derive(Clone, Default)]
pub struct Environment(Option<Rc<Link>>);

struct Link {
    value: Value,
    length: u32,
    rest: Environment,
    /// A skew-binary jump, so that any variable is logarithmically near.
    jump: Environment,
}

impl Environment {
    pub const EMPTY: &Self = &Self(None);

    fn length(&self) -> u32 {
        self.0.as_ref().map_or(0, |link| link.length)
    }

    fn jump(&self) -> &Self {
        self.0.as_ref().map_or(self, |link| &link.jump)
    }

    pub fn with(self, value: Value) -> Self {
        let (near, far) = (self.jump(), self.jump().jump());
        let are_even = self.length() - near.length() == near.length() - far.length();
        Self(Some(Rc::new(Link {
            value,
            length: self.length() + 1,
            jump: if are_even { far } else { &self }.clone(),
            rest: self,
        })))
    }

    pub fn get(&self, index: u32) -> Option<&Value> {
        Some(&self.through(index)?.0.as_ref()?.value)
    }

    /// The part that ends with the variable of this index.
    pub fn through(&self, index: u32) -> Option<&Self> {
        let (wanted, mut part) = (self.length().checked_sub(index)?, self);
        while part.length() > wanted {
            let link = part.0.as_ref()?;
            let can_jump = link.jump.length() >= wanted;
            part = if can_jump { &link.jump } else { &link.rest };
        }
        Some(part)
    }
}

/// What nothing refers to any more. A chain may be as long as the run, so it is not freed by recursion.
#[derive(Default)]
struct Orphans {
    links: Vec<Link>,
    records: Vec<Record>,
    cells: Vec<Cell>,
}

impl Orphans {
    fn let_go(&mut self, value: Value) {
        match value {
            Value::Closure(inside, _) | Value::Type(inside, _) | Value::Recursive(inside, _) => {
                self.let_go_of_all(inside);
            }
            Value::Record(record) => self.records.extend(Rc::into_inner(record)),
            Value::Location(cell) => self.cells.extend(Rc::into_inner(cell)),
            _ => {}
        }
    }

    fn let_go_of_all(&mut self, environment: Environment) {
        self.links.extend(environment.0.and_then(Rc::into_inner));
    }

    fn empty_link(&mut self, link: &mut Link) {
        // `rest` still holds whatever this does.
        link.jump.0 = None;
        self.let_go_of_all(take(&mut link.rest));
        self.let_go(take(&mut link.value));
    }

    fn empty_record(&mut self, record: &mut Record) {
        for (_, field) in record.fields.drain(..) {
            self.let_go(field);
        }
    }

    fn empty_cell(&mut self, cell: &mut Cell) {
        self.let_go(cell.content.take());
    }

    /// Frees what `empty` lets go of, and all that only that held.
    fn free(empty: impl FnOnce(&mut Self)) {
        let mut orphans = Self::default();
        empty(&mut orphans);
        loop {
            if let Some(mut link) = orphans.links.pop() {
                orphans.empty_link(&mut link);
            } else if let Some(mut record) = orphans.records.pop() {
                orphans.empty_record(&mut record);
            } else if let Some(mut cell) = orphans.cells.pop() {
                orphans.empty_cell(&mut cell);
            } else {
                return;
            }
        }
    }
}

impl Drop for Link {
    fn drop(&mut self) {
        Orphans::free(|orphans| orphans.empty_link(self));
    }
}

impl Drop for Record {
    fn drop(&mut self) {
        Orphans::free(|orphans| orphans.empty_record(self));
    }
}

impl Drop for Cell {
    fn drop(&mut self) {
        Orphans::free(|orphans| orphans.empty_cell(self));
    }
}

/// Digits that read back as the same number, with a point among them.
pub fn decimal(value: f64) -> String {
    if value.fract() == 0.0 {
        format!("{value:.1}")
    } else {
        value.to_string()
    }
}
