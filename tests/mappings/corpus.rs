//! The published tables. Every error listed here was read against its schemas and is a defect.

use std::fs;
use std::path::Path;

use expect_test::expect;

use super::{Finding, check, files, path_lines};
use crate::support::shared;

/// What `check` finds in the mapping files of a corpus folder, and how many paths they have.
fn tables(shared: &Path, folder: &str, needs_library: bool) -> (Vec<Finding>, u64) {
    let root = shared.join("corpus").join(folder);
    let names = files(&root).into_iter().map(|(name, _)| name);
    let names: Vec<_> = names.filter(|it| it.ends_with(".xml") || it.ends_with(".yaml")).collect();
    let library = needs_library.then(|| shared.join("corpus/ap239-modules"));
    check(&root, &names.iter().map(String::as_str).collect::<Vec<_>>(), library.as_deref())
}

/// Each error with its place, then how many warnings each code has.
fn overview((findings, paths): &(Vec<Finding>, u64)) -> String {
    let mut lines = format!("{paths} paths\n");
    let mut warnings = std::collections::BTreeMap::new();
    for it in findings {
        if it.severity == "error" {
            lines += &format!("{}:{} {}\n", it.file.split('/').nth(1).unwrap(), it.line, it.code);
        } else {
            *warnings.entry(&it.code).or_insert(0) += 1;
        }
    }
    lines.extend(warnings.iter().map(|(code, count)| format!("{count} warnings {code}\n")));
    lines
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
    // Each is an `assertion_to` that the draft's ARM attribute cannot hold.
    expect![[r#"
        1568 paths
        ap210:1956 mapping-wrong-assertion
        ap210:5586 mapping-wrong-assertion
        ap210:10994 mapping-wrong-assertion
        ap210:15410 mapping-wrong-assertion
        ap210:17723 mapping-wrong-assertion
        ap210:20366 mapping-wrong-assertion
        ap210:21078 mapping-wrong-assertion
        ap210:22381 mapping-wrong-assertion
        ap210:22753 mapping-wrong-assertion
        536 warnings mapping-missing-entry
        1 warnings path-missing-index
        11 warnings path-wrong-end
    "#]]
    .assert_eq(&overview(&found));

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
    expect![[r#"
        75 paths
        document_definition:9 mapping-unknown-rule
        location_assignment_characterized:31 mapping-unknown-attribute
        location_assignment_characterized:87 mapping-unknown-attribute
        multi_linguism:36 mapping-unknown-attribute
        multi_linguism:73 mapping-unknown-attribute
        3 warnings path-missing-index
    "#]]
    .assert_eq(&overview(&tables(&shared, "ap239-modules", false)));
}

#[test]
fn the_ap210_modules() {
    let Some(shared) = shared() else { return };
    // An element on `qualitative_uncertainty` whose path ends on its sibling, and `=>` for `<=`.
    expect![[r#"
        109 paths
        extended_measure_representation:259 mapping-element-mismatch
        extended_measure_representation:271 mapping-element-mismatch
        inertia_characteristics:39 path-reversed-operator
        inertia_characteristics:53 path-reversed-operator
        inertia_characteristics:67 path-reversed-operator
        inertia_characteristics:89 path-reversed-operator
        inertia_characteristics:103 path-reversed-operator
        inertia_characteristics:117 path-reversed-operator
        1 warnings mapping-missing-entry
        5 warnings mapping-not-interfaced
    "#]]
    .assert_eq(&overview(&tables(&shared, "ap210-modules", false)));
}

#[test]
fn the_yaml_modules() {
    let Some(shared) = shared() else { return };
    // `considered_instances` again.
    expect![[r#"
        20 paths
        location_assignment_characterized:32 mapping-unknown-attribute
        location_assignment_characterized:94 mapping-unknown-attribute
        1 warnings mapping-broken-link
    "#]]
    .assert_eq(&overview(&tables(&shared, "yaml-mappings", true)));
}
