//! Semantic tokens, in the standard types so that every theme colours them.

use std::sync::{Mutex, PoisonError};

use express_analysis::{Db, File};
use express_syntax::{TextRange, TextSize};
use lsp_types::{
    Position, Range, SemanticToken, SemanticTokenModifier as Modifier, SemanticTokenType as Type,
    SemanticTokens, SemanticTokensDelta, SemanticTokensEdit, SemanticTokensFullDeltaResult,
    SemanticTokensLegend, Url,
};
use rustc_hash::FxHashMap;

use crate::ide::understand::{self, Token, TokenKind};
use crate::lsp::snapshot::Snapshot;

static TYPES: [(TokenKind, Type); 17] = [
    (TokenKind::Schema, Type::NAMESPACE),
    (TokenKind::Entity, Type::CLASS),
    (TokenKind::Select, Type::INTERFACE),
    (TokenKind::Enumeration, Type::ENUM),
    (TokenKind::Type, Type::TYPE),
    (TokenKind::TypeLabel, Type::TYPE_PARAMETER),
    (TokenKind::Algorithm, Type::FUNCTION),
    (TokenKind::Rule, Type::EVENT),
    (TokenKind::Attribute, Type::PROPERTY),
    (TokenKind::EnumerationItem, Type::ENUM_MEMBER),
    (TokenKind::Parameter, Type::PARAMETER),
    (TokenKind::Variable, Type::VARIABLE),
    (TokenKind::Operator, Type::OPERATOR),
    (TokenKind::Keyword, Type::KEYWORD),
    (TokenKind::String, Type::STRING),
    (TokenKind::Number, Type::NUMBER),
    (TokenKind::Comment, Type::COMMENT),
];

type Applies = fn(&Token) -> bool;

static MODIFIERS: [(Applies, Modifier); 4] = [
    (|token| token.is_declaration, Modifier::DECLARATION),
    (|token| token.is_read_only, Modifier::READONLY),
    (|token| token.is_written, Modifier::MODIFICATION),
    (|token| token.is_from_library, Modifier::DEFAULT_LIBRARY),
];

/// Edits count in numbers, not tokens.
const NUMBERS_PER_TOKEN: usize = 5;

pub(in crate::lsp) fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TYPES.iter().map(|(_, it)| it.clone()).collect(),
        token_modifiers: MODIFIERS.iter().map(|(_, it)| it.clone()).collect(),
    }
}

pub(in crate::lsp) fn of(
    snapshot: &Snapshot,
    file: File,
    range: Option<Range>,
) -> Vec<SemanticToken> {
    let (db, lines) = (&snapshot.db, snapshot.lines(file));
    let whole = || TextRange::up_to(TextSize::of(file.text(db)));
    let mut encoded: Vec<SemanticToken> = Vec::new();
    let mut last = Position::default();
    for token in understand::tokens(db, file, range.map_or_else(whole, |it| lines.text_range(it))) {
        db.unwind_if_revision_cancelled();
        let token_type = TYPES.iter().take_while(|(kind, _)| *kind != token.kind).count() as u32;
        let bits =
            MODIFIERS.iter().enumerate().map(|(bit, (has, _))| u32::from(has(&token)) << bit);
        let token_modifiers_bitset: u32 = bits.sum();
        for Range { start, end } in lines.split(token.range).filter(|it| it.start < it.end) {
            let is_same_line = start.line == last.line;
            encoded.push(SemanticToken {
                delta_line: start.line - last.line,
                delta_start: start.character - if is_same_line { last.character } else { 0 },
                length: end.character - start.character,
                token_type,
                token_modifiers_bitset,
            });
            last = start;
        }
    }
    encoded
}

/// The tokens last sent for each document. A long form has megabytes of them, so after an edit
/// only the difference is sent.
#[derive(Default)]
pub(in crate::lsp) struct Sent(Mutex<History>);

#[derive(Default)]
struct History {
    count: u64,
    documents: FxHashMap<Url, SemanticTokens>,
}

impl Sent {
    pub(in crate::lsp) fn full(&self, uri: Url, data: Vec<SemanticToken>) -> SemanticTokens {
        self.replace(uri, data).0
    }

    pub(in crate::lsp) fn since(
        &self,
        uri: Url,
        previous: &str,
        data: Vec<SemanticToken>,
    ) -> SemanticTokensFullDeltaResult {
        let (new, old) = self.replace(uri, data);
        match old.filter(|old| old.result_id.as_deref() == Some(previous)) {
            Some(old) => {
                let edits = Vec::from_iter(difference(&old.data, &new.data));
                SemanticTokensDelta { result_id: new.result_id, edits }.into()
            }
            None => new.into(),
        }
    }

    pub(in crate::lsp) fn forget(&self, uri: &Url) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).documents.remove(uri);
    }

    fn replace(
        &self,
        uri: Url,
        data: Vec<SemanticToken>,
    ) -> (SemanticTokens, Option<SemanticTokens>) {
        let mut history = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        history.count += 1;
        let new = SemanticTokens { result_id: Some(history.count.to_string()), data };
        (new.clone(), history.documents.insert(uri, new))
    }
}

fn difference(old: &[SemanticToken], new: &[SemanticToken]) -> Option<SemanticTokensEdit> {
    let start = old.iter().zip(new).take_while(|(a, b)| a == b).count();
    let (old, new) = (&old[start..], &new[start..]);
    let end = old.iter().rev().zip(new.iter().rev()).take_while(|(a, b)| a == b).count();
    (!old.is_empty() || !new.is_empty()).then(|| SemanticTokensEdit {
        start: (start * NUMBERS_PER_TOKEN) as u32,
        delete_count: ((old.len() - end) * NUMBERS_PER_TOKEN) as u32,
        data: Some(new[..new.len() - end].to_vec()),
    })
}
