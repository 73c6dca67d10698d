//! Checks a text in memory, for the editor and the prompt.

use certs::explain::{self, Format, Selection};
use certs::{Encoding, Proof, Verified};
use kernel::Digest;

use crate::shared::{
    Diagnostic, ItemKind, Program, RecordedItem, Recorder, Recording, Rendering, Result, Session,
    Settings, Source,
};
use crate::{driver, languages};

/// How long a judgment in a derivation may be, unless `cert explain` is told otherwise.
pub const JUDGMENT_BYTES: usize = 600;

pub struct Analysis<T> {
    pub source: Source,
    pub diagnostics: Vec<Diagnostic>,
    pub recording: Recording,
    /// Unless there is an error among the diagnostics.
    pub result: Option<T>,
}

/// Checks the source, and if it is well typed goes on with `then`. `focus` is a place whose type is wanted.
pub fn analyse<T>(
    source: Source,
    settings: Settings,
    focus: Option<u32>,
    then: impl for<'s> FnOnce(&'s Session, &mut dyn Program<'s>, &Recording) -> Result<T>,
) -> Analysis<T> {
    let settings = Settings {
        rendering: Rendering::Kept,
        ..settings
    };
    let mut recording = Recording::default();
    let mut result = None;
    let (source, diagnostics) = languages::with_session(source, None, settings, |session| {
        session.recorder = Recorder::on(focus);
        let checked = driver::check(session);
        recording = session.recorder.take();
        result = Some(then(session, &mut *checked?, &recording)?);
        Ok(())
    });
    Analysis {
        source,
        diagnostics,
        recording,
        result,
    }
}

/// The derivation of the last item of this name, as `cert explain` prints it.
pub fn derivation(proof: &Proof, item: &RecordedItem) -> Result<String> {
    let mut bytes = Vec::new();
    proof.write("", Digest::of(&[]), Encoding::Binary, &mut bytes)?;
    let mut options = kernel::Options::default();
    options.rules = Some(proof.calculus().clone());
    let (certificate, steps) = certs::load(&bytes[..], &options)?;
    let is_its_name = |name: &str| match name.strip_prefix(&item.name) {
        Some(rest) => rest.is_empty() || rest.strip_prefix('.').is_some_and(is_number),
        None => false,
    };
    let terms = certificate.kernel.terms();
    let mut names = certificate.claims.iter().map(|it| terms.as_text(it.name));
    let position = names.rposition(|name| name.is_some_and(is_its_name));
    let is_claimed = !matches!(item.kind, ItemKind::Assumption | ItemKind::Abbreviation);
    let Some(position) = position.filter(|_| is_claimed) else {
        let message = format!("`{}` has no derivation of its own", item.name);
        return Err(Diagnostic::usage(message));
    };
    let verified = Verified {
        certificate,
        steps,
        rules_file: None,
    };
    let selection = Selection {
        claims: vec![position],
        depth: None,
        all: false,
        max_print: JUDGMENT_BYTES,
    };
    let mut text = Vec::new();
    explain::derivations(verified, selection, Format::BareText, &mut text)?;
    Ok(String::from_utf8_lossy(&text).trim().to_owned())
}

fn is_number(text: &str) -> bool {
    text.parse::<u32>().is_ok()
}
