//! Completion, and the documentation of the item that the user has selected.

use std::path::PathBuf;

use express_analysis::{File, Location as Place};
use express_syntax::TextSize;
use lsp_types::{
    CompletionItem, CompletionItemKind, CompletionItemLabelDetails, CompletionList,
    CompletionOptions, CompletionParams, CompletionTriggerKind, Documentation, InsertTextFormat,
    Range, TextEdit, Url,
};
use serde::{Deserialize, Serialize};

use super::markup;
use crate::ide::SymbolKind;
use crate::ide::completion::{self, Completion, CompletionKind, TRIGGERS, Trigger};
use crate::ide::understand::describe;
use crate::lsp::snapshot::Snapshot;

/// An item's `data`: enough to find its declaration again.
#[derive(Serialize, Deserialize)]
pub(in crate::lsp) struct Source {
    /// The document that was completed, which decides the project.
    pub(in crate::lsp) document: Url,
    path: PathBuf,
    offset: u32,
}

impl Source {
    pub(in crate::lsp) fn of(item: &CompletionItem) -> Option<Source> {
        Source::deserialize(item.data.as_ref()?).ok()
    }
}

pub(in crate::lsp) fn options() -> CompletionOptions {
    CompletionOptions {
        trigger_characters: Some(TRIGGERS.map(String::from).into()),
        resolve_provider: Some(true),
        ..CompletionOptions::default()
    }
}

pub(in crate::lsp) fn list(
    snapshot: &Snapshot,
    file: File,
    params: &CompletionParams,
) -> CompletionList {
    let trigger = match params.context.as_ref().map(|context| context.trigger_kind) {
        Some(CompletionTriggerKind::TRIGGER_CHARACTER) => Trigger::Character,
        _ => Trigger::Request,
    };
    let at = &params.text_document_position;
    let found =
        completion::completions(&snapshot.db, file, snapshot.offset(file, at.position), trigger);
    let range = snapshot.range(file, found.range);
    let is_usable =
        |it: &Completion| snapshot.features.snippets || it.kind != CompletionKind::Snippet;
    let items =
        found.items.into_iter().filter(is_usable).enumerate().map(|(rank, it)| CompletionItem {
            sort_text: Some(format!("{rank:04}")),
            data: it.declaration.and_then(|Place { file, range }| {
                let (document, path) =
                    (at.text_document.uri.clone(), file.path(&snapshot.db).to_owned());
                serde_json::to_value(Source { document, path, offset: range.start().into() }).ok()
            }),
            ..item(snapshot, it, range)
        });
    CompletionList { is_incomplete: found.is_incomplete, items: items.collect() }
}

/// `None` if an edit has moved the declaration since the list was made.
pub(in crate::lsp) fn documentation(
    snapshot: &Snapshot,
    document: File,
    source: &Source,
) -> Option<Documentation> {
    let (db, offset) = (&snapshot.db, TextSize::new(source.offset));
    let found = db.file(&source.path)?.occurrences_at(db, offset);
    let symbol = found.iter().find(|it| it.range.start() == offset)?.symbol;
    let page = describe(db, symbol, document.schemas(db).first().copied());
    Some(Documentation::MarkupContent(markup(&page, snapshot.features.markdown_completion)))
}

fn item(snapshot: &Snapshot, found: Completion, range: Range) -> CompletionItem {
    let features = &snapshot.features;
    let snippet = found.snippet.filter(|_| features.snippets);
    let imports: Vec<TextEdit> = (found.import.into_iter())
        .map(|edit| TextEdit::new(snapshot.range(edit.file, edit.range), edit.text))
        .collect();
    let owner =
        found.owner.map(|it| if imports.is_empty() { it } else { format!("import from {it}") });
    let (detail, description) = match (found.detail, owner) {
        (detail, owner) if features.label_details => (detail, owner),
        (Some(detail), Some(owner)) => (Some(format!("{detail} · {owner}")), None),
        (detail, owner) => (detail.or(owner), None),
    };
    CompletionItem {
        label: found.label,
        label_details: description
            .map(|it| CompletionItemLabelDetails { detail: None, description: Some(it) }),
        kind: Some(kind(found.kind, features.completion_kinds.as_deref())),
        detail,
        filter_text: found.filter,
        insert_text_format: snippet.is_some().then_some(InsertTextFormat::SNIPPET),
        text_edit: Some(TextEdit::new(range, snippet.unwrap_or(found.text)).into()),
        additional_text_edits: (!imports.is_empty()).then_some(imports),
        ..CompletionItem::default()
    }
}

/// `supported` is the client's list; without one it knows the kinds of the first protocol version.
fn kind(kind: CompletionKind, supported: Option<&[CompletionItemKind]>) -> CompletionItemKind {
    type Kind = CompletionItemKind;
    let newer = |kind: Kind, older: Kind| match supported {
        Some(supported) if supported.contains(&kind) => kind,
        _ => older,
    };
    match kind {
        CompletionKind::Keyword => Kind::KEYWORD,
        CompletionKind::Snippet => Kind::SNIPPET,
        CompletionKind::Operator => newer(Kind::OPERATOR, Kind::KEYWORD),
        CompletionKind::Variable => Kind::VARIABLE,
        CompletionKind::Declared(declared) => match declared {
            SymbolKind::Schema => Kind::MODULE,
            SymbolKind::Entity => Kind::CLASS,
            SymbolKind::Select => Kind::INTERFACE,
            SymbolKind::Enumeration => Kind::ENUM,
            SymbolKind::Type => newer(Kind::STRUCT, Kind::CLASS),
            SymbolKind::Function | SymbolKind::Procedure => Kind::FUNCTION,
            SymbolKind::Rule | SymbolKind::SubtypeConstraint => newer(Kind::EVENT, Kind::FUNCTION),
            SymbolKind::Constant => newer(Kind::CONSTANT, Kind::VALUE),
            SymbolKind::Attribute => Kind::FIELD,
            SymbolKind::ComputedAttribute => Kind::PROPERTY,
            SymbolKind::EnumerationItem => newer(Kind::ENUM_MEMBER, Kind::VALUE),
            SymbolKind::Label => Kind::REFERENCE,
        },
    }
}
