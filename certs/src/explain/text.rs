//! Derivations as indented trees, and rules as plain inference rules.

use std::collections::VecDeque;
use std::io::{self, Write};

use hashbrown::HashMap;

use super::Figure;
use super::outline::{Above, NodeId, Outline};

/// A deeper derivation goes on as a tree of its own, or its indentation would grow without end.
const DEEPEST: usize = 24;

pub fn derivations(outline: &Outline, about: &[String], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{}", about.join("\n"))?;
    let (cited, mut numbers) = (outline.cited(), HashMap::new());
    let mut label = |node: NodeId| {
        let next = numbers.len() + 1;
        outline
            .claims
            .get(node)
            .cloned()
            .unwrap_or_else(|| format!("#{}", numbers.entry(node).or_insert(next)))
    };
    for claim in 0..outline.claims.len() {
        let mut trees = VecDeque::from([claim]);
        while let Some(root) = trees.pop_front() {
            writeln!(out, "\n{}", label(root))?;
            let mut pending = vec![(root, 0, String::new(), "")];
            while let Some((id, depth, indent, branch)) = pending.pop() {
                let node = &outline.nodes[id];
                write!(out, "{indent}{branch}{}  {}", node.label(), node.judgment)?;
                match node.above {
                    Above::Evident => {}
                    Above::Omitted => write!(out, "  (…)")?,
                    Above::SameAs(first) => write!(out, "  (see {})", label(first))?,
                    Above::Premises(_) if depth == DEEPEST && !node.premises().is_empty() => {
                        write!(out, "  (see {})", label(id))?;
                        trees.push_back(id);
                    }
                    Above::Premises(_) => {
                        if cited[id] && depth > 0 {
                            write!(out, "  ({})", label(id))?;
                        }
                        let indent = indent + &branch.replace("├─", "│ ").replace("└─", "  ");
                        let branches = std::iter::once("└─ ").chain(std::iter::repeat("├─ "));
                        let premises = node.premises().rev().zip(branches);
                        pending.extend(
                            premises.map(|(premise, branch)| {
                                (premise, depth + 1, indent.clone(), branch)
                            }),
                        );
                    }
                }
                writeln!(out)?;
            }
        }
    }
    if !outline.definitions.is_empty() {
        writeln!(out, "\nwhere")?;
    }
    outline
        .definitions
        .iter()
        .try_for_each(|it| writeln!(out, "  {} = {}", it.name, it.body))?;
    outline.note_on_folding().map_or(Ok(()), |note| {
        writeln!(out, "\n{note} --all shows every step.")
    })
}

pub fn rules(figures: &[Figure], about: &[String], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{}", about.join("\n"))?;
    for Figure {
        name,
        origin,
        citation,
        premises,
        conclusion,
    } in figures
    {
        let width = premises
            .iter()
            .chain([conclusion])
            .map(|line| line.to_string().chars().count())
            .max();
        writeln!(out)?;
        premises
            .iter()
            .try_for_each(|premise| writeln!(out, "  {premise}"))?;
        writeln!(
            out,
            "  {} {name}  ({origin}: {citation})\n  {conclusion}",
            "─".repeat(width.unwrap_or(0))
        )?;
    }
    Ok(())
}
