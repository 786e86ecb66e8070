mod copying;
mod lowering;
mod pruning;

use expect_test::Expect;
use express_checks::{Related, Severity};
use express_hir::fixture::{Database, database};
use express_hir::{Name, schemas_named};
use express_syntax::express::format::Options;

use super::{LongFormOptions, long_form};

fn errors(db: &Database) -> Vec<String> {
    let all = db
        .files()
        .iter()
        .flat_map(|&file| express_checks::diagnostics(db, file))
        .map(|it| it.diagnostic);
    all.filter(|it| it.code.severity() == Severity::Error).map(|it| it.message).collect()
}

/// Shows the messages and the declarations of the long form of the schema `top`. It must check
/// without errors if the short forms do.
#[track_caller]
fn check(short_forms: &str, expected: Expect) {
    check_with(false, short_forms, expected);
}

#[track_caller]
fn check_with(omit_unused_types: bool, short_forms: &str, expected: Expect) {
    let db = database(short_forms);
    let show = |notes: &[Related]| -> String {
        let line = |it: &Related| format!("`{}`: {}\n", &it.file.text(&db)[it.range], it.message);
        notes.iter().map(line).collect()
    };
    let top = schemas_named(&db, Name::new("top"))[0];
    let options = LongFormOptions { format: Options { indent: 2, width: 76 }, omit_unused_types };
    let result = match long_form(&db, top, options) {
        Ok(result) => result,
        Err(faults) => return expected.assert_eq(&show(&faults)),
    };
    let (_, body) = result.text.split_once("SCHEMA top_LF;\n").unwrap();
    let lines = body.lines().filter(|line| !line.is_empty() && !line.starts_with("END_SCHEMA"));
    // The function that the dependence rule calls is the same every time.
    let lines = lines.take_while(|line| *line != "FUNCTION dependently_instantiated");
    expected.assert_eq(
        &(show(&result.warnings) + &lines.flat_map(|it| [it, "\n"]).collect::<String>()),
    );
    if errors(&db).is_empty() {
        assert_eq!(errors(&database(&result.text)), [""; 0], "{}", result.text);
    }
}
