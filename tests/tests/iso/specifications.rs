//! The cube, and specifications of a file's own.

use support::{certified, refused};

#[test]
fn each_corner_of_the_cube_has_exactly_its_rules() {
    let abilities = [
        ("\\a : *. \\x : a. x", "(Box, *)"),
        ("\\a : *. a", "(Box, Box)"),
        ("\\n : Int. Int", "(*, Box)"),
    ];
    let corners = ["stlc", "f", "fw-weak", "fw", "p", "p2", "pw-weak", "coc"];
    for (bits, corner) in corners.into_iter().enumerate() {
        let language = ["fun", "fun-cbv", "fun-full"][bits % 3];
        let start = format!("#lang {language}\n#spec {corner}\nassert * : Box; \\n : Int. n;\n");
        for (bit, (item, rule)) in abilities.into_iter().enumerate() {
            if bits >> bit & 1 == 1 {
                certified(&format!("{start}{item}"));
            } else {
                refused(
                    &format!("{start}{item}"),
                    1,
                    &[&format!("no rule for {rule}"), "test.fun:4:1"],
                );
            }
        }
    }
}

#[test]
fn the_specification_is_part_of_the_claim() {
    let (own, corner) = (
        "#sorts * Box\n#axiom * Box\n#rule * * *\n#rule Box * *\n",
        "#spec f\n",
    );
    let digest = |header: &str| {
        certified(&format!("{header}def id = \\a : *. \\x : a. x"))["digest"].clone()
    };
    assert_eq!(digest(own), digest(corner));
    assert_ne!(digest(corner), digest("#spec coc\n"));
    let verdict = certified("#sorts a b\n#axiom a b\nassert a : b");
    assert!(
        verdict["claims"][1]["text"]
            .as_str()
            .unwrap()
            .contains("∅[‹a› : ‹b›]"),
        "{verdict}"
    );
}

#[test]
fn a_specification_that_is_not_functional_is_refused_with_both_lines() {
    let reason = "the specification is not functional";
    refused(
        "#sorts a b c\n#axiom a b\n#axiom a c\na",
        1,
        &[
            reason,
            "here `a` has type `c`",
            "but here `a` has type `b`",
            "2 | #axiom a b",
        ],
    );
    refused(
        "#spec f\n#rule Box * Box\n1",
        1,
        &[reason, "test.fun:2:1", "1 | #spec f"],
    );
    certified("#spec f\n#rule Box * *\n#axiom * : Box\n1");
}

#[test]
fn a_malformed_line_is_named() {
    for (line, reason) in [
        ("#spec cocc", "did you mean `coc`?"),
        ("#spec", "`#spec coc`"),
        ("#sorts", "`#sorts a b`"),
        ("#sorts a->b", "cannot be the name of a sort"),
        ("#axiom Prop Box", "declare it with `#sorts Prop`"),
        ("#axiom *", "`#axiom a b`"),
        ("#rule * * * *", "`#rule a b c`"),
    ] {
        refused(
            &format!("{line}\n1"),
            1,
            &["syntax error", "test.fun:1:1", reason],
        );
    }
    refused("#lang iso-sub\n#spec f\n1", 1, &["unknown line `#spec`"]);
}
