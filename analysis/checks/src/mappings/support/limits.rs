//! Hostile paths, and what an edit makes the database compute again.

use std::path::Path;
use std::sync::{Arc, Mutex};

use super::fixture::*;
use crate::fixture::{self, Checks, Database};

#[test]
fn wide_and_deep_paths_end() {
    let (mut db, file) = with_mapping(XML, "");
    let nested = |open: &str, close: &str| open.repeat(99) + "asset" + &close.repeat(99);
    for (path, expected) in [
        ("(asset => pump) (asset => vessel) asset ".repeat(2_000), 0),
        ("(machine <=)".repeat(5_000) + "asset", 0),
        ("link.first -> ".to_owned() + &"{asset}".repeat(5_000) + "asset", 0),
        ("pump <= asset => ".repeat(5_000) + "pump", 0),
        (nested("(asset) (", ") (asset)"), 0),
        (nested("asset <- link.first -- \n link.second -> {", "} asset"), 0),
        ("(".repeat(100_000), 1),
        ("machine.parts[1] = asset ".repeat(2_000), 4_000),
        (
            "{asset <- link.first} ".repeat(30)
                + "!"
                + &"{asset <- link.first link.first -> asset ".repeat(60)
                + "{asset.tag = 'a'}"
                + &"}".repeat(60),
            0,
        ),
        ((0..5_000).map(|n| format!("pump{n} ")).collect(), 5_000),
    ] {
        set(&mut db, XML, &xml_path(&path));
        assert_eq!(faults(&db, file).len(), expected, "{}", &path[..60]);
    }
}

#[test]
fn templates_that_name_each_other_end() {
    let entries = r#"<ae entity="Pump"><aimelt>/SUBTYPE(Bilge_pump)/</aimelt></ae>
        <ae entity="Bilge_pump"><aimelt>/SUPERTYPE(Pump)/</aimelt>
        <refpath>/MAPPING_OF(Pump)/</refpath></ae>"#;
    let (db, file) = with_mapping(XML, &xml(entries));
    assert_eq!(faults(&db, file), []);
}

#[test]
fn a_mapping_is_checked_again_only_when_what_it_reads_has_changed() {
    let executed: Arc<Mutex<Vec<String>>> = Arc::default();
    let log = Arc::clone(&executed);
    let record = move |event: salsa::Event| {
        if let salsa::EventKind::WillExecute { database_key } = event.kind {
            log.lock().unwrap().push(format!("{database_key:?}"));
        }
    };
    let mut db = Database::with_storage(salsa::Storage::new(Some(Box::new(record))));
    db.apply(fixture::changes(SCHEMAS));
    let entries = r#"<ae entity="Survey" original_module="survey">
        <aa attribute="items" assertion_to="Pump">
        <refpath_extend extended_select="surveyed">*> pump_item = pump</refpath_extend></aa></ae>"#;
    let file = set(&mut db, XML, &xml(entries));
    db.diagnostics(file);
    for (path, old, new, is_checked_again) in [
        ("survey/mapping.yaml", "ae:", "# moves every entry\nae:", false),
        ("survey/mapping.yaml", "-> survey_item", "->   survey_item -- any", false),
        ("pump/mim.exp", "WR1: TRUE", "WR1: 1 < 2", false),
        ("plant.exp", "SCHEMA plant;", "SCHEMA plant; -- a remark", false),
        ("survey/mapping.yaml", "aimelt: survey", "aimelt: site", true),
    ] {
        let text = db.file(Path::new(path)).unwrap().text(&db).replacen(old, new, 1);
        set(&mut db, path, &text);
        executed.lock().unwrap().clear();
        db.diagnostics(file);
        let ran = executed.lock().unwrap().iter().any(|it| it.starts_with("check("));
        assert_eq!(ran, is_checked_again, "{new}");
    }
}
