//! `cert check`.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use clap::Args;

use super::input::Options;
use super::programs::{encoding, write_certificate};
use super::several::Several;
use super::{conclude, overwrite};
use crate::driver;
use crate::shared::{Diagnostic, Settings, Source, terminal};

#[derive(Args)]
pub struct Check {
    /// Programs or goals, folders of them, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    options: Options,
    /// Write the certificate here, atomically
    #[arg(short, long, value_name = "OUT", help_heading = None)]
    output: Option<PathBuf>,
    /// Write the certificate of each FILE into this folder, as FILE.cert
    #[arg(long, value_name = "FOLDER", conflicts_with = "output", help_heading = None)]
    out_dir: Option<PathBuf>,
    /// Print each item's type in place of the certificate, as on a terminal
    #[arg(long, help_heading = None)]
    types: bool,
    /// Print the program with its casts written out, in place of the certificate
    #[arg(long, conflicts_with = "types", help_heading = None)]
    elaborated: bool,
    /// Write the packed encoding
    #[arg(long, help_heading = None)]
    binary: bool,
}

impl Check {
    pub fn run(self) -> u8 {
        match &self.files[..] {
            [file] if !file.is_dir() && self.out_dir.is_none() => self.one(file),
            _ => self.several(),
        }
    }

    fn one(&self, file: &Path) -> u8 {
        let is_watched = self.output.is_none() && io::stdout().is_terminal();
        let list_types = self.types || is_watched && !self.elaborated;
        let prints_certificate = !list_types && !self.elaborated;
        let standard_output = prints_certificate.then_some(Path::new("-"));
        let output = self.output.as_deref().or(standard_output);
        self.options
            .process(file, self.settings(list_types), |session| {
                if let Some(output) = output {
                    overwrite::spare("the program", file, output)?;
                }
                terminal::show_progress(|| format!("checking {}", session.source.name));
                let program = driver::check(session)?;
                if let Some(output) = output {
                    terminal::show_progress(|| "writing the certificate".into());
                    write_certificate(session, program.proof(), encoding(self.binary), output)?;
                }
                // The command is about to end, which frees a large proof faster.
                std::mem::forget(program);
                Ok(terminal::print(&session.listing())?)
            })
    }

    fn several(&self) -> u8 {
        let several = Several {
            options: &self.options,
            settings: self.settings(self.types),
            out_dir: self.out_dir.as_deref(),
            encoding: encoding(self.binary),
        };
        let checked = match self.output {
            Some(_) => Err(Diagnostic::usage("-o takes the certificate of one file")
                .help("name a folder for all of them with --out-dir")),
            None => several.check(&self.files),
        };
        checked.unwrap_or_else(|error| {
            conclude(Err(error), &Source::default(), self.options.rendering())
        })
    }

    fn settings(&self, list_types: bool) -> Settings {
        Settings {
            list_types,
            elaborated: self.elaborated,
            ..Settings::default()
        }
    }
}
