//! An entity or type that does not exist.

use express_hir::mapping::{
    FaultSite, Found, HeadingPart, MappingFault, PlacedFault, Scope, Step, StepPart, Term,
};
use express_hir::resolve::declarations_named;
use express_hir::{Ident, Item};
use express_syntax::TextRange;
use express_syntax::path::OperatorKind;

use crate::diagnostics::{Finding, SelectExtension, declare_codes};
use crate::mappings::support::MappingContext;
use crate::mappings::support::facts::MAX_STEPS;

declare_codes! {
    UNKNOWN_NAME = "mapping-unknown-name", Error,
    "A mapping names an entity or a type that does not exist.",
    "Headings and the arguments of `/SUBTYPE/`, `/SUPERTYPE/` and `/MAPPING_OF/` name the ARM. \
     MIM elements and paths name the MIM.",
    path!("pump <= aset");
}

pub(super) fn check(cx: &mut MappingContext<'_>) {
    cx.on_faults(|cx, placed| {
        let MappingFault::UnknownName { side, name } = placed.fault else { return None };
        let (db, scope) = (cx.db, cx.scope(side)?);
        let schema = scope.schema.ident(db);
        let mut message = format!("`{schema}` has no entity or type `{name}`");
        let is_later =
            |it: &Item<'_>| scope.is_own_side(it.schema(db)) && scope.is_downstream(it.schema(db));
        if let Some(other) = declarations_named(db, name.name).min_by_key(|it| !is_later(it)) {
            let (kind, home) = (other.kind(db).with_article(), other.schema(db).ident(db));
            message += &format!("; that is {kind} of `{home}`");
            if is_later(&other) {
                message += &format!(", which itself builds on `{schema}`");
            }
        }
        let finding = Finding::new(UNKNOWN_NAME, placed.range, message);
        let finding = match meant(cx, scope, placed, name) {
            Some(meant) => finding.offer_at(mentions(cx, placed, name), meant),
            None => finding,
        };
        Some(finding.extend(missing_extension(cx, placed, name)))
    });
}

/// A path has one finding for all that it mentions of a name, so the fix is for all of them.
fn mentions<'db>(
    cx: &MappingContext<'db>,
    placed: &PlacedFault<'db>,
    name: Ident,
) -> Vec<TextRange> {
    let FaultSite::Step(id, _) = placed.site else { return placed.ranges() };
    let entries = placed.entry.map(|it| &cx.mapping[it]).into_iter();
    let notations = entries.flat_map(|it| {
        it.elements().map(|it| &it.notation).chain(it.paths().map(|it| &it.notation))
    });
    let is_it = |step: &Step<'db>| matches!(step, Step::Term(it) | Step::Template(_, it) if it.name.name == name.name && it.found == Found::Nowhere);
    let source = &cx.source[id];
    let steps =
        notations.filter(|it| it.id == id).flat_map(|it| it.steps()).filter(|it| is_it(it.1));
    let ranges = steps.flat_map(|(step, _)| {
        [source[step].name].into_iter().chain(source[step].label_of(StepPart::Name))
    });
    ranges.map(|it| source.text.in_file(it)).collect()
}

fn meant<'db>(
    cx: &MappingContext<'db>,
    scope: Scope<'db>,
    placed: &PlacedFault<'db>,
    name: Ident,
) -> Option<Ident> {
    let (db, entry) = (cx.db, &cx.mapping[placed.entry?]);
    let subject = cx.intended.subject(entry);
    let names = || scope.names().into_iter().map(|it| it.0).collect::<Vec<_>>();
    let is = |test: &dyn Fn(Item<'db>) -> bool, new: Ident| {
        scope.find(new.name).item().is_some_and(test)
    };
    let (notation, step) = match placed.site {
        FaultSite::Heading(HeadingPart::Subject) => return subject.entity.map(|it| it.ident(db)),
        FaultSite::Heading(HeadingPart::Target) => {
            let is_held =
                |it| subject.attribute.is_none_or(|member| scope.can_assert(member.ty(db), it));
            return cx.closest(name, names, |new| is(&is_held, new));
        }
        FaultSite::Heading(HeadingPart::Other) => {
            let is_above = |it: Item<'db>| {
                it.is_entity(db) && subject.entity.is_none_or(|own| own.is_a(db, it))
            };
            return cx.closest(name, names, |new| is(&is_above, new));
        }
        FaultSite::Step(notation, step) => (notation, step),
    };
    let element = entry.elements().map(|it| &it.notation).find(|it| it.id == notation);
    match &element.or(cx.path_of(placed).map(|it| &it.notation))?[step] {
        Step::Template(kind, _) => {
            cx.closest(name, names, |new| is(&|it| scope.fits_template(subject, *kind, it), new))
        }
        Step::Term(term) if element.is_some() => {
            let path = Some(Ident::new("PATH")).filter(|_| entry.is_attribute() && term.is_plain());
            let has = |it: Item<'db>| {
                term.attribute.is_none_or(|name| it.member(db, name.name).is_some())
            };
            let by_case = path.filter(|it| it.name == name.name);
            let names = || names().into_iter().chain(path).collect();
            by_case.or_else(|| cx.closest(name, names, |new| Some(new) == path || is(&has, new)))
        }
        _ => cx.closest(name, names, |new| {
            super::trial::can_stand(cx, placed, |term| {
                if term.name.name == name.name {
                    term.name = new;
                }
            })
        }),
    }
}

/// `select *> name name = member` says all that the declaration of `name` needs.
fn missing_extension<'db>(
    cx: &MappingContext<'db>,
    placed: &PlacedFault<'db>,
    name: Ident,
) -> Option<SelectExtension<'db>> {
    let steps: Vec<_> =
        cx.path_of(placed)?.notation.steps().take(MAX_STEPS).map(|it| it.1).collect();
    let is_it = |term: &Term<'db>| term.name.name == name.name;
    let across = |forwards: OperatorKind, backwards: OperatorKind| {
        steps.windows(3).find_map(|steps| match steps {
            [Step::Term(a), Step::Operator(kind, _), Step::Term(b)]
                if *kind == forwards && is_it(b) =>
            {
                a.found.item()
            }
            [Step::Term(a), Step::Operator(kind, _), Step::Term(b)]
                if *kind == backwards && is_it(a) =>
            {
                b.found.item()
            }
            _ => None,
        })
    };
    let select = across(OperatorKind::ExtendedBy, OperatorKind::Extends)?;
    let member = across(OperatorKind::Equals, OperatorKind::Equals)?;
    Some(SelectExtension { schema: cx.mim?.schema, select, member, name: Some(name) })
}

#[cfg(test)]
mod tests {
    use crate::mappings::support::fixture::*;

    #[test]
    fn the_nearest_name_is_offered() {
        paths(
            &[
                "pump <= machin machin.parts[i] -> asset",
                "Survey.items[i] -> surveyed",
                "&lt;&lt;express:plant.machin,machin>> <= asset",
            ],
            expect![[r#"
                mapping-unknown-name `machin`: `Pump_mim` has no entity or type `machin`; did you mean `machine`?
                  Guess Change to `machine`: pump <= machine machine.parts[i] -> asset
                mapping-unknown-name `surveyed`: `Pump_mim` has no entity or type `surveyed`; that is a type of `Survey_arm`
                mapping-unknown-name `machin`: `Pump_mim` has no entity or type `machin`; did you mean `machine`?
                  Guess Change to `machine`: <<express:plant.machine,machine>> <= asset
            "#]],
        );
    }

    #[test]
    fn a_name_that_cannot_stand_there_is_not_offered() {
        paths(
            &["asset.home -> lite", "pump <= lite", "lite.first -> asset", "link.first -> nite"],
            expect![[r#"
            mapping-unknown-name `lite`: `Pump_mim` has no entity or type `lite`; did you mean `site`?
              Guess Change to `site`: asset.home -> site
            mapping-unknown-name `lite`: `Pump_mim` has no entity or type `lite`
            mapping-unknown-name `lite`: `Pump_mim` has no entity or type `lite`
            mapping-unknown-name `nite`: `Pump_mim` has no entity or type `nite`
        "#]],
        );
    }

    #[test]
    fn an_extension_that_the_path_describes_is_written() {
        paths(
            &["survey_item *> route_item route_item = route"],
            expect![[r#"
            mapping-unknown-name `route_item`: `Pump_mim` has no entity or type `route_item`
              Guess Declare `route_item`, BASED_ON `survey_item` WITH `route`: TYPE route_item = EXTENSIBLE GENERIC_ENTITY SELECT BASED_ON survey_item WITH (route); END_TYPE; ENTITY pump SUBTYPE OF (machine, sealed); END_ENTITY;
        "#]],
        );
    }

    #[test]
    fn headings_and_elements() {
        entries(
            &[
                r#"<ae entity="Pumps"><aimelt>pump</aimelt><aa attribute="tag"><aimelt>pump.tag</aimelt></aa></ae>"#,
                r#"<ae entity="Impeller"><aimelt>pump</aimelt><aa attribute="tag"><aimelt>pump.tag</aimelt></aa></ae>"#,
                &attribute(
                    r#"attribute="place" assertion_to="Pomp""#,
                    "<aimelt>pump.home</aimelt>",
                ),
                &place("<aimelt>Path</aimelt><refpath>pump.home -> site</refpath>"),
            ],
            expect![[r#"
            mapping-unknown-name `Pumps`: `Pump_arm` has no entity or type `Pumps`; did you mean `Pump`?
              Guess Change to `Pump`: <ae entity="Pump">
            mapping-unknown-name `Impeller`: `Pump_arm` has no entity or type `Impeller`; did you mean `Pump`?
              Guess Change to `Pump`: <ae entity="Pump">
            mapping-unknown-name `Pomp`: `Pump_arm` has no entity or type `Pomp`
            mapping-unknown-name `Path`: `Pump_mim` has no entity or type `Path`; did you mean `PATH`?
              Guess Change to `PATH`: <aimelt>PATH
        "#]],
        );
    }

    #[test]
    fn a_stale_heading_does_not_bind_to_a_later_module() {
        let (mut db, file) =
            with_mapping(XML, &xml(r#"<ae entity="Skid"><aimelt>pump</aimelt></ae>"#));
        set(
            &mut db,
            "skid/arm.exp",
            "SCHEMA Skid_arm; USE FROM Pump_arm; ENTITY Skid; END_ENTITY; END_SCHEMA;",
        );
        expect![[r#"
            mapping-unknown-name `Skid`: `Pump_arm` has no entity or type `Skid`; that is an entity of `Skid_arm`, which itself builds on `Pump_arm`
        "#]].assert_eq(&only_finding(&mut db, file));
    }

    #[test]
    fn a_missing_schema_silences_the_names_that_it_may_have_brought() {
        let (mut db, file) = with_mapping(XML, &xml_path("part <= whole part.of -> kit"));
        set(&mut db, "pump/mim.exp", "SCHEMA Pump_mim; USE FROM absent; END_SCHEMA;");
        assert_eq!(faults(&db, file), []);
    }
}
