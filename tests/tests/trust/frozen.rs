//! The compatibility promise: what a release wrote stays valid, with the same claim digest.
//!
//! The files under `tests/frozen` are never regenerated. A new format or rule set adds files beside them.

use std::collections::BTreeSet;
use std::fs;

use kernel::{Calculus, Options};
use support::{Sandbox, root};

#[test]
fn frozen_certificates_keep_their_digests_in_both_encodings() {
    let (folder, mut rule_sets) = (root().join("tests/frozen"), BTreeSet::new());
    for line in fs::read_to_string(folder.join("digests")).unwrap().lines() {
        let (digest, name) = line.split_once("  ").unwrap();
        let [text, packed] =
            ["cert", "certb"].map(|extension| folder.join(format!("{name}.{extension}")));
        for path in [&text, &packed] {
            let certificate = kernel::verify(&fs::read(path).unwrap()[..], &Options::default());
            let certificate =
                certificate.unwrap_or_else(|error| panic!("{}: {error}", path.display()));
            assert_eq!(
                certificate.digest().to_string(),
                digest,
                "{}",
                path.display()
            );
            rule_sets.insert(certificate.calculus.digest().to_string());
        }
        let unpacked = Sandbox::default()
            .cert(&["unpack", packed.to_str().unwrap()])
            .success();
        assert_eq!(unpacked, fs::read_to_string(text).unwrap());
    }
    for name in Calculus::built_in_names() {
        assert!(
            rule_sets.contains(&Calculus::built_in(name).unwrap().digest().to_string()),
            "{name} has no frozen certificate"
        );
    }
}

#[test]
fn a_frozen_archive_still_opens() {
    let archive = root().join("tests/frozen/v1/archive");
    Sandbox::default()
        .cert(&["archive", "verify", archive.to_str().unwrap()])
        .success();
}
