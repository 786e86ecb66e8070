//! Which name the cursor means, and where that name is written.
//!
//! An item and a name that AS gives it are one symbol to the index, but two names here.

use express_analysis::{
    Database, File, Item, Location, Name, Occurrence, Origin, Role, Schema, Symbol, references,
};
use express_syntax::express::Kind;
use express_syntax::express::ast::{self, AstNode};
use express_syntax::{TextRange, TextSize};

use super::{IsOwned, Refusal, phrase, place};
use crate::text::word_at;

pub(super) struct Target<'db> {
    /// What declares the name.
    pub(super) symbol: Symbol<'db>,
    /// What the name stands for: for a name made by AS, the item.
    pub(super) meaning: Symbol<'db>,
    pub(super) spelling: &'db str,
    pub(super) cursor: TextRange,
}

/// One writing of a name.
pub(super) struct Use {
    pub(super) file: File,
    pub(super) role: Role,
    /// More than one where strings joined by `+` divide the name.
    pub(super) pieces: Vec<TextRange>,
}

impl Use {
    pub(super) fn location(&self) -> Location {
        Location { file: self.file, range: self.pieces[0] }
    }

    pub(super) fn text(&self, db: &Database) -> String {
        self.pieces.iter().map(|&piece| &self.file.text(db)[piece]).collect()
    }
}

fn joined<'db>(mut found: Vec<(File, Occurrence<'db>)>, db: &'db Database) -> Vec<Use> {
    found.sort_by_key(|(file, it)| (file.path(db), it.range.start()));
    found.dedup_by_key(|(file, it)| (*file, it.range));
    let mut uses: Vec<Use> = Vec::new();
    for (file, Occurrence { range, role, .. }) in found {
        match uses.last_mut().filter(|last| last.file == file && role == Role::StringContinuation) {
            Some(last) => last.pieces.push(range),
            None => uses.push(Use { file, role, pieces: vec![range] }),
        }
    }
    uses
}

impl<'db> Target<'db> {
    pub(super) fn at(
        db: &'db Database,
        file: File,
        offset: TextSize,
        is_owned: IsOwned<'_>,
    ) -> Result<Option<Target<'db>>, Refusal> {
        let found = file.occurrences_at(db, offset);
        let Some(&first) = found.first() else { return Ok(None) };
        if let Some(other) = found.iter().find(|it| it.symbol != first.symbol) {
            let (one, other) = (phrase(db, first.symbol), phrase(db, other.symbol));
            return Err(format!("This may be {one} or {other}: rename it where it is declared."));
        }
        let (symbol, meaning) = match first.symbol {
            Symbol::BuiltIn(it) => return Err(format!("`{}` is part of EXPRESS.", it.name())),
            Symbol::Item(item) => (declarer_at(db, file, first, item), first.symbol),
            alias @ Symbol::Alias(schema, name) => {
                (alias, schema.lookup(db, name).item().map_or(alias, Symbol::Item))
            }
            symbol => (symbol, symbol),
        };
        let Some(declared) = symbol.location(db) else { return Ok(None) };
        let spelling = &declared.file.text(db)[declared.range];
        if declared.file.origin(db) == Origin::Library && !is_owned(declared.file) {
            let place = place(db, declared);
            return Err(format!(
                "`{spelling}` is declared in a library, which is never edited ({place})."
            ));
        }
        Ok(Some(Target { symbol, meaning, spelling, cursor: first.range }))
    }

    pub(super) fn name(&self) -> Name {
        Name::new(self.spelling)
    }

    pub(super) fn uses(&self, db: &'db Database) -> Vec<Use> {
        let mut uses = joined(references(db, self.meaning), db);
        if let Symbol::Item(item) = self.meaning {
            uses.retain(|it| declarer(db, it, item) == self.symbol);
        }
        if self.symbol != self.meaning {
            uses.extend(joined(references(db, self.symbol), db));
        }
        uses
    }
}

fn declarer_at<'db>(
    db: &'db Database,
    file: File,
    at: Occurrence<'db>,
    item: Item<'db>,
) -> Symbol<'db> {
    let around = file.item_at(db, at.range.start()).map_or(at.range, |it| it.range(db));
    let near = file.occurrences_in(db, around).into_iter().filter(|it| it.symbol == at.symbol);
    let uses = joined(near.map(|it| (file, it)).collect(), db);
    let used = uses.iter().find(|it| it.pieces.contains(&at.range));
    used.map_or(at.symbol, |used| declarer(db, used, item))
}

/// The item itself, or the AS that made the name by which it is used.
fn declarer<'db>(db: &'db Database, used: &Use, item: Item<'db>) -> Symbol<'db> {
    let name = Name::new(&used.text(db));
    if name == item.name(db) || !name.as_str().is_ascii() {
        return Symbol::Item(item);
    }
    let maker = |viewer: Schema<'db>| {
        viewer.route(db, name, item).into_iter().find(|it| it.is_renaming).map(|it| it.schema)
    };
    let everywhere = db.files().iter().flat_map(|file| file.schemas(db)).copied();
    let mut viewers = viewers(db, used).into_iter().chain(everywhere);
    viewers.find_map(maker).map_or(Symbol::Item(item), |schema| Symbol::Alias(schema, name))
}

/// The schemas in which the name was probably looked up, likeliest first.
fn viewers<'db>(db: &'db Database, used: &Use) -> Vec<Schema<'db>> {
    let Location { file, range } = used.location();
    let (text, root) = (file.text(db), file.parse(db).root());
    let qualifier = || {
        let dot = TextSize::of(text[..range.start().into()].strip_suffix('.')?);
        Some(Name::new(&text[word_at(text, dot)?]))
    };
    let source = || {
        root.token_at(range.start()).filter(|token| token.kind() == Kind::NameRef)?;
        root.ancestors_of(range).find_map(ast::Interface::cast)?.schema().map(Name::of)
    };
    let named = qualifier().or_else(source).and_then(|name| file.find_schema(db, name));
    let beside = db.files().iter().filter(|it| it.path(db).parent() == file.path(db).parent());
    let beside = beside.flat_map(|file| file.schemas(db)).copied();
    named.into_iter().chain(file.schema_at(db, range.start())).chain(beside).collect()
}
