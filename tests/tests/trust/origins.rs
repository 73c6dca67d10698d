//! `docs/origins.md` is generated from the rule files. Run this test with `UPDATE_DOCS=1` to rewrite it.

use std::fmt::Write;

use kernel::Calculus;
use kernel::trusted::Origin;
use support::root;

const INTRODUCTION: &str = "\
# Where each rule comes from

Generated from the origins that [the rule files](../kernel/rules) state, by `UPDATE_DOCS=1 cargo test origins`.
`kernel rules NAME` prints the rules themselves. [What is trusted](trust.md) explains the four origins.
";

fn page() -> String {
    let mut page = INTRODUCTION.to_owned();
    for calculus in Calculus::built_in_names()
        .into_iter()
        .map(|name| Calculus::built_in(name).unwrap())
    {
        let (rules, mut groups) = (
            &calculus.rules.rules,
            Vec::<((Origin, &str), Vec<&str>)>::new(),
        );
        for rule in rules.ids() {
            let source = (rules[rule].origin, &*rules[rule].citation);
            match groups.iter_mut().find(|group| group.0 == source) {
                Some(group) => group.1.push(rules.name(rule)),
                None => groups.push((source, vec![rules.name(rule)])),
            }
        }
        groups.sort();
        let (name, title, digest) = (calculus.name(), &calculus.title, calculus.digest());
        writeln!(page, "\n## `{name}`: {title}\n\nDigest `{digest}`.\n\n| Origin | Source | Rules |\n|---|---|---|")
            .unwrap();
        for ((origin, citation), names) in groups {
            writeln!(
                page,
                "| {} | {} | {} |",
                origin.name(),
                citation.replace('|', "\\|"),
                names.join(", ")
            )
            .unwrap();
        }
    }
    page
}

#[test]
fn the_table_of_origins_is_current() {
    let path = root().join("docs/origins.md");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(&path, page()).unwrap();
    }
    assert!(
        std::fs::read_to_string(path).unwrap() == page(),
        "docs/origins.md is stale: rerun with UPDATE_DOCS=1"
    );
}
