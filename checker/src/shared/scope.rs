//! Names in scope, and what they stand for.

use hashbrown::HashMap;

use super::diagnostic::Cause;
use super::{Diagnostic, Name, NamesInUse, Result, Session, primed};

struct Entry<'s, T> {
    name: &'s str,
    meaning: T,
    shadows: Option<u32>,
}

/// Whether a name leads to a certain binding.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    Visible,
    /// With the number of older bindings of the name.
    Shadowed(usize),
    /// With the number of bindings of the name, all of which are others.
    Absent(usize),
}

/// A stack of bindings with constant-time lookup.
pub struct Scope<'s, T> {
    entries: Vec<Entry<'s, T>>,
    innermost: HashMap<&'s str, u32>,
    /// The bindings that [`revisit`](Self::revisit) has set aside, the oldest last.
    later: Vec<(&'s str, T)>,
}

impl<T> Default for Scope<'_, T> {
    fn default() -> Self {
        Self {
            entries: Vec::new(),
            innermost: HashMap::new(),
            later: Vec::new(),
        }
    }
}

impl<'s, T> Scope<'s, T> {
    /// The number of bindings, to [`truncate`](Self::truncate) to later.
    pub fn depth(&self) -> usize {
        self.entries.len()
    }

    /// `_` takes a place, but is never found.
    pub fn push(&mut self, name: &'s str, meaning: T) {
        let shadows = if name == "_" {
            None
        } else {
            self.innermost.insert(name, self.entries.len() as u32)
        };
        self.entries.push(Entry {
            name,
            meaning,
            shadows,
        });
    }

    fn pop(&mut self) -> Option<(&'s str, T)> {
        let entry = self.entries.pop()?;
        match entry.shadows {
            Some(position) => self.innermost.insert(entry.name, position),
            None => self.innermost.remove(entry.name),
        };
        Some((entry.name, entry.meaning))
    }

    pub fn truncate(&mut self, depth: usize) {
        while self.depth() > depth {
            self.pop();
        }
    }

    /// Goes back or forth, in a file that has been read to its end, to the place that had this depth.
    pub fn revisit(&mut self, depth: usize) {
        while self.depth() > depth
            && let Some(binding) = self.pop()
        {
            self.later.push(binding);
        }
        while self.depth() < depth
            && let Some((name, meaning)) = self.later.pop()
        {
            self.push(name, meaning);
        }
    }

    pub fn get(&self, name: &str) -> Option<&T> {
        self.innermost
            .get(name)
            .map(|&position| &self.entries[position as usize].meaning)
    }

    /// What a name that the program uses stands for. The session hears of the use.
    #[inline]
    pub fn look_up(&self, session: &Session, name: Name) -> Result<Option<&T>> {
        let position = self.innermost.get(name.text);
        let entry = position.map(|&position| &self.entries[position as usize]);
        session.use_name(name, entry.map(|entry| entry.name))?;
        Ok(entry.map(|entry| &entry.meaning))
    }

    /// Every binding, shadowed or not, innermost first.
    pub fn iter(&self) -> impl Iterator<Item = (&'s str, &T)> {
        self.entries
            .iter()
            .rev()
            .map(|entry| (entry.name, &entry.meaning))
    }

    /// The innermost binding of this name, by the very slice that it was pushed with.
    pub fn declaration(&self, name: &str) -> Option<&'s str> {
        let position = *self.innermost.get(name)?;
        Some(self.entries[position as usize].name)
    }

    pub fn standing(&self, name: &str, is_it: impl Fn(&T) -> bool) -> Standing {
        let entry = |position: u32| &self.entries[position as usize];
        let innermost = self.innermost.get(name).copied().map(entry);
        let namesakes = std::iter::successors(innermost, |inner| inner.shadows.map(entry));
        match namesakes.clone().position(|entry| is_it(&entry.meaning)) {
            Some(0) => Standing::Visible,
            Some(newer) => Standing::Shadowed(namesakes.count() - newer - 1),
            None => Standing::Absent(namesakes.count()),
        }
    }

    /// The name under which a binding of `name` is shown, which means nothing else here.
    ///
    /// Those that are shadowed are `x'`, `x'2` and so on from the oldest, so each keeps its name however many
    /// follow. One that is out of scope comes after them. `is_taken` tells the names that mean something
    /// outside this scope.
    pub fn shown_name(
        &self,
        name: &str,
        standing: Standing,
        in_use: &NamesInUse,
        is_taken: impl Fn(&str) -> bool,
    ) -> String {
        let is_spare = |other: &String| self.get(other).is_none() && !is_taken(other);
        let mut spares = primed(name).skip(1).filter(is_spare);
        let shown = match standing {
            Standing::Visible => return name.to_owned(),
            Standing::Shadowed(older) => spares.nth(older),
            Standing::Absent(others) => {
                let itself = Some(name.to_owned()).filter(is_spare);
                let mut candidates = itself
                    .into_iter()
                    .chain(spares.skip(others.saturating_sub(1)));
                candidates.find(|other| !in_use.is_mentioned(other))
            }
        };
        shown.unwrap_or_default()
    }

    /// The error for a name that is not in scope, with a near one if there is any.
    pub fn unknown(&self, name: Name) -> Diagnostic {
        let known = self.iter().map(|(known, _)| known);
        Diagnostic::type_error(name.span, format!("unknown name `{}`", name.text))
            .label("not in scope")
            .near_name(name.text, name.span, known.filter(|&known| known != "_"))
            .caused_by(Cause::UnknownName)
    }
}

/// The first of the candidates that are closest to `name`, if a slip of the hand explains the difference.
pub fn nearest<'c>(name: &str, candidates: impl Iterator<Item = &'c str>) -> Option<&'c str> {
    const LONGEST: usize = 64;
    let (lower, tolerance) = (name.to_lowercase(), (name.chars().count() + 1) / 3);
    let plausible = candidates
        .filter(|known| name.len() <= LONGEST && known.len().abs_diff(name.len()) <= tolerance);
    let scored =
        plausible.map(|known| (strsim::osa_distance(&lower, &known.to_lowercase()), known));
    scored
        .filter(|&(distance, _)| distance <= tolerance)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, known)| known)
}
