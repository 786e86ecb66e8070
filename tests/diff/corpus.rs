//! Published schemas, and the cases that come with them.

use std::fs;

use super::*;
use crate::support::shared;

#[test]
fn every_edit_of_the_works_schema_gets_its_verdicts() {
    let Some(cases) = shared().map(|it| it.join("cases/data")) else { return };
    let old = fs::read_to_string(cases.join("works.exp")).unwrap();
    let edits: toml::Table =
        fs::read_to_string(cases.join("works-edits.toml")).unwrap().parse().unwrap();
    for (name, edit) in &edits {
        let new = old.replace(edit["old"].as_str().unwrap(), edit["new"].as_str().unwrap());
        let workspace = Workspace::new(&[("old.exp", &old), ("new.exp", &new)]);
        let found = changes(&workspace.run(&["diff", "old.exp", "new.exp", "--format", "json"]));
        for whom in ["data", "schemas"] {
            let mut verdicts = ["breaking", "review", "compatible"].into_iter();
            let worst = verdicts.find(|verdict| found.iter().any(|it| it[whom] == *verdict));
            let allowed = edit[whom].as_array().unwrap();
            assert!(
                allowed.contains(&worst.unwrap_or("none").into()),
                "{name}, {whom}: {found:#?}"
            );
        }
    }
}

#[test]
fn formatting_changes_nothing() {
    let Some(modules) = shared().map(|it| it.join("corpus/ap239-modules")) else { return };
    let copy = Workspace::new(&[]);
    for path in
        ignore::Walk::new(&modules).map(|it| it.unwrap().into_path()).filter(|it| it.is_file())
    {
        copy.write(
            path.strip_prefix(&modules).unwrap().to_str().unwrap(),
            fs::read(&path).unwrap(),
        );
    }
    assert!(!copy.run(&["fmt"]).stdout.is_empty());
    assert_eq!(kinds(&copy, &[modules.to_str().unwrap(), "."]), [""; 0]);
}

#[test]
fn a_replaced_entity_is_traced_to_the_module_that_still_names_it() {
    let Some(corpus) = shared().map(|it| it.join("corpus")) else { return };
    let args = [
        "diff",
        "ap239-modules",
        "published-modules",
        "--library",
        "ap239-modules",
        "--format",
        "json",
    ];
    let found = changes(&run_in(&corpus, &args));
    let change = found
        .iter()
        .find(|it| it["item"] == "Resource_as_realized_resource_item" && it["of"] == "entity");
    let change = change.unwrap();
    assert_eq!(change["schemas"], "breaking");
    assert!(change["errors"].to_string().contains("ap239-modules/modules/"), "{change:#}");
}
