//! A whole check never panics, points only at real places, and after an edit equals a cold one.
//!
//! An input is a module: a line `-- file: NAME` begins each file, and text before the first is
//! `mim.exp`.

#![no_main]

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::PathBuf;

use express_analysis::{Change, Code, Database, File, Options, Origin};
use express_syntax::TextRange;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let input = String::from_utf8_lossy(bytes);
    let mut parts = input.split("-- file: ");
    let first = parts.next().map(|text| ("mim.exp", text));
    let named = parts.filter_map(|part| part.split_once('\n'));
    let files: BTreeMap<PathBuf, &str> = (first.into_iter().chain(named))
        .map(|(name, text)| (PathBuf::from("modules/m").join(name.trim()), text))
        .collect();
    let changes = |edit: &dyn Fn(&str) -> String| -> Vec<Change> {
        let set = |(path, text): (&PathBuf, &&str)| Change::Set {
            path: path.clone(),
            text: edit(text),
            origin: Origin::Workspace,
        };
        files.iter().map(set).collect()
    };

    let cold = Database::frozen(options(), changes(&str::to_owned));
    cold.prime();
    let expected = findings(&cold);

    // Each file starts without one of its lines, which the length of the input chooses.
    let mut edited = Database::default();
    edited.configure(options());
    edited.apply(changes(&|text| {
        let lines = text.split_inclusive('\n').enumerate();
        let lost = bytes.len() % text.lines().count().max(1);
        lines.filter(|(index, _)| *index != lost).map(|(_, line)| line).collect()
    }));
    findings(&edited);
    edited.apply(changes(&str::to_owned));
    assert_eq!(findings(&edited), expected);
});

fn options() -> Options {
    let enabled = Code::all().map(|code| code.name().to_owned()).collect();
    Options { enabled, top_schemas: vec!["top".to_owned()] }
}

fn findings(db: &Database) -> Vec<String> {
    let place = |file: File, range: TextRange| {
        assert!(file.text(db).get(Range::<usize>::from(range)).is_some(), "{range:?} is no place");
        format!("{:?} {range:?}", file.path(db))
    };
    let mut lines = Vec::new();
    for &file in db.files() {
        for it in db.diagnostics(file) {
            assert_ne!(it.code, Code::INTERNAL_ERROR, "{}", it.message);
            lines.push(format!("{} {:?} {}", place(file, it.range), it.code, it.message));
            lines.extend(it.related.iter().map(|note| place(note.file, note.range)));
            let edits = it.fixes.iter().flat_map(|fix| &fix.edits);
            lines.extend(edits.map(|edit| place(edit.file, edit.range) + &edit.text));
        }
        lines.push(format!("{:?}", db.statistics(file)));
    }
    lines
}
