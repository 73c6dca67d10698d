//! The compatibility promise: what a release wrote stays valid, with the same claim digest.
//!
//! The files under `tests/frozen` are never regenerated. A new format or rule set adds files beside them.

use std::collections::BTreeSet;
use std::fs;

use kernel::{Calculus, Options, Version};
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
fn released_rule_sets_keep_their_digests() {
    let table = fs::read_to_string(root().join("kernel/src/released.txt")).unwrap();
    let pinned: Vec<_> = table
        .lines()
        .filter(|line| !line.starts_with('#'))
        .collect();
    for line in &pinned {
        let (path, digest) = line.split_once(' ').unwrap();
        let calculus = Calculus::built_in(path).unwrap();
        assert_eq!(calculus.digest().to_string(), digest.trim(), "{path}");
    }
    for name in Calculus::built_in_names() {
        let is_released = Calculus::versions(name).any(|version| version == Version::V1);
        let path = format!("v1/{name} ");
        let is_pinned = pinned.iter().any(|line| line.starts_with(&path));
        assert_eq!(is_pinned, is_released, "{name}");
    }
}

#[test]
fn a_frozen_archive_still_opens() {
    let archive = root().join("tests/frozen/v1/archive");
    Sandbox::default()
        .cert(&["archive", "verify", archive.to_str().unwrap()])
        .success();
}
