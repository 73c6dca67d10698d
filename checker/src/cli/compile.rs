//! `cert compile`.

use std::path::PathBuf;

use clap::Args;

use super::input::Input;
use crate::compile::{Target, compile};
use crate::shared::{Settings, terminal};

#[derive(Args)]
#[command(mut_arg("rules", |it| it.hide(true)))]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// The language to compile to
    #[arg(long, value_name = "TARGET", help_heading = None)]
    to: Target,
    /// Write here, atomically
    #[arg(short, long, value_name = "OUT", default_value = "-", help_heading = None)]
    output: PathBuf,
    /// Give up on a result that the compiler computes after this many steps [default: 10000000]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    fuel: Option<u64>,
}

impl Arguments {
    pub fn run(self) -> u8 {
        let settings = Settings {
            fuel: self.fuel,
            ..Settings::default()
        };
        self.input.process(settings, |session| {
            self.input.refuse_to_overwrite(&self.output)?;
            terminal::show_progress(|| format!("compiling {}", session.source.name));
            let text = compile(session, self.to)?;
            Ok(terminal::write(&self.output, |out| {
                out.write_all(text.as_bytes())
            })?)
        })
    }
}
