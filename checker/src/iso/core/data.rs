//! The data types that a program has declared. Each is known by the term that encodes it.

use hashbrown::HashMap;
use kernel::trusted::Term;

use super::Theory;

#[derive(Clone, Copy)]
pub struct DataType<'s> {
    pub name: &'s str,
    pub parameters: usize,
    /// Each constructor's name and number of fields.
    pub constructors: &'s [(&'s str, usize)],
    /// The steps from an instance of the type to the product that encodes it.
    pub casts: usize,
    /// The type is `Int → T`, and those steps start from `T`.
    pub is_suspended: bool,
}

#[derive(Default)]
pub struct DataTypes<'s>(HashMap<Term, &'s DataType<'s>>);

impl<'s> DataTypes<'s> {
    pub fn declare(&mut self, encoding: Term, data: &'s DataType<'s>) {
        self.0.insert(encoding, data);
    }

    pub fn encodings(&self) -> usize {
        self.0.len()
    }

    pub fn is_encoding(&self, term: Term) -> bool {
        self.0.contains_key(&term)
    }

    /// The data type of which this type is an instance.
    pub fn of_instance(&self, theory: &Theory, of_type: Term) -> Option<&'s DataType<'s>> {
        let (head, arguments) = theory.spine(of_type);
        let data = *self.0.get(&head)?;
        (data.parameters == arguments.len()).then_some(data)
    }
}
