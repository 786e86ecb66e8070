//! The published tables. Every error pinned here was read against its schemas and is a defect.

use std::fs;
use std::path::Path;

use expect_test::expect_file;

use super::{Finding, Scratch, check, files, path_lines};
use crate::support::{repository, shared};

/// What `check` finds in the mapping files of a corpus folder, and how many paths they have.
fn tables(shared: &Path, folder: &str, needs_library: bool) -> (Vec<Finding>, u64) {
    let root = shared.join("corpus").join(folder);
    let names = files(&root).into_iter().map(|(name, _)| name);
    let names: Vec<_> = names.filter(|it| it.ends_with(".xml") || it.ends_with(".yaml")).collect();
    let library = needs_library.then(|| shared.join("corpus/ap239-modules"));
    check(&root, &names.iter().map(String::as_str).collect::<Vec<_>>(), library.as_deref())
}

/// Compares every finding with `pinned/FOLDER.txt`. `UPDATE_EXPECT=1` writes that anew.
fn assert_pinned(folder: &str, (findings, paths): &(Vec<Finding>, u64)) {
    let mut lines = format!("{paths} paths\n");
    for it in findings {
        // Findings at one place differ in the first name that they give.
        let name = it.message.split('`').nth(1).unwrap_or_default();
        let module = it.file.split('/').nth(1).unwrap();
        lines += format!("{module}:{} {} {} {name}", it.line, it.severity, it.code).trim_end();
        lines.push('\n');
    }
    expect_file![repository().join(format!("tests/mappings/pinned/{folder}.txt"))]
        .assert_eq(&lines);
}

#[test]
fn published_modules_get_their_sure_defects_and_no_other_error() {
    let Some(shared) = shared() else { return };
    let root = shared.join("corpus/published-modules");
    let (findings, _) = check(&root, &["."], Some(&shared.join("corpus/ap239-modules")));
    let defects = fs::read_to_string(root.join("defects.tsv")).unwrap();
    let rows: Vec<Vec<&str>> = defects.lines().skip(1).map(|it| it.split('\t').collect()).collect();
    let is_at = |it: &Finding, row: &[&str]| it.file == row[0] && it.line.to_string() == row[1];
    let sure: Vec<_> = rows.iter().filter(|row| row[2] == "sure").collect();
    assert_eq!(sure.len(), 6);
    for row in sure {
        assert!(findings.iter().any(|it| is_at(it, row)), "missed: {row:?}");
    }
    for error in findings.iter().filter(|it| it.severity == "error") {
        assert!(rows.iter().any(|row| is_at(error, row)), "not a listed defect: {error:?}");
    }
}

#[test]
fn the_ap210_draft() {
    let Some(shared) = shared() else { return };
    let found = tables(&shared, "ap210-mapping", false);
    // Each error is an `assertion_to` that the draft's ARM attribute cannot hold.
    assert_pinned("ap210-mapping", &found);

    let source = fs::read(shared.join("corpus/ap210-mapping/modules/ap210/module.xml")).unwrap();
    let paths = path_lines(&String::from_utf8_lossy(&source));
    let errors: Vec<_> = found.0.iter().filter(|it| it.severity == "error").collect();
    let faulty = paths.iter().filter(|lines| errors.iter().any(|it| lines.contains(&it.line)));
    assert!(faulty.count() * 100 <= paths.len());
}

#[test]
fn the_ap239_modules() {
    let Some(shared) = shared() else { return };
    // A rule that no schema declares, and `considered_instances` for `considered_instance`.
    assert_pinned("ap239-modules", &tables(&shared, "ap239-modules", false));
}

#[test]
fn the_ap210_modules() {
    let Some(shared) = shared() else { return };
    // An element on `qualitative_uncertainty` whose path ends on its sibling, and `=>` for `<=`.
    assert_pinned("ap210-modules", &tables(&shared, "ap210-modules", false));
}

#[test]
fn the_yaml_modules() {
    let Some(shared) = shared() else { return };
    // `considered_instances` again.
    assert_pinned("yaml-mappings", &tables(&shared, "yaml-mappings", true));
}

#[test]
fn the_published_modules() {
    let Some(shared) = shared() else { return };
    // Among them `set_2` with the path of `set_1`, and a `name` that its entity's path fixes.
    assert_pinned("published-modules", &tables(&shared, "published-modules", true));
}

#[test]
fn safe_fixes_mend_most_warnings_of_the_published_modules_and_add_none() {
    let Some(shared) = shared() else { return };
    let Scratch { workspace, library, .. } = Scratch::new(&shared, ("published-modules", true));
    let findings = || check(workspace.root(), &["."], library.as_deref()).0;
    let fix = || {
        workspace.run(&[
            "check",
            "--fix",
            "--library",
            library.as_ref().unwrap().to_str().unwrap(),
        ]);
        files(workspace.root())
    };
    let before = findings();
    assert_eq!(fix(), fix());
    let after = findings();
    let warnings = |all: &[Finding]| all.iter().filter(|it| it.severity == "warning").count();
    assert!(warnings(&after) * 2 <= warnings(&before));
    assert!(after.iter().all(|it| before.contains(it)), "{after:#?}");
}
