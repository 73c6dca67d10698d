//! The families' imports go the way that ARCHITECTURE.md says.

use std::fs;
use std::path::Path;

use support::{files_in, root};

const FAMILIES: [&str; 4] = ["iso", "fsub", "dot", "obj"];
/// Each room, with the others that it may use.
const ROOMS: [(&str, &[&str]); 6] = [
    ("syntax", &[]),
    ("core", &[]),
    ("print", &["core"]),
    ("derive", &["core"]),
    ("elaborate", &["syntax", "core", "print", "derive"]),
    ("run", &["core", "derive", "print"]),
];

/// The names that directly follow `prefix` in a text, alone or in a `{…}` group.
fn names_after<'t>(prefix: &str, text: &'t str) -> Vec<&'t str> {
    let first_word = |text: &'t str| {
        let mut words = text
            .trim_start()
            .split(|c: char| !c.is_alphanumeric() && c != '_');
        words.next().unwrap_or_default()
    };
    let mut names = Vec::new();
    for rest in text.split(prefix).skip(1) {
        let Some(group) = rest.strip_prefix('{') else {
            names.push(first_word(rest));
            continue;
        };
        names.push(first_word(group));
        let mut depth = 0;
        for (offset, sign) in group.char_indices() {
            match sign {
                '{' => depth += 1,
                '}' if depth == 0 => break,
                '}' => depth -= 1,
                ',' if depth == 0 => names.push(first_word(&group[offset + 1..])),
                _ => {}
            }
        }
    }
    names
}

/// How a file of a room reaches its family's folder with `super`.
fn way_up(room_folder: &Path, file: &Path) -> String {
    let depth = file.strip_prefix(room_folder).unwrap().components().count();
    "super::".repeat(depth + usize::from(!file.ends_with("mod.rs")))
}

#[test]
fn each_family_has_the_same_rooms() {
    let mut expected: Vec<_> = ROOMS.iter().map(|(room, _)| *room).collect();
    expected.extend(["mod.rs", "program.rs"]);
    expected.sort();
    for family in FAMILIES {
        let entries = fs::read_dir(root().join("checker/src").join(family)).unwrap();
        let mut found: Vec<_> = entries.map(|entry| entry.unwrap().file_name()).collect();
        found.sort();
        assert_eq!(found, expected, "{family}");
    }
}

#[test]
fn a_room_uses_only_those_before_it() {
    for family in FAMILIES {
        for (room, allowed) in ROOMS {
            let folder = root().join("checker/src").join(family).join(room);
            for file in files_in(&folder) {
                let text = fs::read_to_string(&file).unwrap();
                let mut used = names_after(&format!("crate::{family}::"), &text);
                used.extend(names_after(&way_up(&folder, &file), &text));
                for name in used {
                    let is_allowed = name == room || allowed.contains(&name);
                    assert!(is_allowed, "{} uses `{name}`", file.display());
                }
            }
        }
    }
}

#[test]
fn a_family_imports_no_sibling_and_no_translation() {
    for family in FAMILIES {
        for file in files_in(format!("checker/src/{family}")) {
            let text = fs::read_to_string(&file).unwrap();
            for name in names_after("crate::", &text) {
                let is_beside = name == "translate" || FAMILIES.contains(&name);
                assert!(
                    name == family || !is_beside,
                    "{} uses `{name}`",
                    file.display()
                );
            }
        }
    }
}
