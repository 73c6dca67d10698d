//! The flags of the `kernel` command, and its exit code when things around it go wrong.

use support::Sandbox;

use super::identity;

#[test]
fn a_source_is_never_compared_by_its_start_alone() {
    let start = format!("1;\n--{}", " ".repeat(1019));
    let sandbox = Sandbox::with("p.fun", &start);
    sandbox.cert(&["check", "p.fun", "-o", "c.cert"]).success();
    let verify = || {
        sandbox.kernel(&[
            "verify",
            "--max-bytes",
            "1024",
            "--source",
            "p.fun",
            "c.cert",
        ])
    };
    verify().success();
    sandbox.write("p.fun", start + "\n2;");
    verify().fails(3, &["p.fun: the source has more than 1024 bytes"]);
}

#[test]
fn each_json_verdict_names_its_certificate() {
    let sandbox = Sandbox::with("good.cert", identity());
    sandbox.write("bad.cert", identity().replace("(end)", ""));
    let output = sandbox.kernel(&["verify", "--json", "good.cert", "bad.cert", "absent.cert"]);
    assert_eq!(output.code, Some(2));
    let lines = output.stdout.lines().map(|line| {
        let verdict: serde_json::Value = serde_json::from_str(line).unwrap();
        format!("{} {}", verdict["certificate"], verdict["valid"])
    });
    let expected = [
        "\"good.cert\" true",
        "\"bad.cert\" false",
        "\"absent.cert\" false",
    ];
    assert_eq!(Vec::from_iter(lines), expected);
}

#[test]
fn a_closed_pipe_does_not_hide_an_invalid_certificate() {
    let sandbox = Sandbox::with("good.cert", identity());
    sandbox.write("bad.cert", identity().replace("(end)", ""));
    for flags in [&[][..], &["--json"]] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let arguments = [&["verify", "good.cert", "bad.cert"], flags].concat();
        let mut command = sandbox.command(support::binary("kernel"), &arguments);
        let output = support::Output::of(command.stdout(writer));
        output.fails(
            1,
            if flags.is_empty() {
                &["bad.cert: invalid"]
            } else {
                &[]
            },
        );
    }
}

/// The name of each rule that `kernel rules` prints with these arguments.
fn rules(arguments: &[&str]) -> Vec<String> {
    let printed = Sandbox::default()
        .kernel(&[&["rules"], arguments].concat())
        .success();
    let bars = printed.lines().filter(|line| line.starts_with("  ─"));
    bars.map(|line| line.trim_start_matches([' ', '─']).to_owned())
        .collect()
}

#[test]
fn rules_are_chosen_by_figure_or_origin() {
    let second = rules(&["v1/fsub", "--figure", "2"]);
    assert!(second.iter().any(|rule| rule.ends_with("Fig. 1 and 2)")));
    assert!(second.iter().all(|rule| rule.ends_with(" 2)")));
    assert_eq!(second, rules(&["v1/fsub", "--figure", "Figure 2"]));
    let section = rules(&["v1/obj", "--figure", "section 2.1"]);
    assert!(!section.is_empty() && section.iter().all(|rule| rule.ends_with("Section 2.1)")));
    let admissible = rules(&["v1/dot", "--origin", "admissible"]);
    assert!(!admissible.is_empty() && admissible.iter().all(|rule| rule.contains("(admissible: ")));
    let output = Sandbox::default().kernel(&["rules", "fun", "--figure", "4"]);
    output.fails(2, &["no rule cites 4", "Fig. 4.2"]);
}

#[test]
fn a_lookup_names_its_variable() {
    let printed = Sandbox::default().kernel(&["rules", "v1/fsub"]).success();
    assert!(printed.contains("\n  x : T ∈ Γ\n"), "{printed}");
}

/// A valid certificate with so many more terms. The last of them is on the line of its number plus 4.
fn with_many_terms(count: usize) -> String {
    let terms: String = (1..=count)
        .map(|it| format!("(t{it} app t{} t0)\n", it - 1))
        .collect();
    let lines = format!("(t0 true)\n{terms}(s0 V-True)\n(claim value s0 t0 \"c\")");
    super::fun().line(&lines).end()
}

#[test]
fn a_long_certificate_is_refused_for_its_earliest_mistake() {
    let valid = with_many_terms(60_000);
    let unchecked = |text: &str| text.replace("app t39999 t0", "app t49999 t0");
    let unreadable = |text: &str, at| text.replace(&format!("(t{at} app"), &format!("(t{at} ap"));
    for (certificate, reason) in [
        (unchecked(&valid), "line 40004: t49999 is not defined"),
        (
            unreadable(&unchecked(&valid), 40_001),
            "line 40004: t49999 is not defined",
        ),
        (
            unreadable(&unchecked(&valid), 39_999),
            "line 40003: the rule set has no constructor `ap`",
        ),
        (
            valid.replace("s0 t0 \"c", "s0 t1 \"c"),
            "line 60006: the claim `c` is not",
        ),
        (valid.replace("(end)", ""), "(end) is missing"),
        (valid.clone() + "(end)", "more after (end)"),
    ] {
        super::refuses(certificate, reason);
    }
    assert_eq!(Sandbox::with("c.cert", valid).verdict("c.cert")["steps"], 1);
}

#[test]
#[cfg(target_os = "linux")]
fn the_kernel_gives_up_when_memory_runs_out() {
    let sandbox = Sandbox::with("c.cert", with_many_terms(600_000));
    for kibibytes in [20_000, 30_000, 45_000] {
        let output = sandbox.shell(&format!("ulimit -v {kibibytes}; kernel verify c.cert"));
        output.fails(3, &["c.cert: not checked", "no more memory"]);
    }
}
