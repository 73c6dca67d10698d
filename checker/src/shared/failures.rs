//! The names whose definitions had errors, so that their uses cause no more.

use std::cell::RefCell;

use hashbrown::HashMap;

use super::{Diagnostic, Name, Result, Session};

/// For each such name, the offset of its latest definition that failed.
#[derive(Default)]
pub(super) struct Failures(RefCell<HashMap<String, u32>>);

impl Session {
    /// From here on, nothing is known of this name.
    pub fn abandon(&self, name: Name) {
        let mut failures = self.failures.0.borrow_mut();
        failures.insert(name.text.to_owned(), name.span.start);
    }

    /// `declared` is the name in scope that the use would refer to.
    #[inline]
    pub(super) fn use_name(&self, name: Name, declared: Option<&str>) -> Result<()> {
        let failures = self.failures.0.borrow();
        if !failures.is_empty()
            && let Some(&failed) = failures.get(name.text)
            && declared
                .and_then(|declared| self.source.span_of(declared))
                .is_none_or(|declared| declared.start < failed)
        {
            let message = format!("the definition of `{}` has an error", name.text);
            return Err(Diagnostic::type_error(name.span, message).into_follow_on());
        }
        if let Some(declared) = declared {
            self.note_use(name.text, declared);
        }
        Ok(())
    }
}
