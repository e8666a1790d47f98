//! All gp scripts share one name space, in which a later definition silently replaces an earlier one.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

/// The functions that a script defines at the start of a line or of a statement.
fn definitions(script: &str) -> Vec<&str> {
    let is_name = |name: &str| name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    let name = |statement| {
        let (name, rest) = str::trim(statement).split_once('(')?;
        let body = rest.split_once(')')?.1.trim_start().strip_prefix('=')?;
        (!name.is_empty() && is_name(name) && !body.starts_with('=')).then_some(name)
    };
    script.split(['\n', ';']).filter_map(name).collect()
}

/// The scripts that stand as strings in Rust source.
fn inline_scripts(source: &str) -> Vec<&str> {
    let literals = source.split("Script(").skip(1).filter_map(|rest| rest.trim().strip_prefix('"'));
    literals.filter_map(|rest| rest.split('"').next()).collect()
}

fn collect(path: &Path, homes: &mut BTreeMap<String, Vec<PathBuf>>) {
    if path.file_name().is_some_and(|name| name.to_string_lossy().contains("tests")) {
        return;
    } else if path.is_dir() {
        return path.read_dir().unwrap().for_each(|entry| collect(&entry.unwrap().path(), homes));
    }
    let text = fs::read_to_string(path).unwrap();
    let is_gp = path.extension().is_some_and(|extension| extension == "gp");
    let scripts = if is_gp { vec![&text[..]] } else { inline_scripts(&text) };
    for name in scripts.into_iter().flat_map(definitions) {
        homes.entry(name.into()).or_default().push(path.into());
    }
}

#[test]
fn no_function_of_gp_is_defined_twice() {
    let mut homes = BTreeMap::new();
    collect(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &mut homes);
    assert!(["primes_of", "ramified_primes"].iter().all(|name| homes.contains_key(*name)));
    homes.retain(|_, files| files.len() > 1);
    assert!(homes.is_empty(), "{homes:?}");
}
