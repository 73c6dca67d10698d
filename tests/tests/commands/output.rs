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
