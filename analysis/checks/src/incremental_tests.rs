//! Which queries an edit reruns.

use std::sync::{Arc, Mutex};

use crate::fixture::{self, Checks, Database};

const WORKSPACE: &str = "-- file: base.exp
SCHEMA base; (* a remark *)
ENTITY pump; flow : REAL; WHERE wr1 : flow > 0.0; END_ENTITY;
ENTITY valve; bore : REAL; WHERE wr1 : bore > 0.0; END_ENTITY;
FUNCTION twice(x : REAL) : REAL; RETURN (2 * x); END_FUNCTION;
END_SCHEMA;
-- file: user.exp
SCHEMA user; REFERENCE FROM base (pump, twice);
ENTITY booster SUBTYPE OF (pump); WHERE wr1 : twice(flow) < 9.0; END_ENTITY;
END_SCHEMA;
(* <<express:base.pump.wr:WR1>> *)";

/// After the edit: the queries that rerun for the edited file, and then those for the other one.
fn reruns(old: &str, new: &str) -> [Vec<String>; 2] {
    let log = Arc::new(Mutex::new(Vec::new()));
    let sink = log.clone();
    let mut db = Database::with_storage(salsa::Storage::new(Some(Box::new(move |event| {
        if let salsa::EventKind::WillExecute { database_key } = event.kind {
            let key = format!("{database_key:?}");
            sink.lock().unwrap().push(key.split('(').next().unwrap().to_owned());
        }
    }))));
    let mut check = |text: &str| {
        db.apply(fixture::changes(text));
        [0, 1].map(|index| {
            db.diagnostics(db.files()[index]);
            std::mem::take(&mut *log.lock().unwrap())
        })
    };
    check(WORKSPACE);
    assert!(WORKSPACE.contains(old));
    // The first key in a declaration makes it the file's draft.
    check(&WORKSPACE.replace(old, &old.replacen(' ', "  ", 1)));
    check(&WORKSPACE.replace(old, new))
}

fn count(queries: &[String], name: &str) -> usize {
    queries.iter().filter(|query| query.contains(name)).count()
}

#[test]
fn an_edit_in_a_remark_rechecks_no_declaration() {
    let [own, other] = reruns("a remark", "a longer\nremark");
    assert_eq!((count(&own, "checked"), count(&own, "lowered")), (0, 0), "{own:?}");
    assert_eq!(other, [""; 0]);
}

#[test]
fn an_edit_in_a_body_rechecks_one_declaration() {
    for (old, new) in [("bore > 0.0", "bore > 10.5"), ("2 * x", "x + x"), ("2 * x", "2 * ")] {
        let [own, other] = reruns(old, new);
        assert_eq!(count(&own, "checked"), 1, "{own:?}");
        assert_eq!(count(&own, "_table"), 0, "{own:?}");
        assert_eq!(other, [""; 0], "{new}");
    }
    // The subtype reads the topics of these rules again, and the link their labels. Both are as before.
    assert_eq!(reruns("flow > 0.0", "flow > 1.0")[1], ["tracked_topics", "label_names"]);
}

#[test]
fn an_edit_in_a_signature_reaches_only_its_users() {
    assert_eq!(count(&reruns("flow : REAL", "flow : INTEGER")[1], "checked"), 1);
    assert_eq!(count(&reruns("bore : REAL", "width : REAL")[1], "checked"), 0);
}

#[test]
fn after_any_edit_the_findings_are_those_of_a_fresh_check() {
    let edits = [
        ("flow : REAL", "flow : STRING"),
        ("flow : STRING", "rate : STRING"),
        ("rate : STRING;", "rate : STRING; DERIVE flow : REAL := 1.0;"),
        (":= 1.0", ":= 'a'"),
        ("flow : REAL :=", "flow : BINARY :="),
        ("ENTITY pump;", "ENTITY pump SUBTYPE OF (valve);"),
        ("bore : REAL", "rate : REAL"),
        ("ENTITY valve;", "ENTITY valve SUBTYPE OF (pump);"),
        ("valve SUBTYPE OF (pump);", "valve;"),
        ("RETURN (2 * x)", "RETURN (half(x))"),
        ("RETURN (half", "FUNCTION half(y : REAL) : REAL; RETURN (y); END_FUNCTION; RETURN (half"),
        ("y : REAL", "y : STRING"),
        ("twice(x : REAL)", "twice(x, z : REAL)"),
        ("twice(x, z", "twice(x, "),
        ("(* a remark *)", "(* a remark"),
        (
            "(* a remark",
            "TYPE t = EXTENSIBLE SELECT (valve); END_TYPE; TYPE u = SELECT (pump); END_TYPE;",
        ),
        ("u = SELECT (pump)", "u = SELECT BASED_ON t WITH (pump)"),
        ("EXTENSIBLE SELECT (valve)", "SELECT (valve)"),
        ("t = SELECT (valve)", "t = EXTENSIBLE SELECT BASED_ON u"),
        ("(pump, twice)", "(twice)"),
    ];
    let mut text = WORKSPACE.to_owned();
    let mut db = fixture::database(&text);
    let mut reports = std::collections::BTreeSet::from([fixture::report(&db)]);
    for (old, new) in edits {
        assert!(text.contains(old), "{old}");
        text = text.replacen(old, new, 1);
        db.apply(fixture::changes(&text));
        let report = fixture::report(&db);
        assert_eq!(report, fixture::report(&fixture::database(&text)), "{new}");
        reports.insert(report);
    }
    assert!(reports.len() > edits.len() / 2, "{reports:#?}");
}

#[test]
fn a_member_that_is_being_typed_is_found_from_other_declarations() {
    let workspace = |attribute: &str, item: &str| {
        format!(
            "-- file: a.exp
            SCHEMA a; ENTITY tank; END_ENTITY;
            ENTITY open_tank SUBTYPE OF (tank); {attribute} : REAL; END_ENTITY;
            ENTITY shut_tank SUBTYPE OF (tank); lid : STRING; END_ENTITY; END_SCHEMA;
            -- file: b.exp
            SCHEMA b; USE FROM a; TYPE state = ENUMERATION OF ({item}); END_TYPE;
            ENTITY farm; t : tank; s : state; WHERE wr1 : t.rim > 0.0; wr2 : t.lid > 0.0;
            wr3 : s <> dry; END_ENTITY; END_SCHEMA;"
        )
        .replace("            ", "")
    };
    let mut db = fixture::database(&workspace("rim", "dry, wet"));
    let mut reports = std::collections::BTreeSet::from([fixture::report(&db)]);
    let states = [("ri", "dr, wet"), ("rim", "dr, wet"), ("lid", "dry, wet"), ("li", "dry, wet")];
    for text in states.map(|(attribute, item)| workspace(attribute, item)) {
        db.apply(fixture::changes(&text));
        let report = fixture::report(&db);
        assert_eq!(report, fixture::report(&fixture::database(&text)));
        assert!(reports.insert(report), "{text}");
    }
}
