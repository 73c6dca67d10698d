//! Finds terms for the unknowns that are left when every premise is derived.

use crate::store::{Guess, Mark, Store, UnknownId, Value, Wait};

/// Guessing is not fair, so it stops after this many dead ends.
const MOST_FAILURES: u32 = 300;
/// How many guesses may follow one another, beyond a few for each unknown.
const LONGEST_CHAIN: u32 = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Completion {
    Done,
    Impossible,
    Unsure,
}

#[derive(Clone, Copy)]
pub enum Extent {
    /// Until any terms would do for the unknowns that are left.
    Constraints,
    /// Until no unknown that was made since the mark is left.
    Unknowns(Mark),
}

/// Reorders the guesses for one unknown, given how many were made before.
pub type Order<'o> = &'o mut dyn FnMut(&mut Vec<Guess>, usize);

struct Point {
    mark: Mark,
    /// The last is tried first.
    guesses: Vec<Guess>,
    /// The unknowns before this one are bound.
    cursor: u32,
}

/// Without an `order` it takes the simplest terms.
pub fn complete(store: &mut Store, extent: Extent, mut order: Option<Order>) -> Completion {
    let (mut points, mut failures, mut is_exhaustive) = (Vec::<Point>::new(), 0, true);
    let longest = (LONGEST_CHAIN + 8 * store.unknown_count()) as usize;
    let mut cursor = match extent {
        Extent::Constraints => u32::MAX,
        Extent::Unknowns(mark) => mark.unknowns,
    };
    loop {
        let mut guesses = Vec::new();
        let mut waits = [Wait::Choice, Wait::Context, Wait::Term].into_iter();
        if let Some(constraint) = waits.find_map(|wait| store.find_waiting(wait)) {
            is_exhaustive &= store.guesses_for(constraint, &mut guesses);
        } else if let Some(unknown) = next_unknown(store, &mut cursor, order.is_none()) {
            store.guesses_at(unknown, &mut guesses);
            is_exhaustive = false;
        } else if store.is_spent() {
            return Completion::Unsure;
        } else {
            return Completion::Done;
        }
        match &mut order {
            Some(order) => order(&mut guesses, points.len()),
            None => guesses.reverse(),
        }
        points.push(Point {
            mark: store.mark(),
            guesses,
            cursor,
        });
        loop {
            if failures > MOST_FAILURES || points.len() > longest {
                return Completion::Unsure;
            }
            let Some(point) = points.last_mut() else {
                return if is_exhaustive {
                    Completion::Impossible
                } else {
                    Completion::Unsure
                };
            };
            store.undo(point.mark);
            cursor = point.cursor;
            match point.guesses.pop() {
                Some(guess) if store.try_guess(guess) => break,
                Some(_) => failures += 1,
                None => drop(points.pop()),
            }
        }
    }
}

/// The next unknown that needs a guess. With `fills`, those that need none get their smallest terms.
fn next_unknown(store: &mut Store, cursor: &mut u32, fills: bool) -> Option<UnknownId> {
    while *cursor < store.unknown_count() {
        let unknown = Value::Unknown(UnknownId(*cursor));
        if store.walk(unknown) == unknown {
            let (mark, sort) = (store.mark(), store.sort(unknown));
            let smallest = fills.then(|| store.smallest(sort)).flatten();
            if !smallest.is_some_and(|term| store.try_guess(Guess::Equal(unknown, term))) {
                store.undo(mark);
                return Some(UnknownId(*cursor));
            }
        }
        *cursor += 1;
    }
    None
}
