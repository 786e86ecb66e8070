//! Inline workspaces for the tests of checks.
//!
//! For [`check`], a line that ends in `--! code code` must get those findings. Any other line must
//! get none above a hint.

pub(crate) use express_hir::fixture::{Database, changes, database};
use express_hir::{File, Origin};

use crate::{Diagnostic, RatedDiagnostic, Severity};

/// The calls of the real database.
pub(crate) trait Checks {
    fn rated_diagnostics(&self, file: File) -> Vec<RatedDiagnostic>;

    fn diagnostics(&self, file: File) -> Vec<Diagnostic> {
        self.rated_diagnostics(file).into_iter().map(|it| it.diagnostic).collect()
    }
}

impl Checks for Database {
    fn rated_diagnostics(&self, file: File) -> Vec<RatedDiagnostic> {
        crate::diagnostics(self, file)
    }
}

/// One line for each diagnostic: its code, the text that it is on, and its message.
pub(crate) fn report(db: &Database) -> String {
    let mut lines = String::new();
    for &file in db.files().iter().filter(|file| file.origin(db) == Origin::Workspace) {
        for it in db.diagnostics(file) {
            lines += &format!("{:?} `{}`: {}\n", it.code, &file.text(db)[it.range], it.message);
        }
    }
    lines
}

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

pub(crate) fn in_plant(declarations: &str) -> String {
    format!("SCHEMA s;{PLANT}{declarations}\nEND_SCHEMA;")
}

#[track_caller]
pub(crate) fn check_in_plant(declarations: &str) {
    check(&in_plant(declarations));
}

#[track_caller]
pub(crate) fn check(text: &str) {
    let db = database(text);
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

/// With `before` for each `$`, the text must have one finding. Its first fix must put `after`
/// there, which must leave none.
#[track_caller]
pub(crate) fn fixed(template: &str, before: &str, after: &str) {
    let (mut text, expected) = (template.replace('$', before), template.replace('$', after));
    let db = database(&text);
    let found = db.diagnostics(db.files()[0]);
    assert_eq!(found.len(), 1, "{found:#?}");
    for edit in found[0].fixes[0].edits.iter().rev() {
        text.replace_range(std::ops::Range::<usize>::from(edit.range), &edit.text);
    }
    assert_eq!(text, expected);
    assert_eq!(report(&database(&expected)), "");
}

#[track_caller]
pub(crate) fn fixed_in_plant(template: &str, before: &str, after: &str) {
    fixed(&in_plant(template), before, after);
}
