//! Semantic tokens: every name that resolves, and the notation of paths. Keywords and literals of
//! EXPRESS are left to the editor's grammar.

use express_analysis::{
    AttributeKind, Database, File, ItemKind, LocalKind, Origin, Role, Symbol, mapping,
};
use express_syntax::TextRange;
use rustc_hash::FxHashMap;

use super::locals;
use crate::SymbolKind;
use crate::target::{kind_of, unaliased};

#[derive(Clone, Copy)]
pub struct Token {
    pub range: TextRange,
    pub kind: TokenKind,
    pub is_declaration: bool,
    pub is_read_only: bool,
    pub is_written: bool,
    /// Built in, or declared in a library.
    pub is_from_library: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Schema,
    Entity,
    Select,
    Enumeration,
    Type,
    TypeLabel,
    Algorithm,
    /// A rule, a subtype constraint, or the label of a local rule.
    Rule,
    Attribute,
    EnumerationItem,
    Parameter,
    Variable,
    Operator,
    Keyword,
    String,
    Number,
    Comment,
}

impl Token {
    fn new(range: TextRange, kind: TokenKind) -> Token {
        let (is_declaration, is_read_only, is_written, is_from_library) = Default::default();
        Token { range, kind, is_declaration, is_read_only, is_written, is_from_library }
    }
}

/// Those that touch `range`: sorted, and without overlaps.
pub fn tokens(db: &Database, file: File, range: TextRange) -> Vec<Token> {
    let mut known: FxHashMap<Symbol<'_>, Token> = FxHashMap::default();
    let names = file.first_occurrences_in(db, range).into_iter().map(|it| Token {
        range: it.range,
        is_declaration: it.role == Role::Declaration,
        is_written: it.role == Role::Write,
        ..*known.entry(it.symbol).or_insert_with(|| classify(db, it.symbol))
    });
    let mut tokens: Vec<Token> = names.collect();
    let marks =
        mapping::tokens(db, file).into_iter().filter(|it| it.range.intersect(range).is_some());
    tokens.extend(marks.filter_map(|mark| Some(Token::new(mark.range, of_mark(mark.kind)?))));
    tokens.retain(|token| !token.range.is_empty());
    tokens.sort_by_key(|token| token.range.start());
    tokens.dedup_by(|later, earlier| later.range.start() < earlier.range.end());
    tokens
}

fn of_mark(kind: mapping::TokenKind) -> Option<TokenKind> {
    use mapping::TokenKind::*;
    Some(match kind {
        Name => return None,
        Keyword | Label => TokenKind::Keyword,
        Operator | Bracket | Index => TokenKind::Operator,
        String => TokenKind::String,
        Number => TokenKind::Number,
        Value => TokenKind::EnumerationItem,
        Comment => TokenKind::Comment,
    })
}

fn classify<'db>(db: &'db Database, symbol: Symbol<'db>) -> Token {
    let (kind, is_read_only, file) = match unaliased(db, symbol) {
        Symbol::Schema(schema) => (TokenKind::Schema, false, Some(schema.file(db))),
        Symbol::Alias(schema, _) => (TokenKind::Type, false, Some(schema.file(db))),
        Symbol::Item(item) => {
            let kind = match kind_of(db, item) {
                SymbolKind::Entity => TokenKind::Entity,
                SymbolKind::Select => TokenKind::Select,
                SymbolKind::Enumeration => TokenKind::Enumeration,
                SymbolKind::Function | SymbolKind::Procedure => TokenKind::Algorithm,
                SymbolKind::Rule | SymbolKind::SubtypeConstraint => TokenKind::Rule,
                SymbolKind::Constant => TokenKind::Variable,
                _ => TokenKind::Type,
            };
            (kind, kind == TokenKind::Variable, Some(item.file(db)))
        }
        Symbol::Attribute(it) => {
            let is_computed = it.signature(db).is_some_and(|it| it.kind != AttributeKind::Explicit);
            (TokenKind::Attribute, is_computed, Some(it.entity.file(db)))
        }
        Symbol::EnumerationItem(item, _) => {
            (TokenKind::EnumerationItem, false, Some(item.file(db)))
        }
        Symbol::Label(item, _) => (TokenKind::Rule, false, Some(item.file(db))),
        Symbol::Local(item, name) => {
            let (kind, is_read_only) = match locals::kind(db, item, name) {
                LocalKind::Parameter => (TokenKind::Parameter, false),
                LocalKind::TypeLabel => (TokenKind::TypeLabel, false),
                LocalKind::Variable | LocalKind::Alias => (TokenKind::Variable, false),
                LocalKind::Query | LocalKind::Loop => (TokenKind::Variable, true),
            };
            return Token { is_read_only, ..Token::new(name, kind) };
        }
        Symbol::BuiltIn(it) if it.kind() == ItemKind::Constant => (TokenKind::Variable, true, None),
        Symbol::BuiltIn(_) => (TokenKind::Algorithm, false, None),
    };
    let is_from_library = file.is_none_or(|file| file.origin(db) == Origin::Library);
    Token { is_read_only, is_from_library, ..Token::new(TextRange::default(), kind) }
}
