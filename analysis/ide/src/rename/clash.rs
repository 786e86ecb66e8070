//! Whether every name still means what it meant after a rename.
//!
//! Three things can go wrong: the new name is declared twice in a scope; a nearer declaration hides
//! it at a use; or it hides a farther one at that one's use.

use std::cmp::Reverse;

use express_analysis::{
    Database, Db, File, Item, LocalKind, Location, Name, Occurrence, Schema, Symbol, schemas_named,
};
use express_syntax::express::ast::{self, AstNode};
use express_syntax::express::{Element, Kind, Node};
use express_syntax::{TextRange, TextSize};

use super::namesakes::Namesakes;
use super::uses::{Target, Use};
use super::{Refusal, hidden_by_syntax_error, phrase, place};

/// How near a declaration is to a use that can see it. The nearest wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Nearness {
    EnumerationItem,
    Schema,
    /// Of two scopes around one place, the shorter is inside the longer.
    Within(Reverse<TextSize>),
}

struct Renaming<'a, 'db> {
    db: &'db Database,
    target: &'a Target<'db>,
    new: Name,
    namesakes: Namesakes<'db>,
    /// Where the name can be written without a qualifier.
    scopes: Vec<Location>,
}

pub(super) fn check<'db>(
    db: &'db Database,
    target: &Target<'db>,
    uses: &[Use],
    new: &str,
) -> Result<(), Refusal> {
    let namesakes = Namesakes::new(db, Name::new(new));
    let renaming =
        Renaming { db, target, new: Name::new(new), namesakes, scopes: scopes(db, target) };
    if let Some((other, viewer)) = renaming.rival() {
        let seen = viewer.map(|it| format!(" in `{it}`")).unwrap_or_default();
        let declared = other.location(db).map(|it| format!(" ({})", place(db, it)));
        let (other, declared) = (phrase(db, other), declared.unwrap_or_default());
        return Err(format!("`{new}` would clash{seen} with {other}{declared}."));
    }
    for location in uses.iter().map(Use::location) {
        db.unwind_if_revision_cancelled();
        if let Some(other) = renaming.hider(location) {
            let (other, place) = (phrase(db, other), place(db, location));
            return Err(format!("At {place}, `{new}` would mean {other}."));
        }
    }
    if let Some(location) = renaming.unparsed() {
        return Err(hidden_by_syntax_error(db, target, location));
    }
    match renaming.hidden() {
        Some((other, location)) => {
            let (other, place) = (phrase(db, other), place(db, location));
            Err(format!("At {place}, `{new}` would no longer mean {other}."))
        }
        None => Ok(()),
    }
}

fn all_schemas(db: &Database) -> impl Iterator<Item = Schema<'_>> {
    db.files().iter().flat_map(|file| file.schemas(db)).copied()
}

fn and_descendants<'db>(db: &'db Database, item: Item<'db>) -> impl Iterator<Item = Item<'db>> {
    std::iter::once(item).chain(item.descendants(db))
}

fn extent<'db>(db: &'db Database, item: Item<'db>) -> Location {
    Location { file: item.file(db), range: item.range(db) }
}

fn scopes<'db>(db: &'db Database, target: &Target<'db>) -> Vec<Location> {
    let schemas = |sees: &dyn Fn(Schema<'db>) -> bool| {
        let seeing = all_schemas(db).filter(|&schema| sees(schema));
        seeing.map(|it| Location { file: it.file(db), range: it.range(db) }).collect()
    };
    match target.meaning {
        Symbol::Item(item) | Symbol::EnumerationItem(item, _) if item.parent(db).is_some() => {
            item.parent(db).map(|parent| extent(db, parent)).into_iter().collect()
        }
        Symbol::Item(item) => schemas(&|it| {
            it == item.schema(db) && target.symbol == target.meaning
                || it.lookup(db, target.name()).item() == Some(item)
        }),
        Symbol::EnumerationItem(owner, _) => {
            let family: Vec<Item<'db>> =
                owner.and_bases(db).into_iter().chain(owner.descendants(db)).collect();
            schemas(&|schema| family.iter().any(|&it| schema.name_of(db, it).is_some()))
        }
        Symbol::Attribute(it) => and_descendants(db, it.entity).map(|it| extent(db, it)).collect(),
        local @ Symbol::Local(..) if !is_type_label(db, local) => {
            local_scope(db, local).into_iter().collect()
        }
        _ => Vec::new(),
    }
}

/// Type labels have names of their own, which no other name hides.
fn is_type_label<'db>(db: &'db Database, symbol: Symbol<'db>) -> bool {
    symbol.local(db).is_some_and(|local| local.kind == LocalKind::TypeLabel)
}

fn local_scope<'db>(db: &'db Database, local: Symbol<'db>) -> Option<Location> {
    use Kind::*;
    let Location { file, range } = local.location(db)?;
    let is_scope = |node: &Node<'_>| {
        matches!(
            node.kind(),
            QueryExpr | RepeatStmt | AliasStmt | Function | Procedure | Rule | Entity
        )
    };
    let scope = file.parse(db).root().ancestors_of(range).filter(is_scope).last()?;
    Some(Location { file, range: scope.range() })
}

/// Whether the name at `range` is looked up from the inside out, as a value or a procedure is.
fn is_bare(root: Node<'_>, range: TextRange) -> bool {
    let parent = root.ancestors_of(range).last();
    parent.is_some_and(|node| matches!(node.kind(), Kind::NameExpr | Kind::CallStmt))
}

impl<'db> Renaming<'_, 'db> {
    /// Another declaration of the new name in the same scope, and the name of that scope.
    fn rival(&self) -> Option<(Symbol<'db>, Option<String>)> {
        let (db, new) = (self.db, self.new);
        let in_item =
            |item: Item<'db>| Some((self.declared_in(item)?, Some(item.ident(db).to_string())));
        match self.target.meaning {
            Symbol::Schema(_) => Some((Symbol::Schema(*schemas_named(db, new).first()?), None)),
            Symbol::Item(item) if item.parent(db).is_some() => in_item(item.parent(db)?),
            Symbol::Item(item) => self.scopes.iter().find_map(|scope| {
                let schema = scope.file.schema_at(db, scope.range.start())?;
                let other = schema.lookup(db, new).item().filter(|&other| {
                    // `a AS b` may become `a AS a`, but `a` cannot become its own other name.
                    other != item || new != item.name(db)
                })?;
                let is_alias = other.name(db) != new;
                let symbol =
                    if is_alias { self.alias(schema, other)? } else { Symbol::Item(other) };
                Some((symbol, Some(schema.ident(db).to_string())))
            }),
            Symbol::Attribute(it) => and_descendants(db, it.entity).find_map(in_item),
            Symbol::EnumerationItem(owner, _) => {
                owner.and_bases(db).into_iter().chain(owner.descendants(db)).find_map(in_item)
            }
            Symbol::Label(owner, _) => in_item(owner),
            label @ Symbol::Local(..) if is_type_label(db, label) => {
                let Location { file, range } = label.location(db)?;
                let mut others =
                    file.occurrences_in(db, file.item_at(db, range.start())?.range(db)).into_iter();
                let is_named = |it: &Occurrence<'db>| {
                    file.text(db)[it.range].eq_ignore_ascii_case(new.as_str())
                };
                Some((others.find(|it| is_named(it) && is_type_label(db, it.symbol))?.symbol, None))
            }
            Symbol::Local(..) => {
                let scope = self.scopes.first()?;
                let item = scope.file.item_at(db, scope.range.start() + TextSize::new(1))?;
                in_item(item).filter(|_| item.range(db) == scope.range)
            }
            Symbol::Alias(..) | Symbol::BuiltIn(_) => None,
        }
    }

    fn alias(&self, viewer: Schema<'db>, item: Item<'db>) -> Option<Symbol<'db>> {
        let step = viewer.route(self.db, self.new, item).into_iter().find(|it| it.is_renaming)?;
        Some(Symbol::Alias(step.schema, self.new))
    }

    /// What has the new name directly inside a declaration, inherited attributes included.
    fn declared_in(&self, item: Item<'db>) -> Option<Symbol<'db>> {
        let (db, new) = (self.db, self.new);
        let listed = [Symbol::Label(item, new), Symbol::EnumerationItem(item, new)];
        let nested = item.nested(db).iter().find(|it| it.name(db) == new);
        let local = || {
            let algorithm = ast::Algorithm::cast(item.node(db))?;
            let parameters = algorithm.parameters().flat_map(ast::Parameter::names);
            let mut names = parameters.chain(algorithm.locals().flat_map(ast::Local::names));
            let start = names.find(|&name| Name::of(name) == new)?.range().start();
            Some(item.file(db).occurrences_at(db, item.range(db).start() + start).first()?.symbol)
        };
        (item.member(db, new).map(|member| Symbol::Attribute(member.declared)))
            .or(listed.into_iter().find(|it| it.location(db).is_some()))
            .or(nested.copied().map(Symbol::Item))
            .or_else(local)
    }

    fn nearness(&self, symbol: Symbol<'db>, file: File, offset: TextSize) -> Nearness {
        let scope = match symbol {
            Symbol::EnumerationItem(..) => return Nearness::EnumerationItem,
            Symbol::Local(..) => local_scope(self.db, symbol).map(|it| it.range),
            Symbol::Attribute(_) => file.item_at(self.db, offset).map(|it| it.range(self.db)),
            Symbol::Item(item) => item.parent(self.db).map(|it| it.range(self.db)),
            _ => None,
        };
        scope.map_or(Nearness::Schema, |scope| Nearness::Within(Reverse(scope.len())))
    }

    /// What the new name would mean at this use of the old one, if not the same.
    fn hider(&self, Location { file, range }: Location) -> Option<Symbol<'db>> {
        let (db, new, offset) = (self.db, self.new, range.start());
        let root = file.parse(db).root();
        let item = file.item_at(db, offset)?;
        root.token_at(offset).filter(|token| token.kind() == Kind::NameRef)?;
        let mut others = Vec::new();
        let is_bare = is_bare(root, range);
        if is_bare {
            others.extend(self.namesakes.variable(item, offset));
            others.extend(item.member(db, new).map(|it| Symbol::Attribute(it.declared)));
        }
        if is_bare || matches!(self.target.meaning, Symbol::Item(_)) {
            others.extend(item.lookup(db, new).item().map(Symbol::Item));
        }
        if is_bare && matches!(self.target.meaning, Symbol::EnumerationItem(..)) {
            others.extend(self.namesakes.enumeration_item(item.schema(db)));
        }
        let ours = self.nearness(self.target.meaning, file, offset);
        others.retain(|&other| other != self.target.meaning);
        others.into_iter().find(|&other| self.nearness(other, file, offset) >= ours)
    }

    /// The old name in text that the parser skipped.
    fn unparsed(&self) -> Option<Location> {
        self.scopes.iter().find_map(|&Location { file, range }| {
            let scope = file
                .parse(self.db)
                .root()
                .ancestors_of(range)
                .last()
                .filter(|it| it.is_damaged())?;
            let skipped = scope
                .descendants()
                .filter_map(Element::as_node)
                .filter(|it| it.kind() == Kind::Skipped);
            let mut names = skipped.flat_map(Node::own_tokens).filter(|it| it.kind().is_name());
            Some(Location {
                file,
                range: names.find(|&it| Name::of(it) == self.target.name())?.range(),
            })
        })
    }

    /// A use of the new name that would come to mean the renamed thing.
    fn hidden(&self) -> Option<(Symbol<'db>, Location)> {
        let db = self.db;
        let is_type =
            matches!(self.target.meaning, Symbol::Item(it) if it.kind(db).is_named_type());
        self.scopes.iter().find_map(|&Location { file, range }| {
            db.unwind_if_revision_cancelled();
            let root = file.parse(db).root();
            let tokens = root.ancestors_of(range).last()?.tokens();
            let named = tokens.filter(|it| {
                it.kind() == Kind::NameRef && it.text().eq_ignore_ascii_case(self.new.as_str())
            });
            named.map(|token| token.range()).find_map(|range| {
                let offset = range.start();
                let other = file.occurrences_at(db, offset).first()?.symbol;
                let competes = is_bare(root, range) || is_type && matches!(other, Symbol::Item(_));
                let ours = self.nearness(self.target.meaning, file, offset);
                let is_farther = self.nearness(other, file, offset) <= ours;
                (competes && is_farther && other != self.target.meaning)
                    .then_some((other, Location { file, range }))
            })
        })
    }
}
