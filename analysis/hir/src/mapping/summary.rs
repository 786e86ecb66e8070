//! What other mappings need to know of one.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Extension, NotationId, Scope, Side, Subject, mapping, mapping_of, module_of, trail};
use crate::{Attribute, Db, File, Ident, Item};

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
    cases: Vec<Ident>,
}

#[salsa::tracked]
fn mapped<'db>(db: &'db dyn Db, file: File) -> FxHashMap<Item<'db>, Mapped<'db>> {
    let mut all: FxHashMap<_, Mapped<'db>> = FxHashMap::default();
    let mapping = mapping(db, file);
    for entry in mapping.entities().filter(|_| mapping.is_whole) {
        let Some(entity) = entry.subject.entity else { continue };
        let mapped = all.entry(entity).or_default();
        mapped.cases.extend(entry.cases());
        for element in entry.elements() {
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

/// The mapping of the module that declares an ARM item. For its own items, that is `file`.
pub fn home<'db>(db: &'db dyn Db, file: File, item: Item<'db>) -> Option<File> {
    let arm = item.schema(db);
    if module_of(db, file).arm == Some(arm) { Some(file) } else { mapping_of(db, arm) }
}

/// The MIM entities and types that an ARM entity maps to, by `file` and by its own module.
/// `None` unless all are known.
pub fn elements_of<'db>(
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
pub fn cases_of<'db>(db: &'db dyn Db, file: File, entity: Item<'db>) -> Option<&'db [Ident]> {
    let cases = &mapped(db, home(db, file, entity)?).get(&entity)?.cases;
    (cases.len() <= MAX_CASES).then_some(cases)
}

/// A path to an ARM select, which other modules may extend.
#[derive(PartialEq, salsa::SalsaValue)]
struct Base<'db> {
    path: NotationId,
    select: Item<'db>,
    case: Option<Ident>,
    /// Where it starts and passes.
    visited: Vec<Item<'db>>,
    /// Empty if unknown.
    ends: Vec<Item<'db>>,
}

/// By the first declaration of the attribute.
#[salsa::tracked]
fn bases<'db>(db: &'db dyn Db, file: File) -> FxHashMap<Attribute<'db>, Vec<Base<'db>>> {
    let mut bases: FxHashMap<_, Vec<_>> = FxHashMap::default();
    let mapping = mapping(db, file);
    let Some(mim) = Scope::new(db, file, Side::Mim).filter(|_| mapping.is_whole) else {
        return bases;
    };
    for entry in &mapping.entries {
        let select = entry.subject.target.filter(|&it| mim.select(it).is_some());
        let (Some(attribute), Some(select)) = (entry.subject.attribute, select) else { continue };
        for row in &entry.rows {
            for path in row.paths.iter().filter(|it| it.extension.is_none()) {
                let trail = trail(db, file, path);
                let ends = trail.end_stations().filter(|_| trail.is_sound);
                bases.entry(attribute.original).or_default().push(Base {
                    path: path.notation.id,
                    select,
                    case: row.case(),
                    visited: trail.visited.iter().map(|it| it.item).collect(),
                    ends: ends.map(|it| it.value_item().unwrap_or(it.item)).collect(),
                });
            }
        }
    }
    bases.retain(|_, all| all.len() <= MAX_CASES);
    bases
}

/// Where a `refpath_extend` takes over from the path that it extends. Empty where unknown.
#[derive(Clone, Debug, Default, PartialEq, salsa::SalsaValue)]
pub struct Joint<'db> {
    /// The paths that it continues, in the original module's mapping.
    pub bases: Vec<(File, NotationId)>,
    pub ends: Vec<Item<'db>>,
    /// Where those paths start and pass.
    pub visited: Vec<Item<'db>>,
    /// Every ARM select to which the original module has a path for this attribute.
    pub offered: Vec<Item<'db>>,
}

impl<'db> Joint<'db> {
    pub(super) fn find(
        Scope { db, file, .. }: Scope<'db>,
        subject: Subject<'db>,
        extension: Extension<'db>,
    ) -> Option<Joint<'db>> {
        let home = home(db, file, subject.entity?)?;
        let all = bases(db, home).get(&subject.attribute?.original)?;
        let mut found: Vec<_> =
            all.iter().filter(|it| Some(it.select) == extension.select).collect();
        if found.iter().any(|it| it.case == extension.case) {
            found.retain(|it| it.case == extension.case);
        }
        let is_known = found.iter().all(|it| !it.ends.is_empty());
        let gather = |list: fn(&'db Base<'db>) -> &'db Vec<Item<'db>>| {
            let known = found.iter().filter(|_| is_known);
            known.flat_map(|&it| list(it)).copied().take(MAX_CASES).collect()
        };
        Some(Joint {
            bases: found.iter().map(|it| (home, it.path)).collect(),
            ends: gather(|it| &it.ends),
            visited: gather(|it| &it.visited),
            offered: all.iter().map(|it| it.select).collect(),
        })
    }
}
