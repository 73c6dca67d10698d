use std::fs::{self, File};

use support::{Output, Sandbox, binary, in_parallel};

use crate::{ODD_FILE, ODD_NAMES, SAMPLES, certify, workshop};

#[test]
fn every_example_packs_to_a_third_and_back() {
    in_parallel(&SAMPLES, |sample| {
        let sandbox = Sandbox::with("a.cert", &sample.text);
        sandbox.cert(&["pack", "a.cert", "-o", "a.bin"]).success();
        let size = fs::read(sandbox.path("a.bin")).unwrap().len();
        assert!(
            3 * size <= sample.text.len(),
            "{}: {size} of {} bytes",
            sample.name,
            sample.text.len()
        );
        let mut packed = sandbox.verdict("a.bin");
        packed["certificate"] = "a.cert".into();
        assert_eq!(packed, sandbox.verdict("a.cert"));
        assert!(
            sandbox.cert(&["unpack", "a.bin"]).success() == sample.text,
            "{}",
            sample.name
        );
    });
}

#[test]
fn packing_gives_what_the_checker_writes_and_reads_standard_input() {
    let sandbox = Sandbox::with(ODD_FILE, ODD_NAMES);
    sandbox.cert(&["check", ODD_FILE, "-o", "a.cert"]).success();
    sandbox
        .cert(&["check", ODD_FILE, "--binary", "-o", "checked.bin"])
        .success();
    let mut pack = sandbox.command(binary("cert"), &["pack", "-", "-o", "packed.bin"]);
    Output::of(pack.stdin(File::open(sandbox.path("a.cert")).unwrap())).success();
    assert_eq!(
        fs::read(sandbox.path("packed.bin")).unwrap(),
        fs::read(sandbox.path("checked.bin")).unwrap()
    );
    assert_eq!(
        sandbox.cert(&["unpack", "packed.bin"]).success(),
        sandbox.read("a.cert")
    );
}

#[test]
fn unused_and_repeated_lines_survive() {
    let sandbox = workshop::sandbox();
    sandbox
        .cert(&[&["pack", "a.cert", "-o", "a.bin"][..], &workshop::RULES].concat())
        .success();
    let unpacked = sandbox
        .cert(&[&["unpack", "a.bin"][..], &workshop::RULES].concat())
        .success();
    assert_eq!(
        unpacked,
        sandbox
            .read("a.cert")
            .replace("%20", " ")
            .replace("  \"", " \"")
    );
}

#[test]
fn a_cut_file_leaves_the_output_alone() {
    let sandbox = certify("a.fun", "1 + 2;");
    sandbox.cert(&["pack", "a.cert", "-o", "a.bin"]).success();
    let packed = fs::read(sandbox.path("a.bin")).unwrap();
    sandbox.write("a.bin", &packed[..packed.len() - 1]);
    sandbox
        .cert(&["unpack", "a.bin", "-o", "a.cert"])
        .fails(1, &["a.bin", "cut short"]);
    sandbox.verdict("a.cert");
}

#[test]
fn the_longest_text_is_written_with_every_byte_escaped() {
    let certificate = Sandbox::with("a.f", "0;").cert(&["check", "a.f"]).success();
    let longest = format!("\"{}\"", "%25".repeat(1 << 16));
    let renamed = certificate
        .replace("\"line-1\"", &longest)
        .replace("\"a.f\"", &longest);
    assert_eq!(renamed.matches(&longest).count(), 2);
    let sandbox = Sandbox::with("a.cert", &renamed);
    sandbox.cert(&["pack", "a.cert", "-o", "a.bin"]).success();
    assert!(sandbox.cert(&["unpack", "a.bin"]).success() == renamed);
}

/// Such a certificate is written in pieces and read in batches, on several threads.
#[test]
fn a_long_certificate_is_the_same_each_time_and_in_both_encodings() {
    let definition = |i: usize| format!("f{i} = lambda X. lambda x:X. f{} [X] x;\n", i / 2);
    let definitions: String = (1..4000).map(definition).collect();
    let fields: Vec<String> = (0..20_000).map(|i| format!("l{i}:Nat")).collect();
    let wide = format!("lambda r:{{{}}}. r;", fields.join(","));
    let program = format!("f0 = lambda X. lambda x:X. x; {definitions} {wide}");
    let sandbox = Sandbox::with("a.f", program);
    let text = sandbox.cert(&["check", "a.f"]).success();
    sandbox
        .cert(&["check", "a.f", "--binary", "-o", "a.bin"])
        .success();
    assert!(sandbox.cert(&["unpack", "a.bin"]).success() == text);

    let line = 1 + text
        .lines()
        .position(|it| it.starts_with("(s20000 "))
        .unwrap();
    let twice_broken = text
        .replace("(s20000 ", "(s20000 T-Var) (")
        .replace("(end)", "(");
    sandbox.write("a.cert", twice_broken);
    let output = sandbox.kernel(&["verify", "a.cert"]);
    output.fails(1, &[&format!("line {line}:")]);
}
