//! What a heading that does not resolve was meant to name.
//!
//! Its message offers that name, and coverage counts the entry for it and for nothing else.

use express_hir::mapping::{
    EntryId, EntryKind, Mapping, MappingEntry, Scope, Subject, is_module_named,
};
use express_hir::{Ident, Item, closest};
use rustc_hash::{FxHashMap, FxHashSet};

/// How many faulty headings of a file get a guess.
const MAX_GUESSES: usize = 200;

/// No misspelling differs from its name by more.
const MAX_EDITS: usize = 3;

#[derive(Default)]
pub(crate) struct Intended<'db>(FxHashMap<EntryId, Subject<'db>>);

impl<'db> Intended<'db> {
    pub(crate) fn of(arm: Scope<'db>, mapping: &Mapping<'db>) -> Intended<'db> {
        let db = arm.db;
        let names = std::cell::LazyCell::new(|| arm.names());
        let taken: FxHashSet<_> = mapping.entities().filter_map(|it| it.subject.entity).collect();
        let mut intended = Intended::default();
        for entry in &mapping.entries {
            let mut subject = entry.subject;
            let lacks_target =
                subject.target.is_none() && entry.assertion.is_some_and(|it| it.as_str() != "*");
            match entry.kind {
                _ if intended.0.len() >= MAX_GUESSES => break,
                EntryKind::Entity if subject.entity.is_none() => {
                    subject.entity =
                        entity(arm, &names, &taken, entry, mapping.attributes_of(entry.id));
                }
                EntryKind::Attribute(owner) if subject.attribute.is_none() || lacks_target => {
                    subject.entity = intended.subject(&mapping[owner]).entity;
                    let members = subject.entity.map_or(&[][..], |it| it.members(db));
                    let members = members.iter().map(|&it| (it.declared.ident(db), it));
                    subject.attribute = subject.attribute.or_else(|| nearest(entry.name, members));
                    let can_hold = |it: &(Ident, Item<'db>)| {
                        subject.attribute.is_none_or(|member| arm.can_assert(member.ty(db), it.1))
                    };
                    if let Some(written) = entry.assertion.filter(|_| lacks_target) {
                        // Spelling rules out most names at less cost than their types do.
                        let is_near = |it: &(Ident, Item<'db>)| {
                            it.0.name == written.name
                                || it.0.as_str().len().abs_diff(written.as_str().len()) <= MAX_EDITS
                                    && closest(written.as_str(), [it.0]).is_some()
                        };
                        subject.target = nearest(
                            written,
                            names.iter().copied().filter(is_near).filter(can_hold),
                        );
                    }
                }
                _ => continue,
            }
            intended.0.insert(entry.id, subject);
        }
        intended
    }

    /// The entry's subject, with guesses for what does not resolve.
    pub(crate) fn subject(&self, entry: &MappingEntry<'db>) -> Subject<'db> {
        self.0.get(&entry.id).copied().unwrap_or(entry.subject)
    }
}

/// The one of that name, or else the one that it is a misspelling of.
fn nearest<T: Copy>(written: Ident, candidates: impl Iterator<Item = (Ident, T)>) -> Option<T> {
    let candidates: Vec<_> = candidates.collect();
    let named = |name: Ident| Some(candidates.iter().find(|it| it.0.name == name.name)?.1);
    named(written).or_else(|| named(closest(written.as_str(), candidates.iter().map(|it| it.0))?))
}

/// The spelling may tell, or else the entry's module together with the attributes that it maps.
fn entity<'db>(
    arm: Scope<'db>,
    names: &[(Ident, Item<'db>)],
    taken: &FxHashSet<Item<'db>>,
    entry: &MappingEntry<'db>,
    attributes: &[MappingEntry<'db>],
) -> Option<Item<'db>> {
    let db = arm.db;
    let entities = || names.iter().copied().filter(|it| it.1.is_entity(db));
    let is_at_home = |item: Item<'db>| match entry.original_module {
        Some(module) => is_module_named(db, item.schema(db), module.as_str()),
        None => item.schema(db) == arm.schema,
    };
    let has_all =
        |item: Item<'db>| attributes.iter().all(|it| item.member(db, it.name.name).is_some());
    let free = || entities().filter(|it| is_at_home(it.1) && !taken.contains(&it.1));
    let by_attributes = || {
        let fitting: Vec<_> = free().map(|it| it.1).filter(|&it| has_all(it)).collect();
        let top = fitting.iter().find(|&&top| fitting.iter().all(|it| it.is_a(db, top)));
        top.copied().filter(|_| !attributes.is_empty())
    };
    nearest(entry.name, free().filter(|it| has_all(it.1)))
        .or_else(|| nearest(entry.name, free()))
        .or_else(|| nearest(entry.name, entities()))
        .or_else(by_attributes)
}
