//! The sorts, term constructors and judgments that a rule file declares.

use std::ops::Index;

use hashbrown::HashMap;

const MOST_FIELDS: usize = 16;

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

    pub fn is_literal(self) -> bool {
        self == Self::INT || self == Self::TEXT
    }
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
    pub(crate) fn new() -> Self {
        Self {
            entries: Vec::new(),
            by_name: HashMap::new(),
        }
    }

    pub(crate) fn declare(&mut self, name: &str, entry: T) -> Result<Id, String> {
        let count = u16::try_from(self.entries.len() + 1).map_err(|_| "too many declarations")?;
        self.entries.push((name.to_owned(), entry));
        self.alias(name, Id::from(count - 1))
    }

    pub(crate) fn alias(&mut self, name: &str, id: Id) -> Result<Id, String> {
        self.by_name
            .insert(name.into(), id)
            .map_or(Ok(id), |_| Err(format!("`{name}` is declared twice")))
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
        Self {
            sort,
            binders: Vec::new(),
        }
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

impl Signature {
    /// Has only the sorts of literals.
    pub(crate) fn new() -> Result<Self, String> {
        let mut signature = Self {
            sorts: Table::new(),
            constructors: Table::new(),
            judgments: Table::new(),
        };
        for name in ["int", "text"] {
            let sort = signature.sorts.declare(name, SortDeclaration::default())?;
            signature.declare_constructor(name, sort, Role::Literal, vec![sort.into()])?;
        }
        Ok(signature)
    }

    pub(crate) fn declare_constructor(
        &mut self,
        name: &str,
        sort: Sort,
        role: Role,
        fields: Vec<Shape>,
    ) -> Result<Constructor, String> {
        let can_bind = |&sort: &Sort| self.sorts[sort].bound_variable.is_some();
        let is_fit = |field: &Shape| {
            field.binders.len() <= MOST_FIELDS && field.binders.iter().all(can_bind)
        };
        if sort.is_literal() && role != Role::Literal {
            Err("`int` and `text` hold only literals".into())
        } else if fields.len() > MOST_FIELDS || !fields.iter().all(is_fit) {
            Err(format!(
                "a term has at most {MOST_FIELDS} fields, and binds only sorts that have a bound variable"
            ))
        } else {
            self.constructors
                .declare(name, ConstructorDeclaration { sort, role, fields })
        }
    }

    pub(crate) fn declare_variable(
        &mut self,
        name: &str,
        sort: Sort,
        role: Role,
    ) -> Result<(), String> {
        let head = self.declare_constructor(name, sort, role, vec![Sort::INT.into()])?;
        let declared = &mut self.sorts.entries[usize::from(sort)].1;
        let is_second = role == Role::Bound && declared.bound_variable.is_some();
        if is_second || declared.context.is_some() {
            return Err(
                "a sort has at most one bound variable, and a context has no variables".into(),
            );
        }
        if role == Role::Bound {
            declared.bound_variable = Some(head);
        }
        Ok(())
    }

    /// `sort` must be new.
    pub(crate) fn declare_context(
        &mut self,
        extend: &str,
        sort: Sort,
        context: Context,
    ) -> Result<(), String> {
        self.sorts.entries[usize::from(sort)].1.context = Some(context);
        self.declare_constructor(
            extend,
            sort,
            Role::Extend,
            vec![sort.into(), context.entry.into()],
        )
        .map(drop)
    }
}
