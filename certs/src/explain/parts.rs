//! Splits derivations into named parts that each fit a page.

use super::math::{self, Digits, Math};
use super::outline::{Above, NodeId, Outline};

/// The space between two premises, and the width of a part's name, in characters.
pub const GAP: f32 = 4.0;
const NAME: f32 = 4.0;
/// The most lines in a part, which also keeps its nesting within what TeX can take.
const MOST_LINES: usize = 12;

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
    width: f32,
    lines: usize,
}

/// The room that a rule's name takes beside its bar.
pub fn label_width(rule: &str) -> f32 {
    1.1 * math::width(rule) + 1.0
}

/// Places every node, premises first. While a row of premises is too wide, its widest one gives way.
pub fn place(outline: &Outline, page_width: f32) -> Vec<Placed> {
    let unplaced = outline.nodes.iter().zip(outline.cited()).enumerate().map(|(id, (node, is_cited))| {
        let judgment = Math::new(&node.judgment, Digits::AsWritten, page_width - label_width(node.rule_name));
        let part = if let Above::SameAs(first) = node.above { first } else { id };
        let shown = if is_cited || part != id { Shown::Cited } else { Shown::Whole };
        Placed { judgment, shown, part, width: 0.0, lines: 0 }
    });
    let mut placed: Vec<Placed> = unplaced.collect();
    for (id, node) in outline.nodes.iter().enumerate().rev() {
        let (label, own_lines) = (label_width(node.rule_name), placed[id].judgment.lines);
        let premises = &mut placed[node.premises()];
        for premise in premises.iter_mut() {
            while premise.shown != Shown::Named && premise.size().1 + own_lines > MOST_LINES {
                premise.shown = if premise.shown == Shown::Whole { Shown::Cited } else { Shown::Named };
            }
        }
        while row_width(premises) + label > page_width {
            let shrinkable =
                node.premises().zip(premises.iter_mut()).filter(|(_, it)| it.shown != Shown::Named);
            let Some((id, widest)) = shrinkable.max_by(|a, b| a.1.size().0.total_cmp(&b.1.size().0)) else {
                break;
            };
            let has_premises = widest.shown == Shown::Whole && !outline.nodes[id].premises().is_empty();
            widest.shown = if has_premises { Shown::Cited } else { Shown::Named };
        }
        let (width, lines) = (row_width(premises), premises.iter().map(|it| it.size().1).max().unwrap_or(0));
        placed[id].width = width.max(placed[id].judgment.width) + label;
        placed[id].lines = lines + own_lines;
    }
    placed
}

fn row_width(premises: &[Placed]) -> f32 {
    premises.iter().map(|premise| premise.size().0 + GAP).sum::<f32>() - GAP
}

impl Placed {
    fn size(&self) -> (f32, usize) {
        match self.shown {
            Shown::Whole => (self.width, self.lines),
            Shown::Cited => (self.judgment.width, self.judgment.lines + 1),
            Shown::Named => (NAME, 1),
        }
    }
}
