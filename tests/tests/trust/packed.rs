//! Forgeries in the binary encoding.

use kernel::Options;
use support::Sandbox;

use super::{refusal, refuses};

/// The magic, the version, and the length and name of the rule set with its digest.
const BEFORE_SOURCE_NAME: usize = 8 + 1 + 4 + 32;

fn packed() -> Vec<u8> {
    let sandbox = Sandbox::with("p.fun", "def id = \\a : *. \\x : a. x; id Int 300");
    sandbox
        .cert(&["check", "p.fun", "--binary", "-o", "p.cert"])
        .success();
    std::fs::read(sandbox.path("p.cert")).unwrap()
}

#[test]
fn cut_at_any_byte_or_continued() {
    let whole = packed();
    (1..whole.len()).for_each(|length| refuses(&whole[..length], "cut short"));
    refuses([&whole[..], &[0]].concat(), "there is more after (end)");
}

#[test]
fn a_length_prefix_that_lies() {
    let whole = packed();
    let with_length = |prefix: &[u8]| {
        [
            &whole[..BEFORE_SOURCE_NAME],
            prefix,
            &whole[BEFORE_SOURCE_NAME + 1..],
        ]
        .concat()
    };
    for length in [1 << 20, u64::from(u32::MAX), 1 << 32, 1 << 62, u64::MAX] {
        refuses(
            with_length(&[&[253], &length.to_le_bytes()[..]].concat()),
            "a length prefix asks for more than",
        );
    }
    refuses(with_length(&[251, 0xFF, 0xFF]), "cut short");
    refuses(with_length(&[255]), "the bytes are damaged");
}

#[test]
fn a_transfer_that_changed_line_ends() {
    let mut bytes = packed();
    bytes.retain(|&byte| byte != b'\r');
    assert!(refusal(bytes).contains("copied as text"));
}

#[test]
fn a_changed_byte_is_refused_or_changes_only_names() {
    let whole = packed();
    let mut options = Options::default();
    let original = kernel::verify(&whole[..], &options).unwrap();
    options.rules = Some(original.calculus.clone());
    for (position, bit) in
        (0..whole.len()).flat_map(|position| (0..8).map(move |bit| (position, bit)))
    {
        let mut bytes = whole.clone();
        bytes[position] ^= 1 << bit;
        let Ok(accepted) = kernel::verify(&bytes[..], &options) else {
            continue;
        };
        // The literal 300 is written once, so changing it gives a true claim about another program.
        let has_literal = accepted
            .terms
            .iter()
            .any(|&term| accepted.kernel.terms().as_int(term) == Some(300));
        assert_eq!(
            accepted.digest() == original.digest(),
            has_literal,
            "bit {bit} of byte {position}"
        );
    }
}
