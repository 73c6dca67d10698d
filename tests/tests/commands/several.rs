//! `cert check` on several files and folders.

use support::Sandbox;

fn project() -> Sandbox {
    let sandbox = Sandbox::with("src/a/main.fun", "def one = 1;");
    sandbox.write("src/b/main.fun", "true;");
    sandbox.write("src/b/main.f", "unit;");
    sandbox.write("src/notes.txt", "no program");
    sandbox.write("src/.hidden/broken.fun", "(");
    sandbox
}

#[test]
fn a_folder_is_summed_up_in_order() {
    let expected = "src/a/main.fun: certified\n  one : Int\nsrc/b/main.f: certified\n";
    let output = project().cert(&["check", "src", "--types"]).success();
    assert!(output.starts_with(expected), "{output}");
    assert!(output.ends_with("3 of 3 files are certified\n"), "{output}");
}

#[test]
fn each_file_gets_the_certificate_that_it_gets_alone() {
    let sandbox = project();
    let arguments = [
        "check",
        "src/a",
        "src/b",
        "./src/b/main.f",
        "--out-dir",
        "out",
    ];
    assert!(sandbox.cert(&arguments).success().contains("3 of 3"));
    for name in ["a/main.fun", "b/main.fun", "b/main.f"] {
        let alone = sandbox.cert(&["check", &format!("src/{name}")]).success();
        assert_eq!(sandbox.read(&format!("out/{name}.cert")), alone);
    }
}

#[test]
fn a_failure_stops_no_other_file_and_decides_the_exit_code() {
    let sandbox = project();
    sandbox.write("src/a/bad.fun", "1 + true;");
    let output = sandbox.cert(&["check", "src", "--out-dir", "out"]);
    output.fails(1, &["src/a/bad.fun:1:5"]);
    assert!(output.stdout.starts_with("src/a/bad.fun: type error\n"));
    assert!(output.stdout.ends_with("3 of 4 files are certified\n"));
    assert!(!sandbox.path("out/a/bad.fun.cert").exists());
    sandbox.verdict("out/b/main.f.cert");
    sandbox
        .cert(&["check", "src", "gone.fun"])
        .fails(2, &["gone.fun"]);
}

#[test]
fn what_cannot_be_meant_is_refused() {
    let sandbox = project();
    sandbox.write("empty/notes.txt", "");
    for (arguments, reason) in [
        (&["check", "empty"][..], "has no program"),
        (&["check", "src", "-o", "x.cert"], "--out-dir"),
        (&["check", "src", "-"], "standard input"),
    ] {
        sandbox.cert(arguments).fails(2, &[reason]);
    }
}

#[cfg(unix)]
#[test]
fn no_certificate_replaces_another_files_program() {
    let sandbox = Sandbox::with("a.fun", "1");
    sandbox.write("b.fun", "2");
    let script = "mkdir o; ln -s ../b.fun o/a.fun.cert; cert check a.fun b.fun --out-dir o";
    let output = sandbox.shell(script);
    output.fails(2, &["would replace the program o/a.fun.cert"]);
    assert!(!output.stderr.contains("stale"));
    assert_eq!(sandbox.read("b.fun"), "2");
}

#[test]
fn the_old_certificate_of_a_file_that_fails_is_called_stale() {
    let (sandbox, arguments) = (project(), ["check", "src", "--out-dir", "out"]);
    sandbox.cert(&arguments).success();
    sandbox.write("src/a/main.fun", "1 + true;");
    let output = sandbox.cert(&arguments);
    output.fails(1, &["warning: out/a/main.fun.cert is stale"]);
    assert_eq!(output.stderr.matches("stale").count(), 1);
}
