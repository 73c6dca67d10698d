//! The arguments of `cert repl`.

use std::path::PathBuf;

use clap::Args;

use super::conclude;
use super::input::Options;
use crate::languages;
use crate::prompt::Prompt;
use crate::shared::{Diagnostic, Settings, Source};

#[derive(Args)]
#[command(mut_arg("rules", |it| it.hide(true)))]
pub struct Arguments {
    /// Programs to load first
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    options: Options,
    /// Give up on an expression after this many steps [default: by calculus]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    fuel: Option<u64>,
}

impl Arguments {
    pub fn run(self) -> u8 {
        let settings = self.options.apply_to(Settings {
            fuel: self.fuel,
            ..Settings::default()
        });
        let language = languages::named(self.options.lang().unwrap_or("fun"), Diagnostic::usage);
        let prompt = language.map(|it| Prompt::new(it, settings, self.options.max_bytes()));
        match prompt.and_then(|prompt| prompt.run(&self.files)) {
            Ok(code) => code,
            Err(error) => conclude(Err(error), &Source::default(), self.options.rendering()),
        }
    }
}
