//! The steps that casts take, and the search for a chain of them.

use hashbrown::HashMap;
use kernel::trusted::{Term, Theorem};

use super::{Context, Deriver, Typed};
use crate::iso::core::{Tm, Variant};
use crate::shared::Result;

pub(super) const GOAL: &str = "a chain of casts";

/// The step between two well-formed types that one cast takes.
#[derive(Clone, Copy)]
pub struct Reduction {
    pub from: Term,
    pub to: Term,
    pub theorem: Theorem,
}

/// The steps from the type that was found, and those from the one that is wanted, to where they meet.
#[derive(Default)]
pub struct Casts {
    pub down: Vec<Reduction>,
    pub up: Vec<Reduction>,
}

/// When a search may unfold a data type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Opacity {
    Never,
    /// To meet a type that is no data type, as when `cast` is asked for an encoding.
    OnOneSide,
    /// To restore the casts of an erased term, which `case` and constructors had.
    Always,
}

/// What an elimination or introduction needs a type to be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Sort,
    Function,
    Data,
    Record,
    StrongSum,
}

/// A term and its reducts so far.
pub(super) struct Path {
    pub terms: Vec<Term>,
    positions: HashMap<Term, usize>,
}

impl Path {
    pub fn new(start: Term) -> Self {
        Self {
            terms: vec![start],
            positions: [(start, 0)].into(),
        }
    }

    pub fn last(&self) -> Term {
        self.terms[self.terms.len() - 1]
    }

    pub fn position(&self, term: Term) -> Option<usize> {
        self.positions.get(&term).copied()
    }

    pub fn push(&mut self, term: Term) {
        self.positions.insert(term, self.terms.len());
        self.terms.push(term);
    }
}

impl Deriver<'_> {
    /// The step at the head of a type.
    pub fn head_step(&mut self, context: Context, from: Term) -> Result<Option<Reduction>> {
        let to = match self.reduce(from)? {
            Some(theorem) if self.variant != Variant::Full => {
                return Ok(Some(Reduction {
                    from,
                    to: self.reduct(theorem),
                    theorem,
                }));
            }
            Some(theorem) => self.reduct(theorem),
            None if self.variant != Variant::Full => return Ok(None),
            // Casts may be in the way of the step.
            None => {
                let erased = self.erase(from)?;
                let step = attempt!(self.reduce(erased));
                self.annotate_type(context, self.reduct(step))?.term
            }
        };
        self.full_reduction(from, to)
    }

    /// The step that `cast↓` takes, for which a variable at the head first gives way to its bound.
    pub fn step_down(&mut self, context: Context, from: Term) -> Result<Option<Reduction>> {
        let exposed = self.exposed(context, from)?;
        self.head_step(context, exposed)
    }

    /// The steps that a type takes, up to `most` of them.
    pub fn head_steps(
        &mut self,
        context: Context,
        mut from: Term,
        most: usize,
    ) -> Result<Vec<Reduction>> {
        let mut steps = Vec::new();
        while steps.len() < most
            && let Some(step) = self.head_step(context, from)?
        {
            steps.push(step);
            from = step.to;
        }
        Ok(steps)
    }

    pub fn cast_along(&mut self, context: Context, operand: Typed, casts: &Casts) -> Result<Typed> {
        let low = casts.down.iter().try_fold(operand, |operand, &step| {
            self.cast_down(context, operand, step)
        })?;
        casts
            .up
            .iter()
            .try_rfold(low, |operand, &step| self.cast_up(context, step, operand))
    }

    #[inline]
    pub fn has_shape(&self, of_type: Term, shape: Shape) -> bool {
        match (shape, self.theory.view(of_type)) {
            (Shape::Data, _) => self.data_types.is_encoding(self.theory.head(of_type)),
            (Shape::Sort, Tm::Sort(_) | Tm::Star)
            | (Shape::Function, Tm::Pi(..))
            | (Shape::Record, Tm::RecordType(_))
            | (Shape::StrongSum, Tm::Sigma(..)) => true,
            _ => false,
        }
    }

    /// The steps after which a type has this shape. Under subtyping, only a supertype may have it.
    pub fn steps_to_shape(
        &mut self,
        context: Context,
        of_type: Term,
        shape: Shape,
        opacity: Opacity,
    ) -> Result<Option<Vec<Reduction>>> {
        let (mut path, mut steps) = (Path::new(of_type), Vec::new());
        loop {
            let last = self.exposed(context, path.last())?;
            if self.has_shape(last, shape) {
                return Ok(Some(steps));
            }
            self.cast_budget.spend(GOAL)?;
            let erased = self.erase(last)?;
            let step = if self.has_shape(erased, shape) {
                let plain = self.annotate_type(context, erased)?;
                attempt!(self.full_reduction(last, plain.term))
            } else if opacity != Opacity::Always && self.has_shape(erased, Shape::Data) {
                return Ok(None);
            } else {
                attempt!(self.head_step(context, last))
            };
            if path.position(step.to).is_some() {
                return Ok(None);
            }
            path.push(step.to);
            steps.push(step);
        }
    }

    /// The casts that turn something of type `found` into something of type `wanted`, or of a subtype.
    pub fn chain(
        &mut self,
        context: Context,
        found: Term,
        wanted: Term,
        opacity: Opacity,
    ) -> Result<Option<Casts>> {
        match self.variant {
            Variant::Full => self.full_chain(context, found, wanted, opacity),
            _ => self.weak_chain(context, found, wanted, opacity),
        }
    }

    /// Reduction is deterministic, so the two types take turns to step until they meet.
    fn weak_chain(
        &mut self,
        context: Context,
        found: Term,
        wanted: Term,
        opacity: Opacity,
    ) -> Result<Option<Casts>> {
        let (mut paths, mut steps) = ([found, wanted].map(Path::new), [Vec::new(), Vec::new()]);
        let (mut is_over, mut may_unfold, mut side) = ([false; 2], [false; 2], 0);
        let mut meeting = self.meeting(context, &paths, side)?;
        while meeting.is_none() {
            let ends = [self.exposed(context, paths[0].last())?, paths[1].last()];
            let is_data = ends.map(|end| self.has_shape(end, Shape::Data));
            if is_over == [true; 2] {
                if opacity == Opacity::Never
                    || is_data[0] == is_data[1]
                    || may_unfold.contains(&true)
                {
                    return Ok(None);
                }
                (may_unfold, is_over) = (is_data, is_data.map(|is_data| !is_data));
            }
            side = if is_over[1 - side] { side } else { 1 - side };
            self.cast_budget.spend(GOAL)?;
            let step = if is_data[side] && !may_unfold[side] {
                None
            } else {
                self.head_step(context, ends[side])?
            };
            match step.filter(|step| paths[side].position(step.to).is_none()) {
                None => is_over[side] = true,
                Some(step) => {
                    paths[side].push(step.to);
                    steps[side].push(step);
                    meeting = self.meeting(context, &paths, side)?;
                }
            }
        }
        let ([mut down, mut up], [below, above]) = (steps, meeting.unwrap_or_default());
        down.truncate(below);
        up.truncate(above);
        Ok(Some(Casts { down, up }))
    }

    /// The place on each path at which the end of one meets the other.
    fn meeting(
        &mut self,
        context: Context,
        paths: &[Path; 2],
        side: usize,
    ) -> Result<Option<[usize; 2]>> {
        let (own, other) = (&paths[side], &paths[1 - side]);
        let mut places = [own.terms.len() - 1; 2];
        if !self.variant.has_subtyping() {
            let Some(position) = other.position(own.last()) else {
                return Ok(None);
            };
            places[1 - side] = position;
            return Ok(Some(places));
        }
        for position in 0..other.terms.len() {
            self.cast_budget.spend(GOAL)?;
            places[1 - side] = position;
            if self
                .relate_types(
                    context,
                    [paths[0].terms[places[0]], paths[1].terms[places[1]]],
                )?
                .is_some()
            {
                return Ok(Some(places));
            }
        }
        Ok(None)
    }
}
