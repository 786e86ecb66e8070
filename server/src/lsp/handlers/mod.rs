//! From a request's parameters to `crate::ide`, and from its plain data to the response.

pub(super) mod change;
pub(super) mod commands;
pub(super) mod completion;
pub(super) mod diagnostics;
pub(super) mod document;
mod edits;
pub(super) mod formatting;
pub(super) mod hierarchy;
pub(super) mod navigate;
pub(super) mod structure;
pub(super) mod tokens;
pub(super) mod understand;

use lsp_types::{MarkupContent, MarkupKind, SymbolKind as Kind};

use crate::ide::SymbolKind;
use crate::ide::understand::Page;

fn markup(page: &Page, is_markdown: bool) -> MarkupContent {
    match is_markdown {
        true => MarkupContent { kind: MarkupKind::Markdown, value: page.markdown() },
        false => MarkupContent { kind: MarkupKind::PlainText, value: page.plain() },
    }
}

/// `supported` is the client's list; without one it knows the kinds of the first protocol version.
fn symbol_kind(kind: SymbolKind, supported: Option<&[Kind]>) -> Kind {
    let newer = |kind: Kind, older: Kind| match supported {
        Some(supported) if supported.contains(&kind) => kind,
        _ => older,
    };
    match kind {
        SymbolKind::Schema => Kind::MODULE,
        SymbolKind::Entity => Kind::CLASS,
        SymbolKind::Select => Kind::INTERFACE,
        SymbolKind::Enumeration => Kind::ENUM,
        SymbolKind::Type => newer(Kind::STRUCT, Kind::CLASS),
        SymbolKind::Function | SymbolKind::Procedure => Kind::FUNCTION,
        SymbolKind::Rule | SymbolKind::SubtypeConstraint => newer(Kind::EVENT, Kind::FUNCTION),
        SymbolKind::Constant => Kind::CONSTANT,
        SymbolKind::Attribute => Kind::FIELD,
        SymbolKind::ComputedAttribute => Kind::PROPERTY,
        SymbolKind::EnumerationItem => newer(Kind::ENUM_MEMBER, Kind::CONSTANT),
        SymbolKind::Label => Kind::BOOLEAN,
    }
}
