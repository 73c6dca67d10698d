//! Shows derivations and rules to a person. `docs/explain.md` describes the three formats.

mod definitions;
mod folding;
mod html;
mod judgments;
mod large;
mod latex;
mod math;
mod outline;
mod parts;
mod repeated;
mod routine;
mod scope;
mod styled;
mod text;

use std::io::{self, Write};

use kernel::Calculus;
use kernel::print::{Abbreviations, Printer, tame};
use kernel::trusted::{Kernel, Signature, Sort};

use crate::Verified;
use definitions::Stems;
pub use latex::{Latex, Package};
use outline::{Outline, RoutinePremises};
use styled::Styled;

#[derive(Clone, Copy)]
pub enum Format {
    Text,
    /// Text without its heading.
    BareText,
    Latex(Latex),
    Html,
}

/// How much of a certificate to show.
pub struct Selection {
    /// Positions among the certificate's claims.
    pub claims: Vec<usize>,
    /// How many levels of premises below a claim.
    pub depth: Option<usize>,
    /// Whether to show every step, and fold none.
    pub all: bool,
    /// A judgment is cut after this many bytes.
    pub max_print: usize,
}

/// An inference rule in the notation of its rule file.
struct Figure<'c> {
    name: &'c str,
    origin: &'static str,
    citation: String,
    premises: Vec<Styled>,
    conclusion: Styled,
}

/// With a node for each this many bytes that may be printed, a judgment of a few terms is seldom cut.
const BYTES_PER_NODE: usize = 8;

const OPENING: &str = "e⟨a⟩ is the body e with a for its bound variable.";

pub fn derivations(
    mut verified: Verified,
    selection: Selection,
    format: Format,
    out: &mut dyn Write,
) -> io::Result<()> {
    let about = verified.provenance();
    let no_room = || io::Error::other("there is no room for names: raise --max-terms");
    let stems = Stems::add_to(&mut verified.certificate).ok_or_else(no_room)?;
    let most_nodes = selection.max_print / BYTES_PER_NODE;
    large::abbreviate(&mut verified.certificate, stems, most_nodes);
    // The page holds the routine premises in any case, and has a switch for them.
    let routine = if selection.all || matches!(format, Format::Html) {
        RoutinePremises::Kept
    } else {
        RoutinePremises::Dropped
    };
    let outline = Outline::new(&verified, &selection, stems, routine);
    match format {
        Format::Text => text::derivations(&outline, &about, out),
        Format::BareText => text::derivations(&outline, &[], out),
        Format::Latex(latex) => latex.derivations(&outline, &about, out),
        Format::Html => {
            let figures = figures(&verified.certificate.calculus);
            html::derivations(&outline, &figures, &about, selection.all, out)
        }
    }
}

/// Rule files do not say, but nearly all call it `ty` or `type`. It only decides what is worth showing.
fn is_type_sort(signature: &Signature, sort: Sort) -> bool {
    signature.sorts.name(sort).to_lowercase().starts_with("ty")
}

pub fn rules(calculus: &Calculus, format: Format, out: &mut dyn Write) -> io::Result<()> {
    let title = tame(&format!("{}: {}", calculus.name(), calculus.title)).into_owned();
    let (figures, about) = (
        figures(calculus),
        [
            title,
            format!("digest {}", calculus.digest()),
            OPENING.into(),
        ],
    );
    match format {
        Format::Text | Format::BareText => text::rules(&figures, &about, out),
        Format::Latex(latex) => latex.rules(&figures, &about, out),
        Format::Html => html::rules(&figures, &about, out),
    }
}

/// The rule of this name, as text.
pub fn rule(calculus: &Calculus, name: &str) -> Option<String> {
    let figure = figures(calculus).into_iter().find(|it| it.name == name)?;
    let mut text = Vec::new();
    text::rules(&[figure], &[], &mut text).ok()?;
    Some(String::from_utf8_lossy(&text).trim_matches('\n').to_owned())
}

fn figures(calculus: &Calculus) -> Vec<Figure<'_>> {
    let (kernel, no_names, rules) = (
        Kernel::new(calculus.rules.clone(), 0),
        Abbreviations::new(),
        &calculus.rules.rules,
    );
    let mut printer = Printer::new(calculus, kernel.terms(), &no_names, usize::MAX);
    let figure = |id| {
        let mut premises: Vec<Styled> = printer.rule(id).iter().map(Styled::from).collect();
        let (conclusion, rule) = (premises.pop().unwrap_or_default(), &rules[id]);
        Figure {
            name: rules.name(id),
            origin: rule.origin.name(),
            citation: tame(&rule.citation).into(),
            premises,
            conclusion,
        }
    };
    rules.ids().map(figure).collect()
}
