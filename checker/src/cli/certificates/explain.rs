//! `cert explain`.

use std::path::{Path, PathBuf};

use certs::explain::{self, Format, Latex, Package, Selection};
use clap::{Args, ValueEnum};
use kernel::print::tame;
use kernel::{Certificate, Claim};

use super::{Reading, write};
use crate::analysis::JUDGMENT_BYTES;
use crate::shared::{Diagnostic, Result, nearest};

/// An error lists this many of a certificate's claims.
const LISTED: usize = 20;
/// About as many characters as fit between the margins of the whole document.
const PAGE_WIDTH: u16 = 130;
const FRAGMENT_WIDTH: u16 = 100;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum FormatName {
    Text,
    Latex,
    Html,
}

#[derive(Args)]
pub struct Arguments {
    /// The certificate, or - for standard input. Without one, shows the rules of --lang or --rules
    #[arg(required_unless_present_any = ["lang", "rules"])]
    certificate: Option<PathBuf>,
    /// Show the rules of this calculus
    #[arg(long, value_name = "NAME", conflicts_with_all = ["certificate", "rules", "claim", "depth", "all"])]
    lang: Option<String>,
    /// Show this claim; may be repeated [default: the claim of every item]
    #[arg(long, value_name = "NAME", requires = "certificate")]
    claim: Vec<String>,
    /// [default: by the extension of OUT, or else text]
    #[arg(long)]
    format: Option<FormatName>,
    /// Show this many levels of premises
    #[arg(long, value_name = "N", requires = "certificate")]
    depth: Option<usize>,
    /// Show every step: weakening, well-formedness and the other routine ones too
    #[arg(long, requires = "certificate")]
    all: bool,
    /// Write here, atomically
    #[arg(short, long, value_name = "OUT", default_value = "-")]
    output: PathBuf,
    /// Use the package bussproofs, not mathpartir
    #[arg(long, help_heading = "LaTeX")]
    bussproofs: bool,
    /// Write a fragment for \input, not a whole document
    #[arg(long, help_heading = "LaTeX")]
    fragment: bool,
    /// Split derivations to fit lines of this many characters [default: 130, or 100 in a fragment]
    #[arg(long, value_name = "N", help_heading = "LaTeX", value_parser = clap::value_parser!(u16).range(30..=1000))]
    width: Option<u16>,
    /// Name parts of a judgment to keep it within this many bytes, or else cut it
    #[arg(long, value_name = "N", help_heading = "Limits", default_value_t = JUDGMENT_BYTES)]
    max_print: usize,
    #[command(flatten)]
    reading: Reading,
}

impl Arguments {
    pub fn run(self) -> Result<()> {
        let format = self.format()?;
        let Some(path) = &self.certificate else {
            let calculus = self.reading.calculus(self.lang.as_deref(), &self.output)?;
            return write(&self.output, |out| explain::rules(&calculus, format, out));
        };
        let verified = self.reading.load(path, &self.output)?;
        let claims = choose(&verified.certificate, &self.claim)?;
        let selection = Selection {
            claims,
            depth: self.depth,
            all: self.all,
            max_print: self.max_print,
        };
        write(&self.output, |out| {
            explain::derivations(verified, selection, format, out)
        })
    }

    fn format(&self) -> Result<Format> {
        let chosen = self.format.map_or_else(|| format_of(&self.output), Ok)?;
        match chosen {
            FormatName::Latex => Ok(Format::Latex(Latex {
                package: if self.bussproofs {
                    Package::Bussproofs
                } else {
                    Package::Mathpartir
                },
                fragment: self.fragment,
                width: self.width.unwrap_or(if self.fragment {
                    FRAGMENT_WIDTH
                } else {
                    PAGE_WIDTH
                }),
            })),
            _ if self.bussproofs || self.fragment || self.width.is_some() => Err(
                Diagnostic::usage("--bussproofs, --fragment and --width need --format latex"),
            ),
            FormatName::Text => Ok(Format::Text),
            FormatName::Html => Ok(Format::Html),
        }
    }
}

/// The format that a file's name promises.
fn format_of(output: &Path) -> Result<FormatName> {
    let extension = output.extension().unwrap_or_default().to_string_lossy();
    let advice = match &*extension.to_lowercase() {
        "tex" | "ltx" | "latex" => return Ok(FormatName::Latex),
        "html" | "htm" | "xhtml" => return Ok(FormatName::Html),
        "pdf" | "ps" | "eps" | "dvi" | "svg" | "png" | "jpg" | "jpeg" | "gif" | "doc" | "docx"
        | "odt" | "rtf" => {
            let latex = output.with_extension("tex");
            format!(
                "write LaTeX with `-o {0}`, and typeset it with `pdflatex {0}`",
                latex.display()
            )
        }
        "v" => "`cert export --coq` writes Coq".into(),
        "json" => "`kernel verify --json` writes the claims as JSON".into(),
        _ => return Ok(FormatName::Text),
    };
    let message = format!("explain writes text, LaTeX or HTML, and no .{extension} file");
    Err(Diagnostic::usage(message).help(advice))
}

/// The positions of the claims of these names. With none, all but that of the whole file, which only lists the others.
fn choose(certificate: &Certificate, wanted: &[String]) -> Result<Vec<usize>> {
    let Certificate {
        calculus,
        claims,
        kernel,
        ..
    } = certificate;
    if wanted.is_empty() {
        let file = calculus.signature().judgments.find("file");
        return Ok((0..claims.len())
            .filter(|&it| Some(claims[it].judgment) != file || claims.len() == 1)
            .collect());
    }
    let name = |claim: &Claim| kernel.terms().as_text(claim.name).unwrap_or_default();
    let unknown = |wanted: &str| {
        let listed: Vec<_> = claims
            .iter()
            .take(LISTED)
            .map(|claim| tame(name(claim)))
            .collect();
        let more = if claims.len() > LISTED {
            ", and more: see `kernel show`"
        } else {
            ""
        };
        Diagnostic::usage(format!("the certificate has no claim `{}`", tame(wanted)))
            .maybe_help(
                nearest(wanted, claims.iter().map(name))
                    .map(|near| format!("did you mean `{}`?", tame(near))),
            )
            .note(format!("its claims are {}{more}", listed.join(", ")))
    };
    wanted
        .iter()
        .map(|wanted| {
            claims
                .iter()
                .position(|claim| name(claim) == wanted)
                .ok_or_else(|| unknown(wanted))
        })
        .collect()
}
