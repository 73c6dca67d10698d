//! An archive keeps one name for a program, tells programs apart, and deletes only what is its own.

use serde_json::Value;
use support::Sandbox;

const ADD: &str =
    "add() { cert check $2 | cert archive add $1 - --source $2 --replace >/dev/null; }\n";

fn names_after(sandbox: &Sandbox, script: &str) -> Vec<String> {
    sandbox.shell(&format!("{ADD}{script}")).success();
    let manifest: Value = serde_json::from_str(&sandbox.read("paper/store/manifest.json")).unwrap();
    let entries = manifest["entries"].as_array().unwrap();
    let name = |entry: &Value| entry["name"].as_str().unwrap().to_owned();
    entries.iter().map(name).collect()
}

fn paper() -> Sandbox {
    let sandbox = Sandbox::with("paper/main.fun", "1;");
    sandbox.write("paper/sub/main.fun", "2;");
    sandbox.write("a/main.fun", "3;");
    sandbox.write("b/main.fun", "4;");
    sandbox
}

#[test]
fn programs_outside_the_folder_do_not_evict_each_other() {
    let script =
        "cd paper; add store ../a/main.fun; add store $PWD/../b/main.fun; add store main.fun
        cert archive verify store --sources .";
    let expected = ["(up)/a/main.fun", "(up)/b/main.fun", "main.fun"];
    assert_eq!(names_after(&paper(), script), expected);
    let alone = "cd paper; add store ../a/main.fun; cert archive verify store --sources ../a";
    assert_eq!(names_after(&paper(), alone), ["(up)/a/main.fun"]);
}

#[test]
fn a_program_has_one_name_from_every_folder() {
    let places = [
        "(cd paper; add store sub/main.fun)",
        "(cd paper/sub; add ../store main.fun)",
        "(cd paper/sub; add $PWD/../store ./main.fun)",
    ];
    for first in places {
        let others = places.join("; echo '5;' >> paper/sub/main.fun; ");
        let script = format!(
            "{first}; {others}; add paper/store paper/sub/main.fun
            cert archive verify paper/store --sources paper"
        );
        assert_eq!(names_after(&paper(), &script), ["sub/main.fun"]);
    }
}

#[test]
fn a_renamed_program_is_removed_with_its_own_files() {
    let sandbox = paper();
    let rename = "cd paper; add store main.fun; add store sub/main.fun
        mv sub/main.fun sub/new.fun; add store sub/new.fun";
    assert_eq!(names_after(&sandbox, rename).len(), 3);
    let verify = "cert archive verify paper/store --sources paper";
    sandbox.shell(verify).fails(1, &["no longer exists"]);
    let unknown = sandbox.shell("cert archive remove paper/store sub/main.fun other.fun");
    unknown.fails(2, &["no entry other.fun"]);
    let ambiguous = sandbox.shell("cd paper/sub; cert archive remove ../store main.fun");
    ambiguous.fails(2, &["could mean main.fun", "or sub/main.fun"]);
    let remove = format!("cert archive remove paper/store sub/main.fun; {verify}");
    assert_eq!(names_after(&sandbox, &remove), ["main.fun", "sub/new.fun"]);
    let objects = std::fs::read_dir(sandbox.path("paper/store/objects")).unwrap();
    assert_eq!(objects.count(), 5);
    let by_digits = "cd paper; cert archive remove store $(cert check main.fun |
        cert archive add store - --source main.fun | cut -d '(' -f 2 | cut -c 1-8)";
    assert_eq!(names_after(&sandbox, by_digits), ["sub/new.fun"]);
}

#[test]
fn only_its_own_leftovers_are_deleted() {
    let sandbox = paper();
    let leftover = "paper/store/.cert-a1B2c3D4.unfinished";
    let users = [
        "paper/store/.cert-notes.txt",
        "paper/store/objects/.cert-backup",
    ];
    for name in users.into_iter().chain([leftover]) {
        sandbox.write(name, "text");
    }
    names_after(&sandbox, "cd paper; add store main.fun");
    assert_eq!(users.map(|name| sandbox.read(name)), ["text"; 2]);
    assert!(!sandbox.path(leftover).exists());
}

#[test]
fn a_folder_with_a_foreign_manifest_is_left_alone() {
    let sandbox = paper();
    sandbox.write("site/manifest.json", "{\"name\": \"a web page\"}");
    let output = sandbox.shell(&format!("{ADD}add site paper/main.fun"));
    output.fails(1, &["site/manifest.json"]);
    assert_eq!(std::fs::read_dir(sandbox.path("site")).unwrap().count(), 1);
}

#[test]
fn a_namesake_in_another_folder_evicts_nothing() {
    let from = |folder| format!("(cd {folder}; add $OLDPWD/paper/store main.fun)");
    let (first, second) = (from("a"), from("b"));
    for (between, expected) in [
        ("true", ["(up)/b/main.fun", "main.fun"]),
        ("echo 5 > a/main.fun", ["(up)/b/main.fun", "main.fun"]),
        ("rm a/main.fun", ["(up)/b/main.fun", "main.fun"]),
        (
            "rm paper/store/.root paper/main.fun",
            ["b/main.fun", "main.fun"],
        ),
    ] {
        let script = format!("{first}; {between}; {second}; echo 6 > b/main.fun; {second}");
        assert_eq!(names_after(&paper(), &script), expected, "{between}");
    }
}

#[test]
fn the_root_is_remembered_and_moves_with_the_archive() {
    let script = "mv paper old; (cd old; add store main.fun); mv old paper
        cd paper; echo 5 > main.fun; (cd sub; add ../store main.fun); add store main.fun";
    let sandbox = paper();
    assert_eq!(names_after(&sandbox, script), ["main.fun", "sub/main.fun"]);
    let other =
        "cert check a/main.fun -o a/c; cert archive add paper/store a/c --sources a --replace";
    sandbox.shell(other).fails(2, &["names its programs from"]);
    let unrecorded = format!("rm paper/store/.root; {other}");
    sandbox
        .shell(&unrecorded)
        .fails(2, &["names its programs from"]);
}

#[test]
fn an_entry_with_a_bare_name_is_replaced_only_on_evidence() {
    let start = "echo 1 > a/one.fun; (cd a; add $OLDPWD/paper/store one.fun)
        cd paper; rm store/.root";
    let unchanged = format!("{start}; add store ../a/one.fun");
    assert_eq!(names_after(&paper(), &unchanged), ["(up)/a/one.fun"]);
    let changed = format!(
        "{start}; echo 2 > ../a/one.fun; cert check ../a/one.fun -o ../a/c
        cert archive add store ../a/c --replace"
    );
    let output = paper().shell(&format!("{ADD}{changed}"));
    output.fails(0, &["one.fun (", "kept", "cert archive remove"]);
    let told = format!("{changed} --sources ../a");
    assert_eq!(names_after(&paper(), &told), ["one.fun"]);
}
