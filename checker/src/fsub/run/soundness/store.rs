//! Section 4.1: the store, its typing, and that the one conforms to the other.
//!
//! The tree of `n` cells has the largest power of two below `n` on its left.

use std::ops::Range;

use hashbrown::HashMap;
use kernel::trusted::{Term, Theorem};

use super::values::Typed;
use super::{Lemmas, Side};
use crate::fsub::core::{Core, Level, Rule, Tm};
use crate::shared::Result;

pub(super) struct Store {
    /// `ρ`.
    pub cells: Term,
    /// `Σ`.
    pub typing: Term,
    /// Each cell's value, at the type that `Σ` has for the cell.
    contents: Vec<Typed>,
    conforming: HashMap<Term, Theorem>,
}

fn halves(Range { start, end }: Range<usize>) -> [Range<usize>; 2] {
    let middle = start + (1 << (end - start - 1).ilog2());
    [start..middle, middle..end]
}

impl Store {
    pub fn new(core: &mut Core) -> Result<Self> {
        let (cells, typing) = (
            core.theory.make(Tm::NoCells)?,
            core.theory.make(Tm::NoLocations)?,
        );
        Ok(Self {
            cells,
            typing,
            contents: Vec::new(),
            conforming: HashMap::new(),
        })
    }

    fn locations(&self) -> Range<usize> {
        0..self.contents.len()
    }

    /// Gives the `allocates` theorem and the new location.
    pub fn allocate(
        &mut self,
        lemmas: &mut Lemmas,
        content: Typed,
        of_type: Side,
    ) -> Result<(Theorem, Typed)> {
        let core = &mut *lemmas.core;
        let allocates = append(core, self.cells, self.locations(), content.value(core))?;
        let holding = core
            .theory
            .make(Tm::Holding(of_type.environment, of_type.of_type))?;
        (self.cells, self.typing) = (
            core.theory.argument(allocates, 3),
            core.theory.make(Tm::Allot(self.typing, holding))?,
        );
        self.contents.push(content);
        let location = core.theory.argument(allocates, 2);
        Ok((
            allocates,
            lemmas.introduce(Rule::VLoc, &[], &[self.typing, location])?,
        ))
    }

    /// Gives the `reads` theorem and the content.
    pub fn read(&self, lemmas: &mut Lemmas, reference: Typed) -> Result<(Theorem, Typed)> {
        let (location, outward) = (
            location(lemmas.core, reference),
            lemmas.invert(reference.subtype, Rule::PRef)?,
        );
        let reads = access(lemmas.core, self.cells, self.locations(), location, None)?;
        Ok((
            reads,
            lemmas.subsume(self.contents[location], lemmas.core.premise(outward, 0))?,
        ))
    }

    /// Gives the `writes` theorem.
    pub fn write(
        &mut self,
        lemmas: &mut Lemmas,
        reference: Typed,
        content: Typed,
    ) -> Result<Theorem> {
        let (location, inward) = (
            location(lemmas.core, reference),
            lemmas.invert(reference.subtype, Rule::PRef)?,
        );
        self.contents[location] = lemmas.subsume(content, lemmas.core.premise(inward, 1))?;
        let value = content.value(lemmas.core);
        let writes = access(
            lemmas.core,
            self.cells,
            self.locations(),
            location,
            Some(value),
        )?;
        self.cells = lemmas.core.theory.argument(writes, 3);
        Ok(writes)
    }

    /// `Σ ⊨ ρ`, unless the store is empty.
    pub fn conforms(&mut self, lemmas: &mut Lemmas) -> Result<Option<Theorem>> {
        if self.contents.is_empty() {
            return Ok(None);
        }
        let cells = self.part_conforms(lemmas, self.cells, self.locations())?;
        lemmas
            .core
            .theory
            .by(Rule::StoreTyped, &[cells], &[])
            .map(Some)
    }

    fn part_conforms(
        &mut self,
        lemmas: &mut Lemmas,
        tree: Term,
        locations: Range<usize>,
    ) -> Result<Theorem> {
        if let Some(&known) = self.conforming.get(&tree) {
            return lemmas.grown(Rule::CellsGrow, known, self.typing);
        }
        let (first, second) = (lemmas.core.child(tree, 0), lemmas.core.child(tree, 1));
        let theorem = if locations.len() == 1 {
            let holding = lemmas.core.lookup(self.typing, locations.start as Level)?;
            let of_type = Side {
                environment: lemmas.core.child(holding, 0),
                of_type: lemmas.core.child(holding, 1),
            };
            let typing = lemmas.typing(self.contents[locations.start], self.typing, of_type)?;
            lemmas.core.theory.by(Rule::CellsOne, &[typing], &[first])?
        } else {
            let [left, right] = halves(locations);
            let both = [
                self.part_conforms(lemmas, first, left)?,
                self.part_conforms(lemmas, second, right)?,
            ];
            lemmas.core.theory.by(Rule::CellsBoth, &both, &[])?
        };
        self.conforming.insert(tree, theorem);
        Ok(theorem)
    }
}

fn location(core: &Core, reference: Typed) -> usize {
    core.number(core.child(reference.value(core), 0)) as usize
}

fn append(core: &mut Core, tree: Term, locations: Range<usize>, value: Term) -> Result<Theorem> {
    match core.theory.view(tree) {
        Tm::Cell(last, content) => core
            .theory
            .by(Rule::StoreNext, &[], &[last, content, value]),
        Tm::Cells(left, right) => {
            let rule = if locations.len().is_power_of_two() {
                Rule::StoreRotate
            } else {
                Rule::StoreRight
            };
            let [_, on_the_right] = halves(locations);
            let appended = append(core, right, on_the_right, value)?;
            core.theory.by(rule, &[appended], &[left])
        }
        _ => core.theory.by(Rule::StoreFirst, &[], &[value]),
    }
}

/// Derives `writes` if there is a new value, and `reads` if not.
fn access(
    core: &mut Core,
    tree: Term,
    locations: Range<usize>,
    location: usize,
    new: Option<Term>,
) -> Result<Theorem> {
    let parts = [core.child(tree, 0), core.child(tree, 1)];
    if locations.len() == 1 {
        return match new {
            Some(value) => core
                .theory
                .by(Rule::WriteHere, &[], &[parts[0], parts[1], value]),
            None => core.theory.by(Rule::ReadHere, &[], &parts),
        };
    }
    let halves = halves(locations);
    let way = usize::from(halves[1].contains(&location));
    let rules = if new.is_some() {
        [Rule::WriteLeft, Rule::WriteRight]
    } else {
        [Rule::ReadLeft, Rule::ReadRight]
    };
    let inner = access(core, parts[way], halves[way].clone(), location, new)?;
    core.theory.by(rules[way], &[inner], &[parts[1 - way]])
}
