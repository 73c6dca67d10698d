//! Bounds on the fuel that the term machine would take for the same run.
//!
//! That machine pays once for each distinct redex. So it pays for no more steps than are taken here. And
//! it pays for at least the steps whose terms are still being evaluated: if two of these were equal, that
//! term would need its own value.

use crate::shared::interrupt;

/// Past its fuel, a run is followed only while one step in so many is still unfinished.
const MOST_STEPS_PER_UNFINISHED: u64 = 16;

/// The number of unfinished steps at the start of an operand's evaluation.
#[derive(Clone, Copy)]
pub struct Mark(u64);

pub struct Cost {
    fuel: u64,
    /// No more redexes than these have been paid for already.
    prepaid: u64,
    steps: u64,
    unfinished: u64,
}

impl Cost {
    pub fn new(fuel: u64, prepaid: u64) -> Self {
        Self {
            fuel,
            prepaid,
            steps: 0,
            unfinished: 0,
        }
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// A step to a term that is yet to be evaluated.
    #[inline]
    pub fn step(&mut self) {
        self.steps += 1;
        self.unfinished += 1;
    }

    /// A step that the term machine may get for nothing.
    #[inline]
    pub fn doubtful_step(&mut self) {
        self.steps += 1;
    }

    #[inline]
    pub fn mark(&self) -> Mark {
        Mark(self.unfinished)
    }

    /// The operand has its value, and so has each term on the way to it.
    #[inline]
    pub fn finish(&mut self, mark: Mark) {
        self.unfinished = mark.0;
    }

    pub fn surely_fits(&self) -> bool {
        self.steps <= self.fuel
    }

    pub fn surely_runs_out(&self) -> bool {
        self.unfinished > self.fuel.saturating_add(self.prepaid)
    }

    /// Whether going on may yet make one of the two sure.
    #[inline]
    pub fn is_worth_following(&self) -> bool {
        let may_run_out =
            || self.unfinished >= self.steps / MOST_STEPS_PER_UNFINISHED && !self.surely_runs_out();
        (self.surely_fits() || may_run_out()) && !interrupt::is_requested()
    }
}
