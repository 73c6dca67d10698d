use std::fs::File;

use support::{Output, Sandbox, binary};

fn converse(sandbox: &Sandbox, input: impl AsRef<[u8]>) -> Output {
    sandbox.write("input", input);
    let input = File::open(sandbox.path("input")).unwrap();
    let arguments = ["repl", "--fuel", "1000"];
    Output::of(sandbox.command(binary("cert"), &arguments).stdin(input))
}

fn answers(input: &str) -> String {
    converse(&Sandbox::default(), input).success()
}

#[test]
fn every_calculus_defines_runs_and_explains() {
    let names = "fun fun-cbv fun-full iso-sub iso-sub-full iso-sigma sig stlc f fsub fsubsup d dsub dsubsup dot obj";
    for name in names.split(' ') {
        let keyword = if name == "dot" { "val" } else { "def" };
        let output = answers(&format!(
            ":lang {name}\n{keyword} a = 1 + 1\n:t a < 1\na + a\n:explain a"
        ));
        assert!(
            output.starts_with("a : Int\nBool\n4 : Int\na\n"),
            "{name}: {output}"
        );
        assert!(output.contains("1 + 1"), "{name}: {output}");
    }
}

#[test]
fn an_item_may_take_several_lines() {
    let input = "data Coin = Heads\n  | Tails\ndef value = \\c : Coin.\n\ncase c of Heads => 1 -- one\n  | Tails => 0\n/* a\ncomment */ value (\nTails)";
    assert!(answers(input).ends_with("value : Coin -> Int\n0 : Int\n"));
}

#[test]
fn a_failure_loses_no_definition() {
    let input = "def a = 1\ndef a = a + true\n)\n(error : Int)\ndefrec spin : Int -> Int = \\n. spin (n + 1)\nspin 0
:load missing.fun\n:lang nothing\n:frobnicate\n#spec nothing\n:lang dot\n:lang fun\na + 1";
    let output = converse(&Sandbox::default(), input);
    output.fails(
        3,
        &[
            "mismatched types",
            "missing.fun",
            "no command",
            "is not taken",
        ],
    );
    assert_eq!(
        output.stdout,
        "a : Int\nerror\nspin : Int -> Int\ntimeout\n2 : Int\n"
    );
}

#[test]
fn goals_are_refused_and_the_prompt_goes_on() {
    let sandbox = Sandbox::with("g.goals", "#rules \"r.rules\"\n");
    for entry in [":load g.goals", "#rules \"r.rules\""] {
        let output = converse(&sandbox, format!("{entry}\n1 + 1"));
        output.fails(2, &["no goals"]);
        assert_eq!(output.stdout, "2 : Int\n");
    }
    let output = sandbox.cert(&["repl", "--rules", "r.rules"]);
    output.fails(2, &["no goals"]);
}

#[test]
fn a_store_lasts_from_entry_to_entry() {
    let output = answers("#lang fsub\ndef r = ref 1\nr := !r + 1\nr := !r + 1\n!r");
    assert!(output.ends_with("\n3 : Int\n"), "{output}");
}

#[test]
fn what_is_saved_is_what_a_file_gives() {
    let sandbox = Sandbox::with("lib.f", "def twice = lambda n : Int. n + n;\ntwice 1;");
    let input =
        ":load lib.f\ntwice true\ntwice 21\n:save s.cert\n:save s.fun\n:save s.fun\n:save lib.f";
    converse(&sandbox, input).fails(2, &["replaces no file"]);
    assert!(sandbox.read("lib.f").starts_with("def twice"));
    let printed = sandbox
        .cert(&["run", "s.fun", "--cert", "file.cert"])
        .success();
    assert_eq!(printed, "2 : Int\n42 : Int\n");
    assert_eq!(sandbox.read("s.cert"), sandbox.read("file.cert"));
    sandbox.verdict("s.cert");
}

#[test]
fn saving_loses_no_file() {
    let sandbox = Sandbox::with("paper.tex", "precious");
    converse(&sandbox, "1\n:save paper.tex").fails(2, &["replaces no file"]);
    assert_eq!(sandbox.read("paper.tex"), "precious");
    for name in ["mine.fun", "mine.cert"] {
        let input = format!(
            "def a = 1\n:save {name}\ndef precious = 2\n:save ./{name}\n:lang dot\n1\n:save {name}"
        );
        converse(&sandbox, input).fails(2, &["holds what was entered in fun"]);
        assert!(sandbox.read(name).contains("precious"));
    }
}

#[test]
fn a_definition_without_a_value_is_said_to_be_dropped() {
    let dropped = "nothing was kept, since the run of a definition ends in no value";
    let input = ":lang fsub\ndef a = 1\nassume x : Int\ndef y = x + 1\na + 1";
    let output = converse(&Sandbox::default(), input);
    assert!(output.stderr.contains("`assume` it instead"), "{output:?}");
    assert_eq!(
        output.stdout,
        format!("a : Int\nx : Int\nstuck\n{dropped}\n2 : Int\n")
    );
    for entry in [
        "def a = 1; def c = (raise : Int)",
        "(raise : Int); def c = (raise : Int)",
    ] {
        let output = answers(&format!(":lang fsub\n{entry}\n1 + 1"));
        assert_eq!(output, format!("raise\n{dropped}\n2 : Int\n"));
    }
    let output = answers(":lang fsub\n(raise : Int); def c = 1\nc");
    assert_eq!(output, "c : Int\nraise\n1 : Int\n");
}

#[test]
fn a_loaded_file_keeps_pierces_spelling() {
    let sandbox = Sandbox::with(
        "p.f",
        "ref = lambda x:Int. x + 1;\n++ = ref;\ntry error with 3;",
    );
    let output = converse(
        &sandbox,
        ":load p.f\nref (\n++ 1)\n:save s.f\n:save s.cert\n:save s.fun",
    );
    output.fails(2, &["a name that ends in `.f`"]);
    assert!(output.stdout.contains("3 : Int\n3 : Int\n"), "{output:?}");
    let printed = sandbox
        .cert(&["run", "s.f", "--cert", "file.cert"])
        .success();
    assert_eq!(printed, "3 : Int\n3 : Int\n");
    assert_eq!(sandbox.read("s.cert"), sandbox.read("file.cert"));
}

#[test]
fn a_loaded_file_sees_earlier_definitions() {
    let sandbox = Sandbox::with("use.fun", "def b = a + 1;");
    let output = converse(&sandbox, "def a = 1\n:load use.fun\nb").success();
    assert_eq!(output, "a : Int\nb : Int\n2 : Int\n");
    converse(&sandbox, ":load use.fun").fails(1, &["unknown name `a`", "use.fun:1:9"]);
    converse(&sandbox, "def a = true\n:load use.fun")
        .fails(1, &["mismatched types", "line 1 of use.fun"]);
}

#[test]
fn blanks_and_comments_do_not_split_an_item_in_a_pipe() {
    for gap in [
        "\n",
        "\n\n",
        "\n-- c\n",
        " -- c;\n",
        "\n/* a\nb; */\n\n// c\n",
    ] {
        assert_eq!(answers(&format!("1 + 1{gap}  + 2")), "4 : Int\n", "{gap}");
        assert_eq!(
            answers(&format!("1{gap}2{gap}:t 3")),
            "1 : Int\n2 : Int\nInt\n",
            "{gap}"
        );
    }
}

#[test]
fn a_pipe_may_have_any_encoding() {
    let text = "\u{FEFF}def a = 1\r\n:type a\r\n";
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for input in [text.as_bytes(), &utf16] {
        assert_eq!(
            converse(&Sandbox::default(), input).success(),
            "a : Int\nInt\n"
        );
    }
}

#[cfg(unix)]
#[test]
#[ignore = "needs tmux"]
fn a_terminal_has_history_and_survives_control_c() {
    let script = format!(
        "t() {{ tmux -S socket \"$@\"; }}
        see() {{ for _ in $(seq 600); do t capture-pane -p | grep -qF -- \"$1\" && return; sleep 0.1; done
            t capture-pane -p >&2; exit 1; }}
        trap 't kill-server' EXIT
        t new-session -d -y 50 'XDG_STATE_HOME=$PWD exec {} repl --fuel 99999999999'
        see 'fun>'; t send-keys 'def a =' Enter; see '   |'; t send-keys '20' Enter; see 'a : Int'
        t send-keys 'defrec spin : Int -> Int = \\n. spin (n + 1)' Enter; see 'spin : Int -> Int'
        t send-keys 'spin 0' Enter; see 'Ctrl-C stops this'; t send-keys C-c; see interrupted
        t send-keys 'a + 1' Enter; see '21 : Int'
        t send-keys Up BSpace 2 Enter; see '22 : Int'
        grep -qF 'spin 0' cert/history",
        binary("cert").display()
    );
    Sandbox::default().shell(&script).success();
}
