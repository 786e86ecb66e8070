//! The remark that repeats a name where its declaration ends: `END_SCHEMA; -- parts`.

use express_analysis::{Database, Location, Role, Symbol};
use express_syntax::TextSize;
use express_syntax::express::{Kind, is_reserved};

use super::uses::{Target, Use};
use crate::text::word_at;

pub(super) fn remark(db: &Database, target: &Target<'_>) -> Option<Use> {
    let Location { file, range } = match target.symbol {
        Symbol::Schema(it) => Location { file: it.file(db), range: it.range(db) },
        Symbol::Item(it) => Location { file: it.file(db), range: it.range(db) },
        _ => return None,
    };
    let root = file.parse(db).root();
    let gap = root.token_at(range.end()).filter(|it| it.kind() == Kind::Whitespace);
    let remark = root.token_at(gap.map_or(range.end(), |it| it.range().end()));
    let remark = remark.filter(|it| it.kind().is_remark())?;
    let is_on_same_line = gap.is_none_or(|it| !it.text().contains(['\n', '\r']));

    // Many names are plain words too, so prose is left alone. A schema's name is no such word.
    let text = remark.text();
    let is_name = |word: &str| word.eq_ignore_ascii_case(target.spelling);
    let mut words = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    let is_bare =
        words.all(|it| is_name(it) || is_reserved(it) || !it.starts_with(char::is_alphabetic));
    let is_closing = match target.symbol {
        Symbol::Schema(_) => is_on_same_line || is_bare,
        _ => is_on_same_line && is_bare,
    };
    let lower_case = text.to_ascii_lowercase();
    let starts = lower_case.match_indices(target.name().as_str()).map(|(at, _)| at as u32);
    let mut found = starts.filter_map(|at| word_at(text, TextSize::new(at)));
    let word = found.find(|&word| is_closing && is_name(&text[word]))?;
    Some(Use { file, role: Role::Remark, pieces: vec![word + remark.range().start()] })
}
