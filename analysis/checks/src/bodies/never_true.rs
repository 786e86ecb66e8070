//! Tests that can never find anything.

use express_hir::body::{ExprForm, ExprId};
use express_hir::infer::{Named, OperandFault, TypeFault};
use express_hir::types::{Misfit, misfit};
use express_hir::{AttributeKind, BuiltIn};

use crate::context::Context;
use crate::diagnostics::declare_codes;

declare_codes! {
    NEVER_TRUE = "never-true", Warning,
    "A test can never find anything.",
    "The value never has the type that TYPEOF is asked about, the role given to USEDIN never \
     refers to it, or two aggregates share no type. The rule then checks less than it seems to.",
    "SCHEMA s;\nENTITY pump;\n  flow : REAL;\nEND_ENTITY;\nENTITY valve;\nEND_ENTITY;\n\
     ENTITY skid;\n  main : pump;\nWHERE\n  wr1 : 'S.VALVE' IN TYPEOF(main);\nEND_ENTITY;\n\
     END_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    for fault in &cx.inference.faults {
        match fault {
            TypeFault::ImpossibleTest { string, named, tested, misfit } => {
                let [tested, named] = cx.show_apart([tested, named]);
                let reason =
                    if *misfit == Misfit::Exclusive { ": a ONEOF keeps them apart" } else { "" };
                let message = format!("a value of {tested} is never {named}{reason}");
                cx.fault(NEVER_TRUE, cx.map.expr(*string), message);
            }
            TypeFault::Operands { expr, fault: OperandFault::Disjoint(left, right) } => {
                let [left, right] = cx.show_apart([left, right]);
                let message = format!("{left} and {right} have no value in common");
                cx.fault(NEVER_TRUE, cx.operator(*expr).0, message);
            }
            _ => {}
        }
    }
    for (call, _) in cx.body.exprs_of(ExprForm::Call) {
        if let Some(&[target, role]) = cx.body.arguments_of(call, BuiltIn::Usedin)
            && let Some(message) = empty_role(cx, target, role)
        {
            cx.fault(NEVER_TRUE, cx.map.expr(role), message);
        }
    }
}

fn empty_role(cx: &Context<'_, '_>, target: ExprId, role: ExprId) -> Option<String> {
    let db = cx.db;
    let Named::Role(_, Some(member)) = cx.inference.string(role)?.named else { return None };
    member.original.signature(db).filter(|it| it.kind != AttributeKind::Inverse)?;
    let referred = member.ty(db).referred_types(db, cx.schema);
    misfit(db, cx.schema, &referred, cx.ty(target)).filter(|&it| it != Misfit::WithoutExtension)?;
    let [referred, target] = cx.show_apart([member.ty(db), cx.ty(target)]);
    let name = member.declared.ident(db);
    Some(format!("this USEDIN is always empty: `{name}` is {referred}, which never holds {target}"))
}

#[cfg(test)]
mod tests {
    use crate::fixture::check_in_plant;

    #[test]
    fn one_possible_name_in_a_list_is_enough() {
        check_in_plant(
            "ENTITY e; p : pump; WHERE
               SIZEOF(['S.VALVE', 'S.SPARE'] * TYPEOF(p)) = 1;
               SIZEOF(['S.VALVE', 'S.PERSON'] * TYPEOF(p)) = 1; --! never-true
               'S.VALVE' IN (TYPEOF(p)); --! never-true
             END_ENTITY;",
        );
    }
}
