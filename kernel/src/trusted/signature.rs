//! The sorts, term constructors and judgments that a rule file declares.

use std::ops::Index;

use hashbrown::HashMap;

/// Declares a newtype for positions in a [`Table`].
macro_rules! identifier {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(pub(super) u16);

        impl From<u16> for $name {
            fn from(position: u16) -> Self {
                Self(position)
            }
        }

        impl From<$name> for usize {
            fn from(id: $name) -> usize {
                id.0.into()
            }
        }
    };
}
pub(super) use identifier;

identifier!(
    /// A syntactic category, such as terms, types or contexts.
    Sort
);
identifier!(Constructor);
identifier!(Judgment);

impl Sort {
    pub const INT: Self = Self(0);
    pub const TEXT: Self = Self(1);
}

impl Constructor {
    pub const INT: Self = Self(0);
    pub const TEXT: Self = Self(1);
}

/// Named declarations, in the order of the rule file.
pub struct Table<Id, T> {
    entries: Vec<(String, T)>,
    by_name: HashMap<Vec<u8>, Id>,
}

impl<Id: Copy + From<u16> + Into<usize>, T> Table<Id, T> {
    pub(super) fn new() -> Self {
        Self { entries: Vec::new(), by_name: HashMap::new() }
    }

    pub(super) fn declare(&mut self, name: &str, entry: T) -> Result<Id, String> {
        let count = u16::try_from(self.entries.len() + 1).map_err(|_| "too many declarations")?;
        self.entries.push((name.to_owned(), entry));
        self.alias(name, Id::from(count - 1))
    }

    pub(super) fn alias(&mut self, name: &str, id: Id) -> Result<Id, String> {
        self.by_name.insert(name.into(), id).map_or(Ok(id), |_| Err(format!("`{name}` is declared twice")))
    }

    pub(super) fn entry(&mut self, id: Id) -> &mut T {
        &mut self.entries[id.into()].1
    }

    pub fn find(&self, name: impl AsRef<[u8]>) -> Option<Id> {
        self.by_name.get(name.as_ref()).copied()
    }

    pub fn name(&self, id: Id) -> &str {
        &self.entries[id.into()].0
    }

    pub fn ids(&self) -> impl ExactSizeIterator<Item = Id> + use<Id, T> {
        (0..self.entries.len() as u16).map(Id::from)
    }
}

impl<Id: Into<usize>, T> Index<Id> for Table<Id, T> {
    type Output = T;

    fn index(&self, id: Id) -> &T {
        &self.entries[id.into()].1
    }
}

/// The two independent families of free variables. Each is numbered by level from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Namespace {
    Concrete,
    Abstract,
}

/// What the kernel itself knows about a constructor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Plain,
    /// An integer or a text.
    Literal,
    /// A bound variable. Its one field is a de Bruijn index.
    Bound,
    /// A free variable. Its one field is a level.
    Free(Namespace),
    /// A context with one more entry. Every other constructor of its sort is an empty context.
    Extend,
}

/// The sort of a term, and the sorts of the bound variables that it may use, outermost first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shape {
    pub sort: Sort,
    pub binders: Vec<Sort>,
}

impl From<Sort> for Shape {
    fn from(sort: Sort) -> Self {
        Self { sort, binders: Vec::new() }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Context {
    pub entry: Sort,
    pub namespace: Namespace,
    /// Entries are assumed, as in a typing context. Otherwise they are data, as in a store.
    pub hypotheses: bool,
}

#[derive(Default)]
pub struct SortDeclaration {
    pub bound_variable: Option<Constructor>,
    pub context: Option<Context>,
}

pub struct ConstructorDeclaration {
    pub sort: Sort,
    pub role: Role,
    pub fields: Vec<Shape>,
}

pub struct Signature {
    pub sorts: Table<Sort, SortDeclaration>,
    pub constructors: Table<Constructor, ConstructorDeclaration>,
    pub judgments: Table<Judgment, Vec<Sort>>,
}
