//! The schemas and the mapping entries of the old edition that name an item or an attribute.

use std::collections::BTreeSet;

use express_hir::mapping::{EntryKind, Mapping, MappingEntry, Step, mapping, mapping_files};
use express_hir::{File, Ident, Item, Member, Name};
use rustc_hash::FxHashMap;

use crate::Compatibility::Compatible;
use crate::Construct;
use crate::compare::{Traced, mapping_name};
use crate::edition::{DeclId, Edition, Read};

pub(super) struct Users<'a, 'db> {
    old: &'a Edition<'db>,
    pub(super) declarations: FxHashMap<Read, Vec<DeclId>>,
    /// The schemas that list an item in an interface.
    importers: FxHashMap<Read, Vec<Ident>>,
    /// The schemas that interface a schema.
    dependants: FxHashMap<Name, Vec<Ident>>,
    /// Each with its mapping's name and its heading.
    pub(super) entries: FxHashMap<Read, Vec<(Ident, String)>>,
}

/// `Entity` or `Entity.attribute`
pub(super) fn heading(mapping: &Mapping<'_>, entry: &MappingEntry<'_>) -> String {
    match entry.kind {
        EntryKind::Attribute(owner) => format!("{}.{}", mapping[owner].name, entry.name),
        _ => entry.name.to_string(),
    }
}

impl<'a, 'db> Users<'a, 'db> {
    pub(super) fn of(old: &'a Edition<'db>) -> Users<'a, 'db> {
        let (declarations, importers, dependants, entries) = Default::default();
        let mut users = Users { old, declarations, importers, dependants, entries };
        for (id, decl) in old.all() {
            let reads = decl.units.iter().flat_map(|it| &it.reads);
            for &read in reads.filter(|it| matches!(it, Read::Item(_) | Read::Attribute(..))) {
                let all = users.declarations.entry(read).or_default();
                all.extend((all.last() != Some(&id)).then_some(id));
            }
            for attribute in old.attributes(id).iter().filter(|it| it.redeclares.is_some()) {
                let (entity, name) = attribute.original;
                users.declarations.entry(Read::Attribute(entity, name)).or_default().push(id);
            }
        }
        for &schema in &old.live {
            for (clause, source) in schema.interfaces(old.db).iter().zip(schema.sources(old.db)) {
                let Some(source) = source else { continue };
                users.dependants.entry(source.name(old.db)).or_default().push(schema.ident(old.db));
                let listed = clause.items.iter().flatten();
                for id in
                    old.ids(listed.filter_map(|it| source.export(old.db, it.name.name).item()))
                {
                    users.importers.entry(Read::Item(id)).or_default().push(schema.ident(old.db));
                }
            }
        }
        mapping_files(old.db)
            .filter(|&it| old.is_live_mapping(it))
            .for_each(|file| users.add_mapping(file));
        users
    }

    fn add_mapping(&mut self, file: File) {
        let old = self.old;
        let (mapping, module) = (mapping(old.db, file), mapping_name(old, file));
        for entry in &mapping.entries {
            let subject = entry.subject;
            let mut items: Vec<Item<'db>> = [subject.entity, subject.target, subject.constraint]
                .into_iter()
                .flatten()
                .collect();
            let mut members: Vec<Member<'db>> = subject.attribute.into_iter().collect();
            items.extend(entry.rows.iter().flat_map(|row| &row.rules).filter_map(|it| it.1));
            let notations =
                entry.elements().map(|it| &it.notation).chain(entry.paths().map(|it| &it.notation));
            for (_, step) in notations.flat_map(|it| it.steps()) {
                if let Step::Term(term) | Step::Template(_, term) = step {
                    items.extend(term.found.item());
                    members.extend(term.member);
                }
            }
            let attributes = members.iter().filter_map(|it| {
                Some(Read::Attribute(old.id(it.original.entity)?, it.original.name))
            });
            let user = (module, heading(mapping, entry));
            for read in old.ids(items).into_iter().map(Read::Item).chain(attributes) {
                let all = self.entries.entry(read).or_default();
                all.extend((all.last() != Some(&user)).then(|| user.clone()));
            }
        }
    }

    /// The other schemas, and the entries.
    pub(super) fn of_change(&self, traced: &Traced) -> (Vec<String>, Vec<String>) {
        let difference = &traced.difference;
        let mut schemas: Vec<Ident> = Vec::new();
        let mut entries: BTreeSet<String> = BTreeSet::new();
        match (traced.subject, difference.construct) {
            (Some(read), _) => {
                let declarations = self.declarations.get(&read).into_iter().flatten();
                schemas.extend(declarations.map(|&id| self.old.schema_of(id).ident(self.old.db)));
                schemas.extend(self.importers.get(&read).into_iter().flatten());
                entries.extend(
                    self.entries
                        .get(&read)
                        .into_iter()
                        .flatten()
                        .map(|(module, it)| format!("{module}: {it}")),
                );
            }
            (None, Construct::Schema) => schemas
                .extend(self.dependants.get(&Name::new(&difference.item)).into_iter().flatten()),
            (None, Construct::Use) if difference.schemas != Compatible => {
                schemas.extend(self.dependants.get(&traced.home).into_iter().flatten());
            }
            _ => {}
        }
        let home = match traced.subject {
            Some(Read::Item(id) | Read::Attribute(id, _)) => {
                self.old.schema_of(id).name(self.old.db)
            }
            _ => traced.home,
        };
        let others: BTreeSet<&str> =
            schemas.iter().filter(|it| it.name != home).map(|it| it.as_str()).collect();
        (others.into_iter().map(str::to_owned).collect(), entries.into_iter().collect())
    }
}

impl Edition<'_> {
    /// Whether a change can reach a mapping.
    pub(super) fn is_live_mapping(&self, file: File) -> bool {
        let module = express_hir::mapping::module_of(self.db, file);
        self.files.contains(&file)
            || [module.arm, module.mim].iter().flatten().any(|it| self.live.contains(it))
    }
}
