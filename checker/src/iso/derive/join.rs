//! Brings two erased terms together by parallel reduction.
//!
//! Terms with the same head are compared part by part before either is unfolded. A recursive type
//! is so never unfolded to be compared with itself, and independent parts share their steps.

use hashbrown::HashMap;
use kernel::trusted::Term;

use super::casts::{GOAL, Path};
use super::{Deriver, Opacity};
use crate::iso::core::Tm;
use crate::shared::Result;

/// From each term to the one where they meet, both ends included.
pub(super) type Paths = [Vec<Term>; 2];

struct Joiner<'j, 's> {
    deriver: &'j mut Deriver<'s>,
    opacity: Opacity,
    known: HashMap<[Term; 2], Option<Paths>>,
}

pub(super) fn join(
    deriver: &mut Deriver,
    terms: [Term; 2],
    opacity: Opacity,
) -> Result<Option<Paths>> {
    Joiner {
        deriver,
        opacity,
        known: HashMap::new(),
    }
    .join(terms)
}

impl Joiner<'_, '_> {
    fn join(&mut self, terms: [Term; 2]) -> Result<Option<Paths>> {
        if terms[0] == terms[1] {
            return Ok(Some(terms.map(|term| vec![term])));
        }
        if let Some(known) = self.known.get(&terms) {
            return Ok(known.clone());
        }
        // A goal that comes up again while it is being solved cannot help to solve itself.
        self.known.insert(terms, None);
        let paths = self.deriver.session.nested(|| self.search(terms))?;
        self.known.insert(terms, paths.clone());
        Ok(paths)
    }

    fn search(&mut self, terms: [Term; 2]) -> Result<Option<Paths>> {
        let mut paths = terms.map(Path::new);
        loop {
            self.deriver.cast_budget.spend(GOAL)?;
            let ends = [paths[0].last(), paths[1].last()];
            let heads = ends.map(|end| self.deriver.theory.head(end));
            let next = self.next(&paths, heads)?;
            let is_recursive =
                heads.map(|head| matches!(self.deriver.theory.view(head), Tm::Mu(..)));
            if (next == [None; 2] || heads[0] == heads[1] || is_recursive == [true; 2])
                && let Some(rest) = self.part_by_part(ends)?
            {
                return Ok(Some(
                    [0, 1].map(|side| [&paths[side].terms, &rest[side][1..]].concat()),
                ));
            }
            // A definition may mention an older one, and a `μ` is unfolded last.
            let is_second = match (next, is_recursive) {
                ([None, _] | [_, None], _) => next[0].is_none(),
                (_, [true, true]) => paths[1].terms.len() < paths[0].terms.len(),
                (_, [false, false]) => heads[1] > heads[0],
                _ => is_recursive[0],
            };
            let side = usize::from(is_second);
            let Some(reduct) = next[side] else {
                return Ok(None);
            };
            paths[side].push(reduct);
            if let Some(position) = paths[1 - side].position(reduct) {
                paths[1 - side].terms.truncate(position + 1);
                return Ok(Some(paths.map(|path| path.terms)));
            }
        }
    }

    /// The step that each path may take at its head.
    fn next(&mut self, paths: &[Path; 2], heads: [Term; 2]) -> Result<[Option<Term>; 2]> {
        let mut next = [None; 2];
        for (path, next) in paths.iter().zip(&mut next) {
            let reduct = self
                .deriver
                .reduce(path.last())?
                .map(|step| self.deriver.reduct(step));
            *next = reduct.filter(|&reduct| path.position(reduct).is_none());
        }
        let is_data = heads.map(|head| self.deriver.data_types.is_encoding(head));
        let may_unfold = |side: usize| match self.opacity {
            Opacity::Never => false,
            Opacity::OnOneSide => !is_data[1 - side] && next[1 - side].is_none(),
            Opacity::Always => true,
        };
        Ok([0, 1].map(|side| next[side].filter(|_| !is_data[side] || may_unfold(side))))
    }

    fn part_by_part(&mut self, terms: [Term; 2]) -> Result<Option<Paths>> {
        if self.opacity != Opacity::Always
            && terms
                .iter()
                .any(|&term| self.deriver.data_types.is_encoding(term))
        {
            return Ok(None);
        }
        let (parts, mut joined) = (attempt!(self.deriver.parts(terms)), Vec::new());
        for &place in &parts.places {
            joined.push(attempt!(self.join(place)));
        }
        let mut paths = terms.map(|term| vec![term]);
        for (side, path) in paths.iter_mut().enumerate() {
            for step in 1..joined
                .iter()
                .map(|paths| paths[side].len())
                .max()
                .unwrap_or_default()
            {
                self.deriver.cast_budget.spend(GOAL)?;
                let children = joined
                    .iter()
                    .map(|paths| paths[side][step.min(paths[side].len() - 1)])
                    .collect();
                path.push(self.deriver.rebuild(terms[side], &parts, children)?);
            }
        }
        Ok(Some(paths))
    }
}
