//! Output is whole or absent.

use std::process::Stdio;

use support::{Output, Sandbox, binary};

use super::PROGRAM;

#[test]
fn a_failed_check_leaves_the_old_certificate() {
    let sandbox = Sandbox::with("p.fun", "1 + true");
    sandbox.write("p.cert", "old");
    sandbox
        .cert(&["check", "p.fun", "-o", "p.cert"])
        .fails(1, &["type error"]);
    sandbox
        .cert(&["run", "p.fun", "--cert", "p.cert"])
        .fails(1, &["type error"]);
    assert_eq!(sandbox.read("p.cert"), "old");
}

#[test]
fn the_program_is_never_overwritten() {
    let sandbox = Sandbox::with("p.fun", PROGRAM);
    sandbox
        .cert(&["check", "p.fun", "-o", "./p.fun"])
        .fails(2, &["would replace the program"]);
    sandbox
        .cert(&["run", "p.fun", "--cert", "p.fun"])
        .fails(2, &["would replace the program"]);
    assert_eq!(sandbox.read("p.fun"), PROGRAM);
    sandbox
        .cert(&["check", "p.fun", "-o", "absent/p.cert"])
        .fails(2, &["cannot write absent/p.cert"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk() {
    let sandbox = Sandbox::with("p.fun", "1;".repeat(2000));
    sandbox.cert(&["check", "p.fun", "-o", "p.cert"]).success();
    for (name, arguments) in [
        ("cert", ["check", "p.fun"]),
        ("cert", ["run", "p.fun"]),
        ("kernel", ["verify", "p.cert"]),
    ] {
        let full = std::fs::File::options()
            .write(true)
            .open("/dev/full")
            .unwrap();
        Output::of(sandbox.command(binary(name), &arguments).stdout(full))
            .fails(2, &["No space left"]);
    }
    // A limit on file size fails the write half way, as a disk that fills would.
    let (before, cert) = (sandbox.read("p.cert"), binary("cert"));
    let limited = [
        "-c",
        "trap '' XFSZ; ulimit -f 8; exec \"$0\" check p.fun -o p.cert",
        cert.to_str().unwrap(),
    ];
    Output::of(&mut sandbox.command("sh", &limited)).fails(2, &["cannot write p.cert"]);
    assert_eq!(sandbox.read("p.cert"), before);
    assert_eq!(std::fs::read_dir(sandbox.path(".")).unwrap().count(), 2);
}

#[test]
fn a_closed_pipe_ends_a_command_quietly() {
    let sandbox = Sandbox::with("p.fun", PROGRAM);
    sandbox.cert(&["check", "p.fun", "-o", "p.cert"]).success();
    let commands = [
        ("cert", ["check", "p.fun"]),
        ("cert", ["run", "p.fun"]),
        ("kernel", ["show", "p.cert"]),
        ("kernel", ["rules", "fun"]),
    ];
    for (name, arguments) in commands {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = Output::of(
            sandbox
                .command(binary(name), &arguments)
                .stdout(Stdio::from(writer)),
        );
        assert_eq!((output.code, &*output.stderr), (Some(0), ""));
    }
}

fn with_closed_output(sandbox: &Sandbox, arguments: &[&str]) -> Output {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    Output::of(sandbox.command(binary("cert"), arguments).stdout(writer))
}

#[test]
fn a_closed_pipe_changes_no_file_and_hides_no_failure() {
    let sandbox = Sandbox::with("p.fun", "1; 2; 3;");
    sandbox.cert(&["run", "p.fun", "--cert", "whole"]).success();
    with_closed_output(&sandbox, &["run", "p.fun", "--cert", "piped"]).success();
    assert_eq!(sandbox.read("piped"), sandbox.read("whole"));
    sandbox.write("stuck.f", "1; true false;");
    with_closed_output(&sandbox, &["run", "stuck.f", "--unchecked"]).fails(1, &["stuck"]);
    with_closed_output(&sandbox, &["check", "p.fun", "stuck.f"]).fails(1, &["type error"]);
}

#[cfg(unix)]
#[test]
fn no_input_is_overwritten() {
    const RULES: &str = "(calculus mine \"mine\") (include \"part\")";
    let sandbox = Sandbox::with("p.fun", PROGRAM);
    sandbox.write("mine.txt", RULES);
    sandbox.write("part.rules", "(sort tm)");
    sandbox.cert(&["check", "p.fun", "-o", "p.cert"]).success();
    for (script, role) in [
        ("cert explain --rules mine.txt -o mine.txt", "rule file"),
        ("cert explain --rules mine.txt -o part.rules", "rule file"),
        ("cert pack p.cert --rules mine.txt -o mine.txt", "rule file"),
        ("cert check - -o p.fun < p.fun", "program"),
        ("ln -s p.fun link; cert check p.fun -o link", "program"),
        ("cert export --coq - -o p.cert < p.cert", "certificate"),
    ] {
        let reason = format!("would replace the {role}");
        sandbox.shell(script).fails(2, &[&reason]);
    }
    assert_eq!(sandbox.read("p.fun"), PROGRAM);
    assert_eq!(sandbox.read("mine.txt"), RULES);
    assert_eq!(sandbox.read("part.rules"), "(sort tm)");
}

#[cfg(unix)]
#[test]
fn descriptors_are_appended_to_and_links_are_followed() {
    let sandbox = Sandbox::with("p.fun", PROGRAM);
    let certificate = sandbox.cert(&["check", "p.fun"]).success();
    let script = "echo before > log
        cert check p.fun -o /dev/stdout >> log
        cert check p.fun -o /dev/fd/3 3>> log
        mkdir far; ln -s new.cert far/link; ln -s far/link near
        cert check p.fun -o near
        test -L near; test -L far/link";
    sandbox.shell(script).success();
    assert_eq!(
        sandbox.read("log"),
        format!("before\n{certificate}{certificate}")
    );
    assert_eq!(sandbox.read("far/new.cert"), certificate);
    let circle = sandbox.shell("ln -s round round; cert check p.fun -o round");
    circle.fails(2, &["cannot write round", "circle"]);
}

#[cfg(unix)]
#[test]
fn an_interrupted_file_is_private_and_is_removed() {
    use std::os::unix::fs::PermissionsExt;
    use std::os::unix::process::ExitStatusExt;

    let sandbox = Sandbox::with("p.fun", "1 + 1;".repeat(3000));
    let prepare =
        "cert check p.fun -o p.cert; mkdir out; echo old > out/p.txt; chmod 600 out/p.txt";
    sandbox.shell(prepare).success();
    let files = || std::fs::read_dir(sandbox.path("out")).unwrap();
    let arguments = ["explain", "p.cert", "--all", "-o", "out/p.txt"];
    // The signal may come after the command has ended.
    let was_interrupted = |_| {
        sandbox.write("out/p.txt", "old");
        let mut child = sandbox.command(binary("cert"), &arguments).spawn().unwrap();
        while files().count() == 1 && child.try_wait().unwrap().is_none() {}
        for found in files().filter_map(|file| file.unwrap().metadata().ok()) {
            assert_eq!(found.permissions().mode() & 0o777, 0o600);
        }
        if child.try_wait().unwrap().is_none() {
            sandbox.shell(&format!("kill -INT {}", child.id()));
        }
        child.wait().unwrap().signal() == Some(2) && sandbox.read("out/p.txt") == "old"
    };
    assert!((0..20).any(was_interrupted));
    assert_eq!(files().count(), 1);
}

#[cfg(target_os = "linux")]
#[test]
fn a_hang_up_leaves_no_file_and_nohup_ignores_it() {
    use std::os::unix::process::ExitStatusExt;

    let sandbox = Sandbox::with("p.fun", "1 + 1;".repeat(3000));
    sandbox.shell("cert check p.fun -o p.cert").success();
    let files = || std::fs::read_dir(sandbox.path("out")).unwrap().count();
    let cert = binary("cert");
    let explain = [
        cert.to_str().unwrap(),
        "explain",
        "p.cert",
        "--all",
        "-o",
        "out/p.txt",
    ];
    let hang_up = |launcher: &str, flags: &[&str]| {
        sandbox.write("out/p.txt", "old");
        let mut command = sandbox.command(launcher, &[flags, &explain].concat());
        let mut child = command.stdout(std::process::Stdio::null()).spawn().unwrap();
        while files() == 1 && child.try_wait().unwrap().is_none() {}
        if child.try_wait().unwrap().is_none() {
            sandbox.shell(&format!("kill -HUP {}", child.id()));
        }
        child.wait().unwrap()
    };
    // The signal may come after the command has ended.
    assert!((0..20).any(|_| hang_up("env", &["--default-signal=HUP"]).signal() == Some(1)));
    assert_eq!(files(), 1);
    assert!(hang_up("nohup", &[]).success());
}

#[cfg(unix)]
#[test]
fn a_file_past_the_limit_on_size_is_an_error_and_is_removed() {
    let sandbox = Sandbox::with("p.fun", "1 + 1;".repeat(300));
    let output = sandbox.shell("ulimit -f 1; cert check p.fun -o p.cert");
    output.fails(2, &["cannot write p.cert"]);
    assert_eq!(std::fs::read_dir(sandbox.path(".")).unwrap().count(), 1);
}

#[test]
fn a_file_name_that_promises_another_format_is_refused() {
    let sandbox = Sandbox::default();
    let output = sandbox.cert(&["explain", "--lang", "stlc", "-o", "a.PDF"]);
    output.fails(2, &["no .PDF file", "pdflatex a.tex"]);
    assert!(!sandbox.path("a.PDF").exists());
}

#[cfg(target_os = "linux")]
#[test]
fn running_out_of_memory_is_giving_up() {
    let sandbox = Sandbox::with("sum.fun", format!("0{}", " + 1".repeat(100_000)));
    let output = sandbox.shell("ulimit -v 100000; cert check sum.fun -o sum.cert");
    output.fails(3, &["gave up", "no more memory"]);
    let output = sandbox.shell("ulimit -v 100000; cert check sum.fun --json");
    let diagnostic: serde_json::Value = serde_json::from_str(&output.stderr).unwrap();
    assert_eq!(diagnostic["kind"], "gave up");
    assert_eq!(std::fs::read_dir(sandbox.path(".")).unwrap().count(), 1);
}

#[test]
fn colour_is_off_in_a_pipe_unless_it_is_asked_for() {
    let sandbox = Sandbox::with("p.fun", "1 + true");
    let is_coloured = |flags: &[&str]| {
        let output = sandbox.cert(&[&["check", "p.fun"], flags].concat());
        output.stderr.contains('\x1b')
    };
    assert!(is_coloured(&["--color", "always"]));
    assert!(!is_coloured(&[]));
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish"] {
        let script = Sandbox::default().cert(&["completions", shell]).success();
        assert!(script.contains("out-dir"), "{shell}");
    }
}
