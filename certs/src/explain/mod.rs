//! Shows derivations and rules to a person. `docs/explain.md` describes the three formats.

mod html;
mod large;
mod latex;
mod math;
mod outline;
mod parts;
mod routine;
mod scope;
mod styled;
mod text;

use std::io::{self, Write};

use kernel::Calculus;
use kernel::print::{Abbreviations, Printer, tame};
use kernel::trusted::Kernel;

use crate::Verified;
pub use latex::{Latex, Package};
use outline::Outline;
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
    /// Whether to show the routine premises too.
    pub routine: bool,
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
    large::abbreviate(
        &mut verified.certificate,
        selection.max_print / BYTES_PER_NODE,
    );
    let (verified, calculus) = (&verified, &verified.certificate.calculus);
    match format {
        Format::Text => text::derivations(&Outline::new(verified, &selection), &about, out),
        Format::BareText => text::derivations(&Outline::new(verified, &selection), &[], out),
        Format::Latex(latex) => latex.derivations(&Outline::new(verified, &selection), &about, out),
        // The page holds the routine premises in any case, and has a switch for them.
        Format::Html => {
            let shows_routine = selection.routine;
            let outline = Outline::new(
                verified,
                &Selection {
                    routine: true,
                    ..selection
                },
            );
            html::derivations(&outline, &figures(calculus), &about, shows_routine, out)
        }
    }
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
