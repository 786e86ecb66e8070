//! How the new name is written at each use.

use express_analysis::{Database, Edit, Role};
use express_syntax::{TextRange, TextSize};

use super::uses::Use;

pub(super) fn edits(db: &Database, used: &Use, declared: &str, new: &str) -> Vec<Edit> {
    let (file, old) = (used.file, used.text(db));
    let is_upper = |text: &str| !text.contains(|c: char| c.is_ascii_lowercase());
    let is_lower = |text: &str| !text.contains(|c: char| c.is_ascii_uppercase());
    let cased = match used.role {
        Role::String if is_upper(&old) => new.to_ascii_uppercase(),
        Role::String if is_lower(&old) => new.to_ascii_lowercase(),
        Role::Mapping | Role::Remark if is_upper(&old) && !is_upper(declared) => {
            new.to_ascii_uppercase()
        }
        _ => new.to_owned(),
    };

    // A divided name stays divided at the same columns, as far as the new one is long enough.
    let mut rest = cased.as_str();
    let mut edits = Vec::new();
    for (&range, later) in used.pieces.iter().zip((0..used.pieces.len()).rev()) {
        let room = rest.len().saturating_sub(later).max(rest.len().min(1));
        let length = if later == 0 { rest.len() } else { room.min(range.len().into()) };
        let text;
        (text, rest) = rest.split_at(length);
        edits.push(Edit { file, range, text: text.to_owned() });
    }
    if let (Role::Remark, &[range]) = (used.role, &used.pieces[..]) {
        let label = repeating_label(file.text(db), range);
        edits.extend(label.map(|range| Edit { file, range, text: new.to_owned() }));
    }
    edits
}

/// The second `name` of `<<express:schema.name,name>>`.
fn repeating_label(text: &str, name: TextRange) -> Option<TextRange> {
    let label = text[name.end().into()..].strip_prefix(',')?.trim_start();
    let (word, rest) = label.split_at_checked(name.len().into())?;
    let repeats = word.eq_ignore_ascii_case(&text[name]) && rest.trim_start().starts_with(">>");
    repeats.then(|| TextRange::at(TextSize::of(text) - TextSize::of(label), name.len()))
}
