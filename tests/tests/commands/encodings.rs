//! Files as editors and shells save them.

use support::Sandbox;

use super::PROGRAM;

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

/// Each way of saving a text, and whether it decodes to the very same text.
fn as_saved(text: &str) -> Vec<(Vec<u8>, bool)> {
    let windows = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    vec![
        (format!("\u{FEFF}{text}").into(), true),
        (text.replace('\n', "\r\n").into(), true),
        (utf16(&windows, u16::to_le_bytes), true),
        (utf16(&windows, u16::to_be_bytes), true),
        (utf16(text, u16::to_le_bytes), true),
        (text.replace(' ', "\t").into(), false),
        (text.replace(' ', "\u{A0}").into(), false),
        (text.trim_end().into(), false),
    ]
}

#[test]
fn sources_and_certificates_keep_their_claim_digest() {
    let sandbox = Sandbox::with("p.fun", PROGRAM);
    let certificate = sandbox.cert(&["check", "p.fun"]).success();
    sandbox.write("p.cert", &certificate);
    let digest = sandbox.verdict("p.cert")["digest"].clone();
    for (source, is_same_text) in as_saved(PROGRAM) {
        sandbox.write("saved.fun", source);
        sandbox
            .cert(&["check", "saved.fun", "-o", "saved.cert"])
            .success();
        assert_eq!(sandbox.verdict("saved.cert")["digest"], digest);
        assert_eq!(
            sandbox
                .kernel(&["verify", "p.cert", "--source", "saved.fun"])
                .code
                == Some(0),
            is_same_text
        );
    }
    for (saved, _) in as_saved(&certificate) {
        sandbox.write("saved.cert", saved);
        assert_eq!(sandbox.verdict("saved.cert")["digest"], digest);
    }
}

#[test]
fn another_encoding_is_named_as_the_cause() {
    let sandbox = Sandbox::with("latin.fun", b"1;\n-- caf\xE9\n");
    sandbox
        .cert(&["check", "latin.fun"])
        .fails(1, &["line 2 is not UTF-8", "legacy code page"]);
    sandbox.write("wide.fun", b"\xFF\xFE\0\0\x31\0\0\0");
    sandbox.cert(&["check", "wide.fun"]).fails(1, &["UTF-32"]);
    sandbox
        .kernel(&["verify", "wide.fun"])
        .fails(1, &["UTF-32"]);
    sandbox.write("cut.fun", b"\xFF\xFE\x31\0\x32");
    sandbox
        .cert(&["check", "cut.fun"])
        .fails(1, &["starts as UTF-16 but is cut"]);
}

#[test]
fn an_extension_in_capitals_picks_the_same_calculus() {
    assert_eq!(
        Sandbox::with("OLD.F", "succ 1;")
            .cert(&["run", "OLD.F"])
            .success(),
        "2 : Int\n"
    );
}

#[test]
fn paths_with_spaces_and_quotes() {
    let (source, certificate) = ("my 100% 'first' (é).fun", "the result.cert");
    let sandbox = Sandbox::with(source, PROGRAM);
    sandbox
        .cert(&["check", source, "-o", certificate])
        .success();
    assert_eq!(sandbox.verdict(certificate)["source"], source);
}

#[test]
fn a_moved_source_is_not_replaced_however_it_was_saved() {
    let sandbox = Sandbox::with("p.fun", PROGRAM);
    sandbox.cert(&["check", "p.fun", "-o", "p.cert"]).success();
    let same_texts = as_saved(PROGRAM).into_iter().filter(|it| it.1);
    for (source, _) in same_texts {
        sandbox.write("moved.fun", &source);
        sandbox
            .cert(&["unpack", "p.cert", "-o", "moved.fun"])
            .fails(2, &["would replace the certificate's source"]);
        assert_eq!(std::fs::read(sandbox.path("moved.fun")).unwrap(), source);
    }
}
