//! A redeclared attribute that does not specialise the inherited one (9.2.3.4).

use express_hir::body::AttributeDeclaration;
use express_hir::types::{Widening, specialises};
use express_hir::{Attribute, AttributeKind, Item, Member, Symbol};

use super::out_of_sight::finding_unless_extended;
use crate::context::Context;
use crate::diagnostics::declare_codes;

declare_codes! {
    INVALID_REDECLARATION = "invalid-redeclaration", Error,
    "A redeclared attribute does not specialise the inherited one.",
    "It may become a subtype, a member or a part of a select, a narrower simple type, a SET for a \
     BAG, tighter in its bounds, UNIQUE, mandatory or derived. It must also keep within what a \
     supertype in between has redeclared.",
    "SCHEMA s;\nENTITY pump;\n  flow : REAL;\nEND_ENTITY;\n\
     ENTITY booster SUBTYPE OF (pump);\n  SELF\\pump.flow : STRING;\nEND_ENTITY;\n\
     END_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    for (declaration, entity) in cx.entities() {
        for attribute in &entity.attributes {
            for member in attribute.names.iter().filter_map(|it| it.redeclared?.member) {
                redeclaration(cx, declaration.item, attribute, member);
            }
        }
    }
}

fn redeclaration<'db>(
    cx: &mut Context<'_, 'db>,
    entity: Item<'db>,
    attribute: &AttributeDeclaration<'db>,
    member: Member<'db>,
) -> Option<()> {
    let db = cx.db;
    // A supertype between the two may have narrowed it already.
    let nearer = entity.entity(db)?.supertypes.iter().flat_map(|it| it.members(db));
    let nearer = nearer.filter(|it| it.original == member.original && it.refined.entity != entity);
    let mut all_earlier = std::iter::once(&member).chain(nearer).map(|it| it.refined);
    let (reason, earlier) = all_earlier.find_map(|it| Some((fault(cx, attribute, it)?, it)))?;
    let (owner, text) = (earlier.entity.ident(db), earlier.ident(db));
    let message = format!("this does not specialise `{owner}.{text}`: {reason}");
    let types = (attribute.ty.innermost(), earlier.ty(db).innermost());
    let range = cx.map.written_type(attribute.written?);
    let finding = finding_unless_extended(cx, types, INVALID_REDECLARATION, range, message);
    cx.report(finding.declared(Symbol::Attribute(earlier)));
    Some(())
}

fn fault<'db>(
    cx: &Context<'_, 'db>,
    attribute: &AttributeDeclaration<'db>,
    earlier: Attribute<'db>,
) -> Option<String> {
    use AttributeKind::{Derived, Explicit, Inverse};
    let earlier = earlier.signature(cx.db)?;
    let reason = match (earlier.kind, attribute.kind) {
        (Explicit, Inverse) => "an explicit attribute cannot become inverse",
        (Derived, Explicit | Inverse) => "a derived attribute stays derived",
        (Inverse, Explicit | Derived) => "an inverse attribute stays inverse",
        _ if attribute.is_optional && !earlier.is_optional => {
            "a mandatory attribute cannot become OPTIONAL"
        }
        _ => {
            return specialises(cx.db, cx.schema, &attribute.ty, &earlier.ty)
                .err()
                .map(|it| explain(cx, &it));
        }
    };
    Some(reason.to_owned())
}

fn explain<'db>(cx: &Context<'_, 'db>, widening: &Widening<'db>) -> String {
    let (new, relation, old) = match widening {
        Widening::Unrelated(new, old) => (new, "does not specialise", old),
        Widening::NotAMember(new, old) => (new, "is not a member of", old),
        Widening::NotASubtype(new, old) => (new, "is not a subtype of", old),
        Widening::Kind(new, old) => return format!("{new} does not specialise {old}"),
        Widening::OptionalElements => return "its elements become OPTIONAL".to_owned(),
        Widening::RepeatedElements => return "its elements are no longer UNIQUE".to_owned(),
        Widening::Bounds { new, old } => {
            return format!(
                "the bounds [{}:{}] are not within [{}:{}]",
                new.0, new.1, old.0, old.1
            );
        }
    };
    let [new, old] = cx.show_apart([new, old]);
    format!("{new} {relation} {old}")
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check, check_in_plant};

    #[test]
    fn redeclarations() {
        check_in_plant(
            "ENTITY base; p : part; n : REAL; s : STRING(8); l : LIST [1:4] OF UNIQUE part;
               r : ARRAY [1:3] OF REAL; o : OPTIONAL subject; DERIVE d : REAL := n; END_ENTITY;
             ENTITY good SUBTYPE OF (base); SELF\\base.p : pump; SELF\\base.n : INTEGER;
               SELF\\base.s : STRING(4); SELF\\base.l : LIST [2:2] OF UNIQUE valve;
               SELF\\base.o RENAMED owner : person; DERIVE SELF\\base.d : INTEGER := 1; END_ENTITY;
             ENTITY bad SUBTYPE OF (base);
               SELF\\base.n : NUMBER; --! invalid-redeclaration
               SELF\\base.s : STRING(9); --! invalid-redeclaration
               SELF\\base.l : LIST [1:4] OF part; --! invalid-redeclaration
               SELF\\base.r : ARRAY [1:2] OF REAL; --! invalid-redeclaration
               SELF\\base.d : REAL; --! invalid-redeclaration
               SELF\\base.q : REAL; --! unknown-attribute
               SELF\\bad.p : pump; --! not-a-subtype
             END_ENTITY;
             ENTITY wider_again SUBTYPE OF (good);
               SELF\\base.p : valve; --! invalid-redeclaration
               owner : person; --! inherited-name
             END_ENTITY;",
        );
    }

    #[test]
    fn a_member_that_an_unseen_extension_adds_is_only_a_warning() {
        check(
            "SCHEMA a; TYPE item = EXTENSIBLE SELECT; END_TYPE; ENTITY note; on : item; END_ENTITY;
             END_SCHEMA;
             SCHEMA b; USE FROM a; ENTITY pump; END_ENTITY; ENTITY valve;
               INVERSE notes : SET OF note FOR on; END_ENTITY; --! invalid-inverse
               ENTITY pump_note SUBTYPE OF (note); SELF\\note.on : pump; END_ENTITY; --! not-in-select
               ENTITY valve_note SUBTYPE OF (note); SELF\\note.on : valve; END_ENTITY; --! invalid-redeclaration
             END_SCHEMA;
             SCHEMA c; USE FROM b; TYPE more = SELECT BASED_ON item WITH (pump); END_TYPE;
               ENTITY other_note SUBTYPE OF (note); SELF\\note.on : pump; END_ENTITY;
             END_SCHEMA;",
        );
    }

    #[test]
    fn a_defined_type_specialises_only_those_that_it_is_defined_by() {
        check(
            "SCHEMA s; TYPE span = REAL; END_TYPE; TYPE gap = span; END_TYPE; TYPE mass = REAL; END_TYPE;
             TYPE extent = SELECT (span); END_TYPE;
             ENTITY base; a : span; b : gap; c : extent; d : REAL; END_ENTITY;
             ENTITY good SUBTYPE OF (base); SELF\\base.a : gap; SELF\\base.c : gap; SELF\\base.d : mass;
             END_ENTITY;
             ENTITY bad SUBTYPE OF (base);
               SELF\\base.a : mass; --! invalid-redeclaration
               SELF\\base.b : span; --! invalid-redeclaration
               SELF\\base.c : mass; --! invalid-redeclaration
             END_ENTITY; END_SCHEMA;",
        );
    }
}
