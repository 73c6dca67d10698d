//! Compiles Fun to JavaScript or Haskell by erasing its types and casts, as in section 3.2.1 of Yang's
//! thesis. Nothing here is certified.

mod code;
mod haskell;
mod identifiers;
mod javascript;
mod lower;
mod precomputed;

use clap::ValueEnum;

use self::identifiers::Identifiers;
use crate::shared::{Diagnostic, Rendering, Result, Session, Settings};
use crate::{driver, iso};

#[derive(Clone, Copy, ValueEnum)]
pub enum Target {
    /// For Node
    #[value(alias = "javascript")]
    Js,
    /// For GHC
    #[value(alias = "hs")]
    Haskell,
}

pub fn compile(session: &Session, target: Target) -> Result<String> {
    driver::check(session)?;
    // The warnings have been shown.
    let settings = Settings {
        rendering: Rendering::Silent,
        ..session.settings.clone()
    };
    let again = session.for_text(session.language, session.source.text.clone(), settings);
    let Some(survey) = iso::survey(&again)? else {
        let message = format!("there is no compiler for {}", session.language.name);
        return Err(Diagnostic::usage(message).note("fun, fun-cbv and fun-full compile"));
    };
    let identifiers = Identifiers::new(match target {
        Target::Js => javascript::SPELLING,
        Target::Haskell => haskell::SPELLING,
    });
    let lines = precomputed::lines(session, &survey)?;
    let program = lower::program(&again, &survey, lines, identifiers)?;
    Ok(match target {
        Target::Js => javascript::write(&program),
        Target::Haskell => haskell::write(&program),
    })
}
