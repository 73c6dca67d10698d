//! Embeds every file under `rules/`, keyed by its path without the extension.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn collect(folder: &Path, prefix: &str, entries: &mut Vec<String>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        let name = format!(
            "{prefix}{}",
            path.file_stem().unwrap_or_default().to_string_lossy()
        );
        if path.is_dir() {
            collect(&path, &format!("{name}/"), entries)?;
        } else if path
            .extension()
            .is_some_and(|extension| extension == "rules")
        {
            entries.push(format!("({name:?}, include_str!({path:?}))"));
        }
    }
    Ok(())
}

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=rules");
    let mut entries = Vec::new();
    collect(&env::current_dir()?.join("rules"), "", &mut entries)?;
    entries.sort();
    let output = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default()).join("rules.rs");
    fs::write(output, format!("&[{}]", entries.join(",\n")))
}
