//! `kernel rules`.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ArgGroup, Args};

use crate::print::{Abbreviations, Printer, tame};
use crate::trusted::{Kernel, Origin, RuleId};
use crate::{Calculus, Error};

#[derive(Args)]
#[command(group(ArgGroup::new("set").args(["lang", "rules"])))]
pub struct Arguments {
    /// The name of a built-in rule set, such as fsub, or of one version, such as v1/fsub
    lang: Option<String>,
    /// Print this rule file
    #[arg(long, value_name = "FILE")]
    rules: Option<PathBuf>,
    /// Print only the rules of this figure, such as 4.2, or of this place, such as "Section 3.1"
    #[arg(long, value_name = "FIGURE", requires = "set")]
    figure: Option<String>,
    /// Print only the rules of this origin
    #[arg(long, value_name = "ORIGIN", requires = "set", value_parser = origins())]
    origin: Option<Origin>,
}

fn origins() -> impl TypedValueParser<Value = Origin> {
    PossibleValuesParser::new(Origin::ALL.map(Origin::name)).try_map(|word| {
        let mut origins = Origin::ALL.into_iter();
        origins
            .find(|origin| origin.name() == word)
            .ok_or("no such origin")
    })
}

fn usage(message: impl ToString) -> Error {
    io::Error::other(message.to_string()).into()
}

pub fn run(arguments: &Arguments, out: &mut impl Write) -> Result<(), Error> {
    let calculus = match (&arguments.rules, &arguments.lang) {
        (Some(file), _) => Calculus::from_file(file)?,
        (None, Some(name)) => Calculus::built_in(name).map_err(usage)?,
        (None, None) => return list(out),
    };
    print(&calculus, &choose(&calculus, arguments)?, out)
}

fn list(out: &mut impl Write) -> Result<(), Error> {
    for name in Calculus::built_in_names() {
        let calculus = Calculus::built_in(name)?;
        writeln!(out, "{name:<13} {}  {}", calculus.digest(), calculus.title)?;
    }
    Ok(())
}

fn choose(calculus: &Calculus, arguments: &Arguments) -> Result<Vec<RuleId>, Error> {
    let rules = &calculus.rules.rules;
    let mut chosen: Vec<RuleId> = rules.ids().collect();
    if let Some(origin) = arguments.origin {
        chosen.retain(|&rule| rules[rule].origin == origin);
    }
    let Some(figure) = &arguments.figure else {
        return Ok(chosen);
    };
    let is_cited = |&rule: &RuleId| cites(&rules[rule].citation, figure);
    if !rules.ids().any(|rule| is_cited(&rule)) {
        let of_paper = rules
            .ids()
            .filter(|&rule| rules[rule].origin == Origin::Paper);
        let places: BTreeSet<_> = of_paper.map(|rule| tame(&rules[rule].citation)).collect();
        let places: String = places.iter().flat_map(|place| ["\n  ", place]).collect();
        return Err(usage(format!(
            "no rule cites {}. The paper's rules cite:{places}",
            tame(figure)
        )));
    }
    chosen.retain(is_cited);
    Ok(chosen)
}

/// A bare number is a figure's. `Fig. 4`, `Figure 4` and `Figs. 3 and 4` are alike, and not `Fig. 4.2`.
fn cites(citation: &str, wanted: &str) -> bool {
    let (cited, wanted) = (words(citation), words(wanted));
    let (kind, number) = match &wanted[..] {
        [] => return false,
        [number] if is_number(number) => ("fig", number),
        [kind, number] if is_number(number) => (kind.get(..3).unwrap_or(kind), number),
        phrase => return cited.windows(phrase.len()).any(|words| words == phrase),
    };
    let mut is_of_kind = false;
    cited.iter().any(|word| {
        if !is_number(word) && word != "and" {
            is_of_kind = word.starts_with(kind);
        }
        is_of_kind && word == number
    })
}

fn is_number(word: &str) -> bool {
    word.ends_with(|c: char| c.is_ascii_digit())
}

fn words(text: &str) -> Vec<String> {
    let words = text.split(|c: char| !c.is_alphanumeric() && c != '.');
    let trimmed = words.map(|word| word.trim_matches('.').to_lowercase());
    trimmed.filter(|word| !word.is_empty()).collect()
}

fn print(calculus: &Calculus, chosen: &[RuleId], out: &mut impl Write) -> Result<(), Error> {
    let rules = &calculus.rules.rules;
    let (kernel, no_names) = (Kernel::new(calculus.rules.clone(), 0), Abbreviations::new());
    let mut printer = Printer::new(calculus, kernel.terms(), &no_names, usize::MAX);
    writeln!(out, "{}: {}", tame(calculus.name()), tame(&calculus.title))?;
    writeln!(out, "digest {}", calculus.digest())?;
    writeln!(out, "e⟨a⟩ is the body e with a for its bound variable.")?;
    for &rule in chosen {
        let mut lines: Vec<String> = printer.rule(rule).into_iter().map(|it| it.text).collect();
        let width = lines.iter().map(|line| line.chars().count()).max();
        let bar = "─".repeat(width.unwrap_or(0));
        let (origin, citation) = (rules[rule].origin.name(), tame(&rules[rule].citation));
        let label = format!("{bar} {}  ({origin}: {citation})", rules.name(rule));
        lines.insert(lines.len() - 1, label);
        writeln!(out, "\n  {}", lines.join("\n  "))?;
    }
    if chosen.len() < rules.ids().len() {
        writeln!(out, "\n{} of {} rules", chosen.len(), rules.ids().len())?;
    }
    Ok(())
}
