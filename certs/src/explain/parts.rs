//! Splits derivations into named parts that each fit a page.

use std::ops::Range;

use super::math::{self, Digits, Math};
use super::outline::{Above, Node, NodeId, Outline};

/// The space between two premises, and the width of a part's name, in characters.
pub const GAP: f32 = 4.0;
const NAME: f32 = 4.0;
/// The room for the name that stands before a part.
const HEADING: f32 = 8.0;
/// A row that fits must still fit when its widths are added in another order.
const ROUNDING: f32 = 0.1;
/// The most lines in a part, which also keeps its nesting within what TeX can take.
const MOST_LINES: usize = 14;

/// How a premise appears in its conclusion's part.
#[derive(Clone, Copy, PartialEq)]
pub enum Shown {
    Whole,
    /// Its judgment, under the name of the part that derives it.
    Cited,
    /// Only that name.
    Named,
}

pub struct Placed {
    pub judgment: Math,
    pub shown: Shown,
    /// The node that spells out the derivation.
    pub part: NodeId,
    /// Positions among its own premises. If there are several rows, they hold only names.
    pub rows: Vec<Range<usize>>,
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

/// Places every node, premises first. While they do not fit in one row, the widest of them becomes a
/// part of its own. So premises are stacked only if there are too many even for their names.
pub fn place(outline: &Outline, page_width: f32) -> Vec<Placed> {
    let width = page_width - HEADING;
    let cited = outline.cited();
    let unplaced = |(id, node): (NodeId, &Node)| {
        let room = (width - label_width(&node.label())).max(width / 2.0);
        let part = match node.above {
            Above::SameAs(first) => first,
            _ => id,
        };
        let is_elsewhere = cited[id] || part != id;
        Placed {
            judgment: Math::new(&node.judgment, Digits::AsWritten, room),
            shown: if is_elsewhere {
                Shown::Cited
            } else {
                Shown::Whole
            },
            part,
            rows: Vec::new(),
            width: 0.0,
            lines: 0,
        }
    };
    let mut placed: Vec<Placed> = outline.nodes.iter().enumerate().map(unplaced).collect();
    for (id, node) in outline.nodes.iter().enumerate().rev() {
        let label = label_width(&node.label());
        let own_lines = placed[id].judgment.lines;
        let premises = &mut placed[node.premises()];
        fit(
            premises,
            width - label,
            MOST_LINES.saturating_sub(own_lines),
        );
        let rows = rows(premises.iter().map(Placed::width), width - label + ROUNDING);
        let in_rows = || rows.iter().map(|row| &premises[row.clone()]);
        let above = in_rows().map(row_width).fold(0.0, f32::max);
        let lines: usize = in_rows()
            .filter_map(|row| row.iter().map(Placed::lines).max())
            .sum();
        let own = &mut placed[id];
        own.width = above.max(own.judgment.width) + label;
        own.lines = lines + own_lines;
        own.rows = rows;
    }
    placed
}

fn fit(premises: &mut [Placed], room: f32, most_lines: usize) {
    for premise in premises.iter_mut().filter(|it| it.lines() > most_lines) {
        premise.shown = Shown::Named;
    }
    while row_width(premises) > room {
        let spelled = premises
            .iter_mut()
            .filter(|premise| premise.shown != Shown::Named);
        // One that is a part already loses the least.
        let priority = |it: &Placed| (it.shown == Shown::Cited, it.width() as usize);
        let Some(widest) = spelled.max_by_key(|premise| priority(premise)) else {
            break;
        };
        widest.shown = Shown::Named;
    }
}

fn row_width(premises: &[Placed]) -> f32 {
    premises
        .iter()
        .map(|premise| premise.width() + GAP)
        .sum::<f32>()
        - GAP
}

impl Placed {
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
