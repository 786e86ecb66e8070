//! `explain`, and the manual page that it writes.

use super::*;
use crate::support::{repository, run_in};

fn explain(args: &[&str]) -> Run {
    run_in(repository(), &[&["explain"], args].concat())
}

#[test]
fn every_listed_code_is_explained() {
    let list = explain(&[]).stdout;
    let codes: Vec<&str> = list.lines().filter_map(|line| line.split(' ').next()).collect();
    assert!(codes.contains(&"unresolved-name"));
    for code in codes {
        let run = explain(&[code]);
        assert!(run.status == 0 && run.stdout.starts_with(code), "{run:?}");
    }
}

#[test]
fn an_unknown_code_gets_a_suggestion() {
    assert_refused(&explain(&["unresolved-names"]), "did you mean `unresolved-name`?");
}

#[test]
fn the_diagnostics_page_is_fresh() {
    let page = std::fs::read_to_string(repository().join("docs/diagnostics.md")).unwrap();
    assert!(
        page.replace("\r\n", "\n") == explain(&["--markdown"]).stdout,
        "run: cargo run -p express-lsp -- explain --markdown > docs/diagnostics.md"
    );
}
