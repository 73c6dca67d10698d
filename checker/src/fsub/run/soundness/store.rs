//! Section 4.1: the store, its typing, and that the one conforms to the other.
//!
//! The tree of `n` cells has the largest power of two below `n` on its left.

use std::ops::Range;

use hashbrown::HashMap;
use kernel::trusted::{Term, Theorem};

use super::values::Typed;
use super::{Lemmas, Side};
use crate::fsub::core::{Construct, Core, Level, Rule, Tm, unexpected};
use crate::shared::Result;

pub(super) struct Store {
    /// `ρ`.
    pub cells: Term,
    /// `Σ`.
    pub typing: Term,
    /// Each cell's value, at the type that `Σ` has for the cell.
    contents: Vec<Typed>,
    conforming: HashMap<Term, Theorem>,
    /// For a tree, that its cells are numbered in order.
    spans: HashMap<Term, Theorem>,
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
            spans: HashMap::new(),
        })
    }

    fn locations(&self) -> Range<usize> {
        0..self.contents.len()
    }

    /// Gives the `size` and `allocates` theorems, and the new location.
    pub fn allocate(
        &mut self,
        lemmas: &mut Lemmas,
        content: Typed,
        of_type: Side,
    ) -> Result<([Theorem; 2], Typed)> {
        let core = &mut *lemmas.core;
        let (size, value) = (self.size(core)?, content.value(core));
        let allocates = self.append(core, self.cells, self.locations(), value)?;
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
            [size, allocates],
            lemmas.introduce(Rule::VLoc, &[], &[self.typing, location])?,
        ))
    }

    /// Gives the `size` and `reads` theorems, and the content.
    pub fn read(&mut self, lemmas: &mut Lemmas, reference: Typed) -> Result<([Theorem; 2], Typed)> {
        let (location, outward) = (
            location(lemmas.core, reference),
            lemmas.invert(reference.subtype, Rule::PRef)?,
        );
        let reads = access(lemmas.core, self.cells, self.locations(), location, None)?;
        Ok((
            [self.size(lemmas.core)?, reads],
            lemmas.subsume(self.contents[location], lemmas.core.premise(outward, 0))?,
        ))
    }

    /// Gives the `size` and `writes` theorems.
    pub fn write(
        &mut self,
        lemmas: &mut Lemmas,
        reference: Typed,
        content: Typed,
    ) -> Result<[Theorem; 2]> {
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
        let size = self.size(lemmas.core)?;
        self.cells = lemmas.core.theory.argument(writes, 3);
        Ok([size, writes])
    }

    fn size(&mut self, core: &mut Core) -> Result<Theorem> {
        if self.contents.is_empty() {
            return core.theory.by(Rule::SizeEmpty, &[], &[]);
        }
        let span = self.span(core, self.cells)?;
        core.theory.by(Rule::SizeCells, &[span], &[])
    }

    fn span(&mut self, core: &mut Core, tree: Term) -> Result<Theorem> {
        if let Some(&known) = self.spans.get(&tree) {
            return Ok(known);
        }
        let span = match core.theory.view(tree) {
            Tm::Cell(location, value) => core.theory.by(Rule::SpanOne, &[], &[location, value])?,
            Tm::Cells(left, right) => {
                let both = [self.span(core, left)?, self.span(core, right)?];
                core.theory.by(Rule::SpanBoth, &both, &[])?
            }
            _ => return Err(unexpected("a cell")),
        };
        self.spans.insert(tree, span);
        Ok(span)
    }

    fn append(
        &mut self,
        core: &mut Core,
        tree: Term,
        locations: Range<usize>,
        value: Term,
    ) -> Result<Theorem> {
        match core.theory.view(tree) {
            Tm::Cell(last, content) => {
                core.theory
                    .by(Rule::StoreNext, &[], &[last, content, value])
            }
            Tm::Cells(left, right) if locations.len().is_power_of_two() => {
                let both = [self.span(core, left)?, self.span(core, right)?];
                core.theory.by(Rule::StoreBeside, &both, &[value])
            }
            Tm::Cells(left, right) => {
                let [_, on_the_right] = halves(locations);
                let premises = [
                    self.span(core, left)?,
                    self.append(core, right, on_the_right, value)?,
                ];
                core.theory.by(Rule::StoreRight, &premises, &[])
            }
            _ => core.theory.by(Rule::StoreFirst, &[], &[value]),
        }
    }

    /// `Σ ⊨ ρ`, in a calculus with references.
    pub fn conforms(&mut self, lemmas: &mut Lemmas) -> Result<Option<Theorem>> {
        if !lemmas.core.dialect.has(Construct::Effects) {
            return Ok(None);
        } else if self.contents.is_empty() {
            return lemmas.core.theory.by(Rule::StoreEmpty, &[], &[]).map(Some);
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
