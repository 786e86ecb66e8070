//! What the ARM declares and the mapping has no entry for.

use express_hir::mapping::{EntrySyntax, Scope, module_name, table};
use express_hir::{Attribute, AttributeKind, Ident, Item, Symbol};
use express_syntax::TextRange;
use express_syntax::mapping::{AttributeSkeleton, EntitySkeleton, Table};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Safety;
use crate::diagnostics::{Finding, declare_codes};
use crate::mappings::support::MappingContext;

declare_codes! {
    UNMAPPED = "mapping-missing-entry", Warning,
    "Something that the ARM declares has no mapping entry.",
    "Each entity needs one, each explicit attribute that is not a redeclaration, and each member \
     that the ARM adds to another module's select. The fix writes the headings. A module with no \
     mapping file is not reported.",
    module!("ae:
- entity: Pump
  aimelt: pump
");
}

pub(super) fn check(cx: &mut MappingContext<'_>) {
    let (Some(arm), Some(table)) = (cx.arm, table(cx.db, cx.file)) else { return };
    let (db, coverage) = (cx.db, Coverage::of(cx, arm, table));
    let mut gaps: Vec<(Finding<'_>, Addition<'_>)> = Vec::new();
    let referrers = std::cell::LazyCell::new(|| select_attributes(arm));
    for &item in arm.schema.items(db) {
        if item.is_entity(db) {
            coverage.entity(item, &mut gaps);
        } else if item.select(db).is_some() && item.base(db).is_some() {
            coverage.extension(item, &referrers, &mut gaps);
        }
    }

    // Each place offers its own entry, and the first gap there also all of them.
    let mut by_place: FxHashMap<TextRange, Vec<&Addition<'_>>> = FxHashMap::default();
    gaps.iter().for_each(|(finding, it)| by_place.entry(finding.range).or_default().push(it));
    for (finding, addition) in &gaps {
        let mut finding = coverage.with_fix(finding.clone(), &[addition]);
        if let Some(all) = by_place.remove(&finding.range).filter(|all| all.len() > 1) {
            finding = coverage.with_fix(finding, &all);
        }
        cx.findings.push(finding);
    }
}

struct Coverage<'db> {
    arm: Scope<'db>,
    table: &'db Table,
    /// The first entry of each entity.
    entities: FxHashMap<Item<'db>, &'db express_syntax::mapping::EntityEntry>,
    attributes: FxHashSet<Attribute<'db>>,
    /// What each attribute is mapped for. An attribute that cannot be told is `None`.
    targets: FxHashMap<Option<Attribute<'db>>, FxHashSet<Item<'db>>>,
}

/// Entries to add: to the entry of an entity, or as a new one.
struct Addition<'db> {
    /// For the title. Many fixes share a place, and so a menu.
    subject: String,
    entity: Item<'db>,
    /// Each with its `assertion_to` and the select whose path it extends.
    attributes: Vec<(Ident, Option<Item<'db>>, Option<Item<'db>>)>,
}

impl<'db> Coverage<'db> {
    /// A heading with its own error counts for what it was meant to name.
    fn of(cx: &MappingContext<'db>, arm: Scope<'db>, table: &'db Table) -> Coverage<'db> {
        let (entities, attributes, targets) = Default::default();
        let mut coverage = Coverage { arm, table, entities, attributes, targets };
        for entry in &cx.mapping.entries {
            let subject = cx.intended.subject(entry);
            if let (EntrySyntax::Entity(written), Some(entity)) = (cx.syntax(entry), subject.entity)
            {
                coverage.entities.entry(entity).or_insert(written);
            }
            coverage.attributes.extend(subject.attribute.map(|it| it.original));
            if entry.is_attribute() {
                let targets =
                    coverage.targets.entry(subject.attribute.map(|it| it.refined)).or_default();
                targets.extend(
                    subject.target.iter().chain(entry.elements().flat_map(|it| &it.templates)),
                );
                targets.extend(cx.paths_of(entry).iter().flat_map(|it| &it.trail.templates));
            }
        }
        coverage
    }

    fn entity(&self, entity: Item<'db>, gaps: &mut Vec<(Finding<'db>, Addition<'db>)>) {
        let (db, name) = (self.arm.db, entity.ident(self.arm.db));
        let own = entity.entity(db).into_iter().flat_map(|it| &it.attributes);
        let missing = own.filter(|it| {
            it.kind == AttributeKind::Explicit
                && it.redeclares.is_none()
                && !self.attributes.contains(&Attribute { entity, name: it.ident.name })
        });
        let is_reference = |&it: &Item<'db>| it.is_entity(db) || self.arm.select(it).is_some();
        let missing =
            missing.map(|it| (it.ident, it.ty.innermost().item().filter(is_reference), None));
        let Some(entry) = self.entities.get(&entity) else {
            let message = format!("the ARM entity `{name}` has no mapping entry");
            let finding =
                Finding::new(UNMAPPED, self.table.head, message).with_declaration(db, entity);
            let (subject, attributes) = (format!("`{name}`"), missing.collect());
            return gaps.push((finding, Addition { subject, entity, attributes }));
        };
        for attribute @ (ident, ..) in missing {
            let message = format!("the ARM attribute `{name}.{ident}` has no mapping entry");
            let declared = Symbol::Attribute(Attribute { entity, name: ident.name });
            let finding = Finding::new(UNMAPPED, entry.entity.name.range, message)
                .related(declared, format!("`{ident}` is declared here"));
            let subject = format!("`{name}.{ident}`");
            gaps.push((finding, Addition { subject, entity, attributes: vec![attribute] }));
        }
    }

    fn extension(
        &self,
        select: Item<'db>,
        referrers: &FxHashMap<Item<'db>, Vec<Attribute<'db>>>,
        gaps: &mut Vec<(Finding<'db>, Addition<'db>)>,
    ) {
        let (arm, db) = (self.arm, self.arm.db);
        let bases = select.and_bases(db);
        let Some((base, &attribute)) =
            bases.iter().find_map(|it| Some((*it, referrers.get(it)?.first()?)))
        else {
            return;
        };
        let is_for_select =
            |it: &Option<Attribute<'db>>| it.is_none_or(|it| arm.holds(it.ty(db), select));
        let mapped = self.targets.iter().filter(|(it, _)| is_for_select(it));
        let mapped: FxHashSet<Item<'db>> = mapped.flat_map(|(_, all)| all).copied().collect();
        for &member in select.select(db).into_iter().flat_map(|it| &it.members) {
            // The entry for a base select was written before this member was added.
            let covers = |&it: &Item<'db>| {
                !bases[1..].contains(&it) && (arm.admits(it, member) || arm.admits(member, it))
            };
            if mapped.contains(&member) || mapped.iter().any(covers) {
                continue;
            }
            let (entity, ident) = (attribute.entity, attribute.ident(db));
            let message = format!(
                "`{}` adds `{}` to what `{}.{ident}` can hold, but no entry maps that",
                select.ident(db),
                member.ident(db),
                entity.ident(db),
            );
            let range =
                self.entities.get(&entity).map_or(self.table.head, |it| it.entity.name.range);
            let finding = Finding::new(UNMAPPED, range, message)
                .with_declaration(db, member)
                .with_declaration(db, select);
            let extended = Some(base).filter(|_| entity.schema(db) != arm.schema);
            let subject = format!("`{}.{ident}` to `{}`", entity.ident(db), member.ident(db));
            let attributes = vec![(ident, Some(member), extended)];
            gaps.push((finding, Addition { subject, entity, attributes }));
        }
    }

    /// The additions are all for one entity's entry, or all for new entries.
    fn with_fix(&self, finding: Finding<'db>, additions: &[&Addition<'db>]) -> Finding<'db> {
        let db = self.arm.db;
        let name = |item: Item<'db>| item.ident(db).to_string();
        let mut entities: Vec<EntitySkeleton> = Vec::new();
        let mut positions: FxHashMap<Item<'db>, usize> = FxHashMap::default();
        for Addition { entity, attributes, .. } in additions {
            let home = Some(entity.schema(db)).filter(|&it| it != self.arm.schema);
            let at = *positions.entry(*entity).or_insert_with(|| {
                let original_module = home.map(|it| module_name(db, it));
                entities.push(EntitySkeleton {
                    entity: name(*entity),
                    original_module,
                    attributes: Vec::new(),
                });
                entities.len() - 1
            });
            entities[at].attributes.extend(attributes.iter().map(|(ident, target, extended)| {
                AttributeSkeleton {
                    attribute: ident.to_string(),
                    assertion_to: target.map(name),
                    extended_select: extended.map(name),
                }
            }));
        }
        let edit = match self.entities.get(&additions[0].entity) {
            Some(entry) => {
                entry.slot.as_ref().map(|it| it.write_attributes(&entities[0].attributes))
            }
            None => self.table.slot.as_ref().map(|it| it.write_entities(&entities)),
        };
        let title = match additions {
            [only] => format!("Add a mapping entry for {}", only.subject),
            all => format!("Add all {} mapping entries that are missing here", all.len()),
        };
        // The entries are still to be filled in.
        match edit {
            Some((range, text)) => finding.fix(Safety::Guess, title, range, text),
            None => finding,
        }
    }
}

/// The explicit attributes that the ARM sees, by the select that is their type.
fn select_attributes<'db>(arm: Scope<'db>) -> FxHashMap<Item<'db>, Vec<Attribute<'db>>> {
    let db = arm.db;
    let mut found: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for (_, entity) in arm.schema.visible_items(db) {
        let attributes = entity.entity(db).into_iter().flat_map(|it| &it.attributes);
        for it in attributes.filter(|it| it.kind == AttributeKind::Explicit) {
            if let Some(select) = it.ty.innermost().select(db) {
                found.entry(select).or_default().push(Attribute { entity, name: it.ident.name });
            }
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use crate::mappings::support::fixture::*;

    #[test]
    fn what_the_arm_declares_needs_an_entry() {
        let (mut db, file) = with_mapping(XML, &xml(PUMP));
        expect![[r#"
        mapping-missing-entry `mapping_table`: `pump_surveyed` adds `Pump` to what `Survey.items` can hold, but no entry maps that
        mapping-missing-entry `mapping_table`: the ARM entity `Bilge_pump` has no mapping entry
        mapping-missing-entry `Pump`: the ARM attribute `Pump.place` has no mapping entry
        mapping-missing-entry `Pump`: the ARM attribute `Pump.tag` has no mapping entry
    "#]].assert_eq(&describe(&db, file, &db.diagnostics(file)));
        let is_member_missing =
            |db: &Database| db.diagnostics(file).iter().any(|it| it.message.contains("adds"));
        for (target, path, is_missing) in [
            ("Pump", "survey_item = pump", false),
            ("*", "survey_item = (/MAPPING_OF(Pump)/)", false),
            ("*", "survey_item *> pump_item", true),
        ] {
            set(&mut db, XML, &xml(&extension(target, "surveyed", path)));
            assert_eq!(is_member_missing(&db), is_missing, "{path}");
        }
    }

    #[test]
    fn the_fixes_at_one_place_say_which_entry_each_adds() {
        let (db, file) = with_mapping(XML, &xml(PUMP));
        let fixes = db.diagnostics(file).into_iter().flat_map(|it| it.fixes);
        expect![[r#"
            Add a mapping entry for `Survey.items` to `Pump`
            Add all 2 mapping entries that are missing here
            Add a mapping entry for `Bilge_pump`
            Add a mapping entry for `Pump.place`
            Add a mapping entry for `Pump.tag`
            Add all 2 mapping entries that are missing here
        "#]]
        .assert_eq(&fixes.map(|it| it.title + "\n").collect::<String>());
    }

    #[test]
    fn the_fixes_write_every_missing_entry() {
        let start = "<module>\n  <mapping_table>\n    <ae entity=\"Pump\">\n      <aimelt>pump</aimelt>\n    </ae>\n  </mapping_table>\n</module>\n";
        let mut written = String::new();
        for (name, text) in [(XML, start), (YAML, "ae:\n- entity: Pump\n  aimelt: pump\nsc: []\n")]
        {
            let (mut db, file) = with_mapping(name, text);
            for _ in 0..2 {
                let fixes = db.diagnostics(file).into_iter().flat_map(|it| it.fixes);
                let all = fixes.into_iter().find(|it| it.title.starts_with("Add all")).unwrap();
                apply(&mut db, &all);
            }
            assert!(db.diagnostics(file).iter().all(|it| it.code.name() == "mapping-empty-entry"));
            written += file.text(&db);
        }
        expect![[r#"
        <module>
          <mapping_table>
            <ae entity="Pump">
              <aimelt>pump</aimelt>
              <aa attribute="tag">
                <aimelt></aimelt>
              </aa>
              <aa attribute="place" assertion_to="Site">
                <aimelt>PATH</aimelt>
                <refpath></refpath>
              </aa>
            </ae>
            <ae entity="Survey" original_module="survey">
              <aa attribute="items" assertion_to="Pump">
                <aimelt>PATH</aimelt>
                <refpath_extend extended_select="surveyed"></refpath_extend>
              </aa>
            </ae>
            <ae entity="Bilge_pump">
              <aimelt></aimelt>
            </ae>
          </mapping_table>
        </module>
        ae:
        - entity: Pump
          aimelt: pump
          aa:
          - attribute: tag
            aimelt:
          - attribute: place
            assertion_to: Site
            aimelt: PATH
            refpath:
              content:
        - entity: Survey
          original_module: survey
          aa:
          - attribute: items
            assertion_to: Pump
            aimelt: PATH
            refpath_extend:
              extended_select: surveyed
              content:
        - entity: Bilge_pump
          aimelt:
        sc: []
    "#]]
        .assert_eq(&written);
    }

    #[test]
    fn a_misspelt_heading_stands_for_one_thing_only() {
        let arm =
            "SCHEMA Pump_arm; ENTITY Pump_a; tag : STRING; END_ENTITY; ENTITY Pump_b; END_ENTITY;
            ENTITY Valve; tag : STRING; END_ENTITY; END_SCHEMA;";
        let entries = r#"<ae entity="Pump_"><aimelt>pump</aimelt><aa attribute="tags"><aimelt>pump.tag</aimelt></aa></ae>
            <ae entity="Valve"><aimelt>vessel</aimelt></ae>"#;
        let (mut db, file) = with_mapping(XML, &xml(entries));
        set(&mut db, "pump/arm.exp", arm);
        let mut found = db.diagnostics(file);
        found.retain(|it| it.code.severity() <= crate::Severity::Warning);
        expect![[r#"
            mapping-missing-entry `mapping_table`: the ARM entity `Pump_b` has no mapping entry
            mapping-unknown-name `Pump_`: `Pump_arm` has no entity or type `Pump_`; did you mean `Pump_a`?
            mapping-missing-entry `Valve`: the ARM attribute `Valve.tag` has no mapping entry
        "#]].assert_eq(&describe(&db, file, &found));
    }
}
