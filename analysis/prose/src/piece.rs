//! Formatted text, whichever notation it was written in.

/// How deep marks may nest. Deeper ones are read as plain text.
pub(crate) const MOST_DEPTH: usize = 32;

/// Blocks, or the words of one.
pub type Prose = Vec<Piece>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Piece {
    Text(String),
    Marked(Mark, Prose),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Mark {
    Strong,
    Emphasis,
    Code,
    Subscript,
    Superscript,
    /// AsciiMath, as it was written.
    Formula,
    LineBreak,
    /// A link to `schema.item.member`, or to the start of that.
    Name(String),
    /// A link to the document of a module.
    Module(String),
    /// A link to any address, which is not to be trusted.
    Address(String),
    /// The file of a picture, around the words that stand for it.
    Picture(String),

    Paragraph,
    /// A heading, or the caption of what follows.
    Title,
    Express,
    Verbatim,
    Quote,
    /// Blocks under a label such as `NOTE` or `EXAMPLE`.
    Aside(&'static str),
    Bullets,
    Numbered,
    ListItem,
    Glossary,
    Term,
    Definition,
    Table,
    Row,
    Cell {
        is_heading: bool,
        columns: u16,
        rows: u16,
    },
}

impl Mark {
    pub const NOTE: Mark = Mark::Aside("NOTE");
    pub const EXAMPLE: Mark = Mark::Aside("EXAMPLE");

    /// Whether it stands within a line.
    pub fn is_inline(&self) -> bool {
        use Mark::*;
        matches!(self, Strong | Emphasis | Code | Subscript | Superscript | Formula | LineBreak)
            || matches!(self, Name(_) | Module(_) | Address(_) | Picture(_))
    }

    pub fn around(self, content: Prose) -> Piece {
        Piece::Marked(self, content)
    }

    pub fn on(self, text: impl Into<String>) -> Piece {
        self.around(vec![Piece::Text(text.into())])
    }
}

impl Piece {
    pub fn is_inline(&self) -> bool {
        match self {
            Piece::Text(_) => true,
            Piece::Marked(mark, _) => mark.is_inline(),
        }
    }

    /// Calls `visit` with its mark and every mark inside it.
    pub fn visit<'a>(&'a self, visit: &mut impl FnMut(&'a Mark)) {
        if let Piece::Marked(mark, content) = self {
            visit(mark);
            content.iter().for_each(|piece| piece.visit(visit));
        }
    }
}

/// The words alone, with a space after each block.
pub fn plain_text(prose: &[Piece]) -> String {
    let text_of = |piece: &Piece| match piece {
        Piece::Text(text) => text.clone(),
        Piece::Marked(Mark::LineBreak, _) => " ".to_owned(),
        Piece::Marked(mark, content) if mark.is_inline() => plain_text(content),
        Piece::Marked(_, content) => plain_text(content).trim_end().to_owned() + " ",
    };
    prose.iter().map(text_of).collect()
}

/// `Mark[content]`, for tests to compare.
#[cfg(test)]
pub(crate) fn outline(prose: &[Piece]) -> String {
    let shown = |piece: &Piece| match piece {
        Piece::Text(text) => text.clone(),
        Piece::Marked(Mark::Cell { is_heading, columns, .. }, content) => {
            format!("{}{columns}[{}]", if *is_heading { "Head" } else { "Cell" }, outline(content))
        }
        Piece::Marked(mark, content) => format!("{mark:?}[{}]", outline(content)),
    };
    prose.iter().map(shown).collect()
}
