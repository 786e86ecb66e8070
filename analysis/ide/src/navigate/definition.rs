//! Where a name is defined, where it enters its schema, and where its type is defined.

use express_analysis::{Database, File, Location, Name, Symbol, Ty};
use express_syntax::express::Kind;
use express_syntax::{TextRange, TextSize};

use crate::target::Target;
use crate::text::token_near;

pub struct Jump {
    /// The text under the cursor.
    pub origin: TextRange,
    /// Never empty.
    pub destinations: Vec<Destination>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Destination {
    pub name: Location,
    /// What an editor shows as a preview. It contains `name`.
    pub whole: TextRange,
}

impl Jump {
    pub(super) fn new(origin: TextRange, destinations: Vec<Destination>) -> Option<Jump> {
        (!destinations.is_empty()).then_some(Jump { origin, destinations })
    }
}

impl Destination {
    pub(super) fn of<'db>(db: &'db Database, symbol: Symbol<'db>) -> Option<Destination> {
        let name = symbol.location(db)?;
        let whole = if let Symbol::Item(item) = symbol { item.range(db) } else { name.range };
        Some(Destination { name, whole })
    }
}

pub fn definition(db: &Database, file: File, offset: TextSize) -> Option<Jump> {
    let Target { range, symbols } =
        Target::at(db, file, offset).or_else(|| self_at(db, file, offset))?;
    Jump::new(range, symbols.into_iter().filter_map(|it| Destination::of(db, it)).collect())
}

fn self_at(db: &Database, file: File, offset: TextSize) -> Option<Target<'_>> {
    let token = token_near(file.parse(db).root(), offset).filter(|it| it.kind() == Kind::SelfKw)?;
    let item = file.item_at(db, offset).filter(|item| item.kind(db).is_named_type())?;
    Some(Target { range: token.range(), symbols: vec![Symbol::Item(item)] })
}

/// The interface clause that brings the name into this schema, or else its definition.
pub fn declaration(db: &Database, file: File, offset: TextSize) -> Option<Jump> {
    interfacing(db, file, offset).or_else(|| definition(db, file, offset))
}

fn interfacing(db: &Database, file: File, offset: TextSize) -> Option<Jump> {
    let target = Target::at(db, file, offset)?;
    let schema = file.schema_at(db, offset)?;
    let name = Name::new(&file.text(db)[target.range]);
    let first = *schema.route(db, name, target.items().next()?).first()?;
    let (_, syntax) = file.schemas_with_syntax(db).find(|(it, _)| *it == schema)?;
    let clauses = syntax.interfaces().zip(schema.sources(db));
    let mut clauses = clauses.filter(|(clause, source)| {
        **source == Some(first.source) && clause.is_use() == first.is_use
    });
    let token = clauses.find_map(|(clause, _)| match clause.has_list() {
        true => {
            let mut names = clause.items().filter_map(|it| it.alias().or(it.name()));
            names.find(|&listed| Name::of(listed) == name)
        }
        false => clause.schema(),
    })?;
    let range = token.range();
    Jump::new(target.range, vec![Destination { name: Location { file, range }, whole: range }])
}

/// The named types of a value, under any aggregates.
pub fn type_definition(db: &Database, file: File, offset: TextSize) -> Option<Jump> {
    let (origin, types): (TextRange, Vec<Ty<'_>>) = match Target::at(db, file, offset) {
        Some(Target { range, symbols }) => {
            (range, symbols.into_iter().filter_map(|it| it.ty(db)).collect())
        }
        None => file
            .type_at(db, token_near(file.parse(db).root(), offset)?.range().start())
            .map(|(range, ty)| (range, vec![ty]))?,
    };
    let mut destinations: Vec<Destination> = Vec::new();
    let mut pending: Vec<&Ty<'_>> = types.iter().rev().collect();
    while let Some(ty) = pending.pop() {
        match ty.innermost() {
            Ty::AnyOf(alternatives) => pending.extend(alternatives.iter().rev()),
            ty => {
                let found = ty.item().and_then(|item| Destination::of(db, Symbol::Item(item)));
                destinations.extend(found.filter(|it| !destinations.contains(it)));
            }
        }
    }
    Jump::new(origin, destinations)
}
