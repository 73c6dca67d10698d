use serde_json::{Value, json};

use crate::client::Client;

/// In each family, `first` is an integer and the last line uses it.
const PROGRAMS: [&str; 4] = [
    "def first = 1;\n(λx : Int. x < 2) first;",
    "#lang fsub\ndef first = 1;\n(λx : Int. x < 2) first;",
    "#lang dot\nval first = 1;\nnew { def m(x: Int): Bool = x < 2 }.m(first);",
    "#lang obj\ndef first = 1;\nfirst < 2;",
];

#[test]
fn every_family_has_types_definitions_and_an_outline() {
    for text in PROGRAMS {
        let mut client = Client::open("p.fun", text);
        assert_eq!(client.diagnostics(), [] as [Value; 0], "{text}");
        assert!(client.hover("< 2").ends_with(" < 2 : Bool\n```"), "{text}");
        assert!(
            client.hover("first").starts_with("```\nfirst : Int\n```"),
            "{text}"
        );
        let definition = client.at("definition", "first");
        assert_eq!(definition["range"]["start"], client.position("first ="));
        let outline = client.at("documentSymbol", "first");
        assert_eq!(outline.as_array().unwrap().len(), 2);
        assert_eq!(outline[0]["name"], "first");
        client.shut_down();
    }
}

#[test]
fn a_tooltip_says_what_has_the_type() {
    let case = "data B = Mk Bool;\ndef g = \\v : B. case v of -- one\n  Mk h => 1;";
    let dot = "#lang dot\nnew { val a = true; def f(b: Int): Int = b };";
    let shadow = "\\a : *. \\x : a. \\a : *. x";
    for (text, marker, tooltip) in [
        (case, "h =>", "h : Bool"),
        (case, "Mk h", "case v of Mk h => 1 : Int"),
        ("assume f : Int -> Bool", "Int", "Int : *"),
        ("#lang iso-sub\n{a = true}", "a =", "a : Bool"),
        ("#lang obj\n[a = true, b = 1]", "a =", "a : Bool"),
        (dot, "a =", "val a: Bool"),
        (dot, "f(", "def f(b: Int): Int"),
        (
            dot,
            "Int =",
            "new { val a = true; def f(b: Int): Int = b } : { val a: Bool; def f(b: Int): Int }",
        ),
        (
            shadow,
            "x",
            "x : a'\n-- Unless this type binds a', that is an earlier a, which is hidden here.",
        ),
    ] {
        let shown = Client::open("p.fun", text).hover(marker);
        assert_eq!(shown, format!("```\n{tooltip}\n```"));
    }
}

#[test]
fn places_are_right_after_wide_characters_and_in_any_line_ending() {
    for (start, line_end) in [("", "\n"), ("\u{FEFF}", "\r\n")] {
        let text = format!("{start}def 𝔸 = λ𝕩 : Int. 𝕩 + true;{line_end}1 /* 😀 */ + false;");
        let mut client = Client::open("p%20%CE%BB.fun", &text);
        let errors = client.diagnostics();
        assert_eq!(errors[0]["range"]["start"], client.position("true"));
        assert_eq!(errors[1]["range"]["start"], client.position("false"));
        assert_eq!(errors[1]["range"]["end"], client.position(";"));
        client.change(json!({ "range": errors[0]["range"], "text": "1" }));
        assert_eq!(client.diagnostics(), errors[1..]);
    }
}

#[test]
fn a_quick_fix_mends_its_error() {
    for text in [
        "def Same = λt : *. t;\nλ𝕟 : Same Int. 𝕟 + 1;",
        "def counter = 1;\nconuter + 1;",
        "#lang dot\nval o = new { def size(x: Int): Int = x };\no.sise(1);",
    ] {
        let mut client = Client::open("p.fun", text);
        let errors = client.diagnostics();
        let actions = client.at_position("codeAction", &errors[0]["range"]["start"]);
        let changes = actions[0]["edit"]["changes"].as_object().expect(text);
        let edit = &changes.values().next().unwrap()[0];
        client.change(json!({ "range": edit["range"], "text": edit["newText"] }));
        assert_eq!(client.diagnostics(), [] as [Value; 0], "{text}");
    }
}

#[test]
fn an_item_has_its_own_derivation_despite_later_errors() {
    let mut client = Client::open("p.f", "def a = 1;\ndef a = true;\na + 1;");
    assert!(client.hover("a = true").contains("true : Bool"));
    let command = client.at("codeAction", "a = 1")[0].clone();
    client.request("workspace/executeCommand", command);
    let shown = client.receive(|it| it["method"] == "window/showDocument");
    let path = shown["params"]["uri"]
        .as_str()
        .unwrap()
        .strip_prefix("file://")
        .unwrap();
    assert!(std::fs::read_to_string(path).unwrap().contains("1 : Int"));
    client.shut_down();
}

#[test]
fn an_edit_outdates_a_long_search() {
    let endless = "#infer casts\ndefrec F : Int -> * = λn. F (n + 1);\nassume x : F 0;\n";
    let mut client = Client::open("p.fun", &format!("{endless}{}", "x + 1;".repeat(20)));
    client.change(json!({ "text": "1 + true" }));
    let errors = client.diagnostics();
    assert!(
        errors[0]["message"]
            .as_str()
            .unwrap()
            .contains("found `Bool`")
    );
}

#[test]
fn no_input_stops_the_server() {
    let mut client = Client::open("p.fun", "1 + 1");
    client.send_bytes(b"nonsense\r\n\r\nContent-Length: 3\r\n\r\n\xff{]");
    client.send_bytes(b"Content-Length: 99999999999999\r\n\r\nContent-Length: x\r\n\r\n");
    client.notify("textDocument/didChange", json!([1]));
    assert_eq!(client.ask("no/such", Value::Null)["error"]["code"], -32601);
    assert_eq!(
        client.ask("textDocument/hover", json!({}))["error"]["code"],
        -32602
    );
    let far = json!({ "line": u32::MAX, "character": u32::MAX });
    let start = json!({ "line": 0, "character": 0 });
    for text in [
        "",
        "#lang nothing",
        "\0\u{2028}\r(",
        &"(".repeat(20_000),
        "def",
    ] {
        client.change(json!({ "text": text }));
        client.change(json!({ "range": { "start": far, "end": start }, "text": "" }));
        for method in ["hover", "definition", "documentSymbol", "codeAction"] {
            client.at_position(method, &far);
            client.at_position(method, &start);
        }
    }
    client.shut_down();
}

#[test]
fn a_rule_file_has_errors_figures_and_definitions() {
    let text = "(calculus λ \"even\") (sort nat)\n(term zero nat ()) (judgment even (nat))
(rule Zero (paper \"\") --- (even zero))\n";
    let mut client = Client::open("even.rules", text);
    assert_eq!(client.diagnostics(), [] as [Value; 0]);
    assert_eq!(
        client.at("definition", "zero")["range"]["start"],
        client.position("zero nat")
    );
    assert!(client.hover("Zero").contains("─ Zero"));
    assert!(client.hover("even").contains("(judgment even (nat))"));
    assert_eq!(
        client
            .at("documentSymbol", "Zero")
            .as_array()
            .unwrap()
            .len(),
        4
    );
    client.change(json!({ "text": text.replace("(even zero)", "(even ?zero)") }));
    let errors = client.diagnostics();
    assert_eq!(errors[0]["range"]["start"], client.position("zero"));
}

#[test]
fn goals_have_errors_derivations_and_definitions() {
    let rules = std::fs::read(support::root().join("examples/workbench/lists.rules")).unwrap();
    let sandbox = support::Sandbox::with("lists.rules", rules);
    let text = "#rules \"lists.rules\"\ndef same = λx : Int. x\nassert ∅ ⊢ same 1 : ?T\nassert ∅ ⊢ 1 1 : Int\n";
    let mut client = Client::open_in(sandbox, "g.goals", text);
    let errors = client.diagnostics();
    assert_eq!(errors.len(), 1, "{errors:?}");
    assert_eq!(errors[0]["range"]["start"]["line"], 3);
    let derivation = client.hover("assert ∅ ⊢ same");
    assert!(derivation.contains("∅ ⊢ same 1 : Int"), "{derivation}");
    let definition = client.at("definition", "same 1");
    assert_eq!(definition["range"]["start"], client.position("same ="));
}
