use serde_json::{Value, json};
use support::{Output, Sandbox, in_parallel};

use crate::{ODD_FILE, ODD_NAMES, certify, countdown, smallest, workshop};

fn explain(sandbox: &Sandbox, arguments: &[&str]) -> String {
    sandbox
        .cert(&[&["explain", "--format", "html"], arguments].concat())
        .success()
}

/// Opens a page, lets `visitor` use it through the functions of `visitor.js`, and gives what that returns.
fn visit(sandbox: &Sandbox, page: &str, visitor: &str) -> Value {
    sandbox.write(
        "a.html",
        format!(
            "{page}<script>{}\nreport(() => {{ {visitor} }});</script>",
            include_str!("visitor.js")
        ),
    );
    let flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
        --disable-component-update --disable-sync --window-size=1200,800 --dump-dom";
    let mut command = sandbox.command("chromium", &Vec::from_iter(flags.split(' ')));
    command.arg(format!(
        "--user-data-dir={}",
        tempfile::tempdir_in(sandbox.path(""))
            .unwrap()
            .path()
            .display()
    ));
    // Chromium refuses to start its own sandbox as root.
    command.args(
        (Output::of(&mut sandbox.command("id", &["-u"])).success() == "0\n")
            .then_some("--no-sandbox"),
    );
    let dump =
        Output::of(command.arg(format!("file://{}", sandbox.path("a.html").display()))).success();
    let report = dump
        .split_once("<body>")
        .and_then(|(_, rest)| rest.split_once("</body>"))
        .expect("a report")
        .0;
    serde_json::from_str(report).unwrap_or_else(|_| panic!("the page failed: {report}"))
}

#[test]
fn a_page_loads_nothing_and_no_name_becomes_markup() {
    let (odd, workshop) = (certify(ODD_FILE, ODD_NAMES), workshop::sandbox());
    for page in [
        explain(&odd, &["a.cert"]),
        explain(&workshop, &[&["a.cert"][..], &workshop::RULES].concat()),
    ] {
        assert_eq!(page.matches("</script>").count(), 2);
        for foreign in [
            "<b>100",
            "<odd>",
            "<b>citation",
            "http:",
            "https:",
            " src=",
            "<link",
        ] {
            assert!(!page.contains(foreign), "{foreign}");
        }
    }
}

#[test]
#[ignore = "needs Chromium"]
fn every_calculus_opens() {
    in_parallel(
        &Vec::from_iter(smallest().into_iter().filter(|sample| sample.is_run)),
        |sample| {
            let sandbox = Sandbox::with("a.cert", &sample.text);
            let visitor = "click('open-all'); press('End'); return [all('.row').length > 3, text('#rule b') === text('[aria-selected=true] .name')];";
            assert_eq!(
                visit(&sandbox, &explain(&sandbox, &["a.cert"]), visitor),
                json!([true, true]),
                "{}",
                sample.name
            );
        },
    );
}

#[test]
#[ignore = "needs Chromium"]
fn the_keyboard_and_the_search_lead_through_the_tree() {
    let sandbox = certify(ODD_FILE, ODD_NAMES);
    let visitor = "
        const seen = [document.title.split(' ')[0]], look = () => seen.push(text('#judgment'));
        press('ArrowDown', 'ArrowRight'); look();
        seen.push(text('#rule figcaption'));
        press('ArrowLeft', 'ArrowLeft', 'ArrowLeft', 'ArrowLeft', 'ArrowDown'); look();
        press('/'); type('⊢ жук'); look();
        seen.push(text('#found'));
        type('W-Nil'); seen.push(text('#found'));
        click('routine'); look();
        const paper = () => getComputedStyle(document.body).backgroundColor, before = paper();
        click('theme'); seen.push(paper() !== before);
        return seen;";
    let expected = json!([
        ODD_FILE,
        "∅[Fun], a_b : ⋆, é' : a_b ⊢ é' : a_b",
        "T-Var paper Yang 2019, Fig. 4.3",
        "∅[Fun] ⊢ Definition : Int → Int → Bool",
        "∅[Fun], forall_ : Int, жук : Int ⊢ жук : Int",
        "1 of 1",
        "no match",
        "⊢ ∅[Fun]",
        true
    ]);
    assert_eq!(
        visit(&sandbox, &explain(&sandbox, &["a.cert"]), visitor),
        expected
    );
}

#[test]
#[ignore = "needs Chromium"]
fn a_hundred_thousand_steps_make_few_elements() {
    let sandbox = certify("a.fun", &countdown(10_000));
    assert!(sandbox.verdict("a.cert")["steps"].as_u64().unwrap() > 100_000);
    let visitor = "
        click('open-all'); press('/'); type('1 + 9998 computes');
        return [text('#judgment'), all('.row').length < 50, all('#rows')[0].offsetHeight / all('.row')[0].offsetHeight > 1e5];";
    let page = explain(&sandbox, &["a.cert", "--max-print", "120"]);
    assert_eq!(
        visit(&sandbox, &page, visitor),
        json!(["1 + 9998 computes 9999", true, true])
    );
}

#[test]
#[ignore = "needs Chromium"]
fn rules_can_be_searched() {
    let sandbox = workshop::sandbox();
    let visitor = "press('/'); type('citation'); return all('figure:not([hidden]) figcaption').map((it) => it.textContent);";
    let found = visit(&sandbox, &explain(&sandbox, &workshop::RULES), visitor);
    assert_eq!(found, json!(["Any extension a <b>citation</b> *) 100%"]));
}
