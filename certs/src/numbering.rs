//! The line numbers of the terms, or of the steps, that a certificate needs.

use std::num::NonZeroU8;

/// A position within a block fits in a byte.
const BLOCK: usize = 128;

/// Which indices are needed, before they are numbered.
pub struct Marks(Vec<Option<NonZeroU8>>);

/// It takes about a byte for each index.
pub struct Numbering {
    /// For each block, and one past the last, how many indices before it are needed.
    before_block: Vec<u32>,
    /// For each index that is needed, its position among those of its block, from 1.
    within_block: Vec<Option<NonZeroU8>>,
}

impl Marks {
    pub fn new(count: usize) -> Self {
        Self(vec![None; count])
    }

    #[inline]
    pub fn mark(&mut self, index: usize) {
        self.0[index] = Some(NonZeroU8::MIN);
    }

    #[inline]
    pub fn has(&self, index: usize) -> bool {
        self.0[index].is_some()
    }

    pub fn numbered(self) -> Numbering {
        let mut within_block = self.0;
        let (mut before_block, mut total) = (vec![0], 0);
        for block in within_block.chunks_mut(BLOCK) {
            let mut count = 0;
            for position in block {
                count += u8::from(position.is_some());
                *position = position.and(NonZeroU8::new(count));
            }
            total += u32::from(count);
            before_block.push(total);
        }
        Numbering {
            before_block,
            within_block,
        }
    }
}

impl Numbering {
    #[inline]
    pub fn is_needed(&self, index: usize) -> bool {
        self.within_block[index].is_some()
    }

    /// The number of the line of an index that is needed.
    #[inline]
    pub fn of(&self, index: usize) -> u32 {
        let position = self.within_block[index].map_or(0, NonZeroU8::get);
        self.before_block[index / BLOCK] + u32::from(position) - 1
    }

    /// How many indices below this one are needed.
    pub fn count_before(&self, index: usize) -> u32 {
        let block = index / BLOCK;
        let earlier = self.within_block[block * BLOCK..index].iter().flatten();
        self.before_block[block] + earlier.count() as u32
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_index_is_numbered_by_the_needed_ones_before_it() {
        for (count, gap) in [(0, 1), (2 * BLOCK, 1), (1000, 3), (1000, 300)] {
            let mut marks = Marks::new(count);
            (0..count).step_by(gap).for_each(|index| marks.mark(index));
            let numbering = marks.numbered();
            for index in 0..=count {
                let expected = index.div_ceil(gap) as u32;
                assert_eq!(numbering.count_before(index), expected);
                if index < count && index % gap == 0 {
                    assert_eq!(numbering.of(index), expected);
                }
            }
        }
    }
}
