//! Quick fixes: those that the findings at the cursor carry, and a remark that silences one.

#[cfg(test)]
mod tests;

use express_analysis::{Code, Database, Diagnostic, Edit, File, FileKind, Fix, Origin, Severity};
use express_syntax::express::Kind;
use express_syntax::{TextRange, TextSize};

const SUPPRESSION: &str = "-- express-lsp: ignore ";

pub struct Action {
    pub fix: Fix,
    pub mends: Vec<Diagnostic>,
    /// It is its finding's only fix, so an editor may apply it without asking which.
    pub is_preferred: bool,
}

/// The fixes come first, and of them those of the findings nearest to `range`.
pub fn actions(
    db: &Database,
    file: File,
    range: TextRange,
    is_on: impl Fn(Code) -> bool,
) -> Vec<Action> {
    if file.origin(db) == Origin::Library {
        return Vec::new();
    }
    let mut found = db.diagnostics(file);
    // A cursor anywhere on the line counts, as in editors that mark lines and not words.
    let near = if range.is_empty() { line_around(file.text(db), range.start()) } else { range };
    found.retain(|it| is_on(it.code) && it.range.intersect(near).is_some());
    found.sort_by_key(|it| it.range.intersect(range).is_none());

    let mut actions: Vec<Action> = Vec::new();
    let fixes = found
        .iter()
        .flat_map(|it| it.fixes.iter().map(move |fix| (it, fix.clone(), it.fixes.len() == 1)));
    let remarks = found.iter().filter_map(|it| Some((it, suppression(db, file, it)?, false)));
    for (finding, fix, is_preferred) in fixes.chain(remarks) {
        if fix.edits.iter().any(|edit| edit.file.origin(db) == Origin::Library) {
            continue;
        }
        match actions.iter_mut().find(|action| action.fix == fix) {
            Some(same) => same.mends.push(finding.clone()),
            None => actions.push(Action { fix, mends: vec![finding.clone()], is_preferred }),
        }
    }
    let paths = crate::paths::fixes(db, file, range.start()).into_iter();
    actions.extend(paths.map(|fix| Action { fix, mends: Vec::new(), is_preferred: false }));
    actions
}

/// Without its line end.
fn line_around(text: &str, offset: TextSize) -> TextRange {
    let (before, after) = text.split_at_checked(offset.into()).unwrap_or_default();
    let length = |part: Option<&str>| TextSize::of(part.unwrap_or_default());
    let ends = ['\n', '\r'];
    TextRange::new(
        offset - length(before.rsplit(ends).next()),
        offset + length(after.split(ends).next()),
    )
}

/// A remark on the line above, or one more code in the remark that is there. An error breaks the
/// standard, so it is not offered a way round.
fn suppression(db: &Database, file: File, finding: &Diagnostic) -> Option<Fix> {
    if file.kind(db) != FileKind::Express || finding.code.severity() == Severity::Error {
        return None;
    }
    let (text, root, code) = (file.text(db), file.parse(db).root(), finding.code.name());
    let line = line_around(text, finding.range.start());
    let first = line.end() - TextSize::of(text[line].trim_start());
    // A line that begins inside a remark or a string has no place for a remark above it.
    root.token_at(first).filter(|it| it.range().start() == first && !it.kind().is_trivia())?;

    let above = TextSize::of(text[..line.start().into()].trim_end());
    let remark = above.checked_sub(1.into()).and_then(|offset| root.token_at(offset));
    let is_extendable = remark.is_some_and(|it| it.kind() == Kind::TailRemark)
        && text[line_around(text, above)].trim_start().strip_prefix(SUPPRESSION).is_some_and(
            |codes| codes.split(',').all(|name| Code::from_name(name.trim()).is_some()),
        );
    let (at, text) = if is_extendable {
        (above, format!(", {code}"))
    } else {
        let indent = &text[TextRange::new(line.start(), first)];
        let line_end = ["\r\n", "\n", "\r"].into_iter().find(|&it| text.contains(it));
        (line.start(), format!("{indent}{SUPPRESSION}{code}{}", line_end.unwrap_or("\n")))
    };
    let edits = vec![Edit { file, range: TextRange::empty(at), text }];
    Some(Fix { title: format!("Ignore `{code}` here"), edits })
}
