//! `docs/origins.md` is generated from the rule files. Run this test with `UPDATE_DOCS=1` to rewrite it.

use std::fmt::Write;

use kernel::Calculus;
use kernel::trusted::Origin;
use support::root;

const INTRODUCTION: &str = "\
# Where each rule comes from

A verdict is worth only as much as the rules behind it. This page is for holding those rules against the papers: for each built-in rule
set, it lists which figure each rule is taken from, and which rules are not the paper's. Open the figure, and compare it with what
`kernel rules NAME` prints.

| Origin | The rule | The source column gives |
|---|---|---|
| paper | is the paper's | its figure or section |
| admissible | derives nothing that the others cannot, and keeps certificates short | why that holds |
| extension | adds to the calculus, as integers do | what it adds |
| assumption | admits a hypothesis, which the verdict then lists | what is assumed |

A rule set's *digest* is a hash of its content, by which a certificate names the rules that it needs. [What is trusted](trust.md) has more
on the origins. The pages on [Fun](fun.md), [its variants](iso.md), [F<:](fsub.md), [DOT](dot.md) and [objects](obj.md) give the papers' titles.

The tables are generated from [the rule files](../kernel/rules), by `UPDATE_DOCS=1 cargo test origins`.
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
