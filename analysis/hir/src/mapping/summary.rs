//! What other mappings need to know of one, without positions.

use express_syntax::mapping::Row;
use rustc_hash::{FxHashMap, FxHashSet};

use super::module::{mapping_of, module_of, table};
use super::outline::clauses;
use super::report::Report;
use super::scope::{Scope, Side};
use super::walk::Walk;
use crate::{Attribute, Db, File, Item};

/// How many ARM entities, and how many MIM elements, may stand behind one entity.
const MAX_TEMPLATES: usize = 64;

/// How many cases an entity may declare, and how many paths to selects an attribute may have,
/// before they are no longer compared.
const MAX_CASES: usize = 256;

/// What a file says about one ARM entity.
#[derive(Default, PartialEq, salsa::SalsaValue)]
struct Mapped<'db> {
    items: Vec<Item<'db>>,
    /// The ARM entities whose mappings it shares.
    templates: Vec<Item<'db>>,
    is_partial: bool,
    cases: Vec<String>,
}

#[salsa::tracked]
fn mapped<'db>(db: &'db dyn Db, file: File) -> FxHashMap<Item<'db>, Mapped<'db>> {
    let mut all: FxHashMap<_, Mapped<'db>> = FxHashMap::default();
    if table(db, file).is_none_or(|table| table.is_malformed()) {
        return all;
    }
    for clause in clauses(db, file).filter(|it| it.attribute.is_none()) {
        let Some(entity) = clause.subject.entity else { continue };
        let mapped = all.entry(entity).or_default();
        mapped.cases.extend(clause.rows().iter().flat_map(declared_cases).map(str::to_owned));
        for element in clause.elements {
            mapped.items.extend(element.names.iter().map(|it| it.item));
            mapped.templates.extend(&element.templates);
            mapped.is_partial |= element.is_partial;
        }
    }
    for Mapped { items, templates, .. } in all.values_mut() {
        for list in [items, templates] {
            let mut seen = FxHashSet::default();
            list.retain(|it| seen.insert(*it));
        }
    }
    all
}

pub(super) fn declared_cases(row: &Row) -> impl Iterator<Item = &str> {
    row.id.iter().map(|id| id.text.as_str()).chain(row.labels.iter().map(String::as_str))
}

/// The mapping of the module that declares an ARM item. For its own items, that is `file`.
pub(super) fn home<'db>(db: &'db dyn Db, file: File, item: Item<'db>) -> Option<File> {
    let arm = item.schema(db);
    if module_of(db, file).arm == Some(arm) { Some(file) } else { mapping_of(db, arm) }
}

/// The MIM entities and types that an ARM entity maps to, by `file` and by its own module.
/// `None` unless all are known.
pub(super) fn elements_of<'db>(
    db: &'db dyn Db,
    file: File,
    entity: Item<'db>,
) -> Option<&'db [Item<'db>]> {
    elements(db, file, entity).as_deref()
}

#[salsa::tracked]
fn elements<'db>(db: &'db dyn Db, file: File, entity: Item<'db>) -> Option<Vec<Item<'db>>> {
    let mut entities = vec![entity];
    let mut items = Vec::new();
    let mut next = 0;
    while let Some(&entity) = entities.get(next) {
        let home = home(db, file, entity);
        let files = [Some(file), home.filter(|&it| it != file)].into_iter().flatten();
        let entries: Vec<_> = files.filter_map(|it| mapped(db, it).get(&entity)).collect();
        let has_templates = entries.iter().any(|it| !it.templates.is_empty());
        let is_known = match has_templates {
            // Another module lists only the subtypes that it adds.
            true => home.is_some(),
            false => entries.iter().any(|it| !it.items.is_empty()),
        };
        if !is_known || entries.iter().any(|it| it.is_partial) {
            return None;
        }
        for entry in entries {
            items.extend(&entry.items);
            for template in &entry.templates {
                if !entities.contains(template) {
                    entities.push(*template);
                }
                if entities.len() > MAX_TEMPLATES {
                    return None;
                }
            }
        }
        next += 1;
    }
    (!items.is_empty() && items.len() <= MAX_TEMPLATES).then_some(items)
}

/// The cases that the entity's own module declares for it, if that mapping is at hand.
pub(super) fn cases_of<'db>(
    db: &'db dyn Db,
    file: File,
    entity: Item<'db>,
) -> Option<&'db [String]> {
    let cases = &mapped(db, home(db, file, entity)?).get(&entity)?.cases;
    (cases.len() <= MAX_CASES).then_some(cases)
}

/// A path to an ARM select, which other modules may extend.
#[derive(PartialEq, salsa::SalsaValue)]
pub(super) struct Base<'db> {
    pub(super) select: Item<'db>,
    pub(super) case: Option<String>,
    /// Where it starts and passes.
    pub(super) visited: Vec<Item<'db>>,
    /// Empty if unknown.
    pub(super) ends: Vec<Item<'db>>,
}

/// By the first declaration of the attribute.
#[salsa::tracked]
pub(super) fn bases<'db>(db: &'db dyn Db, file: File) -> FxHashMap<Attribute<'db>, Vec<Base<'db>>> {
    let mut bases: FxHashMap<_, Vec<_>> = FxHashMap::default();
    let is_readable = table(db, file).is_some_and(|table| !table.is_malformed());
    let Some(mim) = Scope::new(db, file, Side::Mim).filter(|_| is_readable) else { return bases };
    for clause in clauses(db, file) {
        let select = clause.subject.target.filter(|&it| mim.select(it).is_some());
        let (Some(attribute), Some(select)) = (clause.subject.attribute, select) else { continue };
        for row in clause.rows() {
            let case = row.included.as_ref().or(row.id.as_ref()).map(|it| it.text.clone());
            for path in row.paths.iter().filter(|it| !it.is_extension) {
                let report = &mut Report::unread();
                let trail = Walk::new(mim, clause.subject, &path.text, report).run(None);
                let ends = trail.ends.iter().flat_map(|head| &head.places);
                let ends =
                    ends.filter(|_| trail.is_sound).map(|it| it.value_item().unwrap_or(it.item));
                let visited = trail.visited.iter().map(|it| it.item).collect();
                let base = Base { select, case: case.clone(), visited, ends: ends.collect() };
                bases.entry(attribute.original).or_default().push(base);
            }
        }
    }
    bases.retain(|_, all| all.len() <= MAX_CASES);
    bases
}
