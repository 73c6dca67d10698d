//! A certificate that the kernel accepted, ready to be presented.

use kernel::print::tame;
use kernel::{Certificate, Extent, Verdict};

use crate::Steps;

const ASSUMPTION_WIDTH: usize = 240;

pub struct Verified {
    pub certificate: Certificate,
    pub steps: Steps,
    /// The file that the user supplied in place of the built-in rules.
    pub rules_file: Option<String>,
}

impl Verified {
    /// What the claims are about and what they rest on, a line each.
    pub(crate) fn provenance(&self) -> Vec<String> {
        let Certificate {
            header, calculus, ..
        } = &self.certificate;
        let verdict = Verdict::new(
            &self.certificate,
            Extent {
                claims: 0,
                definitions: 0,
                width: ASSUMPTION_WIDTH,
            },
        );
        let supplied = self
            .rules_file
            .iter()
            .map(|file| format!("by rules that are NOT BUILT IN, from {}", tame(file)));
        let about = format!(
            "{} in {}: {}",
            header.source_name,
            calculus.name(),
            calculus.title
        );
        let mut lines = vec![
            tame(&about).into_owned(),
            format!("claim digest {}", verdict.digest),
        ];
        lines.extend(
            supplied.chain(
                verdict
                    .assumptions
                    .iter()
                    .map(|it| format!("assuming {it}")),
            ),
        );
        if verdict.proviso_count > 0 {
            lines.push("each claim holds only if the definitions before it have values".into());
        }
        let advisories = verdict.advisories.iter();
        lines.extend(advisories.map(|it| format!("advisory: {} {}", it.flaw, it.remedy)));
        lines
    }
}
