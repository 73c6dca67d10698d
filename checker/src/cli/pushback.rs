//! `cert pushback`.

use std::path::PathBuf;

use certs::{Encoding, Proof};
use clap::Args;

use crate::languages::FAMILIES;
use crate::shared::{Diagnostic, Result, Session, Settings, Source, terminal};

#[derive(Args)]
pub struct Arguments {
    /// The certificate, or - for standard input
    certificate: PathBuf,
    /// Write the new certificate here, atomically
    #[arg(short, long, value_name = "OUT", default_value = "-")]
    output: PathBuf,
    /// Give up on a derivation that is nested deeper
    #[arg(long, value_name = "N", default_value_t = Settings::default().max_depth)]
    max_depth: u32,
    /// Give up when more distinct terms are needed
    #[arg(long, value_name = "N", default_value_t = Settings::default().max_terms)]
    max_terms: u32,
}

impl Arguments {
    pub fn run(self) -> Result<()> {
        super::overwrite::spare_rule_files(&self.output)?;
        let mut options = kernel::Options::default();
        options.max_terms = self.max_terms;
        let (certificate, steps) = certs::load(kernel::open(&self.certificate)?, &options)?;
        let header = certificate.header.clone();
        super::overwrite::spare_source(&self.certificate, &header, &self.output)?;
        let offered = FAMILIES.into_iter().find_map(|family| {
            family.pushback.zip(
                family
                    .languages
                    .iter()
                    .find(|language| language.rule_set == header.calculus),
            )
        });
        let (pushback, language) = offered.ok_or_else(|| {
            Diagnostic::invalid(format!(
                "the rule set `{}` has no runtime subtyping to push back",
                header.calculus
            ))
        })?;
        let settings = Settings {
            max_depth: self.max_depth,
            max_terms: self.max_terms,
            ..Settings::default()
        };
        let session = Session::new(Source::default(), language, Vec::new(), settings);
        terminal::show_progress(|| "pushing back".into());
        let proof = pushback(&session, Proof::resume(certificate, steps))?;
        Ok(terminal::write(&self.output, |out| {
            proof.write(&header.source_name, header.source, Encoding::Text, out)
        })?)
    }
}
