//! Runs the two commands as a user would, each test in a folder of its own.

mod marked;
mod script;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};

use serde_json::Value;
use tempfile::TempDir;

pub use marked::Marked;
pub use script::Script;

/// The root of the repository.
pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .parent()
        .expect("tests/ is in the repository")
        .to_owned()
}

/// Every file below a folder of the repository, sorted.
pub fn files_in(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let entries = fs::read_dir(root().join(folder))
        .expect("the folder exists")
        .map(|entry| entry.unwrap().path());
    let mut files: Vec<_> = entries
        .flat_map(|path| {
            if path.is_dir() {
                files_in(path)
            } else {
                vec![path]
            }
        })
        .collect();
    files.sort();
    files
}

/// The path of `cert` or `kernel`, built beside the running test.
pub fn binary(name: &str) -> PathBuf {
    let test = std::env::current_exe().expect("the test knows its path");
    let folder = test.ancestors().nth(2).expect("tests are built in deps/");
    folder.join(format!("{name}-under-test{}", std::env::consts::EXE_SUFFIX))
}

#[derive(Debug)]
pub struct Output {
    /// `None` if a signal ended the command.
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Output {
    pub fn of(command: &mut Command) -> Self {
        let output = command
            .output()
            .unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Self {
            code: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }

    /// Standard output, once the command is seen to have succeeded.
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!(self.code, Some(0), "{}", self.stderr);
        self.stdout
    }

    /// Asserts the exit code, and that standard error gives each of the reasons.
    #[track_caller]
    pub fn fails(&self, code: i32, reasons: &[&str]) {
        assert_eq!(
            self.code,
            Some(code),
            "{}{}",
            self.stderr,
            self.stdout.chars().take(2000).collect::<String>()
        );
        for reason in reasons {
            assert!(
                self.stderr.contains(reason),
                "expected {reason:?} in:\n{}",
                self.stderr
            );
        }
    }
}

/// A temporary folder in which commands run.
pub struct Sandbox(TempDir);

impl Default for Sandbox {
    fn default() -> Self {
        Self(TempDir::new().expect("a temporary folder"))
    }
}

impl Sandbox {
    /// A folder that holds one file.
    pub fn with(name: &str, content: impl AsRef<[u8]>) -> Self {
        let sandbox = Self::default();
        sandbox.write(name, content);
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, program: impl AsRef<std::ffi::OsStr>, arguments: &[&str]) -> Command {
        let mut command = Command::new(program);
        command
            .args(arguments)
            .current_dir(self.0.path())
            .stdin(Stdio::null());
        command
    }

    pub fn cert(&self, arguments: &[&str]) -> Output {
        Output::of(&mut self.command(binary("cert"), arguments))
    }

    /// Runs a shell script in which `cert` and `kernel` are the two commands.
    pub fn shell(&self, script: &str) -> Output {
        let define = |name| format!("{name}() {{ '{}' \"$@\"; }}\n", binary(name).display());
        let script = define("cert") + &define("kernel") + script;
        Output::of(&mut self.command("sh", &["-ec", &script]))
    }

    pub fn kernel(&self, arguments: &[&str]) -> Output {
        Output::of(&mut self.command(binary("kernel"), arguments))
    }

    /// The JSON verdict on a certificate that must be valid.
    #[track_caller]
    pub fn verdict(&self, certificate: &str) -> Value {
        let output = self.kernel(&["verify", "--json", certificate]);
        assert_eq!(output.code, Some(0), "{}", output.stdout);
        serde_json::from_str(&output.stdout).unwrap()
    }
}

/// Checks a program, which starts with its `#lang` line unless it is Fun, and gives the kernel's verdict.
#[track_caller]
pub fn certified(program: &str) -> Value {
    let sandbox = Sandbox::with("test.fun", program);
    let output = sandbox.cert(&["check", "test.fun"]);
    assert_eq!(output.code, Some(0), "{}\n{program}", output.stderr);
    sandbox.write("test.cert", output.stdout);
    sandbox.verdict("test.cert")
}

/// Asserts that a program is refused with this exit code, for these reasons, and that nothing is written.
#[track_caller]
pub fn refused(program: &str, code: i32, reasons: &[&str]) {
    let output = Sandbox::with("test.fun", program).cert(&["check", "test.fun"]);
    output.fails(code, reasons);
    assert_eq!(output.stdout, "");
}

/// Runs a program with `--cert`, has the kernel verify the run, and gives each value or outcome.
#[track_caller]
pub fn values(program: &str, flags: &[&str]) -> Vec<String> {
    let sandbox = Sandbox::with("test.fun", program);
    let output = sandbox.cert(&[&["run", "test.fun", "--cert", "run.cert"], flags].concat());
    assert!(
        matches!(output.code, Some(0 | 3)),
        "{}\n{program}",
        output.stderr
    );
    sandbox.verdict("run.cert");
    output
        .stdout
        .lines()
        .map(|line| line.split(" : ").next().unwrap_or_default().to_owned())
        .collect()
}

/// Maps on every core, in order. A panic in one job fails the test once the others are done.
pub fn in_parallel<T: Sync, U: Send>(jobs: &[T], work: impl Fn(&T) -> U + Sync) -> Vec<U> {
    let (next, cores) = (
        AtomicUsize::new(0),
        std::thread::available_parallelism().map_or(1, usize::from),
    );
    let worker = || {
        let positions = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        positions
            .map_while(|position| Some((position, work(jobs.get(position)?))))
            .collect::<Vec<_>>()
    };
    let mut results: Vec<(usize, U)> = std::thread::scope(|scope| {
        let workers: Vec<_> = (0..cores).map(|_| scope.spawn(worker)).collect();
        workers
            .into_iter()
            .flat_map(|worker| worker.join().expect("a job failed"))
            .collect()
    });
    results.sort_by_key(|result| result.0);
    results.into_iter().map(|result| result.1).collect()
}
