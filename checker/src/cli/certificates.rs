//! The commands that take a certificate.

use clap::Subcommand;

use crate::shared::Result;

#[derive(Subcommand)]
pub enum Command {}

impl Command {
    pub fn run(self) -> Result<()> {
        match self {}
    }
}
