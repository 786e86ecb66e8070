//! Characters that come with text copied from PDF or HTML. Each is reported, and then read as
//! what was meant, so that it causes no further error.

use super::{ErrorKind, Kind, Lexeme, is_blank, line_end, punctuation, word_kind};

const CTRL_Z: u8 = 0x1a;
const QUOTES: [char; 5] = ['\'', '‘', '’', '`', '´'];
const DOUBLE_QUOTES: [char; 3] = ['“', '”', '„'];

/// The Latin letter that a Cyrillic or Greek letter is mistaken for.
pub fn latin_lookalike(letter: char) -> Option<char> {
    const FOREIGN: &str = "АВЕКМНОРСТХУІЈЅаеорсухіјѕкΑΒΕΖΗΙΚΜΝΟΡΤΥΧον";
    const LATIN: &str = "ABEKMHOPCTXYIJSaeopcyxijskABEZHIKMNOPTYXov";
    FOREIGN.chars().zip(LATIN.chars()).find(|pair| pair.0 == letter).map(|pair| pair.1)
}

fn describe(character: char) -> String {
    let name = match character {
        '\u{a0}' | '\u{202f}' => "no-break space".to_owned(),
        '\u{feff}' => "byte order mark".to_owned(),
        '\u{ad}' => "soft hyphen".to_owned(),
        '\u{200b}'..='\u{200f}' | '\u{2060}' => "zero-width character".to_owned(),
        '–' => "en dash `–`".to_owned(),
        '—' | '―' => "em dash `—`".to_owned(),
        '−' | '‐' | '‑' => format!("typographic dash `{character}`"),
        '‘' | '’' | '“' | '”' | '„' => format!("curly quote `{character}`"),
        '\u{400}'..='\u{4ff}' => format!("Cyrillic letter `{character}`"),
        '\u{370}'..='\u{3ff}' => format!("Greek letter `{character}`"),
        _ if character.is_control() => "control character".to_owned(),
        _ if character.is_whitespace() => "typographic space".to_owned(),
        _ => format!("character `{character}`"),
    };
    format!("{name} (U+{:04X})", u32::from(character))
}

pub(super) fn unexpected(text: &str, start: usize) -> Lexeme {
    let rest = &text[start..];
    let character = rest.chars().next().unwrap_or_default();
    let run = |kind, keep: &dyn Fn(char) -> bool| {
        Lexeme::new(kind, start..text.len() - rest.trim_start_matches(keep).len())
    };
    let misplaced = |lexeme: Lexeme| {
        let message = format!("{} is not allowed outside remarks and strings", describe(character));
        lexeme.faulty(ErrorKind::Character, message)
    };
    let padding = |c: char| u8::try_from(c).is_ok_and(|byte| byte == CTRL_Z || is_blank(byte));
    match character {
        '\u{feff}' if start == 0 => Lexeme::new(Kind::Whitespace, 0..character.len_utf8()),
        '\u{1a}' if rest.chars().all(padding) => Lexeme::new(Kind::Whitespace, start..text.len()),
        // One token, or each would search the same padding again.
        '\u{1a}' => {
            let padded = &text[start..run(Kind::Garbage, &padding).end];
            misplaced(Lexeme::new(Kind::Garbage, start..start + padded.trim_end().len()))
        }
        '\u{feff}' | '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' => {
            misplaced(run(Kind::Whitespace, &|c| c == character)).replace_with("")
        }
        _ if character.is_whitespace() => {
            let spaces = run(Kind::Whitespace, &|c| c == character || c == ' ');
            let width = text[start..spaces.end].chars().count();
            misplaced(spaces).replace_with(" ".repeat(width))
        }
        '–' | '—' | '―' | '−' | '‐' | '‑' => dash(text, start, character),
        '≤' | '≥' | '≠' => {
            let kind = match character {
                '≤' => Kind::LessEq,
                '≥' => Kind::GreaterEq,
                _ => Kind::NotEq,
            };
            misplaced(run(kind, &|c| c == character))
                .replace_with(kind.spelling().unwrap_or_default())
        }
        _ if character.is_alphabetic() => foreign_word(text, start),
        _ => curly_string(text, start)
            .or_else(|| markup_escape(text, start))
            .unwrap_or_else(|| misplaced(run(Kind::Garbage, &|c| c == character))),
    }
}

/// A word with letters outside ASCII.
pub(super) fn foreign_word(text: &str, start: usize) -> Lexeme {
    let rest = text[start..].trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
    let span = start..text.len() - rest.len();
    let word = &text[span.clone()];
    let latin: String = word.chars().map(|c| latin_lookalike(c).unwrap_or(c)).collect();
    let letter = word.chars().find(|c| !c.is_ascii()).unwrap_or_default();
    let lexeme = Lexeme::new(word_kind(&latin), span);
    let message = format!("`{word}` contains the {}", describe(letter));
    if latin.is_ascii() {
        lexeme
            .faulty(ErrorKind::Character, format!("{message}, which only looks Latin"))
            .replace_with(latin)
    } else {
        lexeme.faulty(ErrorKind::Character, format!("{message}; names take ASCII letters only"))
    }
}

/// A string on one line whose opening or closing quote is typographic.
pub(super) fn curly_string(text: &str, start: usize) -> Option<Lexeme> {
    let open = text[start..].chars().next()?;
    let quotes = [&QUOTES[..], &DOUBLE_QUOTES[..]].into_iter().find(|set| set.contains(&open))?;
    let from = start + open.len_utf8();
    let (len, close) = text[from..]
        .char_indices()
        .find(|(_, c)| quotes.contains(c) || matches!(c, '\n' | '\r'))?;
    let wrong = [open, close].into_iter().find(|&quote| quote != '\'')?;
    quotes.contains(&close).then(|| {
        let message = format!("a string takes plain quotes `'`, not the {}", describe(wrong));
        Lexeme::new(Kind::StringLiteral, start..from + len + close.len_utf8())
            .faulty(ErrorKind::Character, message)
            .replace_with(format!("'{}'", &text[from..from + len]))
    })
}

/// Word processors turn both `--` and `-` into a dash.
fn dash(text: &str, start: usize, character: char) -> Lexeme {
    let after = text[start..].trim_start_matches([character, '-']);
    let dashes = start..text.len() - after.len();
    let before = text[..start].trim_end_matches([' ', '\t']);
    let is_remark = matches!(character, '—' | '―')
        || dashes.len() > character.len_utf8()
        || before.is_empty()
        || before.ends_with([';', '\n', '\r'])
        || starts_with_prose(after);
    let (lexeme, meant) = if is_remark {
        (Lexeme::new(Kind::TailRemark, start..line_end(text, start)), "--")
    } else {
        (Lexeme::new(Kind::Minus, dashes.clone()), "-")
    };
    let message = format!("{} stands where `{meant}` is meant", describe(character));
    lexeme.faulty(ErrorKind::Character, message).at(dashes).replace_with(meant)
}

/// Two words side by side cannot continue an expression.
fn starts_with_prose(text: &str) -> bool {
    let is_word = |c: char| c.is_alphanumeric() || c == '/';
    let text = text.trim_start_matches(' ');
    let rest = text.trim_start_matches(is_word);
    let second = rest.trim_start_matches(' ').split(|c| !is_word(c)).next().unwrap_or_default();
    rest.len() < text.len()
        && second.starts_with(char::is_alphanumeric)
        && word_kind(second) == Kind::NameRef
}

/// An operator written with `&lt;` or `&gt;`.
fn markup_escape(text: &str, start: usize) -> Option<Lexeme> {
    const PARTS: [(&str, char); 5] =
        [("&lt;", '<'), ("&gt;", '>'), (">", '>'), ("=", '='), ("*", '*')];
    let mut operator = String::new();
    let mut end = start;
    while operator.len() < 2
        && let Some((written, meant)) = PARTS.iter().find(|part| text[end..].starts_with(part.0))
    {
        operator.push(*meant);
        end += written.len();
    }
    let (kind, _) = punctuation(operator.as_bytes())?;
    let message = format!("`{}` is a markup escape; write `{operator}`", &text[start..end]);
    Some(Lexeme::new(kind, start..end).faulty(ErrorKind::Character, message).replace_with(operator))
}
