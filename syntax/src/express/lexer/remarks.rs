use super::{ErrorKind, Kind, Lexeme, lex_significant, line_end};

pub(super) fn tail(text: &str, start: usize) -> Lexeme {
    Lexeme::new(Kind::TailRemark, start..line_end(text, start))
}

pub(super) fn embedded(text: &str, start: usize) -> Lexeme {
    let bytes = text.as_bytes();
    let mut depth = 1_usize;
    let mut from = start + 2;
    while let Some(found) = memchr::memchr(b'*', &bytes[from..]) {
        let star = from + found;
        if star > from && bytes[star - 1] == b'(' {
            depth += 1;
            from = star + 1;
        } else if bytes.get(star + 1) == Some(&b')') {
            depth -= 1;
            from = star + 2;
            if depth == 0 {
                return Lexeme::new(Kind::EmbeddedRemark, start..from);
            }
        } else {
            from = star + 1;
        }
    }
    Lexeme::new(Kind::EmbeddedRemark, start..text.len())
        .faulty(ErrorKind::Unterminated, "this remark is never closed with `*)`")
        .at(start..start + 2)
}

/// Whether it may be a tag, or hold a link or an order.
pub(crate) fn addresses_tools(remark: &str) -> bool {
    let bytes = remark.as_bytes();
    let is_word =
        |x: usize| bytes[x..].starts_with(b"xpress:") || bytes[x..].starts_with(b"xpress-");
    bytes.get(2) == Some(&b'"') || memchr::memchr_iter(b'x', bytes).any(is_word)
}

/// Standards print their listings as `*) code (*` between paragraphs. In text copied from one,
/// this is the prose up to and including the first `*)`.
pub(crate) fn leading_prose(text: &str) -> Option<Lexeme> {
    if starts_with_schema_header(text) {
        return None;
    }
    let close = memchr::memmem::find(text.as_bytes(), b"*)")?;
    if text[..=close].contains("(*") {
        return None;
    }
    let message = "the first remark delimiter is `*)`, as in text copied from a standard: \
                   everything before it is read as a remark";
    let prose = Lexeme::new(Kind::EmbeddedRemark, 0..close + 2);
    Some(prose.faulty(ErrorKind::InterleavedProse, message).at(close..close + 2))
}

fn starts_with_schema_header(text: &str) -> bool {
    let keyword = lex_significant(text, 0);
    let name = lex_significant(text, keyword.end);
    keyword.kind == Kind::SchemaKw
        && name.kind == Kind::NameRef
        && matches!(lex_significant(text, name.end).kind, Kind::Semicolon | Kind::StringLiteral)
}
