//! `cert export`.

use std::path::{Path, PathBuf};

use certs::{ModuleName, TermLemmas};
use clap::Args;
use kernel::print::tame;

use super::{Reading, write};
use crate::shared::{Diagnostic, Result};

#[derive(Args)]
pub struct Arguments {
    /// Write Coq
    #[arg(long, required = true)]
    coq: bool,
    /// The certificate, or - for standard input. Without one, writes the rules of --lang or --rules as a module
    #[arg(required_unless_present_any = ["lang", "rules"])]
    certificate: Option<PathBuf>,
    /// Write the rules of this calculus: its newest, or a version such as v1/fun
    #[arg(long, value_name = "NAME", conflicts_with_all = ["certificate", "rules"])]
    lang: Option<String>,
    /// Take the rules from this Coq module, so that theorems about it apply to the claims
    #[arg(
        long,
        value_name = "MODULE",
        requires = "certificate",
        conflicts_with = "lang"
    )]
    import: Option<String>,
    /// Leave the lemmas about terms out of a module, which then compiles much faster
    #[arg(long, conflicts_with = "certificate")]
    no_lemmas: bool,
    /// Write here, atomically
    #[arg(short, long, value_name = "OUT", default_value = "-")]
    output: PathBuf,
    #[command(flatten)]
    reading: Reading,
}

impl Arguments {
    pub fn run(self) -> Result<()> {
        check_file_name(&self.output)?;
        let import = self.import.as_deref().map(module_name).transpose()?;
        let text = match &self.certificate {
            Some(path) => {
                certs::export_coq(self.reading.load(path, &self.output)?, import.as_ref())?
            }
            None => {
                let calculus = self.reading.calculus(self.lang.as_deref(), &self.output)?;
                let lemmas = if self.no_lemmas {
                    TermLemmas::LeftOut
                } else {
                    TermLemmas::Proved
                };
                certs::export_coq_module(&calculus, lemmas)
            }
        };
        write(&self.output, |out| out.write_all(text.as_bytes()))
    }
}

fn module_name(name: &str) -> Result<ModuleName> {
    let bare = name.strip_suffix(".v").unwrap_or(name);
    ModuleName::new(bare).map_err(|accepted| {
        Diagnostic::usage(format!("`{}` is not the name of a Coq module", tame(name))).help(
            format!("name it as `Require Import` would, as in --import {accepted}"),
        )
    })
}

/// Coq names a module after its file.
fn check_file_name(output: &Path) -> Result<()> {
    let name = output.file_name().unwrap_or_default().to_string_lossy();
    let Some(accepted) = name.strip_suffix(".v").and_then(ModuleName::mend_file_stem) else {
        return Ok(());
    };
    let better = output.with_file_name(accepted + ".v");
    Err(Diagnostic::usage(format!(
        "Coq would refuse the file name {}: a module is named after its file, so the name must be an identifier",
        tame(&name)
    ))
    .help(format!("write -o {}", tame(&better.to_string_lossy()))))
}
