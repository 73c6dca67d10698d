//! Splits derivations into named parts that each fit a page.

use std::ops::Range;

use super::math::{self, Digits, Math};
use super::outline::{Above, NodeId, Outline};

/// The space between two premises, and the width of a part's name, in characters.
pub const GAP: f32 = 4.0;
const NAME: f32 = 4.0;
/// A row that fits must still fit when its widths are added in another order.
const ROUNDING: f32 = 0.1;
/// The most lines in a part, which also keeps its nesting within what TeX can take.
const MOST_LINES: usize = 14;

/// How a premise appears in its conclusion's part, from the widest way to the narrowest.
#[derive(Clone, Copy, PartialEq)]
pub enum Shown {
    Whole,
    /// Its judgment, under the name of the part that derives it.
    Cited,
    /// Only the name.
    Named,
}

pub struct Placed {
    pub judgment: Math,
    pub shown: Shown,
    /// The node that spells out the derivation.
    pub part: NodeId,
    /// Positions among its own premises. If there are several rows, none holds a derivation with premises.
    pub rows: Vec<Range<usize>>,
    is_leaf: bool,
    width: f32,
    lines: usize,
}

/// The room that a rule's name takes beside its bar.
pub fn label_width(rule: &str) -> f32 {
    1.1 * math::width(rule) + 1.0
}

/// Cuts premises of these widths into rows that each fit in `room`.
pub fn rows(widths: impl Iterator<Item = f32>, room: f32) -> Vec<Range<usize>> {
    let (mut rows, mut used) = (Vec::<Range<usize>>::new(), 0.0);
    for (position, width) in widths.enumerate() {
        used += GAP + width;
        match rows.last_mut() {
            Some(row) if used <= room => row.end += 1,
            _ => {
                rows.push(position..position + 1);
                used = width;
            }
        }
    }
    rows
}

/// Places every node, premises first. While they do not fit in one row, the widest derivation among
/// them becomes a part of its own. If bare judgments do not fit either, they are stacked.
pub fn place(outline: &Outline, page_width: f32) -> Vec<Placed> {
    let unplaced =
        outline
            .nodes
            .iter()
            .zip(outline.cited())
            .enumerate()
            .map(|(id, (node, is_cited))| {
                let room = page_width - 2.0 * label_width(node.rule_name);
                let judgment = Math::new(
                    &node.judgment,
                    Digits::AsWritten,
                    room.max(page_width / 2.0),
                );
                let part = if let Above::SameAs(first) = node.above {
                    first
                } else {
                    id
                };
                let shown = if is_cited || part != id {
                    Shown::Cited
                } else {
                    Shown::Whole
                };
                let is_leaf =
                    matches!(&node.above, Above::Premises(premises) if premises.is_empty());
                Placed {
                    judgment,
                    shown,
                    part,
                    rows: Vec::new(),
                    is_leaf,
                    width: 0.0,
                    lines: 0,
                }
            });
    let mut placed: Vec<Placed> = unplaced.collect();
    for (id, node) in outline.nodes.iter().enumerate().rev() {
        let (label, own_lines) = (label_width(node.rule_name), placed[id].judgment.lines);
        let (premises, room) = (&mut placed[node.premises()], page_width - label);
        for premise in premises.iter_mut() {
            while premise.shown != Shown::Named
                && (premise.width() > room || premise.lines() + own_lines > MOST_LINES)
            {
                premise.shown = if premise.is_tree() {
                    Shown::Cited
                } else {
                    Shown::Named
                };
            }
        }
        while row_width(premises) > room {
            let trees = premises.iter_mut().filter(|premise| premise.is_tree());
            let Some(widest) = trees.max_by(|a, b| a.width.total_cmp(&b.width)) else {
                break;
            };
            widest.shown = Shown::Cited;
        }
        let rows = rows(premises.iter().map(Placed::width), room + ROUNDING);
        let in_rows = || rows.iter().map(|row| &premises[row.clone()]);
        let width = in_rows().map(row_width).fold(0.0, f32::max);
        let lines: usize = in_rows()
            .filter_map(|row| row.iter().map(Placed::lines).max())
            .sum();
        let own = &mut placed[id];
        (own.width, own.lines, own.rows) = (
            width.max(own.judgment.width) + label,
            lines + own_lines,
            rows,
        );
    }
    placed
}

fn row_width(premises: &[Placed]) -> f32 {
    premises
        .iter()
        .map(|premise| premise.width() + GAP)
        .sum::<f32>()
        - GAP
}

impl Placed {
    fn is_tree(&self) -> bool {
        self.shown == Shown::Whole && !self.is_leaf
    }

    fn width(&self) -> f32 {
        match self.shown {
            Shown::Whole => self.width,
            Shown::Cited => self.judgment.width,
            Shown::Named => NAME,
        }
    }

    fn lines(&self) -> usize {
        match self.shown {
            Shown::Whole => self.lines,
            Shown::Cited => self.judgment.lines + 1,
            Shown::Named => 1,
        }
    }
}
