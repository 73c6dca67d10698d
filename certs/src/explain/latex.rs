//! Derivations and rules as LaTeX, for `mathpartir` or `bussproofs`.

use std::collections::VecDeque;
use std::io::{self, Write};
use std::ops::Range;

use hashbrown::HashMap;

use super::Figure;
use super::definitions::Definition;
use super::math::{self, Digits, Math};
use super::outline::{Above, NodeId, Outline};
use super::parts::{self, GAP, Placed, Shown};

/// What `bussproofs` calls an inference from one premise, from two, and so on.
const ARITIES: [&str; 5] = ["Unary", "Binary", "Trinary", "Quaternary", "Quinary"];

#[derive(Clone, Copy, PartialEq)]
pub enum Package {
    Mathpartir,
    Bussproofs,
}

#[derive(Clone, Copy)]
pub struct Latex {
    pub package: Package,
    /// Whether to leave out the preamble, for `\input`.
    pub fragment: bool,
    /// How many characters fit on a line of the page.
    pub width: u16,
}

enum Tree {
    Formula(String),
    Inference {
        rule: String,
        premises: Vec<Tree>,
        conclusion: String,
    },
}

/// Names the parts in the order that they are first mentioned.
struct Parts<'o> {
    outline: &'o Outline<'o>,
    placed: Vec<Placed>,
    numbers: HashMap<NodeId, usize>,
    unwritten: VecDeque<NodeId>,
}

impl Latex {
    pub(super) fn derivations(
        self,
        outline: &Outline,
        about: &[String],
        out: &mut dyn Write,
    ) -> io::Result<()> {
        self.begin(about, out)?;
        let placed = parts::place(outline, self.width.into());
        let mut parts = Parts {
            outline,
            placed,
            numbers: HashMap::new(),
            unwritten: VecDeque::new(),
        };
        let mut definitions = outline.definitions.iter().peekable();
        for claim in 0..outline.claims.len() {
            parts.unwritten.push_back(claim);
            while let Some(part) = parts.unwritten.pop_front() {
                let (name, tree) = (parts.name(part), self.typeset(parts.inference(part)));
                if part == claim {
                    writeln!(out, "\n\\certClaim")?;
                }
                writeln!(out, "\n\\certDerivation{{{name}}}{{\n{tree}}}")?;
            }
            let mut heading = "\n\\certNote{where}\n";
            while let Some(Definition { name, body, .. }) =
                definitions.next_if(|it| it.first_use == claim)
            {
                let room = f32::from(self.width) - math::width(name) - GAP;
                let body = Math::new(body, Digits::AsWritten, room).source;
                let name = math::abbreviation(name);
                writeln!(out, "{heading}\\certDefinition{{{name}}}{{{body}}}")?;
                heading = "";
            }
        }
        if let Some(note) = outline.note_on_folding() {
            writeln!(out, "\n% --all shows every step.\n\\certNote{{{note}}}")?;
        }
        self.end(out)
    }

    pub(super) fn rules(
        self,
        figures: &[Figure],
        about: &[String],
        out: &mut dyn Write,
    ) -> io::Result<()> {
        self.begin(about, out)?;
        for group in figures.chunk_by(|a, b| (a.origin, &a.citation) == (b.origin, &b.citation)) {
            let heading = math::prose(&format!("{}: {}", group[0].origin, group[0].citation));
            writeln!(out, "\n\\certHeading{{{heading}}}\n\\certFigure{{%")?;
            for figure in group {
                writeln!(
                    out,
                    "\\certInFigure{{\n{}}}%",
                    self.typeset(self.rule(figure))
                )?;
            }
            writeln!(out, "}}")?;
        }
        self.end(out)
    }

    fn rule(
        self,
        Figure {
            name,
            premises,
            conclusion,
            ..
        }: &Figure,
    ) -> Tree {
        let room = f32::from(self.width) - parts::label_width(name);
        let math = |line| Math::new(line, Digits::Lowered, room);
        let premises: Vec<Math> = premises.iter().map(math).collect();
        let rows = parts::rows(premises.iter().map(|premise| premise.width), room);
        let premises = premises
            .iter()
            .map(|premise| Tree::Formula(judgment(premise)))
            .collect();
        Tree::Inference {
            rule: label(name),
            premises: stacked(premises, &rows),
            conclusion: judgment(&math(conclusion)),
        }
    }

    fn typeset(self, tree: Tree) -> String {
        match self.package {
            Package::Mathpartir => mathpartir(&tree, "  "),
            Package::Bussproofs => bussproofs(&tree) + "  \\DisplayProof",
        }
    }

    fn begin(self, about: &[String], out: &mut dyn Write) -> io::Result<()> {
        let package = if self.package == Package::Mathpartir {
            "mathpartir"
        } else {
            "bussproofs"
        };
        let (packages, macros) = (
            format!("\\usepackage{{amsmath,amssymb,graphicx,{package}}}"),
            include_str!("macros.tex"),
        );
        if self.fragment {
            about
                .iter()
                .try_for_each(|line| writeln!(out, "% {line}"))?;
            return write!(out, "% The preamble needs {packages}\n{macros}");
        }
        writeln!(
            out,
            "{}{packages}\n{macros}\\begin{{document}}\\footnotesize",
            include_str!("preamble.tex")
        )?;
        let macros = std::iter::once("certHeading").chain(std::iter::repeat("certNote"));
        macros
            .zip(about)
            .try_for_each(|(name, line)| writeln!(out, "\\{name}{{{}}}", math::prose(line)))
    }

    fn end(self, out: &mut dyn Write) -> io::Result<()> {
        if self.fragment {
            Ok(())
        } else {
            writeln!(out, "\\end{{document}}")
        }
    }
}

impl Parts<'_> {
    fn name(&mut self, part: NodeId) -> String {
        if let Some(claim) = self.outline.claims.get(part) {
            return format!("\\certPart{{{}}}", math::name(claim));
        }
        let next = self.numbers.len() + 1;
        let number = self.numbers.entry(part).or_insert_with(|| {
            self.unwritten.push_back(part);
            next
        });
        format!("\\certPart{{{number}}}")
    }

    /// A part has few lines, so this recursion is shallow.
    fn inference(&mut self, id: NodeId) -> Tree {
        let node = &self.outline.nodes[id];
        let premises = match node.above {
            Above::Premises(_) => {
                let premises = node
                    .premises()
                    .map(|premise| self.premise(premise))
                    .collect();
                stacked(premises, &self.placed[id].rows)
            }
            Above::SameAs(_) => return self.premise(id),
            Above::Evident => Vec::new(),
            Above::Omitted => vec![Tree::Formula("\\certOmitted".into())],
        };
        Tree::Inference {
            rule: label(&node.label()),
            premises,
            conclusion: judgment(&self.placed[id].judgment),
        }
    }

    fn premise(&mut self, id: NodeId) -> Tree {
        let Placed { shown, part, .. } = self.placed[id];
        match shown {
            Shown::Whole => self.inference(id),
            Shown::Cited => Tree::Formula(format!(
                "\\certCited{{{}}}{{{}}}",
                self.name(part),
                judgment(&self.placed[id].judgment)
            )),
            Shown::Named => Tree::Formula(self.name(part)),
        }
    }
}

/// Only formulas are ever stacked. Neither package sets an inference inside an array.
fn stacked(premises: Vec<Tree>, rows: &[Range<usize>]) -> Vec<Tree> {
    if rows.len() <= 1 {
        return premises;
    }
    let formula = |premise: &Tree| match premise {
        Tree::Formula(formula)
        | Tree::Inference {
            conclusion: formula,
            ..
        } => formula.clone(),
    };
    let row = |row: &Range<usize>| {
        Vec::from_iter(premises[row.clone()].iter().map(formula)).join(" \\qquad ")
    };
    let rows = Vec::from_iter(rows.iter().map(row)).join(" \\\\ \\noalign{\\medskip}\n    ");
    vec![Tree::Formula(format!("\\certRows{{{rows}}}"))]
}

fn judgment(math: &Math) -> String {
    format!("\\certJudgment{{{}}}", math.source)
}

fn label(rule: &str) -> String {
    format!("\\certRule{{{}}}", math::prose(rule))
}

fn mathpartir(tree: &Tree, indent: &str) -> String {
    match tree {
        Tree::Formula(formula) => format!("{indent}{formula}"),
        Tree::Inference {
            rule,
            premises,
            conclusion,
        } => {
            let inner = format!("{indent}  ");
            let premises: Vec<String> = premises
                .iter()
                .map(|premise| mathpartir(premise, &inner))
                .collect();
            let premises = if premises.is_empty() {
                " ".into()
            } else {
                format!("\n{}\n{indent}", premises.join(" \\\\\n"))
            };
            format!("{indent}\\inferrule*[right={rule}]{{{premises}}}{{{conclusion}}}")
        }
    }
}

fn bussproofs(tree: &Tree) -> String {
    match tree {
        Tree::Formula(formula) => format!("  \\AxiomC{{${formula}$}}\n"),
        Tree::Inference {
            rule,
            premises,
            conclusion,
        } => {
            let mut above: Vec<String> = premises.iter().map(bussproofs).collect();
            if above.is_empty() {
                above.push("  \\AxiomC{}\n".into());
            }
            // No inference takes more premises, so the last ones become one, over an invisible bar.
            while above.len() > ARITIES.len() {
                let pair = above.split_off(above.len() - 2).concat();
                above.push(pair + "  \\noLine\\BinaryInfC{}\n");
            }
            format!(
                "{}  \\RightLabel{{{rule}}}\\{}InfC{{${conclusion}$}}\n",
                above.concat(),
                ARITIES[above.len() - 1]
            )
        }
    }
}
