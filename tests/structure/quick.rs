//! The compiler of `scripts/run` takes the passes that it is given, and still unwinds.

use std::process::Command;

/// A batch survives a panic in one row in this way.
const PROGRAM: &str = r#"
struct Guard;
impl Drop for Guard {
    fn drop(&mut self) {
        print!("dropped ");
    }
}
fn main() {
    let rows = std::hint::black_box([2, 0, 3]);
    for row in rows {
        let work = || (Guard, 6 / row).1;
        print!("{:?} ", std::panic::catch_unwind(work).ok());
    }
}
"#;

#[test]
fn the_short_list_of_passes_is_accepted_and_a_panic_is_still_caught() {
    let folder = tempfile::tempdir().unwrap();
    let (source, program) = (folder.path().join("rows.rs"), folder.path().join("rows"));
    std::fs::write(&source, PROGRAM).unwrap();
    let build = Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/quick-rustc"))
        .args(["rustc", "--edition=2024", "-Copt-level=2", "-o"])
        .args([&program, &source])
        .output()
        .unwrap();
    assert_eq!(String::from_utf8_lossy(&build.stderr), "");
    let printed = String::from_utf8(Command::new(program).output().unwrap().stdout).unwrap();
    assert_eq!(printed, "dropped Some(3) dropped None dropped Some(2) ");
}
