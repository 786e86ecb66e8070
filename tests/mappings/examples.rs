//! The mappings in `examples/`.

use expect_test::expect;

use super::check;
use crate::support::repository;

#[test]
fn the_example_library_is_clean() {
    assert_eq!(check(repository(), &["examples/library"], None), (Vec::new(), 15));
}

#[test]
fn the_faulty_mapping_gets_one_finding_for_each_fault() {
    let (findings, _) = check(repository(), &["examples/faulty/modules/valve/module.xml"], None);
    let lines = findings.iter().map(|it| format!("{}:{} {}\n", it.line, it.column, it.code));
    expect![[r#"
        4:17 mapping-missing-entry
        8:15 path-reversed-operator
        12:17 mapping-not-interfaced
        25:22 mapping-unknown-attribute
        32:11 path-missing-index
        42:33 path-not-a-member
    "#]]
    .assert_eq(&lines.collect::<String>());
}
