//! Decoded text that remembers where each character stands in the file.

use rowan::{TextRange, TextSize};

/// How text is written at a place in the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Quoting {
    Xml,
    /// CDATA, or a YAML block scalar.
    Verbatim,
    Plain,
    PlainInFlow,
    Single,
    Double,
    /// The expansion of an XML entity, which cannot be edited where it is used.
    Expanded,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Piece {
    decoded: TextRange,
    source: TextRange,
    quoting: Quoting,
    /// Whether the file has these very bytes, rather than an escape that stands for them.
    literal: bool,
}

/// The value of an element, attribute or scalar.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Text {
    value: String,
    pieces: Vec<Piece>,
}

impl Text {
    pub fn as_str(&self) -> &str {
        &self.value
    }

    /// Where a range of the value stands in the file.
    pub fn in_file(&self, range: TextRange) -> TextRange {
        if range.is_empty() && range.start() > TextSize::new(0) {
            return TextRange::empty(self.end_in_file(range.end()));
        }
        let start = self.piece_at(range.start()).map_or(TextSize::new(0), |piece| {
            let inside =
                if piece.literal { range.start() - piece.decoded.start() } else { 0.into() };
            piece.source.start() + inside
        });
        let end = if range.is_empty() { start } else { self.end_in_file(range.end()) };
        TextRange::new(start, end.max(start))
    }

    /// Where the value stands in the file, without the white space around it.
    pub fn range(&self) -> TextRange {
        let end = TextSize::of(self.value.trim_end());
        self.in_file(TextRange::new(end - TextSize::of(self.value.trim()), end))
    }

    /// The offset in the value of an offset in the file.
    pub fn offset_of(&self, in_file: TextSize) -> Option<TextSize> {
        let after = self.pieces.partition_point(|piece| piece.source.start() <= in_file);
        let piece = self.pieces[..after].last().filter(|piece| in_file <= piece.source.end())?;
        Some(match in_file - piece.source.start() {
            inside if piece.literal || inside == 0.into() => piece.decoded.start() + inside,
            _ => piece.decoded.end(),
        })
    }

    /// How to write `text` at an offset of the value, if it can be written there.
    pub fn escape(&self, at: TextSize, text: &str) -> Option<String> {
        match self.piece_at(at)?.quoting {
            Quoting::Xml => {
                Some(text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;"))
            }
            Quoting::PlainInFlow if text.contains(['[', ']', '{', '}', ',']) => None,
            Quoting::Verbatim | Quoting::Plain | Quoting::PlainInFlow => Some(text.to_owned()),
            Quoting::Single => Some(text.replace('\'', "''")),
            Quoting::Double => Some(text.replace('\\', "\\\\").replace('"', "\\\"")),
            Quoting::Expanded => None,
        }
    }

    /// Whether a range of the value is written in the file character for character.
    pub fn is_literal(&self, range: TextRange) -> bool {
        self.piece_at(range.start()).is_some_and(|it| it.literal && range.end() <= it.decoded.end())
    }

    fn piece_at(&self, offset: TextSize) -> Option<&Piece> {
        let after = self.pieces.partition_point(|piece| piece.decoded.start() <= offset);
        self.pieces[..after].last()
    }

    fn end_in_file(&self, end: TextSize) -> TextSize {
        self.piece_at(end - TextSize::new(1)).map_or(TextSize::new(0), |piece| {
            match piece.literal {
                true => {
                    piece.source.start() + (end.min(piece.decoded.end()) - piece.decoded.start())
                }
                false => piece.source.end(),
            }
        })
    }

    /// Appends text that the file has as it is.
    pub(super) fn push_literal(&mut self, text: &str, at: usize, quoting: Quoting) {
        let source = super::node::range(at, at + text.len());
        match self.pieces.last_mut() {
            Some(last)
                if last.literal
                    && last.quoting == quoting
                    && last.source.end() == source.start() =>
            {
                self.value.push_str(text);
                last.decoded =
                    TextRange::at(last.decoded.start(), last.decoded.len() + source.len());
                last.source = last.source.cover(source);
            }
            _ => self.push(text, source, quoting, true),
        }
    }

    /// Appends what an escape in the file stands for.
    pub(super) fn push_escaped(&mut self, text: &str, source: TextRange, quoting: Quoting) {
        self.push(text, source, quoting, false);
    }

    fn push(&mut self, text: &str, source: TextRange, quoting: Quoting, literal: bool) {
        if !text.is_empty() {
            let decoded = TextRange::at(TextSize::of(&self.value), TextSize::of(text));
            self.value.push_str(text);
            self.pieces.push(Piece { decoded, source, quoting, literal });
        }
    }
}
