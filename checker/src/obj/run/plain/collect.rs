//! Drops the terms that a run no longer reaches.
//!
//! A dropped term might be built again, and would then cost its steps again. So the results that were
//! reused lately stay, and so does a sample of the others, by which the machine can tell that this happens.

use super::heap::{Heap, Progress, Ref};
use super::machine::Frame;

/// One in this many is kept. It is prime, so that it keeps in step with no short loop.
const SAMPLE: usize = 127;

struct Marks {
    is_live: Vec<bool>,
    pending: Vec<Ref>,
}

impl Marks {
    /// A term keeps its parts and its value.
    fn keep(&mut self, heap: &Heap, root: Ref) {
        self.pending.push(root);
        while let Some(term) = self.pending.pop() {
            if !std::mem::replace(&mut self.is_live[term.index()], true) {
                let node = &heap.nodes[term.index()];
                self.pending.extend(node.value);
                node.form.each_part(|part, _| {
                    if !self.is_live[part.index()] {
                        self.pending.push(part);
                    }
                });
            }
        }
    }

    /// Of the terms that only wait to become another's value, the first stands for the rest.
    fn keep_frames(&mut self, heap: &Heap, frames: &[Frame]) {
        let mut follows_a_result = false;
        for frame in frames {
            let is_result = matches!(frame, Frame::Result(_));
            if !(is_result && follows_a_result) {
                self.keep(heap, frame.term());
            }
            follows_a_result = is_result;
        }
    }

    fn keep_results(&mut self, heap: &mut Heap) {
        for index in 0..heap.nodes.len() {
            match heap.nodes[index].progress {
                Progress::Reused => heap.nodes[index].progress = Progress::Done,
                Progress::Sample => {}
                _ => continue,
            }
            self.keep(heap, Ref::at(index));
        }
        let mut dropped = 0;
        for index in 0..heap.nodes.len() {
            if !self.is_live[index] && heap.nodes[index].progress == Progress::Done {
                dropped += 1;
                if dropped % SAMPLE == 0 {
                    heap.nodes[index].progress = Progress::Sample;
                    self.keep(heap, Ref::at(index));
                }
            }
        }
    }
}

/// Moves the terms that stay to the start of the heap, and gives the new place of `current`.
pub fn collect(heap: &mut Heap, frames: &mut Vec<Frame>, current: Ref) -> Ref {
    let mut marks = Marks {
        is_live: vec![false; heap.nodes.len()],
        pending: Vec::new(),
    };
    marks.keep(heap, current);
    marks.keep_frames(heap, frames);
    marks.keep_results(heap);

    let mut kept = 0;
    for (node, &is_live) in heap.nodes.iter_mut().zip(&marks.is_live) {
        node.link = is_live.then(|| Ref::at(kept));
        kept += usize::from(is_live);
    }
    let place = |heap: &Heap, term: Ref| heap.nodes[term.index()].link.unwrap_or(term);
    for index in (0..heap.nodes.len()).filter(|&index| marks.is_live[index]) {
        let mut node = heap.nodes[index];
        node.form = node.form.map(|part, _| place(heap, part));
        node.value = node.value.map(|value| place(heap, value));
        heap.nodes[index] = node;
    }
    frames.retain(|frame| marks.is_live[frame.term().index()]);
    for frame in frames {
        let (Frame::Operand(term) | Frame::Result(term)) = frame;
        *term = place(heap, *term);
    }
    let current = place(heap, current);
    heap.nodes.retain_mut(|node| node.link.take().is_some());
    heap.refile();
    current
}
