//! Small schemas whose lines are marked with the verdict that they must get.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use crate::support::{repository, run_in, shared};

fn has_its_verdict(case: &Path) -> bool {
    let text = fs::read_to_string(case).unwrap();
    let marked = |mark: &str| -> BTreeSet<u64> {
        let mark = format!("-- expect: {mark}");
        (1..).zip(text.lines()).filter(|(_, line)| line.ends_with(&mark)).map(|it| it.0).collect()
    };
    let report =
        run_in(case.parent().unwrap(), &["check", case.to_str().unwrap(), "--format", "json"])
            .json();
    let found = |severity: &str| -> BTreeSet<u64> {
        let all = report["diagnostics"].as_array().unwrap().iter();
        all.filter(|it| it["severity"] == severity).map(|it| it["line"].as_u64().unwrap()).collect()
    };
    let (errors, one_of, warnings) = (marked("error"), marked("error?"), marked("warning"));
    let faults = &found("warning") | &found("error");
    let any = &faults | &(&found("info") | &found("hint"));
    errors.is_subset(&found("error"))
        && warnings.is_subset(&faults)
        && marked("note").is_subset(&any)
        && marked("clean").is_disjoint(&faults)
        && (one_of.is_empty() || !one_of.is_disjoint(&found("error")))
        && found("error").is_subset(&(&(&errors | &one_of) | &warnings))
}

fn check_shared(name: &str, least: usize) {
    let Some(shared) = shared() else { return };
    check_folder(&shared.join("cases").join(name), least);
}

fn check_folder(folder: &Path, least: usize) {
    let folder = fs::read_dir(folder).unwrap();
    let mut cases: Vec<_> = folder.map(|entry| entry.unwrap().path()).collect();
    assert!(cases.len() >= least, "only {} cases", cases.len());
    cases.retain(|case| !has_its_verdict(case));
    assert!(cases.is_empty(), "{cases:#?}");
}

#[test]
fn every_case_gets_its_verdict() {
    check_shared("express", 137);
}

#[test]
fn what_is_legal_and_still_wrong_gets_its_verdict() {
    check_shared("meaning", 7);
}

#[test]
fn our_own_cases_get_their_verdicts() {
    check_folder(&repository().join("tests/cases"), 4);
}
