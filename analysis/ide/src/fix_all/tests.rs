use std::path::Path;

use express_analysis::{Change, Database, Options, Origin};

use super::{FixRequest, Fixed, fix_all};

/// Files named `library…` are a library.
fn database(files: &[(&str, &str)]) -> Database {
    let changes = files.iter().map(|&(path, text)| Change::Set {
        path: path.into(),
        text: text.into(),
        origin: if path.starts_with("library") { Origin::Library } else { Origin::Workspace },
    });
    Database::frozen(Options::default(), changes.collect())
}

fn run(db: &Database, guesses: bool) -> Fixed {
    let options = Options::default();
    fix_all(
        db,
        &FixRequest { options, files: db.files(), is_on: &|it| it.on_by_default(), guesses },
    )
}

/// The first file after all fixes and guesses. A second run must change nothing.
#[track_caller]
fn guessed(files: &[(&str, &str)]) -> String {
    let fixed = run(&database(files), true);
    let text_of = |&(path, old)| fixed.texts.get(Path::new(path)).map_or(old, String::as_str);
    let after: Vec<(&str, &str)> = files.iter().map(|file| (file.0, text_of(file))).collect();
    assert_eq!(run(&database(&after), true), Fixed::default());
    assert_eq!(after[1..], files[1..]);
    after[0].1.to_owned()
}

fn schema(body: &str) -> String {
    format!("SCHEMA s; ENTITY pump; flow : REAL; END_ENTITY; {body} END_SCHEMA;")
}

#[test]
fn a_guess_is_applied_only_on_request() {
    let text = schema("ENTITY e; a : pomp; b : pumpp; END_ENTITY;");
    let db = database(&[("a.exp", &text)]);
    assert_eq!(run(&db, false), Fixed::default());
    assert_eq!(run(&db, true).mended, 2);
    assert_eq!(guessed(&[("a.exp", &text)]), schema("ENTITY e; a : pump; b : pump; END_ENTITY;"));
}

#[test]
fn what_a_fix_brings_to_light_is_mended_too() {
    let with = |ty: &str, name: &str| {
        schema(&format!("ENTITY e; a : {ty}; WHERE wr1 : a.{name} > 0; END_ENTITY;"))
    };
    assert_eq!(guessed(&[("a.exp", &with("pomp", "flwo"))]), with("pump", "flow"));
}

#[test]
fn a_fix_that_adds_a_finding_is_left_out_and_the_others_are_applied() {
    let with = |ty: &str| {
        let harmful = "ENTITY f; a : pomp; WHERE wr1 : a.altitude > 0; END_ENTITY;";
        schema(&format!(
            "ENTITY e; a : {ty}; END_ENTITY; {harmful} ENTITY g; a : {ty}; END_ENTITY;"
        ))
    };
    assert_eq!(guessed(&[("a.exp", &with("pomp"))]), with("pump"));
}

#[test]
fn a_finding_that_would_be_added_in_another_file_counts() {
    let text = schema("ENTITY e; a : pomp; END_ENTITY;");
    let user = "SCHEMA u; USE FROM s; ENTITY f; b : e; WHERE wr1 : b.a.altitude > 0; END_ENTITY; \
                END_SCHEMA;";
    assert_eq!(guessed(&[("a.exp", &text), ("u.exp", user)]), text);
}

#[test]
fn a_library_is_left_alone() {
    let text = schema("ENTITY e; a : pomp; END_ENTITY;");
    assert_eq!(guessed(&[("library.exp", &text)]), text);
}

#[test]
fn imports_share_a_place_and_take_the_line_ends_of_their_file() {
    let library = "SCHEMA a; ENTITY valve; END_ENTITY; END_SCHEMA; \
                   SCHEMA b; ENTITY gauge; END_ENTITY; END_SCHEMA;";
    let lines =
        "SCHEMA s;\nENTITY e;\n x : valve;\n y : gauge;\n z : valve;\nEND_ENTITY;\nEND_SCHEMA;\n";
    let with_lf = guessed(&[("s.exp", lines), ("library.exp", library)]);
    assert_eq!((with_lf.matches("FROM a").count(), with_lf.matches("FROM b").count()), (1, 1));
    for end in ["\r\n", "\r"] {
        let text = lines.replace('\n', end);
        assert_eq!(
            guessed(&[("s.exp", &text), ("library.exp", library)]),
            with_lf.replace('\n', end)
        );
    }
}
