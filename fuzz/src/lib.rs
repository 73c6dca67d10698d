//! What the two certificate targets share.

use std::sync::{Arc, LazyLock};

use kernel::{Calculus, Error, Extent, Options, Verdict};

/// Loading a rule set would take most of each run.
static CALCULI: LazyLock<Vec<Arc<Calculus>>> = LazyLock::new(|| {
    Calculus::built_in_names()
        .into_iter()
        .map(|name| Calculus::built_in(name).unwrap())
        .collect()
});

/// Verifies and prints a certificate. Nothing may panic, and no control character may be printed.
pub fn judge(certificate: &[u8]) {
    let start = String::from_utf8_lossy(&certificate[..certificate.len().min(40)]);
    let named = CALCULI
        .iter()
        .filter(|calculus| start.contains(calculus.name()))
        .max_by_key(|it| it.name().len());
    let mut options = Options::default();
    (options.rules, options.max_terms) = (named.cloned(), 100_000);
    let printed = match kernel::verify(certificate, &options) {
        Ok(valid) => Verdict::new(
            &valid,
            Extent {
                claims: usize::MAX,
                definitions: usize::MAX,
                width: 4000,
            },
        )
        .to_string(),
        Err(Error::Io(error)) => panic!("bytes in memory are readable: {error}"),
        Err(error) => error.to_string(),
    };
    assert!(
        !printed.contains(|c: char| c.is_control() && c != '\n'),
        "{printed:?}"
    );
}
