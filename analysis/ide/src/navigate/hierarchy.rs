//! Call and type hierarchies, one level at a time.

use express_analysis::{Database, File, Item, ItemKind, Location, Occurrence, Role, Symbol};
use express_syntax::{TextRange, TextSize};
use rustc_hash::FxHashMap;

use crate::SymbolKind;
use crate::target::{Target, kind_of, qualified};

/// A declaration as a node of either hierarchy.
#[derive(Clone, Copy)]
pub struct Hierarchy<'db> {
    db: &'db Database,
    item: Item<'db>,
}

pub struct Entry {
    pub name: String,
    pub schema: String,
    /// Finds the declaration again after edits have moved it.
    pub key: String,
    pub kind: SymbolKind,
    pub place: Location,
    pub whole: TextRange,
}

pub struct Call<'db> {
    pub other: Hierarchy<'db>,
    /// In the caller's file.
    pub ranges: Vec<TextRange>,
}

impl<'db> Hierarchy<'db> {
    pub fn at(db: &'db Database, file: File, offset: TextSize) -> Option<Hierarchy<'db>> {
        Some(Hierarchy { db, item: Target::at(db, file, offset)?.items().next()? })
    }

    /// The declaration with an [`Entry::key`]; of several, the nearest to `offset`.
    pub fn find(
        db: &'db Database,
        file: File,
        key: &str,
        offset: TextSize,
    ) -> Option<Hierarchy<'db>> {
        let (schema, path) = key.split_once('.')?;
        let schemas = file.schemas(db).iter().filter(|it| it.ident(db).as_str() == schema);
        let mut scope: Vec<Item<'db>> = schemas.flat_map(|it| it.items(db)).copied().collect();
        let mut found: Vec<Item<'db>> = Vec::new();
        for name in path.split('.') {
            found = scope.into_iter().filter(|item| item.ident(db).as_str() == name).collect();
            scope = found.iter().flat_map(|item| item.nested(db)).copied().collect();
        }
        let distance = |item: &Item<'db>| u32::from(item.range(db).start()).abs_diff(offset.into());
        Some(Hierarchy { db, item: found.into_iter().min_by_key(distance)? })
    }

    /// `None` while the declaration has no name.
    pub fn entry(self) -> Option<Entry> {
        let Hierarchy { db, item } = self;
        Some(Entry {
            place: Symbol::Item(item).location(db)?,
            name: item.ident(db).to_string(),
            schema: item.schema(db).ident(db).to_string(),
            key: qualified(db, item),
            kind: kind_of(db, item),
            whole: item.range(db),
        })
    }

    pub fn is_type(&self) -> bool {
        self.item.kind(self.db).is_named_type()
    }

    /// The direct supertypes, or the base.
    pub fn supertypes(self) -> Vec<Hierarchy<'db>> {
        let Hierarchy { db, item } = self;
        let supertypes = item.entity(db).into_iter().flat_map(|it| &it.supertypes).copied();
        supertypes.chain(item.base(db)).map(|item| Hierarchy { db, item }).collect()
    }

    /// The direct subtypes or extensions.
    pub fn subtypes(self) -> Vec<Hierarchy<'db>> {
        let Hierarchy { db, item } = self;
        item.subtypes(db).chain(item.extensions(db)).map(|item| Hierarchy { db, item }).collect()
    }

    /// Entities, types and constants call too, from their rules and initial values.
    pub fn callers(self) -> Vec<Call<'db>> {
        let Hierarchy { db, item } = self;
        let found = express_analysis::references(db, Symbol::Item(item)).into_iter();
        let calls = found.filter(|(_, it)| callee(db, it).is_some());
        grouped(
            db,
            calls.filter_map(|(file, it)| Some((file.item_at(db, it.range.start())?, it.range))),
        )
    }

    pub fn callees(self) -> Vec<Call<'db>> {
        let Hierarchy { db, item } = self;
        let nested: Vec<TextRange> = item.nested(db).iter().map(|it| it.range(db)).collect();
        let found = item.file(db).occurrences_in(db, item.range(db)).into_iter();
        let own = found.filter(|it| !nested.iter().any(|inner| inner.contains_range(it.range)));
        grouped(db, own.filter_map(|it| Some((callee(db, &it)?, it.range))))
    }
}

fn callee<'db>(db: &'db Database, occurrence: &Occurrence<'db>) -> Option<Item<'db>> {
    let Symbol::Item(item) = occurrence.symbol else { return None };
    // A function without parameters is called by its name alone.
    let is_bare = occurrence.role == Role::Read && item.kind(db) == ItemKind::Function;
    (occurrence.role == Role::Call || is_bare).then_some(item)
}

fn grouped<'db>(
    db: &'db Database,
    calls: impl Iterator<Item = (Item<'db>, TextRange)>,
) -> Vec<Call<'db>> {
    let mut groups: Vec<Call<'db>> = Vec::new();
    let mut indices: FxHashMap<Item<'db>, usize> = FxHashMap::default();
    for (item, range) in calls {
        let index = *indices.entry(item).or_insert_with(|| {
            groups.push(Call { other: Hierarchy { db, item }, ranges: Vec::new() });
            groups.len() - 1
        });
        groups[index].ranges.push(range);
    }
    groups
}
