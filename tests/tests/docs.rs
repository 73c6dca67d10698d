//! The commands that the documentation shows give the output that it shows.
#![cfg(unix)]

use std::path::Path;
use std::{env, fs};

use support::{Output, Sandbox, binary, files_in, in_parallel, root};

/// Each command of the `console` blocks, with its output.
fn sessions(page: &str) -> Vec<(String, String)> {
    let blocks = page
        .split("```console\n")
        .skip(1)
        .map(|rest| rest.split("```").next().unwrap());
    let mut commands = Vec::<(String, String)>::new();
    for line in blocks.flat_map(str::lines) {
        match line.strip_prefix("$ ") {
            Some(command) => commands.push((command.into(), String::new())),
            None => commands
                .last_mut()
                .expect("a block starts with a command")
                .1
                .extend([line.trim_end(), "\n"]),
        }
    }
    commands
}

/// In `pattern`, `…` stands for any text.
fn matches(pattern: &str, text: &str) -> bool {
    let Some((start, rest)) = pattern.split_once('…') else {
        return pattern == text;
    };
    let (middle, end) = rest.rsplit_once('…').unwrap_or(("", rest));
    let inner = text
        .strip_prefix(start)
        .and_then(|text| text.strip_suffix(end));
    inner
        .and_then(|inner| {
            middle
                .split('…')
                .try_fold(inner, |text, part| Some(text.split_once(part)?.1))
        })
        .is_some()
}

fn copy_of_the_repository() -> Sandbox {
    let sandbox = Sandbox::default();
    let folders = [
        "docs",
        "examples",
        "kernel",
        "proofs",
        "certs/archive",
        "tests/programs",
        "tests/verdicts",
    ]
    .into_iter()
    .filter(|it| root().join(it).exists());
    for file in folders.flat_map(files_in) {
        let copy = sandbox.path(file.strip_prefix(root()).unwrap().to_str().unwrap());
        fs::create_dir_all(copy.parent().unwrap()).unwrap();
        fs::copy(file, copy).unwrap();
    }
    fs::create_dir(sandbox.path(".bin")).unwrap();
    for name in ["cert", "kernel"] {
        std::os::unix::fs::symlink(binary(name), sandbox.path(&format!(".bin/{name}"))).unwrap();
    }
    sandbox
}

/// For each command of the page, what is wrong with its output, if anything.
fn follow(page: &Path, wants_tools: bool) -> Vec<Option<String>> {
    let commands = sessions(&fs::read_to_string(page).unwrap());
    let needs_tools = |command: &str| {
        ["coqc ", "pdflatex ", "lualatex "]
            .iter()
            .any(|tool| command.contains(tool))
    };
    if wants_tools != commands.iter().any(|(command, _)| needs_tools(command)) {
        return Vec::new();
    }
    let sandbox = copy_of_the_repository();
    let path = format!(
        "{}:{}",
        sandbox.path(".bin").display(),
        env::var("PATH").unwrap()
    );
    let check = |(command, shown): &(String, String)| {
        let output = Output::of(
            sandbox
                .command("sh", &["-c", &format!("exec 2>&1\n{command}")])
                .env("PATH", &path),
        );
        let printed: String = output
            .stdout
            .lines()
            .flat_map(|line| [line.trim_end(), "\n"])
            .collect();
        let is_wrong = !matches(shown.trim_end(), printed.trim_end());
        is_wrong.then(|| format!("{}: `{command}` printed\n{printed}", page.display()))
    };
    commands.iter().map(check).collect()
}

fn follow_every_page(wants_tools: bool) {
    let outcomes = in_parallel(&pages(), |page| follow(page, wants_tools)).concat();
    assert!(!outcomes.is_empty());
    let wrong: Vec<String> = outcomes.into_iter().flatten().collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

fn pages() -> Vec<std::path::PathBuf> {
    let mut pages = files_in("docs");
    pages.extend(["README.md", "ARCHITECTURE.md"].map(|page| root().join(page)));
    pages.retain(|page| {
        page.extension().is_some_and(|extension| extension == "md") && page.exists()
    });
    pages
}

#[test]
fn shown_commands_give_the_shown_output() {
    follow_every_page(false);
}

#[test]
#[ignore = "needs Coq and TeX Live"]
fn so_do_those_that_need_other_tools() {
    follow_every_page(true);
}

#[test]
fn links_lead_to_files() {
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let prose: String = text.split('`').step_by(2).collect();
        let targets = prose
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split([')', '#']).next());
        for target in targets.filter(|target| !target.contains("://")) {
            assert!(
                page.with_file_name(target).exists(),
                "{} links to {target}",
                page.display()
            );
        }
    }
}
