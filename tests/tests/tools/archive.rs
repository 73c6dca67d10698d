use std::fs;
use std::process::Stdio;
use std::time::Duration;

use kernel::Digest;
use serde_json::Value;
use support::{Output, Sandbox, binary, files_in};

use crate::{ODD_FILE, ODD_NAMES, SAMPLES, certify, workshop};

const MANIFEST: &str = "store/manifest.json";

/// A folder with `0.fun`, `0.cert` and so on.
fn programs(count: usize) -> Sandbox {
    let sandbox = Sandbox::default();
    for number in 0..count {
        sandbox.write(&format!("{number}.fun"), format!("{number} + 1;"));
        sandbox
            .cert(&[
                "check",
                &format!("{number}.fun"),
                "-o",
                &format!("{number}.cert"),
            ])
            .success();
    }
    sandbox
}

fn archived(count: usize) -> Sandbox {
    let sandbox = programs(count);
    (0..count).for_each(|number| _ = add(&sandbox, &[&format!("{number}.cert")]).success());
    sandbox
}

fn add(sandbox: &Sandbox, arguments: &[&str]) -> Output {
    sandbox.cert(&[&["archive", "add", "store"], arguments].concat())
}

fn verify(sandbox: &Sandbox, arguments: &[&str]) -> Output {
    sandbox.cert(&[&["archive", "verify", "store"], arguments].concat())
}

fn manifest(sandbox: &Sandbox) -> Value {
    serde_json::from_str(&sandbox.read(MANIFEST)).unwrap()
}

fn set(sandbox: &Sandbox, entry: usize, field: &str, value: &str) {
    let mut manifest = manifest(sandbox);
    manifest["entries"][entry][field] = value.into();
    sandbox.write(MANIFEST, manifest.to_string());
}

fn object_of(digest: &str, field: &str) -> String {
    format!(
        "store/objects/{digest}.{}",
        field.replace("certificate", "cert")
    )
}

fn object(sandbox: &Sandbox, entry: usize, field: &str) -> String {
    object_of(
        manifest(sandbox)["entries"][entry][field].as_str().unwrap(),
        field,
    )
}

/// Changes a file and the manifest together, so that the digests still agree.
fn forge(sandbox: &Sandbox, entry: usize, field: &str, change: impl Fn(String) -> String) {
    let text = change(sandbox.read(&object(sandbox, entry, field)));
    let digest = Digest::of(text.as_bytes()).to_string();
    sandbox.write(&object_of(&digest, field), text);
    set(sandbox, entry, field, &digest);
}

#[test]
fn every_example_can_be_archived() {
    let sandbox = Sandbox::default();
    for sample in SAMPLES.iter() {
        sandbox.write("a.cert", &sample.text);
        sandbox.write(&sample.name, &sample.source);
        add(&sandbox, &["a.cert"]).success();
    }
    let count = SAMPLES.len();
    assert_eq!(
        verify(&sandbox, &[]).success(),
        format!("{count} of {count} entries are valid\n")
    );
}

#[test]
fn an_entry_can_be_checked_with_the_kernel_alone() {
    let sandbox = certify(ODD_FILE, ODD_NAMES);
    add(&sandbox, &["a.cert"]).success();
    let [certificate, source, rules] =
        ["certificate", "source", "rules"].map(|field| object(&sandbox, 0, field));
    let digest = sandbox.verdict("a.cert")["digest"]
        .as_str()
        .unwrap()
        .to_owned();
    sandbox
        .kernel(&[
            "verify",
            &certificate,
            "--source",
            &source,
            "--rules",
            &rules,
            "--expect",
            &digest,
        ])
        .success();
    let listed = sandbox.cert(&["archive", "list", "store"]).success();
    assert!(
        listed.starts_with(&format!("{ODD_FILE}: fun, 9 claims, ")) && listed.contains(&digest),
        "{listed}"
    );
}

#[test]
fn adding_is_idempotent_and_ignores_order() {
    let (sandbox, other) = (archived(3), programs(3));
    assert!(
        add(&sandbox, &["1.cert"])
            .success()
            .ends_with(": already there\n")
    );
    add(&other, &["2.cert", "0.cert", "1.cert", "2.cert"]).success();
    assert_eq!(sandbox.read(MANIFEST), other.read(MANIFEST));
}

#[test]
fn one_bad_certificate_stops_the_whole_addition() {
    let sandbox = programs(3);
    add(&sandbox, &["0.cert"]).success();
    let before = sandbox.read(MANIFEST);
    sandbox.write("2.fun", "3;");
    add(&sandbox, &["1.cert", "2.cert"]).fails(1, &["2.cert: 2.fun has changed"]);
    fs::remove_file(sandbox.path("2.fun")).unwrap();
    add(&sandbox, &["1.cert", "2.cert"])
        .fails(2, &["cannot find the source \"2.fun\"", "--source"]);
    assert_eq!(sandbox.read(MANIFEST), before);
}

#[test]
fn each_broken_entry_is_named() {
    let sandbox = archived(8);
    fs::remove_file(sandbox.path(&object(&sandbox, 0, "certificate"))).unwrap();
    sandbox.write(&object(&sandbox, 1, "source"), "2;");
    forge(&sandbox, 2, "source", |_| "2;".into());
    forge(&sandbox, 3, "certificate", |text| {
        text.replace("T-Op", "T-If")
    });
    forge(&sandbox, 4, "rules", |text| {
        text.replace("(less ?m ?n)", "")
    });
    set(&sandbox, 5, "claim_digest", &Digest::of(b"").to_string());
    sandbox.write("6.fun", "7;");
    let output = verify(&sandbox, &["--sources", "."]);
    output.fails(1, &["7 of 8 entries failed"]);
    let reasons = [
        "missing: objects/",
        "altered: objects/",
        "stale: the archived source",
        "invalid: line",
        "stale: the archived rule file",
        "stale: the manifest misdescribes",
        "stale: ./6.fun has changed",
    ];
    for (number, (line, reason)) in output.stderr.lines().zip(reasons).enumerate() {
        assert!(
            line.starts_with(&format!("{number}.fun (")) && line.contains(reason),
            "{line}"
        );
    }
}

#[test]
fn adding_again_repairs_and_replacing_drops() {
    let sandbox = archived(2);
    sandbox.write(&object(&sandbox, 0, "source"), "2;");
    assert!(
        add(&sandbox, &["0.cert"])
            .success()
            .ends_with(": repaired\n")
    );
    let old = object(&sandbox, 1, "certificate");
    sandbox.write("1.fun", "true;");
    sandbox.cert(&["check", "1.fun", "-o", "1.cert"]).success();
    add(&sandbox, &["1.cert"]).success();
    verify(&sandbox, &["--sources", "."]).fails(1, &["1 of 3 entries failed"]);
    add(&sandbox, &["1.cert", "--replace"]).success();
    assert_eq!(
        verify(&sandbox, &["--sources", "."]).success(),
        "2 of 2 entries are valid\n"
    );
    assert!(!sandbox.path(&old).exists());
}

#[test]
fn archived_rules_are_not_trusted() {
    let sandbox = workshop::sandbox();
    add(&sandbox, &[&["a.cert"][..], &workshop::RULES].concat()).success();
    verify(&sandbox, &[]).fails(1, &["untrusted: ", "`workshop` is not built in", "--rules"]);
    assert!(
        verify(&sandbox, &workshop::RULES)
            .success()
            .contains("1 of them under rules supplied")
    );
}

#[test]
fn nor_are_rules_that_borrow_a_built_in_name() {
    let sandbox = archived(1);
    let rules = sandbox
        .read(&object(&sandbox, 0, "rules"))
        .replace("(less ?m ?n)", "");
    sandbox.write("lax.rules", &rules);
    let [honest, lax] = [
        kernel::Calculus::built_in("v1/fun"),
        kernel::Calculus::from_file(&sandbox.path("lax.rules")),
    ]
    .map(|calculus| calculus.unwrap().digest().to_string());
    forge(&sandbox, 0, "rules", |_| rules.clone());
    forge(&sandbox, 0, "certificate", |text| {
        text.replace(&honest, &lax)
    });
    verify(&sandbox, &[]).fails(1, &["invalid: ", "needs the rule set `fun` with digest"]);
    set(&sandbox, 0, "rules_digest", &lax);
    verify(&sandbox, &[]).fails(1, &["untrusted: "]);
}

#[test]
fn no_name_leads_outside() {
    let sandbox = archived(1);
    let honest = sandbox.read(MANIFEST);
    let names = [
        "../0.fun",
        "a/../../0.fun",
        "/0.fun",
        "..\\0.fun",
        "C:0.fun",
        "",
    ];
    let cases = names.map(|name| ("name", name, "not a plain relative path"));
    for (field, value, reason) in
        cases
            .into_iter()
            .chain([("certificate", "../../0", "64 hexadecimal digits")])
    {
        sandbox.write(MANIFEST, &honest);
        set(&sandbox, 0, field, value);
        verify(&sandbox, &["--sources", "."]).fails(1, &["manifest.json", reason]);
        add(&sandbox, &["0.cert"]).fails(1, &["manifest.json", reason]);
    }
}

#[cfg(unix)]
#[test]
fn links_are_not_followed() {
    for linked in [object(&archived(1), 0, "source").as_str(), "store/objects"] {
        let sandbox = archived(1);
        fs::rename(sandbox.path(linked), sandbox.path("outside")).unwrap();
        std::os::unix::fs::symlink(sandbox.path("outside"), sandbox.path(linked)).unwrap();
        verify(&sandbox, &[]).fails(1, &["altered: ", "links are not followed"]);
        add(&sandbox, &["0.cert"]).fails(2, &["links are not followed"]);
    }
}

#[test]
fn what_is_no_archive_does_not_pass() {
    let sandbox = archived(1);
    verify(&sandbox, &["--max-terms", "3"]).fails(3, &["not checked: ", "--max-terms"]);
    sandbox.write(MANIFEST, r#"{"archive": 1, "entries": []}"#);
    verify(&sandbox, &[]).fails(1, &["lists no entry"]);
    sandbox.write(MANIFEST, r#"{"archive": 2, "entries": []}"#);
    verify(&sandbox, &[]).fails(1, &["version 2 is unknown"]);
    fs::remove_file(sandbox.path(MANIFEST)).unwrap();
    verify(&sandbox, &[]).fails(2, &["store is not an archive"]);
}

fn start_adding(sandbox: &Sandbox, number: usize) -> std::process::Child {
    let mut command = sandbox.command(
        binary("cert"),
        &["archive", "add", "store", &format!("{number}.cert")],
    );
    command.stdout(Stdio::null()).spawn().unwrap()
}

#[test]
fn additions_at_once_lose_nothing() {
    let sandbox = programs(12);
    let children: Vec<_> = (0..12)
        .map(|number| start_adding(&sandbox, number))
        .collect();
    children
        .into_iter()
        .for_each(|mut child| assert!(child.wait().unwrap().success()));
    assert_eq!(
        verify(&sandbox, &[]).success(),
        "12 of 12 entries are valid\n"
    );
}

#[test]
fn a_killed_addition_leaves_a_whole_archive() {
    let (sandbox, mut random) = (programs(12), fastrand::Rng::with_seed(7));
    add(&sandbox, &["0.cert"]).success();
    for number in 1..12 {
        let mut child = start_adding(&sandbox, number);
        std::thread::sleep(Duration::from_micros(random.u64(..15_000)));
        child.kill().and_then(|()| child.wait()).unwrap();
        verify(&sandbox, &[]).success();
        add(&sandbox, &[&format!("{number}.cert")]).success();
    }
    assert_eq!(
        verify(&sandbox, &[]).success(),
        "12 of 12 entries are valid\n"
    );
    assert!(
        files_in(sandbox.path("store"))
            .iter()
            .all(|file| !file.to_string_lossy().contains(".cert-"))
    );
}

#[test]
fn every_command_shows_an_advisory() {
    let sandbox = archived(1);
    verify(&sandbox, &["--no-advisories"]).success();
    for name in ["other-environment.cert", "swap.fun"] {
        let path = support::root().join("tests/verdicts").join(name);
        sandbox.write(name, fs::read(path).unwrap());
    }
    let advisory = ["advisory: Nothing ties the environment"];
    add(
        &sandbox,
        &["other-environment.cert", "--source", "swap.fun"],
    )
    .fails(0, &advisory);
    let listed = sandbox.cert(&["archive", "list", "store"]).success();
    assert_eq!(listed.matches(advisory[0]).count(), 1, "{listed}");
    let output = verify(&sandbox, &[]);
    output.fails(0, &advisory);
    assert!(output.stdout.ends_with("touches 1 of them\n"));
    verify(&sandbox, &["--no-advisories"]).fails(1, &[advisory[0], "1 of 2 entries failed"]);
}
