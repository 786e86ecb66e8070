//! Collects candidates. A long form has thousands, so only the best are described and sent.

use std::borrow::Cow;

use express_analysis::{
    AttributeKind, Database, File, Ident, ItemKind, Schema, Symbol, import_fix,
};
use express_syntax::express::ast::{self, AstNode};
use express_syntax::{TextRange, TextSize};
use rustc_hash::FxHashSet;

use super::{Completion, CompletionKind, Completions};
use crate::SymbolKind;
use crate::declared::Declared;
use crate::fuzzy::{Fit, fit};
use crate::text::word_at;
use crate::understand::callable::{Callable, attribute_type};

/// More than anyone scrolls through. The client asks again as the word grows.
pub(super) const MOST_ITEMS: usize = 200;

/// Decides between candidates that match what is typed equally well.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Relevance {
    /// The type of the expression, or the grammar, asks for it.
    Expected,
    /// Declared in this declaration or schema.
    Near,
    Usual,
    Remote,
    NeedsImport,
}

#[derive(Default)]
pub(super) struct Candidate<'db> {
    pub(super) symbol: Option<Symbol<'db>>,
    /// What is written, if not the label.
    pub(super) text: Option<String>,
    /// What the typed word is compared with, if not the label.
    pub(super) filter: Option<String>,
    pub(super) snippet: Option<Cow<'static, str>>,
    /// For one that has no symbol. The default is a keyword.
    pub(super) kind: Option<CompletionKind>,
    /// In place of the symbol's own.
    pub(super) detail: Option<String>,
    /// Whether arguments follow it.
    pub(super) is_called: bool,
    /// The schema that must interface it first.
    pub(super) importer: Option<Schema<'db>>,
}

impl<'db> From<Symbol<'db>> for Candidate<'db> {
    fn from(symbol: Symbol<'db>) -> Candidate<'db> {
        Candidate { symbol: Some(symbol), ..Candidate::default() }
    }
}

struct Entry<'db> {
    label: Cow<'static, str>,
    rank: (Fit, Relevance, usize),
    candidate: Candidate<'db>,
}

pub(super) struct List<'db> {
    pub(super) db: &'db Database,
    pub(super) file: File,
    pub(super) offset: TextSize,
    /// The word around the cursor, which may be empty.
    pub(super) word: TextRange,
    pub(super) is_incomplete: bool,
    /// Whether the order of adding decides between equal matches, and not their length.
    pub(super) keeps_order: bool,
    /// The word up to the cursor, in lower case.
    typed: String,
    entries: Vec<Entry<'db>>,
    taken: FxHashSet<String>,
}

impl<'db> List<'db> {
    pub(super) fn new(db: &'db Database, file: File, offset: TextSize) -> List<'db> {
        let word = TextRange::empty(offset);
        let (is_incomplete, keeps_order, typed, entries, taken) = Default::default();
        let mut list =
            List { db, file, offset, word, is_incomplete, keeps_order, typed, entries, taken };
        list.set_word(word_at(file.text(db), offset).unwrap_or(word));
        list
    }

    /// `word` must touch the cursor.
    pub(super) fn set_word(&mut self, word: TextRange) {
        self.word = word;
        let typed = self.file.text(self.db).get(word.start().into()..self.offset.into());
        self.typed = typed.unwrap_or_default().to_ascii_lowercase();
    }

    pub(super) fn typed(&self) -> &str {
        &self.typed
    }

    pub(super) fn before_word(&self) -> &'db str {
        self.file.text(self.db).get(..self.word.start().into()).unwrap_or_default()
    }

    pub(super) fn after_word(&self) -> &'db str {
        self.file.text(self.db).get(self.word.end().into()..).unwrap_or_default()
    }

    pub(super) fn matches(&self, name: &str) -> bool {
        fit(&self.typed, name).is_some_and(|fit| fit != Fit::Scattered)
    }

    pub(super) fn has(&self, label: &str) -> bool {
        self.taken.contains(&label.to_ascii_lowercase())
    }

    /// Of two candidates with one label the first stays, as an inner name hides an outer one.
    pub(super) fn add(
        &mut self,
        label: impl Into<Cow<'static, str>>,
        relevance: Relevance,
        candidate: impl Into<Candidate<'db>>,
    ) {
        let label: Cow<'static, str> = label.into();
        let candidate: Candidate<'db> = candidate.into();
        let filter = candidate.filter.as_deref().unwrap_or(&label);
        let Some(fit) = fit(&self.typed, filter).filter(|_| !label.is_empty()) else { return };
        let key = filter.to_ascii_lowercase();
        // Several schemas may offer a name, and the user must choose.
        let is_new = match candidate.importer {
            Some(_) => !self.taken.contains(&key),
            None => self.taken.insert(key),
        };
        if is_new {
            let length = if self.keeps_order || self.typed.is_empty() { 0 } else { label.len() };
            self.entries.push(Entry { label, rank: (fit, relevance, length), candidate });
        }
    }

    pub(super) fn finish(mut self) -> Completions {
        let mut entries = std::mem::take(&mut self.entries);
        entries.sort_by_key(|entry| entry.rank);
        let is_incomplete = self.is_incomplete
            || entries.len() > MOST_ITEMS
            || entries.iter().any(|entry| entry.candidate.is_called);
        // A call may go on in the next line. Enter after its whole name must not add arguments.
        let is_whole_call = |entry: &&Entry<'db>| {
            entry.rank.0 == Fit::Exact
                && entry.candidate.is_called
                && entry.candidate.importer.is_none()
        };
        let bare = entries.first().filter(is_whole_call).and_then(|entry| {
            let candidate = Candidate { symbol: entry.candidate.symbol, ..Candidate::default() };
            self.describe(Entry { label: entry.label.clone(), rank: entry.rank, candidate })
        });
        let described = entries.into_iter().filter_map(|entry| self.describe(entry));
        let mut items: Vec<Completion> = described.take(MOST_ITEMS).collect();
        if let Some((bare, call)) = bare.zip(items.first_mut().filter(|it| it.snippet.is_some())) {
            call.kind = CompletionKind::Snippet;
            call.label += "(…)";
            items.insert(0, bare);
            items.truncate(MOST_ITEMS);
        }
        Completions { range: self.word, items, is_incomplete }
    }

    /// `None` for a name that cannot be interfaced after all.
    fn describe(&self, Entry { label, candidate, .. }: Entry<'db>) -> Option<Completion> {
        let (db, symbol) = (self.db, candidate.symbol);
        let import = match (candidate.importer, symbol) {
            (Some(schema), Some(Symbol::Item(item))) => import_fix(db, schema, item)?.edits,
            _ => Vec::new(),
        };
        let text = candidate.text.unwrap_or_else(|| label.to_string());
        let needs_arguments =
            candidate.is_called && !self.after_word().trim_start().starts_with('(');
        let call = symbol.filter(|_| needs_arguments).and_then(|symbol| call(db, symbol, &text));
        let (kind, detail, owner) = match symbol {
            Some(symbol) => summary(db, symbol),
            None => (candidate.kind.unwrap_or(CompletionKind::Keyword), None, None),
        };
        Some(Completion {
            label: label.into_owned(),
            kind,
            detail: candidate.detail.or(detail),
            owner: owner.map(|owner| owner.to_string()),
            filter: candidate.filter,
            text,
            snippet: call.or(candidate.snippet.map(Cow::into_owned)),
            import,
            declaration: symbol.and_then(|symbol| symbol.location(db)),
        })
    }
}

/// The kind, the detail and the owner.
fn summary<'db>(
    db: &'db Database,
    symbol: Symbol<'db>,
) -> (CompletionKind, Option<String>, Option<Ident>) {
    let (kind, detail, owner) = match symbol {
        Symbol::Schema(_) => (SymbolKind::Schema, None, None),
        Symbol::Item(item) => {
            let declared = ast::Declaration::cast(item.node(db)).and_then(Declared::of);
            let kind = declared.map_or(SymbolKind::Type, |it| it.kind);
            (kind, declared.and_then(Declared::detail), Some(item.schema(db).ident(db)))
        }
        Symbol::Alias(schema, _) => (SymbolKind::Type, None, Some(schema.ident(db))),
        Symbol::Attribute(attribute) => {
            let signature = attribute.signature(db);
            let kind = match signature.map(|it| it.kind) {
                Some(AttributeKind::Derived | AttributeKind::Inverse) => {
                    SymbolKind::ComputedAttribute
                }
                _ => SymbolKind::Attribute,
            };
            (kind, signature.map(|it| attribute_type(db, it)), Some(attribute.entity.ident(db)))
        }
        Symbol::EnumerationItem(owner, _) => {
            (SymbolKind::EnumerationItem, None, Some(owner.ident(db)))
        }
        Symbol::Label(owner, _) => (SymbolKind::Label, None, Some(owner.ident(db))),
        Symbol::Local(..) => return (CompletionKind::Variable, None, None),
        Symbol::BuiltIn(it) if it.kind() == ItemKind::Constant => {
            (SymbolKind::Constant, it.result().map(str::to_owned), None)
        }
        Symbol::BuiltIn(it) => {
            let result = it.result().map(|result| format!(" : {result}")).unwrap_or_default();
            (SymbolKind::Function, Some(format!("({}){result}", it.parameters().join("; "))), None)
        }
    };
    (CompletionKind::Declared(kind), detail, owner)
}

/// `name(a, b)` with a place for each argument.
fn call<'db>(db: &'db Database, symbol: Symbol<'db>, name: &str) -> Option<String> {
    let parameters = Callable::of(db, symbol)?.parameters;
    // A function without parameters is called without brackets; a constructor never is.
    if parameters.is_empty() && !matches!(symbol, Symbol::Item(item) if item.is_entity(db)) {
        return None;
    }
    let places = parameters.iter().zip(1..).map(|(it, n)| format!("${{{n}:{}}}", escaped(it.name)));
    Some(format!("{}({})", escaped(name), places.collect::<Vec<String>>().join(", ")))
}

/// Text that means itself in a snippet.
fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\").replace('$', "\\$").replace('}', "\\}")
}
