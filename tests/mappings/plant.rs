//! Mistakes made one at a time in a clean module, each with the verdict that it must get.

use std::fs;

use super::{check, files};
use crate::support::{Workspace, shared};

/// Makes each edit to a file that `is_wanted`, and says how many there were.
fn run_edits(is_wanted: fn(&str) -> bool) -> Option<usize> {
    let cases = shared()?.join("cases");
    let workspace = Workspace::new(&[]);
    let sources = files(&cases.join("plant")).into_iter().filter(|it| it.0.contains('/'));
    sources.for_each(|(name, text)| workspace.write(&name, text));
    assert_eq!(check(workspace.root(), &["."], None).0, []);

    let edits: toml::Table =
        toml::from_str(&fs::read_to_string(cases.join("plant-edits.toml")).unwrap()).unwrap();
    let mut count = 0;
    for (name, edit) in &edits {
        let field = |key: &str| edit.get(key).and_then(toml::Value::as_str);
        let file = field("file").unwrap_or("modules/pump/module.xml");
        if !is_wanted(file) {
            continue;
        }
        let original = workspace.read(file);
        let edited = original.replacen(field("old").unwrap(), field("new").unwrap(), 1);
        assert_ne!(edited, original, "{name}");
        workspace.write(file, edited);
        let (found, _) = check(workspace.root(), &["."], None);
        workspace.write(file, original);

        let has = |severity: &str| found.iter().any(|it| it.severity == severity);
        let is_right = match field("expect").unwrap() {
            "error" => has("error"),
            "warning" => has("error") || has("warning"),
            "note" => !found.is_empty(),
            _ => !has("error") && !has("warning"),
        };
        assert!(is_right, "{name}: {found:#?}");
        assert!(found.len() <= 1, "{name} is one mistake: {found:#?}");
        count += 1;
    }
    Some(count)
}

#[test]
fn each_edit_to_the_mapping_gets_its_verdict() {
    assert_ne!(run_edits(|file| !file.ends_with(".exp")), Some(0));
}

#[test]
fn each_edit_to_a_schema_gets_its_verdict() {
    assert_ne!(run_edits(|file| file.ends_with(".exp")), Some(0));
}

#[test]
fn a_name_that_only_the_mapping_needs_is_no_unused_use() {
    let workspace = Workspace::new(&[
        ("express-lsp.toml", "[severity]\nunused-use = \"warning\"\n"),
        (
            "plant.exp",
            "SCHEMA plant; ENTITY asset; END_ENTITY; ENTITY machine SUBTYPE OF (asset); END_ENTITY; ENTITY site; END_ENTITY; ENTITY route; END_ENTITY; END_SCHEMA;",
        ),
        (
            "pump/arm.exp",
            "SCHEMA Pump_arm; ENTITY Pump; END_ENTITY; ENTITY Site; END_ENTITY; END_SCHEMA;",
        ),
        ("pump/mim.exp", "SCHEMA Pump_mim; USE FROM plant (machine, site, route); END_SCHEMA;"),
        (
            "pump/mapping.yaml",
            "ae:\n- {entity: Pump, aimelt: asset}\n- {entity: Site, aimelt: site}\n",
        ),
    ]);
    let (found, _) = check(workspace.root(), &["."], None);
    let [only] = &found[..] else { panic!("{found:#?}") };
    assert!(only.code == "unused-use" && only.message.contains("`route`"), "{only:?}");
}

#[test]
fn statistics_say_how_many_ends_were_not_checked_and_why() {
    let workspace = Workspace::new(&[
        ("site/arm.exp", "SCHEMA Site_arm; ENTITY Site; END_ENTITY; END_SCHEMA;"),
        (
            "pump/arm.exp",
            "SCHEMA Pump_arm; USE FROM Site_arm; ENTITY Pump; home : Site; twin : Pump; END_ENTITY; END_SCHEMA;",
        ),
        (
            "pump/mim.exp",
            "SCHEMA Pump_mim; ENTITY site; END_ENTITY; ENTITY pump; home : site; twin : pump; END_ENTITY; END_SCHEMA;",
        ),
        (
            "pump/mapping.yaml",
            "ae:\n- entity: Pump\n  aimelt: pump\n  aa:\n  - {attribute: home, refpath: pump.home -> site}\n  - {attribute: twin, refpath: pump.twin -> pump}\n",
        ),
    ]);
    let run = workspace.run(&["check", "--statistics"]);
    let lines = "Ends of attribute paths checked: 1 of 2\n      1  not checked: to something whose mapping is not in the workspace\n";
    assert!(run.stdout.contains(lines), "{run:#?}");
    let json = workspace.run(&["check", "--statistics", "--format", "json"]).json();
    assert_eq!(json["statistics"]["unchecked_path_ends"]["target_not_mapped"], 1);
}
