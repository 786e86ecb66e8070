//! Runs small mappings through the checks, and prints each finding with what its fixes write.

pub(crate) use expect_test::{Expect, expect};

use express_hir::File;
pub(crate) use express_hir::mapping::fixture::*;

pub(crate) use crate::fixture::{Checks, Database};
use crate::{Diagnostic, Safety};

pub(crate) const PUMP: &str = r#"<ae entity="Pump"><aimelt>pump</aimelt></ae>"#;

pub(crate) fn attribute(headings: &str, content: &str) -> String {
    format!(r#"<ae entity="Pump"><aimelt>pump</aimelt><aa {headings}>{content}</aa></ae>"#)
}

pub(crate) fn place(content: &str) -> String {
    attribute(r#"attribute="place" assertion_to="Site""#, content)
}

pub(crate) fn extension(target: &str, select: &str, path: &str) -> String {
    format!(
        r#"{PUMP}<ae entity="Survey" original_module="survey">
<aa attribute="items" assertion_to="{target}">
<refpath_extend extended_select="{select}">{path}</refpath_extend></aa></ae>"#
    )
}

pub(crate) fn bilge(content: &str) -> String {
    format!(r#"{PUMP}<ae entity="Bilge_pump">{content}</ae>"#)
}

/// Everything but what the table leaves out.
pub(crate) fn faults(db: &Database, file: File) -> Vec<Diagnostic> {
    let mut all = db.diagnostics(file);
    all.retain(|it| !["mapping-missing-entry", "mapping-unused-entity"].contains(&it.code.name()));
    all
}

pub(crate) fn describe(db: &Database, file: File, diagnostics: &[Diagnostic]) -> String {
    let line = |it: &Diagnostic| {
        let text = file.text(db)[it.range].replace("&lt;", "<");
        format!("{:?} `{text}`: {}\n", it.code, it.message)
    };
    diagnostics.iter().map(line).collect()
}

pub(crate) fn apply(db: &mut Database, fix: &crate::Fix) {
    for edit in fix.edits.iter().rev() {
        let mut text = edit.file.text(db).to_owned();
        text.replace_range(std::ops::Range::<usize>::from(edit.range), &edit.text);
        let path = edit.file.path(db).to_str().unwrap().to_owned();
        set(db, &path, &text);
    }
}

/// The file's one finding. Under it, each fix with the text that it changes. A safe one must leave
/// no finding.
pub(crate) fn only_finding(db: &mut Database, file: File) -> String {
    let found = faults(db, file);
    assert_eq!(found.len(), 1, "{}: {found:#?}", file.text(db));
    let mut report = describe(db, file, &found);
    let rated =
        db.rated_diagnostics(file).into_iter().find(|it| it.diagnostic == found[0]).unwrap();
    for (fix, safety) in rated.fixes() {
        let edited = fix.edits[0].file;
        let before = edited.text(db).to_owned();
        apply(db, fix);
        let left = faults(db, file).len();
        assert!(safety == Safety::Guess || left == 0, "{}", file.text(db));
        let outcome = if left == 0 { "" } else { " (still faulty)" };
        report += &format!(
            "  {safety:?} {}: {}{outcome}\n",
            fix.title,
            changed(&before, edited.text(db))
        );
        let path = edited.path(db).to_str().unwrap().to_owned();
        set(db, &path, &before);
    }
    report
}

/// The text of the element, or the line, that differs.
fn changed(before: &str, after: &str) -> String {
    let [before, after] = [before, after].map(|it| it.replace("&gt;", ">"));
    let same = |a: &mut dyn Iterator<Item = (u8, u8)>| a.take_while(|(a, b)| a == b).count();
    let start = same(&mut before.bytes().zip(after.bytes()));
    let end =
        after.len() - same(&mut before[start..].bytes().rev().zip(after[start..].bytes().rev()));
    let start = after[..start].rfind(['<', '\n']).unwrap_or(0);
    let end = end + after[end..].find(['<', '\n']).unwrap_or(0);
    let text = after[start..end].trim_start_matches("<refpath>").replace("&lt;", "<");
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn each_gets_one(tables: impl Iterator<Item = String>, expected: Expect) {
    let (mut db, file) = with_mapping(XML, "");
    let report = tables.map(|table| {
        set(&mut db, XML, &table);
        only_finding(&mut db, file)
    });
    expected.assert_eq(&report.collect::<String>());
}

fn each_gets_none(tables: impl Iterator<Item = String>) {
    let (mut db, file) = with_mapping(XML, "");
    for table in tables {
        set(&mut db, XML, &table);
        assert_eq!(describe(&db, file, &faults(&db, file)), "", "{table}");
    }
}

pub(crate) fn paths(paths: &[&str], expected: Expect) {
    each_gets_one(paths.iter().map(|it| xml_path(it)), expected);
}

pub(crate) fn entries(entries: &[&str], expected: Expect) {
    each_gets_one(entries.iter().map(|it| xml(it)), expected);
}

pub(crate) fn accepted_paths(paths: &[&str]) {
    each_gets_none(paths.iter().map(|it| xml_path(it)));
}

pub(crate) fn accepted_entries(entries: &[&str]) {
    each_gets_none(entries.iter().map(|it| xml(it)));
}
