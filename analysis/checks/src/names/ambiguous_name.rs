//! A name that could mean two attributes or two enumeration items.

use express_hir::body::{NameFault, NameId};
use express_hir::infer::TypeFault;
use express_hir::{Item, Member, Symbol, Ty};

use crate::context::Context;
use crate::diagnostics::{Finding, Safety, declare_codes};

declare_codes! {
    AMBIGUOUS_NAME = "ambiguous-name", Error,
    "A name could mean two attributes or two enumeration items.",
    "Qualify an attribute that is inherited twice with its entity, as in `SELF\\car.speed`, and \
     an item that two visible enumerations list with its type.",
    "SCHEMA s;\nENTITY car;\n  speed : REAL;\nEND_ENTITY;\nENTITY boat;\n  speed : REAL;\n\
     END_ENTITY;\nENTITY amphibian SUBTYPE OF (car, boat);\nWHERE\n  wr1 : speed > 0.0;\n\
     END_ENTITY;\nEND_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    for fault in &cx.body.faults {
        match fault {
            NameFault::AmbiguousAttribute { name, entity, members } => {
                attribute(cx, *name, *entity, members);
            }
            NameFault::AmbiguousItem { name, owners } => item(cx, *name, owners),
            _ => {}
        }
    }
    for fault in &cx.inference.faults {
        if let TypeFault::AmbiguousAttribute { name, entity, members } = fault {
            attribute(cx, *name, *entity, members);
        }
    }
}

fn attribute<'db>(
    cx: &mut Context<'_, 'db>,
    name: NameId,
    entity: Item<'db>,
    members: &[Member<'db>],
) {
    let [second, first, ..] = *members else { return };
    let (text, owner) = (cx.text(name), first.declared.entity.ident(cx.db));
    let types = [entity, first.declared.entity, second.declared.entity].map(Ty::Entity);
    let [entity, first, second] = cx.show_apart(types.each_ref());
    let message = format!(
        "{entity} inherits `{text}` from both {first} and {second}: choose one, as in \
         `\\{owner}.{text}`"
    );
    let finding = Finding::new(AMBIGUOUS_NAME, cx.map.name(name), message);
    let symbols = members.iter().rev().map(|it| Symbol::Attribute(it.declared));
    cx.report(symbols.fold(finding, Finding::declared));
}

fn item<'db>(cx: &mut Context<'_, 'db>, name: NameId, owners: &[Item<'db>]) {
    let [first, second, ..] = *owners else { return };
    let (text, range) = (cx.text(name), cx.map.name(name));
    let [first, second] = cx.show_apart([&Ty::Defined(first), &Ty::Defined(second)]);
    let message = format!("`{text}` is an item of both {first} and {second}: qualify it");
    let mut finding = Finding::new(AMBIGUOUS_NAME, range, message);
    for &owner in owners {
        let qualified = format!("{}.{text}", owner.ident(cx.db));
        let title = format!("Change to `{qualified}`");
        finding = finding.declared(Symbol::EnumerationItem(owner, text.name));
        finding = finding.fix(Safety::Guess, title, range, qualified);
    }
    cx.report(finding);
}

#[cfg(test)]
mod tests {
    use crate::fixture::check_in_plant;

    #[test]
    fn a_qualifier_settles_it() {
        check_in_plant(
            "TYPE paper = ENUMERATION OF (matt, rough); END_TYPE;
             ENTITY tagged; tag : STRING; END_ENTITY;
             ENTITY e SUBTYPE OF (part, tagged); f : finish; other : e; WHERE
               SELF\\part.tag <> other\\tagged.tag; f <> finish.matt;
               tag <> ''; --! ambiguous-name
               other.tag <> ''; --! ambiguous-name
               f <> matt; --! ambiguous-name
             END_ENTITY;",
        );
    }
}
