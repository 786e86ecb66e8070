//! In a fixture, a line that ends in `--! code code` must get those findings. Any other line must
//! get none above a hint.

mod bodies;
mod declarations;
mod fixes;
mod incremental;
mod names;
mod references;

use crate::{Origin, Severity, fixture};

/// What most fixtures build on.
const PLANT: &str = "
ENTITY part SUPERTYPE OF (ONEOF (pump, valve)); tag : STRING; END_ENTITY;
ENTITY pump SUBTYPE OF (part); flow : REAL; END_ENTITY;
ENTITY valve SUBTYPE OF (part); bore : REAL; END_ENTITY;
ENTITY spare SUBTYPE OF (part); shelf : INTEGER; END_ENTITY;
ENTITY person; name : STRING; owns : SET OF part; END_ENTITY;
TYPE label = STRING; END_TYPE;
TYPE finish = ENUMERATION OF (matt, gloss); END_TYPE;
TYPE subject = SELECT (pump, person); END_TYPE;
";

fn in_plant(declarations: &str) -> String {
    format!("SCHEMA s;{PLANT}{declarations}\nEND_SCHEMA;")
}

#[track_caller]
fn check_in_plant(declarations: &str) {
    check(&in_plant(declarations));
}

#[track_caller]
fn check(text: &str) {
    let db = fixture::database(text);
    let mut faults = Vec::new();
    for &file in db.files().iter().filter(|file| file.origin(&db) == Origin::Workspace) {
        let diagnostics = db.diagnostics(file);
        let mut start = 0;
        for line in file.text(&db).split_inclusive('\n') {
            let span = start..start + line.len();
            start = span.end;
            let marks = line.split_once("--!").map_or("", |(_, codes)| codes);
            let expected: Vec<_> = marks.split_whitespace().collect();
            let found: Vec<_> = diagnostics
                .iter()
                .filter(|it| span.contains(&it.range.start().into()))
                .filter(|it| {
                    it.code.severity() != Severity::Hint || expected.contains(&it.code.name())
                })
                .collect();
            if !found.iter().map(|it| it.code.name()).eq(expected) {
                let found: Vec<_> = found.iter().map(|it| (it.code, &it.message)).collect();
                faults.push(format!("{}\n    got {found:?}", line.trim()));
            }
        }
    }
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}
